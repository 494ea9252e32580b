//! Reads TPTP THF files that state a matching problem, by `grammar/thf.pest`.

mod formula;
mod grammar;
mod names;
mod reader;
mod terms;

use std::sync::Arc;

pub use names::ThfNames;
use pest::Parser;

use super::parsing::{self, with_stack};
use super::sources::Source;
use super::{Fault, Includes, Sources, Syntax};
use crate::base::{Limit, MAX_DEPTH, Span};
use formula::Input;
use grammar::{Grammar, Rule, describe};
use reader::Reader;
use rustc_hash::FxHashSet;
pub use terms::CONNECTIVES;

/// By the name's ending, or else by how the text starts.
pub fn is_thf(name: &str, text: &str) -> bool {
    let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending).to_ascii_lowercase();
    let mut rest = text.trim_start();
    while let Some(end) =
        [("%", "\n"), ("/*", "*/")].iter().find(|(open, _)| rest.starts_with(open))
    {
        rest = rest.split_once(end.1).unwrap_or_default().1.trim_start();
    }
    let starts = ["thf(", "tff(", "fof(", "cnf(", "include('"];
    matches!(&*ending, "p" | "ax" | "tptp" | "thf")
        || ending != "hom" && starts.iter().any(|start| rest.starts_with(start))
}

pub fn parse(
    source: &Arc<Source>,
    includes: Includes,
    sources: &mut Sources,
    warnings: &mut Vec<Fault>,
) -> Result<Syntax, Fault> {
    let mut reader = Reader::new();
    let read = read(source, &mut reader, &|_| true, &mut Vec::new(), (includes, sources));
    warnings.extend(reader.take_warnings());
    read.and_then(|_| reader.finish())
}

/// Reads the formulae of a file that `selected` accepts. `within` has the files that include it.
/// Returns the names of all its formulae.
fn read(
    source: &Arc<Source>,
    reader: &mut Reader,
    selected: &dyn Fn(&str) -> bool,
    within: &mut Vec<Arc<Source>>,
    (includes, sources): (Includes, &mut Sources),
) -> Result<FxHashSet<String>, Fault> {
    let (formulae, inputs) = with_stack(depth(source)?, || {
        let pairs = Grammar::parse(Rule::file, &source.text).map_err(|error| {
            parsing::fault(&error, (&source.text, source.start), describe, "the end of the file")
        })?;
        formula::inputs(pairs, source.start)
    })?;
    within.push(source.clone());
    let mut names = FxHashSet::default();
    for input in inputs {
        match input {
            Input::Annotated { name, role, formula } => {
                if selected(&name) {
                    reader.annotated(&formulae, role, formula)?;
                }
                names.insert(name);
            }
            Input::Include { path, selection, span } => {
                let file = includes(&path, &source.name).map_err(|why| Fault::new(why).at(span))?;
                let included = file.open(sources).map_err(|fault| fault.at(span))?;
                if within.len() > 64 || within.iter().any(|outer| outer.text == included.text) {
                    return Err(Fault::new("this file includes itself").at(span));
                }
                let listed = |name: &str| {
                    selection.as_ref().is_none_or(|s| s.iter().any(|(n, _)| n == name))
                };
                let both = |name: &str| selected(name) && listed(name);
                let found = read(&included, reader, &both, within, (includes, sources))?;
                for (name, span) in selection.iter().flatten().filter(|(n, _)| !found.contains(n)) {
                    let (file, quoted) = (Fault::quote(&path), Fault::quote(name));
                    let fault =
                        Fault::new(format!("{file} has no formula called {quoted}")).at(*span);
                    let nearest = found.iter().min_by_key(|n| (strsim::levenshtein(n, name), *n));
                    reader.warn(match nearest {
                        Some(near) => fault.help(format!("did you mean {}?", Fault::quote(near))),
                        None => fault,
                    });
                }
                names.extend(found.into_iter().filter(|name| listed(name)));
            }
        }
    }
    within.pop();
    Ok(names)
}

/// How deep brackets, quantifiers and negations nest.
fn depth(source: &Source) -> Result<usize, Fault> {
    let (mut outside, mut depth, mut deepest) = (Vec::new(), 0, 0);
    let (text, mut at) = (source.text.as_bytes(), 0);
    while let Some(&byte) = text.get(at) {
        let past = |end: &str| source.text[at + 1..].find(end).map_or(0, |n| n + end.len());
        match byte {
            b'%' => at += source.text[at..].find('\n').unwrap_or(text.len()),
            b'/' if text.get(at + 1) == Some(&b'*') => at += past("*/"),
            b'\'' | b'"' => {
                at += 1;
                while text.get(at).is_some_and(|&next| next != byte && next != b'\n') {
                    at += if text[at] == b'\\' { 2 } else { 1 };
                }
            }
            b'(' | b'[' | b'{' => {
                outside.push(depth);
                depth += 1;
            }
            b')' | b']' | b'}' => depth = outside.pop().unwrap_or(0),
            b':' | b'~' => depth += 1,
            b'&' | b',' => depth = outside.last().map_or(0, |outside| outside + 1),
            _ => {}
        }
        deepest = deepest.max(depth);
        // THF spends up to two levels, a bracket and a binder, where `.hom` spends one.
        if depth > 2 * MAX_DEPTH + 16 {
            return Err(
                Fault::from(Limit::Depth).at(Span::new(source.start + at, source.start + at))
            );
        }
        at += 1;
    }
    Ok(deepest)
}
