//! Tables for pdflatex. Each is a whole document whose body can be copied out.

use super::math::breakable;
use crate::base::IdVec;
use crate::game::Play;
use crate::report::text::{Line, text};
use crate::report::words::{partition, trace};
use crate::tiles::{Stage, StageId};

/// The columns of each table, in hundredths of the line. A cell wraps within its column.
pub const TRACE: &[u8] = &[6, 6, 29, 25, 20, 4];
pub const BRANCH: &[u8] = &[35, 20, 10, 25];
const PARTITION: &[u8] = &[6, 22, 13, 5, 20, 24];

/// The start of a document with a table, under some lines of legend.
pub fn table_start(legend: &[Line], columns: &[u8]) -> String {
    let legend: String =
        legend.iter().map(|line| format!("\\noindent {}\\par\n", breakable(line))).collect();
    let columns: String = columns
        .iter()
        .map(|share| format!("\n  >{{\\raggedright\\arraybackslash}}p{{0.{share:02}\\linewidth}}"))
        .collect();
    format!(
        "\\documentclass{{article}}\n\\usepackage[a4paper,landscape,margin=1.5cm]{{geometry}}\n\
         \\usepackage{{array,longtable}}\n\\pagestyle{{empty}}\n\\begin{{document}}\n\\small\\raggedright\n{legend}\
         \\begin{{longtable}}[l]{{{columns}}}"
    )
}

pub fn table_row(cells: &[Line]) -> String {
    cells.iter().map(breakable).collect::<Vec<_>>().join(" & ") + " \\\\"
}

pub const TABLE_END: &str = "\\end{longtable}\n\\end{document}";

pub fn table<Rows: Iterator<Item = Vec<Line>>>(
    legend: &[Line],
    columns: &[u8],
    rows: Rows,
) -> impl Iterator<Item = String> + use<Rows> {
    let (start, rows) = (table_start(legend, columns), rows.map(|row| table_row(&row)));
    [start].into_iter().chain(rows).chain([TABLE_END.to_string()])
}

/// A p-partition, with the columns of Figure 10 and each stage's kind and repeats.
pub fn partition(play: &Play, stages: &IdVec<StageId, Stage>) -> impl Iterator<Item = String> {
    let rows = stages.entries().flat_map(|(k, stage)| {
        let mut row = partition::row(play, k, stage, (trace::CELL, 0));
        row[0] = text![row[0].clone(), " ="];
        row[4] = stage.below.map(|_| text![partition::tau(k), " ↪ ", row[4].clone()]).into();
        // A row cannot be broken across pages, so each repeat has its own.
        let mut cells = stage.repeats.iter().filter_map(partition::correspondence);
        row[5] = cells.next().into();
        let further = cells.map(|cell| [vec![Line::default(); 5], vec![cell]].concat());
        [row].into_iter().chain(further).collect::<Vec<_>>()
    });
    table(&[], PARTITION, rows)
}
