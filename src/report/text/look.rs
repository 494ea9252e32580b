//! How lines look on a terminal: which characters, and which colours.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};

use super::line::{Ink, Line, Part};
use crate::syntax::ascii_sign;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Unicode,
    Ascii,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look {
    pub charset: Charset,
    pub color: bool,
}

pub const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

fn ascii(c: char) -> Option<&'static str> {
    Some(match c {
        'λ' => "\\",
        'θ' => "theta",
        'ξ' => "xi",
        'π' => "pi",
        'τ' => "t",
        'α' => "alpha",
        'β' => "beta",
        'δ' => "delta",
        'η' => "eta",
        '∃' => "E",
        '∀' => "A",
        '↦' | '→' => "->",
        '←' => "<-",
        '≠' => "!=",
        '≤' => "<=",
        '«' => "<<",
        '»' => ">>",
        '′' => "'",
        '▶' | '▸' => ">",
        '▾' | '↓' => "v",
        '↑' => "^",
        '↵' => "$",
        'σ' => "sigma",
        '⇒' => "=>",
        '↖' => "^",
        '◀' => "<",
        '◇' => "@",
        '░' => ":",
        '⋮' => ":",
        '╌' => "~",
        '┆' => "!",
        '┌' | '┐' | '┬' | '┴' | '┼' | '┤' | '┘' | '╭' | '╮' | '╰' | '╯' => {
            "+"
        }
        '◆' => "*",
        '●' => "o",
        '↷' => "<",
        '…' => "~",
        '✓' => "+",
        '✗' | '×' => "x",
        '·' => ".",
        '─' | '–' => "-",
        '━' => "=",
        '│' | '├' => "|",
        '┃' => "#",
        '└' => "`",
        _ => return None,
    })
}

/// Characters that a terminal would obey, or that would reorder the text around them.
fn is_command(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

impl Charset {
    /// The text as it is safe to show. Doing this twice changes nothing more.
    pub fn show(self, text: &str) -> String {
        self.convert(text, true)
    }

    /// In a user's name, a Greek letter is not the paper's symbol, and must stay apart from others.
    fn convert(self, text: &str, symbols: bool) -> String {
        let mut shown = String::with_capacity(text.len());
        for (at, c) in text.char_indices() {
            match (self, c) {
                (Charset::Ascii, '·') if text[..at].ends_with(' ') => shown.push('|'),
                (_, '\t') => shown.push(' '),
                (Charset::Ascii, _) if let Some(plain) = ascii(c).filter(|_| symbols) => {
                    shown += plain
                }
                (Charset::Ascii, _) if let Some(plain) = ascii_sign(c) => shown += plain,
                (Charset::Ascii, _)
                    if let Some(digit) = SUPERSCRIPTS.chars().position(|s| s == c) =>
                {
                    let starts = !text[..at].ends_with(|c| SUPERSCRIPTS.contains(c));
                    let _ = write!(shown, "{}{digit}", if starts { "^" } else { "" });
                }
                _ if is_command(c) || self == Charset::Ascii && !c.is_ascii() => {
                    let _ = write!(shown, "<{:X}>", u32::from(c));
                }
                _ => shown.push(c),
            }
        }
        shown
    }

    pub fn line(self, mut line: Line) -> Line {
        for part in
            line.0.iter_mut().filter(|part| !part.text.bytes().all(|b| (32..127).contains(&b)))
        {
            part.text = self.convert(&part.text, !part.is_name());
        }
        line
    }
}

impl Part {
    pub fn is_name(&self) -> bool {
        matches!(self.ink, Ink::Variable | Ink::Constant | Ink::Forbidden)
    }

    /// Only the terminal's own colours, and none that is faint on white or on black.
    pub fn style(&self) -> Style {
        let style = match self.ink {
            Ink::Plain | Ink::Variable => Style::new(),
            Ink::Dim => Style::new().dimmed(),
            Ink::Strong => Style::new().bold(),
            Ink::Accent => AnsiColor::Cyan.on_default(),
            Ink::Good => AnsiColor::Green.on_default().bold(),
            Ink::Bad => AnsiColor::Red.on_default().bold(),
            Ink::Open => AnsiColor::Magenta.on_default().bold(),
            Ink::Constant => AnsiColor::Green.on_default(),
            Ink::Forbidden => AnsiColor::Magenta.on_default(),
        };
        if self.marked { style.bold() } else { style }
    }
}

impl Look {
    pub fn render(self, line: Line) -> String {
        let mut text = String::new();
        for part in self.charset.line(line).0 {
            let style = if self.color { part.style() } else { Style::new() };
            let _ = write!(text, "{style}{}{style:#}", part.text);
        }
        text.truncate(text.trim_end().len());
        text
    }
}
