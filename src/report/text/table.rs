//! Rows in columns.

use super::line::{Ink, Line};
use super::look::Charset;

/// The widths of a table's columns. They can come from its first rows, so a long table can stream.
pub struct Columns {
    widths: Vec<usize>,
    charset: Charset,
}

impl Columns {
    pub fn fit(rows: &[Vec<Line>], charset: Charset) -> Columns {
        let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
        for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
            widths[column] = widths[column].max(charset.line(cell.clone()).width());
        }
        Columns { widths, charset }
    }

    pub fn row(&self, cells: Vec<Line>) -> Line {
        let last = cells.iter().rposition(|cell| cell.width() > 0).unwrap_or(0);
        let cells = cells.into_iter().zip(&self.widths).take(last + 1).enumerate();
        let pad = |(column, (cell, &width))| {
            self.charset.line(cell).pad(if column == last { 0 } else { width })
        };
        Line::join(cells.map(pad), "  ")
    }

    pub fn heading(titles: &[&str]) -> Vec<Line> {
        titles.iter().map(|title| Ink::Dim.on(title)).collect()
    }

    /// A whole table under its heading. It is made row by row, in columns that fit its first pages.
    pub fn table<Rows: IntoIterator<Item = Vec<Line>>>(
        titles: &[&str],
        rows: Rows,
        charset: Charset,
    ) -> impl Iterator<Item = Line> + use<Rows> {
        let heading = (!titles.is_empty()).then(|| Columns::heading(titles));
        let mut rows = heading.into_iter().chain(rows);
        let first: Vec<_> = rows.by_ref().take(2000).collect();
        let columns = Columns::fit(&first, charset);
        first.into_iter().chain(rows).map(move |row| columns.row(row))
    }
}
