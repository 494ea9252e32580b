//! Finds the statements that change how the whole file is read, wherever they stand.

use std::ops::Range;

use pest::Parser;

use super::grammar::{Grammar, Pair, Rule};
use super::layout::indent;
use super::scan::{Extent, is_space, scan};
use crate::base::Span;
use crate::syntax::Fault;
use crate::syntax::lexicon::Lexicon;
use crate::syntax::notation::{DEFAULT, LINE_COMMENTS, NOTATIONS, Notation};
use crate::syntax::sources::Source;
use crate::term::{Fixity, Grouping, Level};

/// The levels that Haskell's 0 to 9 stand for. Higher numbers are levels as they are.
const HASKELL: [u16; 10] = [5, 25, 30, 35, 50, 60, 65, 70, 80, 90];
const WORDS: [&str; 3] = ["notation", "numerals", "infix"];

/// Each directive, with the offset that its spans count from.
fn find(source: &Source) -> Vec<(Pair<'_>, usize)> {
    let text = &*source.text;
    if !WORDS.iter().any(|word| text.contains(word)) {
        return Vec::new();
    }
    // The notation is not known yet, so this only tells which lines are within comments.
    let code = scan(source, &Lexicon::default(), Extent::File, &mut Vec::new())
        .unwrap_or_else(|_| text.into());
    let (mut found, mut offset, mut margin) = (Vec::new(), 0, usize::MAX);
    for line in code.split_inclusive('\n') {
        let (mut at, end) = (offset, offset + line.len());
        offset = end;
        if line.trim_start_matches(is_space).is_empty() || indent(&text[at..end]) > margin {
            continue;
        }
        margin = indent(&text[at..end]);
        for part in line.split_inclusive(';') {
            let start = at + part.len() - part.trim_start_matches(is_space).len();
            at += part.len();
            let written = text
                .get(start..at)
                .filter(|written| WORDS.iter().any(|word| written.starts_with(word)));
            let Some(written) = written else { continue };
            let Some(pair) =
                Grammar::parse(Rule::directive, written).ok().and_then(|mut pairs| pairs.next())
            else {
                continue;
            };
            let rest = written[pair.as_span().end()..]
                .trim_start_matches(|c| is_space(c) || c == '.' || c == ';');
            let mut marks =
                LINE_COMMENTS.iter().chain(DEFAULT.block_comments.iter().map(|(open, _)| open));
            if rest.is_empty() || marks.any(|mark| rest.starts_with(mark)) {
                found.push((pair, source.start + start));
            }
        }
    }
    found
}

/// `given` is the notation that the command line asks for.
/// Also returns where the directives stand in the source.
pub fn lexicon(
    source: &Source,
    given: Option<&'static Notation>,
) -> Result<(Lexicon, Vec<Range<usize>>), Fault> {
    let directives = find(source);
    let argument = |(pair, start): &(Pair<'_>, usize)| {
        let argument = pair.clone().into_inner().nth(1);
        argument.map_or((String::new(), Span::default()), |a| {
            (a.as_str().into(), crate::syntax::parsing::span(&a, *start))
        })
    };
    let mut notation = given;
    for (name, span) in
        directives.iter().filter(|(pair, _)| pair.as_rule() == Rule::notation).map(argument)
    {
        let Some(named) = Notation::named(&name) else {
            let all: Vec<_> = NOTATIONS.iter().map(|notation| notation.name).collect();
            let fault = Fault::new(format!("there is no notation called {}", Fault::quote(&name)));
            return Err(fault.at(span).help(format!("the notations are {}", all.join(", "))));
        };
        if let Some(other) = notation.replace(named).filter(|other| other.name != named.name) {
            let fault = Fault::new(format!("the notation is `{}` already", other.name));
            return Err(fault
                .at(span)
                .help("a file has one notation, from a `notation` line or from --notation"));
        }
    }

    let mut lexicon = Lexicon::new(notation.unwrap_or(&DEFAULT));
    for directive in &directives {
        let ((argument, span), pair) = (argument(directive), &directive.0);
        match pair.as_rule() {
            Rule::numerals if argument.eq_ignore_ascii_case("church") => {
                lexicon.style.numerals = true
            }
            Rule::numerals => {
                let fault =
                    Fault::new(format!("there are no numerals called {}", Fault::quote(&argument)));
                return Err(fault.at(span).help("write `numerals church`"));
            }
            Rule::fixity => {
                let number = argument.parse::<u16>().ok().filter(|&number| number <= 1000);
                let number =
                    number.ok_or_else(|| Fault::new("a level is at most 1000").at(span))?;
                let level = Level(HASKELL.get(usize::from(number)).copied().unwrap_or(number));
                let grouping = match pair.as_str().as_bytes().get(5) {
                    Some(b'l') => Grouping::Left,
                    Some(b'r') => Grouping::Right,
                    _ => Grouping::Never,
                };
                for sign in pair.clone().into_inner().skip(2) {
                    lexicon.declare(sign.as_str(), Fixity::Infix(level, grouping));
                }
            }
            _ => continue,
        }
        lexicon.directives.push(pair.as_str().trim_end().to_string());
    }
    let place = |(pair, start): &(Pair, usize)| {
        start - source.start..start - source.start + pair.as_str().trim_end().len()
    };
    Ok((lexicon, directives.iter().map(place).collect()))
}
