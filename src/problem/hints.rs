//! Guesses at what a user meant by a name.

use super::Problem;
use super::elaborate::{Doubt, Elaborator};
use crate::syntax::{Error, Fault};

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
fn split<'a>(name: &'a str, known: &impl Fn(&str) -> bool) -> Option<Vec<&'a str>> {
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
        (None, None, Some(near)) => {
            format!("did you mean {}? Otherwise {declare}", Fault::quote(near))
        }
        (None, None, None) => declare,
    };
    Fault::new(format!("unknown name {}", Fault::quote(name))).help(help)
}

/// The error for a word that names no candidate and is no term either.
pub fn no_such_candidate(word: &str, names: Vec<&str>, problem: &Problem) -> Option<Error> {
    let is_word = word.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'');
    let near = nearest(word, &names).filter(|_| is_word && !problem.signature.uses(word))?;
    let error = Error::new(format!("there is no candidate called {}", Fault::quote(word)));
    Some(error.with_help(format!("did you mean {}?", Fault::quote(near))))
}

/// Looks at each undeclared constant that could be an application without its spaces, as `fa` for
/// `f a`. That is an error where the parts are all declared or bound, and else a warning.
pub fn doubts(elaborator: &mut Elaborator) -> Result<Vec<Fault>, Fault> {
    let doubts = std::mem::take(&mut elaborator.doubts);
    let undeclared: rustc_hash::FxHashSet<&str> = doubts.iter().map(|doubt| &*doubt.name).collect();
    let mut warnings = Vec::new();
    for Doubt { name, span, variables, .. } in &doubts {
        let bound = |part: &str| variables.iter().find(|(name, _)| &**name == part).map(|v| v.1);
        let type_of = |part: &str| {
            bound(part).or_else(|| Some(elaborator.globals[elaborator.global(part)?].ty))
        };
        let Some(parts) = split(name, &|part| type_of(part).is_some()) else { continue };
        let Some(head) = type_of(parts[0]) else { continue };
        let applies = elaborator.inference.arity(head) >= parts.len() - 1;
        let meant = parts.join(" ");
        let fault =
            Fault::new(format!("`{name}` is read as one name, not as the application `{meant}`"))
                .at(*span)
                .help(format!("write `{meant}`, or declare the constant with `const {name}`"));
        if applies && parts.iter().all(|part| bound(part).is_some() || !undeclared.contains(part)) {
            return Err(fault);
        }
        if (applies || parts.iter().all(|part| bound(part).is_some())) && warnings.len() < 10 {
            warnings.push(fault);
        }
    }
    elaborator.doubts = doubts;
    Ok(warnings)
}

/// How many arguments each undeclared constant is known to take.
pub fn arities(elaborator: &mut Elaborator) -> Vec<usize> {
    let Elaborator { doubts, globals, inference, .. } = elaborator;
    doubts.iter().map(|doubt| inference.arity(globals[doubt.constant].ty)).collect()
}

/// A slip in a candidate can be well typed at the price of another problem than was meant.
pub fn retyped(elaborator: &mut Elaborator, before: &[usize]) -> Option<Fault> {
    let changed = arities(elaborator).iter().zip(before).position(|(now, before)| now != before)?;
    let Doubt { name, span, constant, .. } = &elaborator.doubts[changed];
    let (name, takes) = (Fault::quote(name), arguments(before[changed]));
    let now = arguments(elaborator.inference.arity(elaborator.globals[*constant].ty));
    let fault = Fault::new(format!(
        "the equations give {name} {takes}, but a candidate makes it take {now}"
    ));
    Some(
        fault
            .at(*span)
            .help("declare its type with `const`, and any slip in the candidate will show"),
    )
}
