//! What the two pest parsers share: room on the stack, and errors in the user's terms.

use pest::RuleType;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::Fault;
use crate::base::{Limit, Span};

/// pest descends recursively, and gives up when its thread's stack runs low. So text that nests
/// `depth` deep is read on a thread with a stack to match; pages that are not used cost nothing.
pub fn with_stack<T: Send>(
    depth: usize,
    parse: impl FnOnce() -> Result<T, Fault> + Send,
) -> Result<T, Fault> {
    const BYTES_PER_LEVEL: usize = if cfg!(debug_assertions) { 24 << 10 } else { 3 << 10 };
    if depth < 32 {
        return parse();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size((2 << 20) + depth * BYTES_PER_LEVEL);
        let thread = thread.spawn_scoped(scope, parse).map_err(|_| Limit::Memory)?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// The span of a pair that was parsed from text at offset `start`.
pub fn span<R: RuleType>(pair: &Pair<R>, start: usize) -> Span {
    Span::new(start + pair.as_span().start(), start + pair.as_span().start() + text(pair).len())
}

/// A rule that ends in a repetition takes in the white space after it.
pub fn text<'a, R: RuleType>(pair: &Pair<'a, R>) -> &'a str {
    pair.as_str().trim_end()
}

/// Says what was expected and what was found. `describe` puts a rule in the user's terms, and
/// `end` names the end of `text`, which is at offset `start`.
pub fn fault<R: RuleType>(
    error: &pest::error::Error<R>,
    (text, start): (&str, usize),
    describe: impl Fn(R) -> Option<&'static str>,
    end: &str,
) -> Fault {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let rest = text.get(at..).unwrap_or_default();
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    let sign = ["->", "=>", ":=", "!="].into_iter().find(|sign| rest.starts_with(sign));
    let length = sign.map_or(word.max(rest.chars().next().map_or(0, char::len_utf8)), str::len);
    let place = Span::new(start + at, start + at + length);
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return Fault::from(Limit::Depth).at(place);
    };

    let mut expected: Vec<&str> = Vec::new();
    for words in positives.iter().filter_map(|&rule| describe(rule)) {
        if !expected.contains(&words) {
            expected.push(words);
        }
    }
    let found = match rest.chars().next() {
        None => end.to_string(),
        Some('\u{1b}') => "a terminal's escape code, such as colours use".into(),
        Some(c) if c.is_control() => format!("the character U+{:04X}", u32::from(c)),
        Some(_) => Fault::quote(&rest[..length]),
    };
    let message = match expected.split_last() {
        None => format!("did not expect {found} here"),
        Some((only, [])) => format!("expected {only}, found {found}"),
        Some((last, others)) => format!("expected {} or {last}, found {found}", others.join(", ")),
    };
    Fault::new(message).at(place)
}
