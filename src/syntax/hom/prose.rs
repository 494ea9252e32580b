//! Tells a remark from the rest of a term, where a comment mark could also be an operator.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::syntax::notation::LINE_COMMENTS;

/// Words that give a sentence away, unless the file uses them as names.
const ENGLISH: &str = "the an this that these those is are was be has have it its of to in on at \
    by for from with as and or but so if not no we you see note should must will can here";
/// Names that people give to the rest of a list.
const TAILS: &str = "rest tail tl nil";
/// A longer line is judged by its start.
const JUDGED: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reading {
    /// No term looks like this.
    Remark,
    /// It could be a term, but of words that the file has nowhere else.
    Strange,
    Term,
}

pub struct Judge<'a> {
    text: &'a str,
    /// The words that stand before the first comment mark of some line.
    known: OnceCell<FxHashSet<&'a str>>,
}

fn in_word(c: char) -> bool {
    c != 'λ' && c.is_alphanumeric() || c == '_'
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !in_word(c)).filter(|word| !word.is_empty())
}

/// A line up to its first comment mark.
pub fn before_comment(line: &str) -> &str {
    let starts =
        |&(at, _): &(usize, &str)| LINE_COMMENTS.iter().any(|mark| line[at..].starts_with(mark));
    line.match_indices(['#', '%', '-', '/']).find(starts).map_or(line, |(at, _)| &line[..at])
}

impl<'a> Judge<'a> {
    pub fn new(text: &'a str) -> Self {
        Judge { text, known: OnceCell::new() }
    }

    fn knows(&self, word: &str) -> bool {
        let all = || self.text.lines().map(before_comment).flat_map(words).collect();
        self.known.get_or_init(all).contains(word)
    }

    /// How the rest of a line reads. A later `--` ends it, as does any mark after two spaces.
    pub fn reading(&self, rest: &str) -> Reading {
        let rest = &rest[..rest.floor_char_boundary(JUDGED)];
        let is_mark = |&(at, _): &(usize, &str)| {
            let after = &rest[at + 1..];
            after.starts_with("-- ")
                || after
                    .strip_prefix(' ')
                    .is_some_and(|mark| !mark.is_empty() && before_comment(mark).is_empty())
        };
        let rest = rest.match_indices(' ').find(is_mark).map_or(rest, |(at, _)| &rest[..at]).trim();
        let starts_term = rest.starts_with(|c: char| !"=<>,.;:)]}*/+&|\"`#".contains(c));
        let binds = rest.contains(['\\', 'λ', '∀', '∃', '!', '%', '[', '(']);
        if !starts_term
            || rest.contains(['"', '`'])
            || !binds && rest.contains([',', ':']) && !rest.contains("::")
        {
            return Reading::Remark;
        }
        if ["i.e.", "e.g.", "cf."].iter().any(|short| rest.starts_with(short)) {
            return Reading::Remark;
        }
        let is_qualified = |word: &&str| {
            word.starts_with(char::is_uppercase) && word.trim_end_matches('.').contains('.')
        };
        let (mut names, mut strangers) = (2 * rest.split(' ').filter(is_qualified).count(), 0);
        for word in words(rest) {
            let letters = word.trim_end_matches(|c: char| c.is_numeric());
            let is_among =
                |list: &str| list.split(' ').any(|other| other.eq_ignore_ascii_case(word));
            match letters.chars().count() {
                _ if self.knows(word) => names += 1,
                _ if is_among(ENGLISH) => return Reading::Remark,
                0 => {}
                1 => names += 1,
                2 if letters.ends_with('s') => names += 1,
                _ if is_among(TAILS) => names += 1,
                _ => strangers += 1,
            }
        }
        if names >= strangers { Reading::Term } else { Reading::Strange }
    }
}
