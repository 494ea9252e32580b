//! Turns a screen into bytes for the terminal: only the cells that changed, in the 16 ANSI colours.
//!
//! ratatui's crossterm backend writes even those colours as 256-colour codes, which some terminals
//! lack, and writes a reset for every frame, changed or not.

use anstyle::{Ansi256Color, Effects, Style};
use crossterm::Command;
use crossterm::cursor::{Hide, MoveRight, MoveTo, Show};
use crossterm::terminal::{Clear, ClearType};
use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use super::draw::Screen;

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

/// What takes the terminal from `before`, or from an unknown state, to `after`.
pub fn changes(before: Option<&Screen>, after: &Screen) -> String {
    let (mut bytes, blank) = (String::new(), Buffer::empty(after.buffer.area));
    let before = before.filter(|before| before.buffer.area == after.buffer.area);
    if before.is_none() {
        let _ = Clear(ClearType::All).write_ansi(&mut bytes);
    }
    let (mut next, mut current) = (None, Style::new());
    for (x, y, cell) in before.map_or(&blank, |before| &before.buffer).diff(&after.buffer) {
        let _ = match next {
            // ratatui also lists the cell that a wide emoji covers.
            Some((column, row)) if row == y && column > x => continue,
            Some((column, row)) if row == y && column == x => Ok(()),
            Some((column, row)) if row == y => MoveRight(x - column).write_ansi(&mut bytes),
            _ => MoveTo(x, y).write_ansi(&mut bytes),
        };
        // A space looks the same in any style that is not reversed.
        let reversed =
            (current.get_effects() | style(cell).get_effects()).contains(Effects::INVERT);
        if style(cell) != current && (cell.symbol() != " " || reversed) {
            current = style(cell);
            bytes += &select(current);
        }
        bytes += cell.symbol();
        next = Some((x + cell.symbol().width().max(1) as u16, y));
    }
    if !current.is_plain() {
        bytes += &select(Style::new());
    }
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
