//! Puts lines and boxes into the screen buffer. All text passes through here, and is made safe.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect, Spacing};
use ratatui::style::{Color, Modifier, Style};
use ratatui::symbols::border;
use ratatui::symbols::merge::MergeStrategy;
use ratatui::widgets::{Block, Clear, Widget};

use super::action::Action;
use super::terminal::{EFFECTS, Screen};
use crate::report::{Charset, Ink, Line, Look, Part, text};

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

/// What a click on each area does. Later areas lie within earlier ones.
pub type Targets = Vec<(Rect, Action)>;

pub struct Canvas {
    pub screen: Screen,
    pub look: Look,
    pub targets: Targets,
    /// Titles and marks wait until all borders are drawn, since boxes share them.
    labels: Vec<(Rect, Line, bool)>,
}

/// Splits an area into boxes that share their borders.
pub fn boxes<const N: usize>(
    layout: fn([Constraint; N]) -> Layout,
    area: Rect,
    sizes: [Constraint; N],
) -> [Rect; N] {
    layout(sizes).spacing(Spacing::Overlap(1)).areas(area)
}

/// The first row that a list shows.
#[derive(Clone, Copy, Default)]
pub struct Scroll(usize);

impl Scroll {
    /// The rows to show of `count`: the same as last time, if that shows `selected`. Otherwise the
    /// window jumps, to leave room for some steps in which the rest of the screen can stay as it is.
    pub fn showing(&mut self, selected: usize, count: usize, height: u16) -> Range<usize> {
        let rows = usize::from(height);
        if selected < self.0 {
            self.0 = selected.saturating_sub(rows * 2 / 3);
        } else if selected >= self.0 + rows {
            self.0 = selected.saturating_sub(rows / 3);
        }
        self.window(count, height)
    }

    /// The same for several rows, by the least shift that shows them all.
    pub fn spanning(&mut self, rows: Range<usize>, count: usize, height: u16) -> Range<usize> {
        self.0 = self.0.max(rows.end.saturating_sub(height.into())).min(rows.start);
        self.window(count, height)
    }

    /// The rows to show of a text with no selection.
    pub fn window(&mut self, count: usize, height: u16) -> Range<usize> {
        self.0 = count.saturating_sub(height.into()).min(self.0);
        self.0..count.min(self.0 + usize::from(height))
    }

    pub fn shift(&mut self, rows: isize) {
        self.0 = self.0.saturating_add_signed(rows);
    }
}

impl Canvas {
    pub fn new(area: Rect, look: Look) -> Canvas {
        let screen = Screen { buffer: Buffer::empty(area), cursor: None, unbroken: None };
        Canvas { screen, look, targets: Vec::new(), labels: Vec::new() }
    }

    fn style(&self, part: &Part) -> Style {
        let (wanted, mut style) = (part.style(), Style::new());
        if let (Some(anstyle::Color::Ansi(color)), true) = (wanted.get_fg_color(), self.look.color)
        {
            style = style.fg(Color::Indexed(color as u8));
        }
        for (effect, modifier) in EFFECTS {
            if wanted.get_effects().contains(effect) {
                style = style.add_modifier(modifier);
            }
        }
        style
    }

    /// Writes a line in row `row` of an area, cut to its width.
    pub fn put(&mut self, area: Rect, row: usize, line: Line) {
        let area = self.row(area, row);
        let (mut x, charset) = (area.x, self.look.charset);
        let line = charset.line(charset.line(line).clip(area.width.into()));
        for part in line.0.iter().filter(|_| !area.is_empty()) {
            let (style, room) = (self.style(part), usize::from(area.right().saturating_sub(x)));
            x = self.screen.buffer.set_stringn(x, area.y, &part.text, room, style).0;
        }
    }

    /// `left` and `right` at the two ends of a row. The right part gives way if they do not fit.
    pub fn spread(&mut self, area: Rect, row: usize, left: Line, right: Line) {
        let (left, right) = (self.look.charset.line(left), self.look.charset.line(right));
        let room = usize::from(area.width).checked_sub(right.width() + 1);
        match room.filter(|&room| room >= left.width().min(15) && right.width() > 0) {
            Some(room) => self.put(area, row, text![left.clip(room).pad(room + 1), right]),
            None => self.put(area, row, left),
        }
    }

    /// Writes lines over the rows of `area` and as many above it as they need.
    pub fn overlay(&mut self, area: Rect, lines: Vec<Line>) -> Rect {
        let height =
            u16::try_from(lines.len()).unwrap_or(u16::MAX).min(area.bottom().saturating_sub(1));
        let area = Rect { y: area.bottom() - height, height, ..area };
        self.label_boxes();
        Clear.render(area, &mut self.screen.buffer);
        lines.into_iter().enumerate().for_each(|(row, line)| self.put(area, row, line));
        area
    }

    pub fn row(&self, area: Rect, row: usize) -> Rect {
        let y = area.y.saturating_add(u16::try_from(row).unwrap_or(u16::MAX));
        Rect { y, height: 1, ..area }.intersection(area).intersection(self.screen.buffer.area)
    }

    /// Reverse video, which shows on any background and without colours.
    pub fn highlight(&mut self, area: Rect) {
        for Position { x, y } in area.intersection(self.screen.buffer.area).positions() {
            let cell = &mut self.screen.buffer[(x, y)];
            (cell.fg, cell.modifier) =
                (Color::Reset, (cell.modifier - Modifier::DIM) | Modifier::REVERSED);
        }
    }

    pub fn target(&mut self, area: Rect, action: Action) {
        self.targets.push((area, action));
    }

    /// Draws a box, and returns its inside.
    pub fn frame(&mut self, area: Rect, title: Line, focused: bool) -> Rect {
        let block = match self.look.charset {
            Charset::Unicode => Block::bordered().merge_borders(MergeStrategy::Exact),
            Charset::Ascii => Block::bordered().border_set(ASCII_BORDER),
        };
        let inside = block.inner(area);
        if !inside.is_empty() {
            block.border_style(Modifier::DIM).render(area, &mut self.screen.buffer);
            let title = (title.width() > 0).then(|| text![" ", title, " "]);
            self.labels.extend(
                title.map(|title| (Rect { y: area.y, height: 1, ..inside }, title, focused)),
            );
        }
        inside
    }

    /// Marks the right border of a box that shows only some of its `count` rows.
    pub fn overflow(&mut self, inside: Rect, shown: &Range<usize>, count: usize) {
        let ends = [
            (shown.start > 0, inside.y, "↑"),
            (shown.end < count, inside.bottom().saturating_sub(1), "↓"),
        ];
        for (_, y, mark) in ends.into_iter().filter(|(more, ..)| *more && !inside.is_empty()) {
            self.labels.push((Rect::new(inside.right(), y, 1, 1), Ink::Accent.on(mark), false));
        }
    }

    pub fn finish(mut self) -> (Screen, Targets) {
        self.label_boxes();
        (self.screen, self.targets)
    }

    fn label_boxes(&mut self) {
        for (area, title, focused) in std::mem::take(&mut self.labels) {
            let title = self.look.charset.line(title);
            let area = Rect {
                width: area.width.min(u16::try_from(title.width()).unwrap_or(u16::MAX)),
                ..area
            };
            self.screen.buffer.set_style(area, Style::reset());
            self.put(area, 0, title);
            if focused {
                self.highlight(area);
            }
        }
    }
}
