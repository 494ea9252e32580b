//! Cuts a `.hom` file into statements, matches its brackets and measures their nesting.

use std::ops::Range;

use super::scan::is_space;
use crate::base::{Limit, MAX_DEPTH, Span};
use crate::syntax::Fault;
use crate::syntax::notation::{Habit, Notation};
use crate::syntax::sources::Source;

/// No statement starts or ends with one of these, so a line that does is part of a longer one.
const RELATIONS: [char; 4] = ['=', '≡', '≠', '≟'];

pub struct Layout {
    pub statements: Vec<Range<usize>>,
    pub depth: usize,
}

/// A statement that has begun.
struct Open {
    range: Range<usize>,
    indent: usize,
    /// Each open bracket, with its offset.
    brackets: Vec<(char, usize)>,
    /// The next full stop belongs to a binder.
    awaits_dot: bool,
}

pub fn indent(line: &str) -> usize {
    let advance = |column: usize, c| match c {
        '\t' => (column / 8 + 1) * 8,
        '\u{c}' | '\u{200b}' | '\u{feff}' => column,
        _ => column + 1,
    };
    line.chars().take_while(|&c| is_space(c)).fold(0, advance)
}

fn closer(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// `code` is the source's text after scanning.
pub fn lay_out(source: &Source, code: &str, notation: &Notation) -> Result<Layout, Fault> {
    let span = |at: usize| Span::new(source.start + at, source.start + at + 1);
    let unclosed = |(opener, at): (char, usize)| {
        let message =
            format!("this `{opener}` is never closed: expected a matching `{}`", closer(opener));
        Fault::new(message).at(span(at))
    };
    let mut layout = Layout { statements: Vec::new(), depth: 0 };
    let (mut current, mut offset) = (None::<Open>, 0);
    let has_stops = notation.has(Habit::FullStops);
    for line in code.split_inclusive('\n') {
        let (start, content) = (offset, line.trim_start_matches(is_space));
        offset += line.len();
        // A comment before the statement does not indent it.
        let indent = indent(&source.text[start..offset]);
        let ends = |open: &mut Open| {
            let is_joined = code[open.range.clone()].ends_with(RELATIONS)
                && !code[open.range.clone()].starts_with("infix")
                || content.strip_prefix('!').unwrap_or(content).starts_with(RELATIONS);
            open.brackets.is_empty() && indent <= open.indent && !is_joined
        };
        if !content.is_empty() {
            layout.statements.extend(current.take_if(ends).map(|open| open.range));
        }
        for (column, c) in line.char_indices().filter(|&(_, c)| !is_space(c)) {
            let at = start + column;
            let is_stop = c == '.'
                && has_stops
                && current.as_mut().is_some_and(|open| !std::mem::take(&mut open.awaits_dot))
                && line[column + 1..].chars().next().is_none_or(is_space);
            if (c == ';' || is_stop) && current.as_ref().is_none_or(|open| open.brackets.is_empty())
            {
                layout.statements.extend(current.take().map(|open| open.range));
                continue;
            }
            let begin = || Open { range: at..at, indent, brackets: Vec::new(), awaits_dot: false };
            let open = current.get_or_insert_with(begin);
            open.range.end = at + c.len_utf8();
            match c {
                '(' | '[' | '{' => open.brackets.push((c, at)),
                ')' | ']' | '}' => match open.brackets.pop() {
                    Some((opener, _)) if closer(opener) == c => {}
                    Some(bracket) => return Err(unclosed(bracket)),
                    None => {
                        return Err(Fault::new(format!("this `{c}` closes nothing")).at(span(at)));
                    }
                },
                '\\' | 'λ' | '∀' | '∃' | '!' => open.awaits_dot = true,
                _ => {}
            }
            layout.depth = layout.depth.max(open.brackets.len());
            if layout.depth > MAX_DEPTH {
                return Err(Fault::from(Limit::Depth).at(span(at)));
            }
        }
    }
    if let Some(open) = current {
        if let Some(&bracket) = open.brackets.last() {
            return Err(unclosed(bracket));
        }
        layout.statements.push(open.range);
    }
    Ok(layout)
}
