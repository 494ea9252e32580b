//! A view's content, wrapped and fitted to the room that it has.

use std::ops::Range;

use ratatui::layout::{Constraint, Layout, Rect};

use super::content::{Content, MARGIN, Paragraph, Rows};
use crate::report::{Charset, Columns, Line};
use crate::tui::canvas::{Scroll, boxes};

/// A table's columns fit this many rows around those that show, so that scrolling seldom moves them.
const FITTED: usize = 64;

/// A place for the selection in a text.
#[derive(Clone, Copy)]
struct Stop {
    top: usize,
    /// The item's number, its line and what Enter does. Without one, the text only scrolls here.
    item: Option<(usize, usize, &'static str)>,
}

/// A line, with its stop if it is an item.
type Shown = (Line, Option<usize>);

pub struct Page<'a> {
    pub content: Content<'a>,
    /// The two boxes, with their borders. The second is empty if there is no detail.
    pub areas: [Rect; 2],
    pub detail: Vec<Line>,
    lines: Vec<Paragraph>,
    stops: Vec<Stop>,
    charset: Charset,
}

/// A stop at each item, and at each line of any stretch that the items would leave unseen.
fn stops(lines: &[Paragraph], height: usize) -> Vec<Stop> {
    let (mut stops, lowest) = (Vec::<Stop>::new(), lines.len().saturating_sub(height));
    let items = lines.iter().enumerate().filter_map(|(line, (_, enter))| Some((line, (*enter)?)));
    let scrolling = |tops: Range<usize>| tops.map(|top| Stop { top, item: None });
    for (item, (line, enter)) in items.enumerate() {
        let top = if item == 0 && line < height {
            0
        } else {
            (line + height / 3 + 1).saturating_sub(height).min(lowest)
        };
        match stops.last() {
            None => stops.extend(scrolling(0..top)),
            Some(last) if top > last.top + height => stops.extend(scrolling(last.top + 1..top)),
            Some(_) => {}
        }
        stops.push(Stop { top, item: Some((item, line, enter)) });
    }
    stops.extend(scrolling(stops.last().map_or(0, |last| last.top + 1)..lowest + 1));
    stops
}

impl<'a> Page<'a> {
    pub fn new(content: Content<'a>, area: Rect, charset: Charset) -> Page<'a> {
        let width = usize::from(area.width).saturating_sub(MARGIN);
        // A detail that asks for all the room leaves the list a third.
        let most =
            area.height.saturating_sub(3) * if content.detail.1 == u16::MAX { 4 } else { 3 } / 6;
        let areas = match content.detail.1.max(area.height / 4).min(most) {
            room if room == 0 || content.detail.1 == 0 => [area, Rect::default()],
            room => {
                boxes(Layout::vertical, area, [Constraint::Fill(1), Constraint::Length(room + 2)])
            }
        };
        let detail = content
            .detail
            .0
            .iter()
            .flat_map(|line| charset.line(line.clone()).wrap(width, 2))
            .collect();
        let wrapped = |(line, enter): &Paragraph| {
            let mut enter = *enter;
            charset.line(line.clone()).hang(width).into_iter().map(move |line| (line, enter.take()))
        };
        let lines: Vec<_> = match &content.rows {
            Rows::Table { .. } => Vec::new(),
            Rows::Prose(paragraphs) => paragraphs.iter().flat_map(wrapped).collect(),
            Rows::Verbatim(text) => charset
                .line((*text).into())
                .chop(area.width.into())
                .map(|line| (line, None))
                .collect(),
        };
        let stops = stops(&lines, area.height.saturating_sub(2).into());
        Page { content, areas, detail, lines, stops, charset }
    }

    /// How many places the selection has.
    pub fn stops(&self) -> usize {
        if let Rows::Table { count, .. } = self.content.rows { count } else { self.stops.len() }
    }

    /// The item at a stop, and what Enter does with it.
    pub fn item(&self, stop: usize) -> Option<(usize, &'static str)> {
        match self.content.rows {
            Rows::Table { count, enter, .. } => (stop < count).then_some((stop, enter)),
            _ => self.stops.get(stop)?.item.map(|(item, _, enter)| (item, enter)),
        }
    }

    pub fn detail_overflows(&self) -> bool {
        !self.areas[1].is_empty()
            && self.detail.len() > usize::from(self.areas[1].height.saturating_sub(2))
    }

    /// The lines that show, which rows they are, and of how many.
    pub fn shown(&self, stop: usize, scroll: &mut Scroll) -> (Vec<Shown>, Range<usize>, usize) {
        let height = self.areas[0].height.saturating_sub(2);
        let Rows::Table { titles, count, row, .. } = &self.content.rows else {
            let top = self.stops.get(stop).map_or(0, |stop| stop.top);
            let shown = top..self.lines.len().min(top + usize::from(height));
            let stop_at = |line| {
                self.stops.iter().position(|stop| stop.item.is_some_and(|item| item.1 == line))
            };
            let lines =
                shown.clone().map(|line| (self.lines[line].0.clone(), stop_at(line))).collect();
            return (lines, shown, self.lines.len());
        };
        let heading = (!titles.is_empty() && height > 1).then(|| Columns::heading(titles));
        let shown = scroll.showing(stop, *count, height - u16::from(heading.is_some()));
        let fitted = shown.start / FITTED * FITTED..shown.end.next_multiple_of(FITTED).min(*count);
        let rows: Vec<_> = fitted.clone().map(row).chain(heading.clone()).collect();
        let columns = Columns::fit(&rows, self.charset);
        let items = shown
            .clone()
            .map(|index| (columns.row(rows[index - fitted.start].clone()), Some(index)));
        (
            heading.map(|heading| (columns.row(heading), None)).into_iter().chain(items).collect(),
            shown,
            *count,
        )
    }
}
