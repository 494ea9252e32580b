//! Recognises a prover's own message, pasted whole. It does not say which equation is meant, so it is
//! not read, but the error can say what to keep of it.

use super::prose::before_comment;
use crate::base::Span;
use crate::syntax::Fault;
use crate::syntax::sources::Source;

/// Words of a message, its system, and that system's notation.
const PHRASES: &[(&str, &str, &str)] = &[
    ("Unable to unify", "Rocq", "rocq"),
    ("In environment", "Rocq", "rocq"),
    ("could not unify", "Lean", "lean"),
    ("failed to unify", "Lean", "lean"),
    ("is not definitionally equal to", "Lean", "lean"),
    ("subgoal):", "Isabelle", "isabelle"),
    ("subgoals):", "Isabelle", "isabelle"),
    ("Failed to apply", "Isabelle", "isabelle"),
];

/// A message explains a fault only within so many bytes of it.
const NEAR: usize = 300;

/// A better fault for a file, if its own is due to such a message.
pub fn fault(source: &Source, fault: &Fault) -> Option<Fault> {
    let (failed_at, mut end) = (fault.place()?.start as usize, source.start);
    source.text.split_inclusive('\n').find_map(|line| {
        let (start, code) = (end, before_comment(line).split("(*").next()?);
        end += line.len();
        let span = |from: usize, length| Span::new(start + from, start + from + length);
        let message = PHRASES.iter().find_map(|&(words, system, notation)| {
            let at = code.find(words).filter(|at| (start + at).abs_diff(failed_at) < NEAR)?;
            let fault = Fault::new(format!("this is a message of {system}, and not yet an equation"));
            Some(fault.at(span(at, words.len())).help(format!(
                "under the line `notation {notation}`, keep only the two terms that are to match, as `PATTERN =?= TERM`"
            )))
        });
        message.or_else(|| {
            let (number, _) = code.trim_start().split_once(". ")?;
            let place = span(code.len() - code.trim_start().len(), number.len() + 1);
            (number.parse::<u16>().is_ok() && (start..end).contains(&failed_at))
                .then(|| Fault::new("a subgoal's number is not read").at(place).help("leave it out"))
        })
    })
}
