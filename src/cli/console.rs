//! Standard output and standard error, and how a command ends.

use std::io::{self, BufWriter, IsTerminal, Write};

use clap::ColorChoice;

use super::args::Global;
use super::progress::{Output, Progress};
use crate::base::Limit;
use crate::game::Standing;
use crate::report::error::{self, Severity};
use crate::report::{Charset, Line, Look};
use crate::syntax::Error;

/// Ordered so that the status of several results is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done,
    Undecided,
    Fails,
    BadInput,
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Status::Done => 0,
            Status::Fails => 1,
            Status::BadInput => 2,
            Status::Undecided => 3,
        }
    }
}

impl From<Standing> for Status {
    fn from(standing: Standing) -> Status {
        match standing {
            Standing::Holds => Status::Done,
            Standing::Undecided => Status::Undecided,
            Standing::Fails => Status::Fails,
        }
    }
}

/// What ends a command early.
pub enum Stop {
    Error(Error),
    /// The reader of the output has gone, as `head` does.
    Pipe,
}

pub type Ended = Result<Status, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Error(error)
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::Error(limit.into())
    }
}

impl From<io::Error> for Stop {
    fn from(why: io::Error) -> Stop {
        match why.kind() {
            io::ErrorKind::BrokenPipe => Stop::Pipe,
            _ => Stop::Error(Error::new(format!("cannot write the output: {why}"))),
        }
    }
}

pub struct Console {
    pub out: BufWriter<Output>,
    pub progress: Progress,
    pub look: Look,
    /// The width that terms are cut to, and that sentences wrap at on a terminal.
    pub width: Option<usize>,
    /// The rows of the terminal, if output goes to one.
    pub height: Option<usize>,
    error_look: Look,
    error_width: Option<usize>,
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

impl Console {
    pub fn new(options: &Global) -> Console {
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable);
        let utf8 = locale
            .map_or(cfg!(windows), |name| name.to_lowercase().replace('-', "").contains("utf8"));
        let charset = if utf8 && !options.ascii { Charset::Unicode } else { Charset::Ascii };
        let monochrome = variable("TERM").is_some_and(|term| {
            term == "dumb" || term.starts_with("vt") || term.ends_with("-mono")
        });
        let look = |is_terminal: bool| {
            let automatic = is_terminal && variable("NO_COLOR").is_none() && !monochrome;
            Look {
                charset,
                color: options.color == ColorChoice::Always
                    || options.color == ColorChoice::Auto && automatic,
            }
        };
        let is_terminal = io::stdout().is_terminal();
        let measure =
            |is_terminal: bool| is_terminal.then(crossterm::terminal::size).and_then(Result::ok);
        let width = |size: Option<(u16, u16)>| {
            size.map(|size| usize::from(size.0)).filter(|&width| width >= 40)
        };
        let (size, progress) = (measure(is_terminal), Progress::new());
        Console {
            out: BufWriter::with_capacity(1 << 16, Output(progress.clone())),
            progress,
            look: look(is_terminal),
            width: width(size),
            error_width: width(measure(io::stderr().is_terminal())),
            height: size.map(|size| usize::from(size.1)).filter(|&height| height > 0),
            error_look: look(io::stderr().is_terminal()),
        }
    }

    pub fn line(&mut self, line: Line) -> Result<(), Stop> {
        self.raw(self.look.render(line))
    }

    pub fn lines(&mut self, lines: impl IntoIterator<Item = Line>) -> Result<(), Stop> {
        lines.into_iter().try_for_each(|line| self.line(line))
    }

    /// Wraps at the edge of a terminal.
    pub fn prose(&mut self, line: Line) -> Result<(), Stop> {
        let line = self.look.charset.line(line);
        match self.width {
            Some(width) => self.lines(line.hang(width)),
            None => self.line(line),
        }
    }

    /// For the languages whose writers have already made their text safe.
    pub fn raw(&mut self, text: impl std::fmt::Display) -> Result<(), Stop> {
        Ok(writeln!(self.out, "{text}")?)
    }

    /// JSON may hold DEL and the C1 controls as they are, but a terminal would obey them.
    pub fn json(&mut self, value: serde_json::Value) -> Result<(), Stop> {
        let text = value.to_string();
        if !text.contains(char::is_control) {
            return self.raw(text);
        }
        let escape = |c: char| {
            if c.is_control() { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() }
        };
        self.raw(text.chars().map(escape).collect::<String>())
    }

    pub fn complain(&mut self, error: &Error, severity: Severity) {
        let _ = self.out.flush();
        let text = error::render(error, severity, self.error_look, self.error_width);
        let _ = self.progress.make_way(|| writeln!(io::stderr(), "{text}"));
    }

    pub fn conclude(&mut self, ended: Ended) -> Status {
        self.progress.hide();
        match ended {
            Ok(status) => match self.out.flush().map_err(Stop::from) {
                Ok(()) | Err(Stop::Pipe) => status,
                Err(stop) => self.conclude(Err(stop)),
            },
            Err(Stop::Pipe) => Status::Done,
            Err(Stop::Error(error)) => {
                self.complain(&error, Severity::Error);
                if error.limit().is_some() { Status::Undecided } else { Status::BadInput }
            }
        }
    }
}
