//! Two texts of a term as one line, with what differs marked as `[old → new]`.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::line::{Ink, Line, text};

/// Texts that differ in more tokens than this are not aligned, which takes quadratic time.
const ALIGNED: usize = 4000;

/// Names and single signs, each with the space before it.
fn tokens(text: &str) -> Vec<&str> {
    let is_in_name = |c: char| c.is_alphanumeric() && c != 'λ' || matches!(c, '_' | '\'');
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

/// What stays the same is shortened in its middle, so that the line is about `width` columns.
pub fn difference(old: &str, new: &str, width: usize) -> Line {
    let (old, new) = (tokens(old), tokens(new));
    let [a, b] = [&old, &new].map(|all| {
        all.iter()
            .map(|token| if token.trim() == "λ" { "\\" } else { token.trim() })
            .collect::<Vec<_>>()
    });
    let start = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
    let end =
        a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[start..a.len() - end], &b[start..b.len() - end]);
    let inner = match () {
        () if a.len() == b.len() && a.iter().zip(b).filter(|(a, b)| a != b).count() <= 4 => {
            (0..a.len()).map(|at| (a[at] == b[at], at..at + 1, at..at + 1)).collect()
        }
        () if a.len() + b.len() > ALIGNED => vec![(false, 0..a.len(), 0..b.len())],
        () => capture_diff_slices(Algorithm::Myers, a, b)
            .iter()
            .map(|op| (op.tag() == DiffTag::Equal, op.old_range(), op.new_range()))
            .collect(),
    };

    // Runs that are the same, and between each two of them a change.
    let (mut same, mut changes) = (vec![old[..start].concat()], Vec::<(String, String)>::new());
    for (is_same, this, that) in inner {
        let (this, that) = (old[start..][this].concat(), new[start..][that].concat());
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
    same.last_mut().into_iter().for_each(|run| *run += &old[old.len() - end..].concat());

    let change = |(this, that): &(String, String)| {
        let space = if this.starts_with(' ') || this.is_empty() && that.starts_with(' ') {
            " "
        } else {
            ""
        };
        let (this, that) =
            (Ink::Bad.on(this.trim()).clip(width / 2), Ink::Good.on(that.trim()).clip(width / 2));
        let inside = match (this.width(), that.width()) {
            (0, _) => text![Ink::Accent.on("+"), that],
            (_, 0) => text![Ink::Accent.on("-"), this],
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
                run.clone().split(kept).0,
                Ink::Dim.on("…"),
                run.clone().split(kept + excess + 1).1
            ],
            None => run.clone(),
        };
        let apart =
            (index > 0 && run.plain().starts_with(char::is_alphanumeric)).then(|| " ".into());
        text![apart, run, changes.get(index).cloned()]
    };
    Line::join(same.iter().enumerate().map(shortened), "")
}
