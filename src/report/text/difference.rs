//! Two texts of a term as one line, with what differs marked as `[old → new]`, `[+new]` or `[-old]`.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::line::{Ink, Line, text};
use crate::base::deeper;

/// Texts of more tokens than this are aligned only at their ends, since more takes quadratic time.
const ALIGNED: usize = 4000;

/// Names and single signs, each with the space before it.
fn tokens(text: &str) -> Vec<&str> {
    let is_in_name = |c: char| c.is_alphanumeric() && c != 'λ' || matches!(c, '_' | '\'' | '^');
    let mut rest = text.trim_end();
    let next = || {
        let word = rest.trim_start();
        let length = match word.chars().next()? {
            first if is_in_name(first) => word.find(|c| !is_in_name(c)).unwrap_or(word.len()),
            sign => sign.len_utf8(),
        };
        let token;
        (token, rest) = rest.split_at(rest.len() - word.len() + length);
        Some(token)
    };
    std::iter::from_fn(next).collect()
}

/// Tokens of the old text and of the new, and whether they are the same.
type Stretch = (bool, Range<usize>, Range<usize>);

/// The tokens and the bracketed groups that a stretch of text is made of.
fn items(all: &[&str], within: Range<usize>) -> Vec<Range<usize>> {
    let (mut items, mut start, mut depth) = (Vec::new(), within.start, 0usize);
    for at in within.clone() {
        depth = (depth + usize::from(all[at] == "(")).saturating_sub(usize::from(all[at] == ")"));
        if depth == 0 || at + 1 == within.end {
            items.push(std::mem::replace(&mut start, at + 1)..at + 1);
        }
    }
    items
}

/// Aligns whole groups before it looks into any, so that a change does not cut across brackets.
fn align(texts: [&[&str]; 2], old: Range<usize>, new: Range<usize>, stretches: &mut Vec<Stretch>) {
    let (these, those) = (items(texts[0], old.clone()), items(texts[1], new.clone()));
    let [a, b] = [(texts[0], &these), (texts[1], &those)]
        .map(|(all, items)| items.iter().map(|item| &all[item.clone()]).collect::<Vec<_>>());
    let span = |items: &[Range<usize>], range: Range<usize>, end| {
        let start = |index| items.get(index).map_or(end, |item: &Range<usize>| item.start);
        start(range.start)..start(range.end)
    };
    // An application that is put around a body or taken from around it, after so many tokens of binders.
    let around = |last: Option<&&[&str]>, outer: &[&str], inner: &[&str]| {
        let group = last.filter(|group| group.len() > 2)?;
        let before = inner.strip_suffix(&group[1..group.len() - 1])?;
        let is_shared = outer[..outer.len() - group.len()].starts_with(before);
        let binds = before.last().is_none_or(|last| matches!(*last, "." | "," | ">" | "\\"));
        (is_shared && binds).then_some(before.len())
    };
    let (this, that) = (&texts[0][old.clone()], &texts[1][new.clone()]);
    if let Some(shared) = around(b.last(), that, this).or(around(a.last(), this, that)) {
        let (length, is_put) = (old.len().min(new.len()) - shared, old.len() < new.len());
        let (old_end, new_end) = (old.end - usize::from(!is_put), new.end - usize::from(is_put));
        let same = (true, old_end - length..old_end, new_end - length..new_end);
        stretches.extend([
            (true, old.start..old.start + shared, new.start..new.start + shared),
            (false, old.start + shared..same.1.start, new.start + shared..same.2.start),
            same,
            (false, old_end..old.end, new_end..new.end),
        ]);
        return;
    }
    for op in capture_diff_slices(Algorithm::Myers, &a, &b) {
        if op.tag() != DiffTag::Replace || op.old_range().len() != op.new_range().len() {
            stretches.push((
                op.tag() == DiffTag::Equal,
                span(&these, op.old_range(), old.end),
                span(&those, op.new_range(), new.end),
            ));
            continue;
        }
        for (this, that) in these[op.old_range()].iter().zip(&those[op.new_range()]) {
            if this.len() > 2 && that.len() > 2 {
                stretches.push((true, this.start..this.start + 1, that.start..that.start + 1));
                deeper(|| {
                    align(
                        texts,
                        this.start + 1..this.end - 1,
                        that.start + 1..that.end - 1,
                        stretches,
                    )
                });
                stretches.push((true, this.end - 1..this.end, that.end - 1..that.end));
            } else {
                stretches.push((false, this.clone(), that.clone()));
            }
        }
    }
}

