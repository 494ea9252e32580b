//! Puts lines and boxes into the screen buffer. All text passes through here, and is made safe.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Modifier, Style};
use ratatui::symbols::border;
use ratatui::symbols::merge::MergeStrategy;
use ratatui::widgets::{Block, Widget};

use super::Screen;
use crate::report::{Charset, Line, Look, Part, text};
use crate::tui::action::Action;
use crate::tui::app::Scroll;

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

pub struct Canvas {
    pub screen: Screen,
    pub look: Look,
    /// Titles wait until all borders are drawn, since boxes share them.
    titles: Vec<(Rect, Line, bool)>,
}

impl Canvas {
    pub fn new(area: Rect, look: Look, scroll: Scroll) -> Canvas {
        Canvas {
            screen: Screen {
                buffer: Buffer::empty(area),
                cursor: None,
                scroll,
                targets: Vec::new(),
            },
            look,
            titles: Vec::new(),
        }
    }

    fn style(&self, part: &Part) -> Style {
        let (wanted, mut style) = (part.style(), Style::new());
        if let (Some(anstyle::Color::Ansi(color)), true) = (wanted.get_fg_color(), self.look.color)
        {
            style = style.fg(Color::Indexed(color as u8));
        }
        for (effect, modifier) in crate::tui::paint::EFFECTS {
            if wanted.get_effects().contains(effect) {
                style = style.add_modifier(modifier);
            }
        }
        style
    }

    /// Writes a line in row `row` of an area, cut to its width.
    pub fn put(&mut self, area: Rect, row: usize, line: Line) {
        let area = self.row(area, row);
        let mut x = area.x;
        for part in self
            .look
            .charset
            .line(self.look.charset.line(line).clip(area.width.into()))
            .0
            .iter()
            .filter(|_| !area.is_empty())
        {
            let (style, room) = (self.style(part), usize::from(area.right().saturating_sub(x)));
            x = self.screen.buffer.set_stringn(x, area.y, &part.text, room, style).0;
        }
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
        self.screen.targets.push((area, action));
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
            self.titles.extend(
                title.map(|title| (Rect { y: area.y, height: 1, ..inside }, title, focused)),
            );
        }
        inside
    }

    pub fn finish(mut self) -> Screen {
        for (area, title, focused) in std::mem::take(&mut self.titles) {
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
        self.screen
    }
}
