//! The commands: read the arguments and the file, call the core, and print.

mod args;
mod console;
mod plays;
mod proofs;
mod search;
mod verdicts;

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
use crate::report::{Columns, Ink, UNLIMITED, convert, info};
use crate::samples::{SAMPLES, Sample};
use crate::syntax::{Error, Notation};
use crate::term::{Speller, Spelling};
use crate::tui;

/// Runs the `refuter` program on the arguments of this process.
pub fn run() -> ExitCode {
    let Cli { command, debugger, global } =
        Cli::try_parse().unwrap_or_else(|error| misspelt(error).exit());
    let limits = Limits {
        max_steps: global.max_steps,
        max_positions: global.max_positions,
        ..Limits::default()
    };
    let notation = global.notation.as_deref().and_then(Notation::named);
    let mut shell = Shell { console: Console::new(&global), limits, notation, ascii: global.ascii };
    let ended = match command {
        None => shell.debug(debugger),
        Some(command) if debugger == Debugger::default() => shell.command(command),
        Some(_) => {
            Err(Error::new("the file and the options of a command go after the command's name")
                .into())
        }
    };
    shell.console.conclude(ended).code().into()
}

/// A command's name that is mistyped is taken for a file, and the real file is then one too many.
fn misspelt(error: clap::Error) -> clap::Error {
    let (mut cli, word) = (Cli::command(), std::env::args_os().nth(1).unwrap_or_default());
    let distance = |name: &str| strsim::damerau_levenshtein(name, &word.to_string_lossy());
    let names = cli.get_subcommands().map(|command| command.get_name().to_string());
    let nearest =
        names.min_by_key(|name| distance(name)).filter(|name| (1..=2).contains(&distance(name)));
    match nearest.filter(|_| error.use_stderr() && !Path::new(&word).exists()) {
        Some(name) => {
            let message =
                format!("there is no command {word:?}\n\n  tip: did you mean `refuter {name}`?");
            cli.error(clap::error::ErrorKind::InvalidSubcommand, message)
        }
        None => error,
    }
}

struct Shell {
    console: Console,
    limits: Limits,
    notation: Option<&'static Notation>,
    /// `--ascii` was given, which unlike the locale also applies to files for other programs.
    ascii: bool,
}

impl Shell {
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
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "refuter", &mut script);
                self.print(script)
            }
            Command::Man => self.print(manual()?),
        }
    }

    fn print(&mut self, bytes: impl AsRef<[u8]>) -> Ended {
        self.console.out.write_all(bytes.as_ref())?;
        Ok(Status::Done)
    }

    fn load(&mut self, path: &Path) -> Result<Document, Stop> {
        let document = Origin::of(path).load(self.notation, &self.limits)?;
        document
            .warnings
            .iter()
            .for_each(|warning| self.console.complain(warning, Severity::Warning));
        Ok(document)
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
        let document = origin
            .as_ref()
            .unwrap_or(&Origin::Sample(&SAMPLES[0]))
            .load(self.notation, &self.limits)?;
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
        let ran = tui::run(start, self.console.look, options.mouse, &self.limits);
        let unsaved = ran.map_err(|why| Error::new(format!("cannot use the terminal: {why}")))?;
        if let Some(term) = unsaved.filter(|term| !term.is_blank() && term.tree.len() < 10_000) {
            self.console.raw(format_args!(
                "# The last term that you tried is not in the file:\ncandidate tried = {}",
                term.source()
            ))?;
        }
        Ok(Status::Done)
    }

    fn eval(&mut self, on: &OnCandidate, text: &str) -> Ended {
        let document = self.load(&on.input.file)?;
        let candidate = self.given(&document, &on.term)?.or(document.candidates.first().cloned());
        let NormalForm { signature, tree, new_names } =
            NormalForm::of(&document.problem, candidate.as_ref(), (text, "TERM"), &self.limits)?;
        for name in new_names {
            let warning = format!("the file has no `{name}`, so it is read as a new constant");
            self.console.complain(&Error::new(warning), Severity::Warning);
        }
        let term = |spelling| Speller::new(&tree, &signature, spelling).text(tree.root());
        match on.output.format {
            Format::Text => self.console.line(term(Spelling::Short).into())?,
            Format::Json => {
                let ty = signature.types.text(tree.ty(tree.root()), UNLIMITED);
                self.console
                    .json(serde_json::json!({ "term": term(Spelling::Plain), "type": ty }))?;
            }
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

/// One page for the program and all its commands.
fn manual() -> std::io::Result<Vec<u8>> {
    let (program, mut page) = (Cli::command().disable_help_subcommand(true), Vec::new());
    let man = clap_mangen::Man::new(program.clone());
    // `render_title` leaves an empty date unquoted, and the version would take its place.
    writeln!(page, ".TH REFUTER 1 \"\" \"refuter {}\"", env!("CARGO_PKG_VERSION"))?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    for command in program.get_subcommands() {
        let name = command.get_name();
        let help = command.clone().bin_name(format!("refuter {name}")).term_width(72).render_help();
        verbatim(&mut page, &format!("REFUTER {}", name.to_uppercase()), &help.to_string())?;
    }
    if let Some(examples) = program.get_after_help() {
        verbatim(&mut page, "USE", &examples.to_string())?;
    }
    Ok(page)
}

/// A section of the manual page whose lines roff leaves as they are.
fn verbatim(page: &mut Vec<u8>, title: &str, text: &str) -> std::io::Result<()> {
    let text =
        text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq").replace('\n', "\n\\&");
    writeln!(page, ".SH \"{title}\"\n.nf\n{text}\n.fi")
}
