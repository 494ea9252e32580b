//! Where problems are read from, and how anything is written. No write loses what a file has said.

use std::cell::RefCell;
use std::fs::OpenOptions;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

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
/// `sought` gets each path that is tried.
fn include(name: &str, from: &str, sought: &mut Vec<PathBuf>) -> Result<File, String> {
    let beside = Path::new(from).parent().unwrap_or(Path::new("")).join(name);
    let library = std::env::var_os("TPTP").map(|root| Path::new(&root).join(name));
    let Some(path) = [beside]
        .into_iter()
        .chain(library.clone())
        .inspect(|path| sought.push(path.clone()))
        .find(|path| path.is_file())
    else {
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
        self.load_with_includes(notation, limits).0
    }

    /// The same, with the includes that were looked for, even if loading failed.
    pub fn load_with_includes(
        &self,
        notation: Option<&'static Notation>,
        limits: &Limits,
    ) -> (Result<Document, Error>, Vec<PathBuf>) {
        let sought = RefCell::default();
        let include = |name: &str, from: &str| include(name, from, &mut sought.borrow_mut());
        let document = self
            .read()
            .and_then(|file| Document::load(&File { notation, ..file }, &include, limits));
        (document, sought.into_inner())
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
        let end = syntax::end_of_text(&file.bytes);
        let line = |term| syntax::append(&file.bytes[..end], &format!("candidate {name} = {term}"));
        let added = line(candidate.source())
            .or_else(|| line(candidate.text()))
            .ok_or_else(|| Error::new("the file's encoding cannot hold the candidate's names"))?;
        // Nothing is written that would leave the file unreadable.
        let padding = file.bytes.split_off(end);
        file.bytes.extend(added.iter().chain(&padding));
        let document =
            Document::load(&file, &|name, from| include(name, from, &mut Vec::new()), limits)?;
        replace_end(path, end as u64, &padding, &file.bytes[end..])
            .map_err(|why| Error::new(format!("cannot write to {}: {why}", file.name)))?;
        Ok(document)
    }
}

/// Writes `new` over the `old` bytes from `at` on, or else leaves the file as it was. This is done in
/// place, so that the file keeps its links, its owner and its mode.
fn replace_end(path: &Path, at: u64, old: &[u8], new: &[u8]) -> io::Result<()> {
    let (mut file, _no_exit_meanwhile) = (OpenOptions::new().write(true).open(path)?, unfinished());
    let mut write = |bytes: &[u8]| {
        file.seek(SeekFrom::Start(at))?;
        file.write_all(bytes)?;
        file.set_len(at + bytes.len() as u64)?;
        // Some file systems report a full disk only now.
        file.sync_data()
    };
    write(new).inspect_err(|_| drop(write(old)))
}

/// The temporary files that are being written. `None` once the process is about to end.
fn unfinished() -> MutexGuard<'static, Option<Vec<PathBuf>>> {
    static UNFINISHED: Mutex<Option<Vec<PathBuf>>> = Mutex::new(Some(Vec::new()));
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes whatever is half written, before the process ends.
pub fn abandon() {
    unfinished().take().into_iter().flatten().for_each(|path| drop(std::fs::remove_file(path)));
}

/// Writes lines to a file that does not exist yet. It appears whole or not at all.
pub fn create(
    path: &Path,
    lines: impl Iterator<Item = Result<String, Limit>>,
) -> Result<(), Error> {
    let failed = |why: io::Error| match why.kind() {
        io::ErrorKind::AlreadyExists => {
            Error::new(format!("{} exists already; give another name", path.display()))
        }
        io::ErrorKind::NotFound => {
            Error::new(format!("cannot write {}: there is no such folder", path.display()))
        }
        _ => Error::new(format!("cannot write {}: {why}", path.display())),
    };
    if path.symlink_metadata().is_ok() {
        return Err(failed(io::ErrorKind::AlreadyExists.into()));
    }
    let mut temporary = {
        let mut unfinished = unfinished();
        let all = unfinished.as_mut().ok_or(Limit::Cancelled)?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let made = tempfile::Builder::new()
            .prefix(".refuter-")
            .make_in(folder, |path| std::fs::File::create_new(path));
        made.inspect(|file| all.push(file.path().to_owned())).map_err(failed)?
    };
    let mut file = BufWriter::new(temporary.as_file_mut());
    for line in lines {
        writeln!(file, "{}", line?).map_err(failed)?;
    }
    file.into_inner().map_err(|why| failed(why.into_error()))?.sync_data().map_err(failed)?;
    temporary.persist_noclobber(path).map(drop).map_err(|why| failed(why.error))
}
