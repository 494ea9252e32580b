//! Where problems are read from, and how anything is written. No write replaces a file's contents.

use std::fs::OpenOptions;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use crate::base::{Limit, Limits, MAX_FILE_BYTES};
use crate::problem::{Candidate, Document};
use crate::samples::Sample;
use crate::syntax::{self, Error, File, Language, Notation};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    Path(PathBuf),
    Stdin,
    Sample(&'static Sample),
}

/// Reads one byte more than a file may have, so that an endless one is refused as too large.
fn read_all(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A TPTP include is looked for beside the file that names it, then under `$TPTP`.
fn include(name: &str, from: &str) -> Result<File, String> {
    let beside = Path::new(from).parent().unwrap_or(Path::new("")).join(name);
    let library = std::env::var_os("TPTP").map(|root| Path::new(&root).join(name));
    let Some(path) = [beside].into_iter().chain(library.clone()).find(|path| path.is_file()) else {
        let also = if library.is_some() { " or under $TPTP" } else { ", and $TPTP is not set" };
        return Err(format!("cannot find `{name}` beside this file{also}"));
    };
    Origin::Path(path).read().map_err(|error| error.to_string())
}

impl Origin {
    pub fn of(path: &Path) -> Origin {
        if path == Path::new("-") { Origin::Stdin } else { Origin::Path(path.to_owned()) }
    }

    pub fn name(&self) -> String {
        match self {
            Origin::Path(path) => path.to_string_lossy().into_owned(),
            Origin::Stdin => "-".into(),
            Origin::Sample(sample) => format!("{}.hom", sample.name),
        }
    }

    fn read(&self) -> Result<File, Error> {
        let bytes = match self {
            Origin::Path(path) => std::fs::File::open(path).and_then(read_all),
            Origin::Stdin => read_all(io::stdin().lock()),
            Origin::Sample(sample) => Ok(sample.text.into()),
        };
        let name = self.name();
        match bytes {
            Ok(bytes) => Ok(File::new(&name, bytes)),
            Err(why) => {
                let error = Error::new(format!("cannot read {name}: {why}"));
                Err(match Sample::named(&name) {
                    Some(Sample { name, .. }) => error.with_help(format!(
                        "`refuter samples {name}` prints the sample of that name"
                    )),
                    None => error,
                })
            }
        }
    }

    pub fn load(
        &self,
        notation: Option<&'static Notation>,
        limits: &Limits,
    ) -> Result<Document, Error> {
        Document::load(&File { notation, ..self.read()? }, &include, limits)
    }

    /// Adds a candidate to the end of the file, and returns what the file then holds.
    pub fn append(
        &self,
        name: &str,
        candidate: &Candidate,
        notation: Option<&'static Notation>,
        limits: &Limits,
    ) -> Result<Document, Error> {
        let (Origin::Path(path), Language::Hom) = (self, candidate.problem.syntax.language) else {
            let error = Error::new("only a `.hom` file on disk can take a candidate");
            return Err(error.with_help("`refuter samples NAME` and `refuter convert FILE --to hom` print one to start from"));
        };
        let mut file = File { notation, ..self.read()? };
        let line = |term| syntax::append(&file.bytes, &format!("candidate {name} = {term}"));
        let added = line(candidate.source())
            .or_else(|| line(candidate.text()))
            .ok_or_else(|| Error::new("the file's encoding cannot hold the candidate's names"))?;
        // Nothing is written that would leave the file unreadable.
        file.bytes.extend(&added);
        let document = Document::load(&file, &include, limits)?;
        let written =
            OpenOptions::new().append(true).open(path).and_then(|mut file| file.write_all(&added));
        written.map_err(|why| Error::new(format!("cannot write to {}: {why}", file.name)))?;
        Ok(document)
    }
}

/// Writes lines to a file that does not exist yet. A file that is left incomplete is removed.
pub fn create(
    path: &Path,
    lines: impl Iterator<Item = Result<String, Limit>>,
) -> Result<(), Error> {
    let failed = |why: io::Error| match why.kind() {
        io::ErrorKind::AlreadyExists => {
            Error::new(format!("{} exists already; give another name", path.display()))
        }
        _ => Error::new(format!("cannot write {}: {why}", path.display())),
    };
    let mut file = BufWriter::new(std::fs::File::create_new(path).map_err(failed)?);
    let write = || {
        for line in lines {
            writeln!(file, "{}", line?).map_err(failed)?;
        }
        file.flush().map_err(failed)
    };
    write().inspect_err(|_| drop(std::fs::remove_file(path)))
}
