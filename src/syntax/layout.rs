//! Cuts a `.hom` file into statements, matches its brackets and measures its nesting.

use std::ops::Range;

use super::Fault;
use super::sources::Source;
use crate::base::{Limit, MAX_DEPTH, Span};

pub struct Layout {
    pub statements: Vec<Range<usize>>,
    pub depth: usize,
}

/// A statement that has begun.
struct Open {
    range: Range<usize>,
    indent: usize,
    /// Each open bracket, with its offset and the depth outside it.
    brackets: Vec<(char, usize, usize)>,
    depth: usize,
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}'
}

fn without_comment(line: &str) -> &str {
    let starts = |&(at, _): &(usize, &str)| {
        ["#", "%", "--", "//"].iter().any(|sign| line[at..].starts_with(sign))
    };
    line.match_indices(['#', '%', '-', '/']).find(starts).map_or(line, |(at, _)| &line[..at])
}

fn indent(line: &str) -> usize {
    let advance = |column: usize, c| match c {
        '\t' => (column / 8 + 1) * 8,
        '\u{c}' | '\u{200b}' | '\u{feff}' => column,
        _ => column + 1,
    };
    line.chars().take_while(|&c| is_space(c)).fold(0, advance)
}

pub fn lay_out(source: &Source) -> Result<Layout, Fault> {
    let span = |at: usize| Span::new(source.start + at, source.start + at + 1);
    let mut layout = Layout { statements: Vec::new(), depth: 0 };
    let mut current: Option<Open> = None;
    let mut offset = 0;
    for whole in source.text.split_inclusive('\n') {
        let (start, line) = (offset, without_comment(whole));
        offset += whole.len();
        let indent = indent(line);
        let ends = |open: &mut Open| open.brackets.is_empty() && indent <= open.indent;
        if !line.chars().all(is_space) {
            layout.statements.extend(current.take_if(ends).map(|open| open.range));
        }
        for (column, c) in line.char_indices().filter(|&(_, c)| !is_space(c)) {
            let at = start + column;
            if c == ';' && current.as_ref().is_none_or(|open| open.brackets.is_empty()) {
                layout.statements.extend(current.take().map(|open| open.range));
                continue;
            }
            let open = current.get_or_insert(Open {
                range: at..at,
                indent,
                brackets: Vec::new(),
                depth: 0,
            });
            let after_bracket = source.text[..open.range.end].ends_with('(');
            open.range.end = at + c.len_utf8();
            match c {
                '(' | '{' => {
                    open.brackets.push((c, at, open.depth));
                    open.depth += 1;
                }
                ')' | '}' => match open.brackets.pop() {
                    Some((opener, _, depth)) if (opener == '(') == (c == ')') => open.depth = depth,
                    Some((opener, at, _)) => return Err(unclosed(opener).at(span(at))),
                    None => {
                        return Err(Fault::new(format!("this `{c}` closes nothing")).at(span(at)));
                    }
                },
                // A lambda that fills its brackets is on their level.
                _ if !after_bracket && starts_lambda(line, column) => open.depth += 1,
                _ => {}
            }
            layout.depth = layout.depth.max(open.depth);
            if open.depth > MAX_DEPTH {
                let place = Span::new(source.start + at, source.start + open.range.end);
                return Err(Fault::from(Limit::Depth).at(place));
            }
        }
    }
    if let Some(open) = current {
        if let Some(&(opener, at, _)) = open.brackets.last() {
            return Err(unclosed(opener).at(span(at)));
        }
        layout.statements.push(open.range);
    }
    Ok(layout)
}

fn starts_lambda(line: &str, at: usize) -> bool {
    let in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let (before, rest) = line.split_at(at);
    rest.starts_with(['\\', 'λ', '𝜆'])
        || rest
            .strip_prefix("fun")
            .is_some_and(|r| !r.starts_with(in_name) && !before.ends_with(in_name))
}

fn unclosed(opener: char) -> Fault {
    let closer = if opener == '(' { ')' } else { '}' };
    Fault::new(format!("this `{opener}` is never closed: expected a matching `{closer}`"))
}