fn stretches<'a>(old: &[&'a str], new: &[&'a str]) -> Vec<Stretch> {
    let bare = |token: &&'a str| if token.trim() == "λ" { "\\" } else { token.trim() };
    let [a, b] = &[old, new].map(|all| all.iter().map(bare).collect::<Vec<_>>());
    let start = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let end =
        a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let is_name = |token: &str| !matches!(token, "(" | ")");
    let mut stretches = Vec::new();
    if a.len() == b.len()
        && a.iter()
            .zip(b)
            .filter(|(a, b)| a != b)
            .enumerate()
            .all(|(count, (a, b))| count < 4 && is_name(a) && is_name(b))
    {
        stretches.extend((0..a.len()).map(|at| (a[at] == b[at], at..at + 1, at..at + 1)));
    } else if a.len() + b.len() > ALIGNED {
        let (this, that) = (a.len() - end, b.len() - end);
        stretches.extend([
            (true, 0..start, 0..start),
            (false, start..this, start..that),
            (true, this..a.len(), that..b.len()),
        ]);
    } else {
        align([a, b], 0..a.len(), 0..b.len(), &mut stretches);
    }
    stretches
}

/// How many tokens of `old` the difference takes out.
pub fn removed(old: &str, new: &str) -> usize {
    let changes =
        stretches(&tokens(old), &tokens(new)).into_iter().filter(|(is_same, ..)| !is_same);
    changes.map(|(_, old, _)| old.len()).sum()
}

/// What stays the same is shortened in its middle, so that the line is about `width` columns.
pub fn difference(old: &str, new: &str, width: usize) -> Line {
    let (old, new) = (tokens(old), tokens(new));

    // Runs that are the same, and between each two of them a change.
    let (mut same, mut changes) = (vec![String::new()], Vec::<(String, String)>::new());
    for (is_same, this, that) in stretches(&old, &new) {
        let (this, that) = (old[this].concat(), new[that].concat());
        match (same.last_mut(), changes.last_mut()) {
            (Some(run), _) if is_same => *run += &this,
            (Some(run), Some(change)) if run.is_empty() => {
                *change = (change.0.clone() + &this, change.1.clone() + &that)
            }
            _ => {
                changes.push((this, that));
                same.push(String::new());
            }
        }
    }

    let change = |(this, that): &(String, String)| {
        let space = if this.starts_with(' ') || this.is_empty() && that.starts_with(' ') {
            " "
        } else {
            ""
        };
        let (this, that) =
            (Ink::Bad.on(this.trim()).clip(width / 2), Ink::Good.on(that.trim()).clip(width / 2));
        // Beside an operator, `+` and `-` would read as part of the term.
        let is_plain = |part: &Line| {
            part.plain().chars().all(|c| c.is_alphanumeric() || " ()_'.\\".contains(c))
        };
        let inside = match (this.width(), that.width()) {
            (0, _) if is_plain(&that) => text![Ink::Accent.on("+"), that],
            (_, 0) if is_plain(&this) => text![Ink::Accent.on("-"), this],
            _ => text![this, Ink::Accent.on(" → "), that],
        };
        text![space, Ink::Accent.on("["), inside, Ink::Accent.on("]")]
    };
    let (changes, same): (Vec<_>, Vec<_>) =
        (changes.iter().map(change).collect(), same.into_iter().map(Line::from).collect());
    let room = width.saturating_sub(changes.iter().map(Line::width).sum());
    let fits = |each: &usize| same.iter().map(|run| run.width().min(*each)).sum::<usize>() <= room;
    let each = (16..=room.min(2000))
        .rev()
        .find(fits)
        .filter(|_| !fits(&usize::MAX))
        .unwrap_or(if fits(&usize::MAX) { usize::MAX } else { 16 });
    let shortened = |(index, run): (usize, &Line)| {
        let kept = if index == 0 {
            0
        } else if index == changes.len() {
            each - 1
        } else {
            each / 2
        };
        let run = match run.width().checked_sub(each).filter(|&excess| excess > 0) {
            Some(excess) => text![
                run.clone().cut(kept).0,
                Ink::Dim.on("…"),
                run.clone().cut(kept + excess + 1).1
            ],
            None => run.clone(),
        };
        let apart =
            (index > 0 && run.plain().starts_with(char::is_alphanumeric)).then(|| " ".into());
        text![apart, run, changes.get(index).cloned()]
    };
    Line::join(same.iter().enumerate().map(shortened), "")
}
