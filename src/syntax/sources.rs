//! The texts that spans point into.

use std::ops::Range;
use std::sync::Arc;

use crate::base::Span;

#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// The offset of the first byte, in the space that all sources share.
    pub start: usize,
    lines: Vec<u32>,
}

#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<Arc<Source>>);

/// A place in a source, with as much of its line as fits a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub text: String,
    pub marked: Range<usize>,
}

/// About `width` characters of a line around a marked part, with `…` for what is left out. The cuts
/// are between words, unless those are very long.
fn window(line: &str, marked: Range<usize>, width: usize) -> (String, Range<usize>) {
    const LONG_WORD: usize = 16;
    let (before, after) = line.split_at(marked.start);
    let room = width - after.chars().take(width / 2).count();
    let from = before.char_indices().rev().nth(room).map_or(0, |(at, cut)| {
        let at = at + cut.len_utf8();
        at + before[at..].find(' ').filter(|&space| space < LONG_WORD).unwrap_or(0)
    });
    let room = width.saturating_sub(before[from..].chars().count());
    let to = after.char_indices().nth(room).map_or(after.len(), |(at, _)| {
        let space =
            after[..at].rfind(' ').filter(|&space| space >= marked.len() && at - space < LONG_WORD);
        space.map_or(at, |space| space + 1)
    });
    let mut text = format!("{}{}", if from > 0 { "…" } else { "" }, &before[from..]);
    let marked = text.len()..text.len() + to.min(marked.len());
    text.extend([&after[..to], if to < after.len() { "…" } else { "" }]);
    (text, marked)
}

impl Excerpt {
    pub fn narrowed(&self, width: usize) -> Excerpt {
        let (text, marked) = window(&self.text, self.marked.clone(), width);
        Excerpt { text, marked, ..self.clone() }
    }
}

impl std::fmt::Display for Excerpt {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl Sources {
    /// The bytes held so far.
    pub fn len(&self) -> usize {
        self.0.last().map_or(0, |last| last.start + last.text.len() + 1)
    }

    pub fn add(&mut self, name: &str, text: String) -> Arc<Source> {
        let lines = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at as u32 + 1));
        let (name, start, lines) = (name.to_string(), self.len(), lines.collect());
        let source = Arc::new(Source { name, text, start, lines });
        self.0.push(source.clone());
        source
    }

    /// The file that was loaded, then those that it includes.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|source| &*source.name)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|source| &*source.text)
    }

    pub fn text(&self, span: Span) -> Option<&str> {
        let source = self.0.iter().rfind(|source| source.start <= span.start as usize)?;
        source.text.get(span.start as usize - source.start..span.end as usize - source.start)
    }

    pub fn excerpt(&self, span: Span) -> Option<Excerpt> {
        const WIDTH: usize = 100;
        let source = self.0.iter().rfind(|source| source.start <= span.start as usize)?;
        let (start, end) = (span.start as usize - source.start, span.end as usize - source.start);
        // A respelled sign may be shorter than what the user wrote.
        let (start, end) =
            (source.text.floor_char_boundary(start), source.text.ceil_char_boundary(end));
        let line = source.lines.partition_point(|&at| at as usize <= start);
        let line_end = source.lines.get(line).map_or(source.text.len(), |&next| next as usize - 1);
        let before = source.text.get(source.lines[line - 1] as usize..start)?;
        let after = source.text.get(start..line_end)?;

        let marked = before.len()..before.len() + after.len().min(end - start);
        let (text, marked) = window(&source.text[start - before.len()..line_end], marked, WIDTH);
        Some(Excerpt {
            file: source.name.clone(),
            line,
            column: before.chars().count() + 1,
            text,
            marked,
        })
    }
}
