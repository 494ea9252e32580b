//! What a view shows, apart from where it is drawn.

use super::{Sheet, View};
use crate::report::{self, Charset, Ink, Line, text};
use crate::samples::SAMPLES;
use crate::tui::app::App;

/// The columns of a view that its border and its cursor take.
pub const MARGIN: usize = 5;
/// The rows of the screen that are not the inside of a view.
const CHROME: usize = 5;

pub enum Rows<'a> {
    /// Items in columns. Only those that show are made.
    Table {
        titles: &'static [&'static str],
        count: usize,
        row: Box<dyn Fn(usize) -> Vec<Line> + 'a>,
    },
    /// Lines that wrap. Those marked `true` are items.
    Prose(Vec<(Line, bool)>),
}

pub struct Content<'a> {
    pub title: Line,
    pub rows: Rows<'a>,
    /// Shown beneath the rows, in room for so many lines.
    pub detail: (Vec<Line>, usize),
    /// What Enter does.
    pub enter: Option<&'static str>,
    pub charset: Charset,
}

impl<'a> Content<'a> {
    pub fn text(title: impl Into<Line>, lines: Vec<Line>) -> Self {
        Content::new(
            title,
            Rows::Prose(lines.into_iter().map(|line| (line, false)).collect()),
            None,
        )
    }

    pub fn table(
        title: impl Into<Line>,
        (titles, count): (&'static [&'static str], usize),
        row: impl Fn(usize) -> Vec<Line> + 'a,
        enter: &'static str,
    ) -> Self {
        Content::new(title, Rows::Table { titles, count, row: Box::new(row) }, Some(enter))
    }

    pub fn new(title: impl Into<Line>, rows: Rows<'a>, enter: Option<&'static str>) -> Self {
        Content {
            title: title.into(),
            rows,
            detail: (Vec::new(), 0),
            enter,
            charset: Charset::Unicode,
        }
    }

    pub fn with_detail(self, lines: Vec<Line>, room: usize) -> Self {
        Content { detail: (lines, room), ..self }
    }

    /// The prose as it wraps on a screen `columns` wide. The first line of an item has its number.
    pub fn wrapped(&self, columns: u16) -> Vec<(Line, Option<usize>)> {
        let Rows::Prose(rows) = &self.rows else { return Vec::new() };
        let (mut lines, mut items) = (Vec::new(), 0..);
        for (line, is_item) in rows {
            let mut item = is_item.then(|| items.next()).flatten();
            let wrapped =
                self.charset.line(line.clone()).hang(usize::from(columns).saturating_sub(MARGIN));
            lines.extend(wrapped.into_iter().map(|line| (line, item.take())));
        }
        lines
    }

    /// How many values the selection can have.
    pub fn stops(&self, (columns, rows): (u16, u16)) -> usize {
        match &self.rows {
            Rows::Table { count, .. } => *count,
            Rows::Prose(prose) if self.enter.is_some() => {
                prose.iter().filter(|(_, is_item)| *is_item).count()
            }
            Rows::Prose(_) => {
                1 + self
                    .wrapped(columns)
                    .len()
                    .saturating_sub(usize::from(rows).saturating_sub(CHROME))
            }
        }
    }
}

impl App {
    /// The width that a view's lines have.
    pub(super) fn view_width(&self) -> usize {
        usize::from(self.size.0).saturating_sub(MARGIN).max(20)
    }

    pub fn content<'a>(&'a self, Sheet { view, selected }: &'a Sheet) -> Content<'a> {
        let (selected, charset) = (*selected, self.look.charset);
        let content = match view {
            View::Help(page) => page.content(self.view_width(), charset),
            View::Samples => samples(selected),
            View::Message(title, lines) => Content::text(*title, lines.clone()),
            View::Error(error) => Content::text(
                "Error",
                report::error::lines(
                    error,
                    report::error::Severity::Error,
                    self.view_width(),
                    charset,
                ),
            ),
            View::Share(command) => {
                let note = "This command reopens the position. It was also sent to the clipboard, by OSC 52.";
                Content::text(
                    "Share",
                    vec![note.into(), Line::default(), Ink::Strong.on(command).clip(100_000)],
                )
            }
            View::Partition => self.partition_content(selected),
            View::Branch { at, intervals, variations } => {
                self.branch_content(*at, intervals, variations)
            }
            View::TileTree { tree, rows } => self.tile_tree_content(tree, rows),
            View::Plays => self.plays_content(),
            View::Diagnosis(diagnosis) => self.diagnosis_content(diagnosis, selected),
            View::Hole(hole) => self.hole_content(hole, selected),
            View::Tile { report, plays } => self.tile_content(report, plays, selected),
            View::Steps(shrinking) => self.steps_content(shrinking, selected),
        };
        Content { charset, ..content }
    }
}

fn samples(selected: usize) -> Content<'static> {
    let row =
        |index: usize| vec![Ink::Strong.on(SAMPLES[index].name), SAMPLES[index].title().into()];
    let text = SAMPLES.get(selected).map_or("", |sample| sample.text);
    let comment: Vec<_> =
        text.lines().map_while(|line| line.strip_prefix('#')).map(str::trim).collect();
    let paragraphs = comment.split(|line| line.is_empty()).map(|lines| text![lines.join(" ")]);
    Content::table("Samples", (&[], SAMPLES.len()), row, "open")
        .with_detail(paragraphs.collect(), 5)
}
