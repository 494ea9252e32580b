//! A file as it is handed to the readers.

use std::sync::Arc;

use super::notation::Notation;
use super::sources::{Source, Sources};
use super::{Fault, decode};
use crate::base::{Limit, MAX_FILE_BYTES};

pub struct File {
    /// As errors show it.
    pub name: String,
    pub bytes: Vec<u8>,
    /// The notation that is asked for from outside the file.
    pub notation: Option<&'static Notation>,
}

/// Finds the file that a THF file includes, given the names of both, or says why it cannot.
pub type Includes<'a> = &'a dyn Fn(&str, &str) -> Result<File, String>;

impl File {
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> File {
        File { name: name.into(), bytes: bytes.into(), notation: None }
    }

    pub(super) fn open(&self, sources: &mut Sources) -> Result<Arc<Source>, Fault> {
        if sources.len() + self.bytes.len() > MAX_FILE_BYTES {
            return Err(Limit::FileSize.into());
        }
        Ok(sources.add(&self.name, decode::decode(&self.bytes)?))
    }
}
