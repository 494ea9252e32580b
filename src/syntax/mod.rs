//! From bytes to a syntax tree with spans, by the grammars in `grammar/`. Reads no file itself.

mod ast;
mod decode;
mod error;
mod file;
mod hom;
mod lexicon;
mod notation;
mod operators;
mod parsing;
mod sources;
mod thf;

pub use ast::*;
pub use decode::{append, end_of_text};
pub use error::{Error, Fault};
pub use file::{File, Includes};
pub use hom::{is_name, one_line, parse_candidate, plain_name, starts_statement};
pub use notation::{Habit, NOTATIONS, Notation, Unknowns};
pub use operators::ascii_sign;
pub use sources::{Excerpt, Sources};
pub use thf::{CONNECTIVES, ThfNames};

/// Reads a file. Warnings are kept even if that fails, since they may name the cause.
pub fn parse(
    file: &File,
    includes: Includes,
    sources: &mut Sources,
    warnings: &mut Vec<Fault>,
) -> Result<Syntax, Fault> {
    let source = file.open(sources)?;
    if thf::is_thf(&file.name, &source.text) {
        thf::parse(&source, includes, sources, warnings)
    } else {
        hom::parse(&source, file.notation, warnings)
    }
}
