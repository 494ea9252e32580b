//! Rows in columns.

use super::line::{Ink, Line};
use super::look::Charset;

/// A wider cell pushes the rest of its own row along, and not the whole column.
const WIDEST: usize = 100;

/// The widths of a table's columns. They can come from its first rows, so a long table can stream.
pub struct Columns {
    widths: Vec<usize>,
    charset: Charset,
    limit: Option<usize>,
    is_squeezed: bool,
}

impl Columns {
    pub fn fit(rows: &[Vec<Line>], charset: Charset) -> Columns {
        let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
        for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
            widths[column] = widths[column].max(charset.line(cell.clone()).width().min(WIDEST));
        }
        Columns { widths, charset, limit: None, is_squeezed: false }
    }

    pub fn row(&self, cells: Vec<Line>) -> Line {
        let last = cells.iter().rposition(|cell| cell.width() > 0).unwrap_or(0);
        let cells = cells.into_iter().zip(&self.widths).take(last + 1).enumerate();
        let pad = |(column, (cell, &width))| {
            self.charset.line(cell).pad(if column == last { 0 } else { width })
        };
        Line::join(cells.map(pad), "  ")
    }

    pub fn width(&self) -> usize {
        self.widths.iter().map(|width| width + 2).sum::<usize>().saturating_sub(2)
    }

    /// Takes room from the widest columns until a row fits `width`, if there is such a limit.
    pub fn within(mut self, width: Option<usize>) -> Columns {
        while width.is_some_and(|width| self.width() > width)
            && let Some(widest) = self.widths.iter_mut().max().filter(|widest| **widest > 4)
        {
            *widest -= 1;
            self.is_squeezed = true;
        }
        self.limit = width;
        self
    }

    /// A row in as many lines as its cells need to keep within their columns.
    pub fn wrapped(&self, cells: Vec<Line>) -> Vec<Line> {
        let whole = self.row(cells.clone());
        if !self.is_squeezed && self.limit.is_none_or(|limit| whole.width() <= limit) {
            return vec![whole];
        }
        let wrapped = |(cell, &width): (Line, &usize)| {
            self.charset.line(cell).wrap(width.max(7), 1).into_iter()
        };
        let mut cells: Vec<_> = cells.into_iter().zip(&self.widths).map(wrapped).collect();
        let height = cells.iter().map(ExactSizeIterator::len).max().unwrap_or(0);
        (0..height)
            .map(|_| self.row(cells.iter_mut().map(|cell| cell.next().into()).collect()))
            .collect()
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
        Columns::table_within(titles, rows, charset, None)
    }

    pub fn table_within<Rows: IntoIterator<Item = Vec<Line>>>(
        titles: &[&str],
        rows: Rows,
        charset: Charset,
        width: Option<usize>,
    ) -> impl Iterator<Item = Line> + use<Rows> {
        let heading = (!titles.is_empty()).then(|| Columns::heading(titles));
        let mut rows = heading.into_iter().chain(rows);
        let first: Vec<_> = rows.by_ref().take(2000).collect();
        let columns = Columns::fit(&first, charset).within(width);
        first.into_iter().chain(rows).flat_map(move |row| columns.wrapped(row))
    }
}
