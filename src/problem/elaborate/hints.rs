//! Guesses at what a user meant by a name.

use crate::syntax::{Error, Fault};
use crate::term::Signature;

pub const BRACKETS: &str = "application groups to the left: `f g a` is `(f g) a`, not `f (g a)`";

/// Longer names are not taken apart or compared.
const LONGEST: usize = 16;

pub fn arguments(count: usize) -> String {
    match count {
        0 => "no arguments".into(),
        1 => "1 argument".into(),
        _ => format!("{count} arguments"),
    }
}

pub fn substrings(name: &str) -> impl Iterator<Item = &str> {
    let length = if name.len() > LONGEST { 0 } else { name.len() };
    (0..length).flat_map(move |from| (from + 1..=length).filter_map(move |to| name.get(from..to)))
}

/// `name` as two or more known names run together.
pub fn split<'a>(name: &'a str, known: &impl Fn(&str) -> bool) -> Option<Vec<&'a str>> {
    let cuts = (1..name.len()).rev().filter(|_| name.len() <= LONGEST);
    cuts.filter_map(|at| name.split_at_checked(at)).find_map(|(first, rest)| {
        let rest =
            known(first).then(|| if known(rest) { Some(vec![rest]) } else { split(rest, known) });
        Some([vec![first], rest??].concat())
    })
}

fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let short = |name: &str| name.chars().take(4 * LONGEST).collect::<String>();
    let distance = |other: &&str| strsim::damerau_levenshtein(&short(name), &short(other));
    known.iter().copied().min_by_key(|other| (distance(other), *other))
}

pub fn unknown_name(name: &str, mut known: Vec<&str>) -> Fault {
    known.sort_unstable();
    let is_known = |part: &str| known.binary_search(&part).is_ok();
    let run_together = known.iter().find_map(|whole| {
        let rest = whole.strip_suffix(name).or_else(|| whole.strip_prefix(name))?;
        let parts = if whole.ends_with(name) { [rest, name] } else { [name, rest] };
        is_known(rest)
            .then(|| format!("`{whole}` is read as one name; write `{}` to apply", parts.join(" ")))
    });
    let declare = format!("declare it with {}", Fault::quote(&format!("const {name}")));
    let help = match (
        split(name, &is_known).filter(|parts| parts[0] != parts[1]),
        run_together,
        nearest(name, &known),
    ) {
        (Some(parts), ..) => {
            format!("did you mean `{}`? Application needs a space", parts.join(" "))
        }
        (None, Some(hint), _) => hint,
        (None, None, Some(near)) if !name.starts_with(['(', '[']) => {
            format!("did you mean {}? Otherwise {declare}", Fault::quote(near))
        }
        (None, None, _) => declare,
    };
    let what =
        if name.starts_with(['(', '[']) { "the problem does not use" } else { "unknown name" };
    Fault::new(format!("{what} {}", Fault::quote(name))).help(help)
}

/// The error for a word that names no candidate and is no term either.
pub fn no_such_candidate(word: &str, names: Vec<&str>, signature: &Signature) -> Option<Error> {
    let is_word = word.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'');
    let near = nearest(word, &names).filter(|_| is_word && !signature.uses(word))?;
    let error = Error::new(format!("there is no candidate called {}", Fault::quote(word)));
    Some(error.with_help(format!("did you mean {}?", Fault::quote(near))))
}

/// The warning for a name that a THF file does not declare.
pub fn undeclared(name: &str, known: Vec<&str>) -> Fault {
    let fault = Fault::new(format!(
        "{} is not declared, so it is read as a new constant",
        Fault::quote(name)
    ));
    match nearest(name, &known)
        .filter(|near| strsim::damerau_levenshtein(near, name) <= 1 + name.len() / 3)
    {
        Some(near) => fault.help(format!("did you mean {}?", Fault::quote(near))),
        None => fault.help("give it a `type` formula, or include the one that it has"),
    }
}
