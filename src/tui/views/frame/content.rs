//! What a view shows, apart from where it is drawn.

use crate::report::Line;
use crate::tui::action::{Action, Offer};

/// The columns of a view that its border and its cursor take.
pub const MARGIN: usize = 5;

/// A line that wraps. It is an item if it says what Enter does there.
pub type Paragraph = (Line, Option<&'static str>);

pub enum Rows<'a> {
    /// Items in columns. Only those that show are made.
    Table {
        titles: &'static [&'static str],
        count: usize,
        row: Box<dyn Fn(usize) -> Vec<Line> + 'a>,
        /// What Enter does.
        enter: &'static str,
    },
    Prose(Vec<Paragraph>),
    /// One line with no border, which the terminal itself wraps, so that it can be selected whole.
    Verbatim(&'a str),
}

pub struct Content<'a> {
    pub title: Line,
    pub rows: Rows<'a>,
    /// Shown beneath a table, in room for at least so many lines.
    pub detail: (Vec<Line>, u16),
    /// The view's own keys.
    pub offers: Vec<Offer>,
}

impl<'a> Content<'a> {
    pub fn new(title: impl Into<Line>, rows: Rows<'a>) -> Self {
        Content { title: title.into(), rows, detail: (Vec::new(), 0), offers: Vec::new() }
    }

    pub fn text(title: impl Into<Line>, lines: Vec<Line>) -> Self {
        Content::new(title, Rows::Prose(lines.into_iter().map(|line| (line, None)).collect()))
    }

    pub fn table(
        title: impl Into<Line>,
        (titles, count): (&'static [&'static str], usize),
        row: impl Fn(usize) -> Vec<Line> + 'a,
        enter: &'static str,
    ) -> Self {
        Content::new(title, Rows::Table { titles, count, row: Box::new(row), enter })
    }

    pub fn with_detail(self, lines: Vec<Line>, room: u16) -> Self {
        Content { detail: (lines, room), ..self }
    }

    pub fn offering(mut self, applies: bool, action: Action, label: &'static str) -> Self {
        self.offers.extend(applies.then(|| (vec![action], label)));
        self
    }
}
