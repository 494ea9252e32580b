//! Turns a screen into bytes for the terminal: only the cells that changed, in the 16 ANSI colours.
//!
//! ratatui's crossterm backend writes even those colours as 256-colour codes, which some terminals
//! lack, and writes a reset for every frame, changed or not.

use anstyle::{Ansi256Color, Effects, Style};
use crossterm::Command;
use crossterm::cursor::{Hide, MoveTo, Show};
use crossterm::terminal::{Clear, ClearType, DisableLineWrap, EnableLineWrap};
use ratatui::buffer::{Buffer, Cell, CellWidth};
use ratatui::layout::Position;
use ratatui::style::{Color, Modifier};

pub struct Screen {
    pub buffer: Buffer,
    pub cursor: Option<Position>,
    /// A row, and the text that fills the buffer from there on. The terminal itself wraps that, so
    /// that it is selected as one line.
    pub unbroken: Option<(u16, String)>,
}

pub const EFFECTS: [(Effects, Modifier); 3] = [
    (Effects::BOLD, Modifier::BOLD),
    (Effects::DIMMED, Modifier::DIM),
    (Effects::INVERT, Modifier::REVERSED),
];

pub fn style(cell: &Cell) -> Style {
    let color =
        if let Color::Indexed(index) = cell.fg { Ansi256Color(index).into_ansi() } else { None };
    let effects = EFFECTS.iter().filter(|(_, modifier)| cell.modifier.contains(*modifier));
    effects.fold(Style::new().fg_color(color.map(Into::into)), |style, (effect, _)| style | *effect)
}

/// One escape sequence that sets a style from any other.
fn select(style: Style) -> String {
    format!("\x1b[0m{style}").replace("m\x1b[", ";").replace("[0m", "[m")
}

/// Whether all terminals give a cell one column: Latin, Greek, and the screen's own signs.
fn is_sure(cell: &Cell) -> bool {
    let mut chars = cell.symbol().chars();
    let is_narrow = |c| matches!(c, ' '..='¬' | '®'..='ɏ' | 'Α'..='ω' | '–'..='…' | '⁰'..='₎' | '←'..='⋿' | '─'..='◯' | '✓' | '✗');
    chars.next().is_none_or(is_narrow) && chars.next().is_none()
}

/// The bytes so far, and the state that they leave the terminal in.
#[derive(Default)]
struct Pen {
    bytes: String,
    style: Style,
    /// Where the next letter goes, if that is certain.
    at: Option<(u16, u16)>,
}

impl Pen {
    fn send(&mut self, command: impl Command) {
        let _ = command.write_ansi(&mut self.bytes);
    }

    fn go(&mut self, at: (u16, u16)) {
        if self.at.replace(at) != Some(at) {
            self.send(MoveTo(at.0, at.1));
        }
    }

    fn take(&mut self, style: Style) {
        if std::mem::replace(&mut self.style, style) != style {
            self.bytes += &select(style);
        }
    }

    fn put(&mut self, (x, y): (u16, u16), cell: &Cell) {
        self.go((x, y));
        // A space looks the same in any style that is not reversed.
        if cell.symbol() != " "
            || (self.style.get_effects() | style(cell).get_effects()).contains(Effects::INVERT)
        {
            self.take(style(cell));
        }
        self.bytes += cell.symbol();
        self.at = is_sure(cell).then_some((x + 1, y));
    }

    /// A letter that the terminal makes wider or narrower than the buffer does leaves its row in an
    /// unknown state, so such a row is wiped and written whole.
    fn row(&mut self, y: u16, before: &[Cell], after: &[Cell]) {
        let (is_known, mut x) = (before.iter().chain(after).all(is_sure), 0);
        if !is_known {
            self.go((0, y));
            self.take(Style::new());
            self.send(Clear(ClearType::UntilNewLine));
        }
        while let Some(cell) = after.get(usize::from(x)) {
            let old =
                |x: u16| if is_known { before.get(usize::from(x)) } else { Some(&Cell::EMPTY) };
            let differs =
                |x: u16| after.get(usize::from(x)).zip(old(x)).is_some_and(|(new, old)| new != old);
            // Writing over a short gap takes fewer bytes than moving past it.
            if differs(x) || self.at == Some((x, y)) && (x..x + 4).any(differs) {
                self.put((x, y), cell);
            }
            x += cell.cell_width().max(1);
        }
    }
}

/// What takes the terminal from `before`, or from an unknown state, to `after`.
pub fn changes(before: Option<&Screen>, after: &Screen) -> String {
    let (mut pen, area) = (Pen::default(), after.buffer.area);
    let before =
        before.filter(|before| before.buffer.area == area && before.unbroken == after.unbroken);
    if before.is_none() {
        pen.send(Clear(ClearType::All));
    }
    let (blank, width) = (Buffer::empty(area), usize::from(area.width).max(1));
    let rows = before
        .map_or(&blank, |before| &before.buffer)
        .content
        .chunks(width)
        .zip(after.buffer.content.chunks(width));
    for (y, (old, new)) in (0..).zip(rows).filter(|(_, (old, new))| old != new) {
        pen.row(y, old, new);
    }
    pen.take(Style::new());
    if let (None, Some((y, text))) = (before, &after.unbroken) {
        pen.go((0, *y));
        pen.send(EnableLineWrap);
        pen.bytes += text;
        pen.send(DisableLineWrap);
    }
    let mut bytes = pen.bytes;
    let cursor = before.map(|before| before.cursor);
    let _ = match after.cursor {
        Some(at) if !bytes.is_empty() || cursor != Some(Some(at)) => {
            MoveTo(at.x, at.y).write_ansi(&mut bytes).and(Show.write_ansi(&mut bytes))
        }
        None if cursor != Some(None) => Hide.write_ansi(&mut bytes),
        _ => Ok(()),
    };
    bytes
}
