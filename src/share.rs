//! The shell command that reopens a place.

use crate::base::Index;
use crate::files::Origin;
use crate::game::PosId;
use crate::problem::{Candidate, EquationId};
use crate::report;
use crate::syntax::Notation;

/// One shell word. Bytes that a terminal would obey, or that are not text, come from `printf`.
fn word(bytes: &[u8]) -> String {
    let text =
        std::str::from_utf8(bytes).ok().filter(|text| report::Charset::Unicode.show(text) == *text);
    let octal = |byte: &u8| {
        if byte.is_ascii_alphanumeric() {
            char::from(*byte).to_string()
        } else {
            format!("\\{byte:03o}")
        }
    };
    match text.map(|text| (text, shlex::try_quote(text))) {
        // Single quotes keep a term's backslashes readable.
        Some((text, _)) if text.contains('\\') && !text.contains('\'') => format!("'{text}'"),
        Some((_, Ok(quoted))) => quoted.into_owned(),
        _ => format!("\"$(printf '{}')\"", bytes.iter().map(octal).collect::<String>()),
    }
}

pub fn share(
    origin: &Origin,
    notation: Option<&Notation>,
    candidate: &Candidate,
    (equation, choices, at): (EquationId, &[usize], PosId),
) -> String {
    let start = match origin {
        Origin::Sample(sample) => format!("refuter samples {} | refuter -", sample.name),
        Origin::Stdin => "refuter -".into(),
        Origin::Path(path) => {
            let path = std::path::absolute(path).unwrap_or_else(|_| path.clone());
            format!("refuter {}", word(path.as_os_str().as_encoded_bytes()))
        }
    };
    // In brackets, a term cannot be taken for the name of a candidate.
    let term = || {
        let text = candidate.source();
        if crate::syntax::is_name(&text) || text.starts_with('-') {
            format!("({text})")
        } else {
            text
        }
    };
    let start = start
        + &notation.map_or(String::new(), |notation| format!(" --notation {}", notation.name));
    let candidate = word(candidate.name.as_deref().map_or_else(term, str::to_string).as_bytes());
    let choices = if choices.is_empty() {
        String::new()
    } else {
        format!(" --choices {}", report::choices(choices))
    };
    format!(
        "{start} --candidate {candidate} --equation {}{choices} --at {}",
        equation.number(),
        at.number()
    )
}
