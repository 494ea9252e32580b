//! From bytes to a syntax tree with spans, by the grammars in `grammar/`. Reads no file itself.

mod ast;
mod decode;
mod error;
mod hom;
mod layout;
mod parsing;
mod sources;
mod thf;

pub use ast::*;
pub use decode::append;
pub use error::{Error, Fault};
pub use hom::{is_name, parse_candidate, plain_name};
pub use sources::{Excerpt, Sources};
pub use thf::ThfNames;

use crate::base::{Limit, MAX_FILE_BYTES};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Hom,
    Thf,
}

/// A file's name, as errors show it, and its contents.
pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// Finds the file that a THF file includes, given the names of both, or says why it cannot.
pub type Includes<'a> = &'a dyn Fn(&str, &str) -> Result<File, String>;

pub fn parse(file: &File, includes: Includes, sources: &mut Sources) -> Result<Syntax, Fault> {
    let source = open(file, sources)?;
    if thf::is_thf(&file.name, &source.text) {
        thf::parse(&source, includes, sources)
    } else {
        hom::parse(&source)
    }
}

fn open(file: &File, sources: &mut Sources) -> Result<std::sync::Arc<sources::Source>, Fault> {
    if sources.len() + file.bytes.len() > MAX_FILE_BYTES {
        return Err(Limit::FileSize.into());
    }
    Ok(sources.add(&file.name, decode::decode(&file.bytes)?))
}
