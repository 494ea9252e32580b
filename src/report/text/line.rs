//! Lines of text whose parts have roles. What a role looks like is decided when a line is shown.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Plain,
    Dim,
    Strong,
    Accent,
    Good,
    Bad,
    /// Neither good nor bad yet.
    Open,
    Variable,
    Constant,
    Forbidden,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub ink: Ink,
    /// It is within the subterm that the line points out.
    pub marked: bool,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line(pub Vec<Part>);

/// Joins strings and lines into one line.
macro_rules! text {
    ($($part:expr),* $(,)?) => {
        $crate::report::Line::join([$($crate::report::Line::from($part)),*], "")
    };
}
pub(crate) use text;

/// `1 play`, `2 plays`.
pub fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Ink {
    pub fn on(self, text: impl ToString) -> Line {
        Line(vec![Part { ink: self, marked: false, text: text.to_string() }])
    }
}

impl From<&str> for Line {
    fn from(text: &str) -> Line {
        Ink::Plain.on(text)
    }
}

impl From<String> for Line {
    fn from(text: String) -> Line {
        Line(vec![Part { ink: Ink::Plain, marked: false, text }])
    }
}

impl From<usize> for Line {
    fn from(number: usize) -> Line {
        Ink::Plain.on(number)
    }
}

impl From<Option<Line>> for Line {
    fn from(line: Option<Line>) -> Line {
        line.unwrap_or_default()
    }
}

impl Line {
    pub fn join(lines: impl IntoIterator<Item = Line>, separator: &str) -> Line {
        let mut whole = Line::default();
        for (index, line) in lines.into_iter().enumerate() {
            if index > 0 && !separator.is_empty() {
                whole.push(Ink::Plain, false, separator);
            }
            whole.0.extend(line.0);
        }
        whole
    }

    /// Joins as many of `lines` as fit `width`, without looking at the rest.
    pub fn list(lines: impl IntoIterator<Item = Line>, separator: &str, width: usize) -> Line {
        let mut used = 0;
        let fitting = lines.into_iter().take_while(|line| {
            let fits = used <= width.saturating_add(separator.len());
            used += line.width() + separator.len();
            fits
        });
        Line::join(fitting, separator).clip(width)
    }

    /// Whole items only, and then how many of the `count` are left out, as in `a, b, +3`.
    pub fn some(
        items: impl IntoIterator<Item = Line>,
        count: usize,
        separator: &str,
        width: usize,
    ) -> Line {
        let (mut kept, mut used) = (Vec::new(), 0);
        for item in items {
            used += item.width() + separator.len();
            let rest = if kept.len() + 1 < count { 2 + count.ilog10() as usize } else { 0 };
            if used + rest > width.saturating_add(separator.len()) {
                break;
            }
            kept.push(item);
        }
        let more = (kept.len() < count).then(|| Ink::Dim.on(format!("+{}", count - kept.len())));
        Line::join(kept.into_iter().chain(more), separator)
    }

    pub fn push(&mut self, ink: Ink, marked: bool, text: &str) {
        self.0.push(Part { ink, marked, text: text.to_string() });
    }

    pub fn width(&self) -> usize {
        self.0.iter().map(|part| part.text.width()).sum()
    }

    pub fn plain(&self) -> String {
        self.0.iter().map(|part| &*part.text).collect()
    }

    /// A term or a tile in the ASCII file syntax. No name has a λ in it.
    pub fn source(&self) -> String {
        self.plain().replace('λ', "\\")
    }

    pub fn pad(mut self, width: usize) -> Line {
        let missing = width.saturating_sub(self.width());
        self.push(Ink::Plain, false, &" ".repeat(missing));
        self
    }

    /// The first `width` columns, and the rest.
    pub fn split(self, mut width: usize) -> (Line, Line) {
        let (mut head, mut parts) = (Vec::new(), self.0.into_iter());
        while let Some(mut part) = parts.next() {
            let overflows = |&(_, c): &(usize, char)| {
                width.checked_sub(c.width().unwrap_or(1)).map(|left| width = left).is_none()
            };
            if let Some((at, _)) = part.text.char_indices().find(overflows) {
                let rest = Part { text: part.text.split_off(at), ..part };
                head.push(part);
                return (Line(head), Line([rest].into_iter().chain(parts).collect()));
            }
            head.push(part);
        }
        (Line(head), Line::default())
    }

    /// The same where one side is to be dropped. Half a name is dim, so that it passes for no other.
    pub fn cut(self, width: usize) -> (Line, Line) {
        let (mut head, mut rest) = self.split(width);
        if let (Some(before), Some(after)) = (head.0.last_mut(), rest.0.first_mut())
            && !before.text.is_empty()
            && matches!(before.ink, Ink::Variable | Ink::Constant | Ink::Forbidden)
        {
            (before.ink, after.ink) = (Ink::Dim, Ink::Dim);
        }
        (head, rest)
    }

    /// At most `width` columns, ending in `…` if any were cut.
    pub fn clip(self, width: usize) -> Line {
        match self.width() <= width {
            true => self,
            false => text![self.cut(width.saturating_sub(1)).0, Ink::Dim.on("…")],
        }
    }

    /// In pieces of `width` columns, as a terminal wraps it.
    pub fn chop(mut self, width: usize) -> impl Iterator<Item = Line> {
        std::iter::from_fn(move || {
            let head;
            (head, self) = std::mem::take(&mut self).split(width.max(2));
            (head.width() > 0).then_some(head)
        })
    }

    /// Wraps, with later lines indented a little further than the first.
    pub fn hang(self, width: usize) -> Vec<Line> {
        let indent = self.plain().bytes().take_while(|&byte| byte == b' ').count();
        self.wrap(width, if indent == 0 { 0 } else { indent + 2 })
    }

    /// Breaks at spaces where it can. Later lines are indented by `indent`.
    pub fn wrap(self, width: usize, indent: usize) -> Vec<Line> {
        let (width, mut lines, mut last, mut used) = (width.max(4), Vec::new(), Line::default(), 0);
        let indent = indent.min(width / 2 - 1);
        for part in self.0 {
            used += part.text.width();
            last.0.push(part);
            while used > width {
                let fitting = last.clone().split(width + 1).0.plain();
                let space =
                    fitting.rfind(' ').map(|at| fitting[..at].width()).filter(|&at| at > width / 2);
                let (head, rest) = last.split(space.unwrap_or(width));
                lines.push(head);
                last = text![" ".repeat(indent), rest.split(usize::from(space.is_some())).1];
                used = last.width();
            }
        }
        lines.push(last);
        lines
    }
}

/// `1`, `1 or 2`, `1, 2 or 3`.
pub fn series(mut parts: Vec<Line>, word: &str) -> Line {
    match parts.pop() {
        Some(last) if !parts.is_empty() => {
            text![Line::join(parts, ", "), format!(" {word} "), last]
        }
        last => last.into(),
    }
}
