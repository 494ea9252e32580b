//! The commands: read the arguments and the file, call the core, and print.

mod args;
mod check;
mod console;
mod laws;
mod manual;
mod plays;
mod progress;
mod solve;
mod transform;

use std::io::{IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use args::{CandidateChoice, Cli, Command, Debugger, Format, OnCandidate, Target};
use clap::{CommandFactory, Parser};
use console::{Console, Ended, Status, Stop};

use crate::base::Limits;
use crate::files::Origin;
use crate::problem::{Candidate, Document, NormalForm};
use crate::report::error::Severity;
use crate::report::{Columns, Ink, convert, info};
use crate::samples::{SAMPLES, Sample};
use crate::syntax::{Error, Notation};
use crate::term::Spelling;
use crate::tui;

/// Runs the `refuter` program on the arguments of this process.
pub fn run() -> ExitCode {
    let Cli { command, debugger, global } = Cli::try_parse()
        .unwrap_or_else(|error| misspelt().filter(|_| error.use_stderr()).unwrap_or(error).exit());
    if let Some(error) = misspelt().filter(|_| command.is_none()) {
        error.exit();
    }
    let limits = Limits {
        max_steps: global.max_steps,
        max_positions: global.max_positions,
        ..Limits::default()
    };
    let notation = global.notation.as_deref().and_then(Notation::named);
    let mut runner =
        Runner { console: Console::new(&global), limits, notation, ascii: global.ascii };
    let ended = match command {
        None => runner.debug(debugger),
        Some(command) if debugger == Debugger::default() => runner.command(command),
        Some(_) => {
            Err(Error::new("the file and the options of a command go after the command's name")
                .into())
        }
    };
    runner.console.conclude(ended).code().into()
}

/// A command's name that is mistyped would be taken for a file.
fn misspelt() -> Option<clap::Error> {
    let word = std::env::args_os()
        .nth(1)
        .filter(|word| !Path::new(word).exists() && !word.as_encoded_bytes().starts_with(b"-"))?;
    let distance = |name: &str| strsim::damerau_levenshtein(name, &word.to_string_lossy());
    let mut cli = Cli::command();
    let names = cli.get_subcommands().map(|command| command.get_name().to_string());
    let name =
        names.min_by_key(|name| distance(name)).filter(|name| (1..=2).contains(&distance(name)))?;
    let message = format!("there is no command {word:?}\n\n  tip: did you mean `refuter {name}`?");
    Some(cli.error(clap::error::ErrorKind::InvalidSubcommand, message))
}

/// What every command needs.
struct Runner {
    console: Console,
    limits: Limits,
    notation: Option<&'static Notation>,
    /// `--ascii` was given, which unlike the locale also applies to files for other programs.
    ascii: bool,
}

impl Runner {
    fn command(&mut self, command: Command) -> Ended {
        match command {
            Command::Check(options) => self.check(&options),
            Command::Trace { table, stretch } => self.trace(&table, stretch),
            Command::Eval { on, text } => self.eval(&on, &text),
            Command::Partition { table, at } => self.partition(&table, at),
            Command::Tiles { input, play, format, without } => {
                self.tiles(&input.file, &play, format, &without)
            }
            Command::Info(on) => self.info(&on),
            Command::Shrink { on, unfold } => self.shrink(&on, unfold),
            Command::Unfold(on) => self.unfold(&on),
            Command::Laws(on) => self.laws(&on),
            Command::Solve(options) => self.solve(&options),
            Command::Convert { input, to } => {
                let document = self.load(&input.file)?;
                self.print(if matches!(to, Target::Hom) {
                    convert::hom(&document)
                } else {
                    convert::thf(&document)
                }?)
            }
            Command::Samples { name } => self.samples(name.as_deref()),
            Command::Completions { shell } => self.print(manual::completions(shell)?),
            Command::Man => self.print(manual::page()?),
        }
    }

    fn print(&mut self, bytes: impl AsRef<[u8]>) -> Ended {
        self.console.out.write_all(bytes.as_ref())?;
        Ok(Status::Done)
    }

    fn load(&mut self, path: &Path) -> Result<Document, Stop> {
        let document = self.open(&Origin::of(path))?;
        document
            .warnings
            .iter()
            .for_each(|warning| self.console.complain(warning, Severity::Warning));
        Ok(document)
    }

    fn open(&self, origin: &Origin) -> Result<Document, Error> {
        let (progress, working) = (&self.console.progress, || "working".to_string());
        // What is not a file may be what the user is typing.
        match origin {
            Origin::Path(path) if path.is_file() => progress.show(working),
            _ if !std::io::stdin().is_terminal() => progress.show(working),
            _ => progress.hide(),
        }
        origin.load(self.notation, &self.limits).inspect(|_| progress.show(working))
    }

    fn given(
        &self,
        document: &Document,
        choice: &CandidateChoice,
    ) -> Result<Option<Candidate>, Error> {
        choice
            .candidate
            .as_ref()
            .map(|text| document.candidate(text, "--candidate", &self.limits))
            .transpose()
    }

    /// The candidate that was asked for, or else all those of the file, of which there must be one.
    fn candidates(
        &mut self,
        path: &Path,
        choice: &CandidateChoice,
    ) -> Result<Vec<Candidate>, Stop> {
        let document = self.load(path)?;
        match self.given(&document, choice)? {
            Some(candidate) => Ok(vec![candidate]),
            None if document.candidates.is_empty() => {
                let error = Error::new(format!("{} has no candidate", path.display()));
                let help = "add a line `candidate NAME = TERM`, give one with --candidate, or find one with `refuter solve`";
                Err(error.with_help(help).into())
            }
            None => Ok(document.candidates),
        }
    }

    fn candidate(&mut self, path: &Path, choice: &CandidateChoice) -> Result<Candidate, Stop> {
        Ok(self.candidates(path, choice)?.swap_remove(0))
    }

    fn debug(&mut self, options: Debugger) -> Ended {
        let origin = options.file.as_deref().map(Origin::of);
        let document = self.open(origin.as_ref().unwrap_or(&Origin::Sample(&SAMPLES[0])))?;
        let candidate = self.given(&document, &options.play.term)?;
        let equation =
            options.play.equation.map(|number| document.problem.equation(number)).transpose()?;
        if !std::io::stdout().is_terminal()
            || std::env::var("TERM").is_ok_and(|term| term == "dumb")
        {
            let error = Error::new("the debugger needs a terminal");
            return Err(error
                .with_help(
                    "`refuter trace FILE` prints a play, and `refuter check FILE` the verdicts",
                )
                .into());
        }
        let choices = options.play.choices.unwrap_or_default().0;
        let start = tui::Start {
            origin,
            document,
            candidate,
            equation,
            choices,
            at: options.at.unwrap_or(1),
        };
        self.console.progress.hide();
        let ran = tui::run(start, self.console.look, options.mouse, &self.limits);
        let unsaved = ran.map_err(|why| Error::new(format!("cannot use the terminal: {why}")))?;
        if let Some((name, term)) =
            unsaved.filter(|(_, term)| !term.is_blank() && term.tree.len() < 10_000)
        {
            self.console.raw(format_args!(
                "# The last term that you tried is not in the file:\ncandidate {name} = {}",
                term.source()
            ))?;
        }
        Ok(Status::Done)
    }

    fn eval(&mut self, on: &OnCandidate, text: &str) -> Ended {
        let document = self.load(&on.input.file)?;
        let candidate = self.given(&document, &on.term)?.or(document.candidates.first().cloned());
        let form =
            NormalForm::of(&document.problem, candidate.as_ref(), (text, "TERM"), &self.limits)?;
        for name in &form.new_names {
            let warning = format!("the file has no `{name}`, so it is read as a new constant");
            self.console.complain(&Error::new(warning), Severity::Warning);
        }
        match on.output.format {
            Format::Text => self.console.line(form.text(Spelling::Short).into())?,
            Format::Json => self.console.json(
                serde_json::json!({ "term": form.text(Spelling::Plain), "type": form.ty() }),
            )?,
        }
        Ok(Status::Done)
    }

    fn info(&mut self, on: &OnCandidate) -> Ended {
        let document = self.load(&on.input.file)?;
        let candidates = self
            .given(&document, &on.term)?
            .map_or(document.candidates.clone(), |given| vec![given]);
        match on.output.format {
            Format::Text => {
                self.console.lines(info::text(&document, &candidates, self.console.look.charset))?
            }
            Format::Json => self.console.json(info::json(
                &on.input.file.to_string_lossy(),
                &document.problem,
                &candidates,
            ))?,
        }
        Ok(Status::Done)
    }

    fn samples(&mut self, name: Option<&str>) -> Ended {
        let Some(name) = name else {
            let rows = SAMPLES
                .iter()
                .map(|sample| vec![Ink::Strong.on(sample.name), sample.title().into()]);
            self.console.lines(Columns::table(&[], rows, self.console.look.charset))?;
            return Ok(Status::Done);
        };
        let missing = || {
            Error::new(format!("there is no sample called `{name}`"))
                .with_help("`refuter samples` lists them")
        };
        self.print(Sample::named(name).ok_or_else(missing)?.text)
    }
}
