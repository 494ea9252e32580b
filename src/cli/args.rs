//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum, ValueHint};

use crate::base::Limits;
use crate::syntax::NOTATIONS;

const EXAMPLES: &str = "\
Examples:
  refuter                               Pick a sample, and step through it
  refuter samples third-order > p.hom   Start a file from a sample
  refuter p.hom --candidate mine        Open the debugger on one candidate
  refuter check p.hom                   See which candidates fail, and why
  refuter partition p.hom --equation 2  Print a p-partition
  refuter solve p.hom                   Find a smallest solution

Exit status:
  0  Done
  1  A candidate fails, or there is no solution
  2  Bad input or usage
  3  Undecided, since a limit was reached or play reached a hole";

/// A step-debugger for higher-order matching, on Stirling's tree-checking game.
///
/// Without a command, opens the debugger on FILE, or offers the samples.
#[derive(Parser)]
#[command(name = "refuter", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(override_usage = "refuter [OPTIONS] [FILE]\n       refuter <COMMAND> [OPTIONS] <FILE>")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub debugger: Debugger,
    #[command(flatten)]
    pub global: Global,
}

#[derive(Args, Default, PartialEq)]
pub struct Debugger {
    /// A .hom or TPTP THF file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub play: PlayChoice,
    /// The position to open at
    #[arg(long, value_name = "N", value_parser = positive)]
    pub at: Option<usize>,
    /// Use the mouse: click a node, a position or a stage, and turn the wheel
    #[arg(long)]
    pub mouse: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Global {
    /// Use only ASCII characters [default: unless the locale is UTF-8]
    #[arg(long, global = true)]
    pub ascii: bool,
    /// When to use colour; auto follows the terminal and NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
    /// Read the file in the notation of this system, as a line `notation NAME` in it would
    #[arg(long, global = true, value_name = "NAME")]
    #[arg(value_parser = PossibleValuesParser::new(NOTATIONS.iter().map(|notation| notation.name)))]
    pub notation: Option<String>,
    /// The most steps for normalising, for a verdict or for an analysis
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().max_steps)]
    pub max_steps: u64,
    /// The most positions of a recorded play
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().max_positions)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=4_000_000_000))]
    pub max_positions: u32,
}

#[derive(Args, Default, PartialEq)]
pub struct CandidateChoice {
    /// A candidate of the file, or one written out
    #[arg(long, value_name = "NAME|TERM")]
    pub candidate: Option<String>,
}

#[derive(Args, Default, PartialEq)]
pub struct PlayChoice {
    #[command(flatten)]
    pub term: CandidateChoice,
    /// The (dis)equation to play [default: 1; in the debugger, the first that fails]
    #[arg(long, value_name = "N", value_parser = positive)]
    pub equation: Option<usize>,
    /// The refuter's picks, as in 2,1: one for each move with two or more branches, then branch 1
    #[arg(long, value_name = "LIST", value_parser = choices)]
    pub choices: Option<Choices>,
}

/// Counted from 0.
#[derive(Clone, Default, PartialEq)]
pub struct Choices(pub Vec<usize>);

#[derive(Args)]
pub struct Input {
    /// A .hom or TPTP THF file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
}

#[derive(Args)]
pub struct Output {
    /// The form of the output; JSON has one object a line
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TableFormat {
    Text,
    Json,
    Latex,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TreeFormat {
    Text,
    Json,
    Latex,
    Dot,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Arc {
    Jumps,
    Binders,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Target {
    Hom,
    Thf,
}

#[derive(Args)]
pub struct Table {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub play: PlayChoice,
    /// The form of the output; JSON has one object a line
    #[arg(long, default_value = "text")]
    pub format: TableFormat,
}

#[derive(Args, Clone, Copy)]
pub struct Stretch {
    /// The first position to print
    #[arg(long, value_name = "N", default_value = "1", value_parser = positive)]
    pub at: usize,
    /// The last position to print
    #[arg(long, value_name = "N", value_parser = positive)]
    pub to: Option<usize>,
    /// Print only this stage of the p-partition
    #[arg(long, value_name = "K", value_parser = positive, conflicts_with_all = ["at", "to"])]
    pub stage: Option<usize>,
}

#[derive(Args)]
pub struct OnCandidate {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub term: CandidateChoice,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Check {
    /// .hom or TPTP THF files, or - for standard input
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub term: CandidateChoice,
    /// Play only this (dis)equation
    #[arg(long, value_name = "N", value_parser = positive)]
    pub equation: Option<usize>,
    /// Print what an equation comes to, and what is wanted, without cuts
    #[arg(long)]
    pub whole: bool,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub on: OnCandidate,
    /// Take the first solution that is found, whatever its size
    #[arg(long, conflicts_with_all = ["all", "count"])]
    pub any: bool,
    /// List every solution, smallest first; on a terminal, a screenful
    #[arg(long)]
    pub all: bool,
    /// List at most N solutions, smallest first
    #[arg(long, value_name = "N", value_parser = positive)]
    pub count: Option<usize>,
    /// If there is no solution, print the argument
    #[arg(long)]
    pub why: bool,
    /// The size of the largest solution to try
    #[arg(long, value_name = "N")]
    pub max_size: Option<usize>,
    /// When to give up
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
}

#[derive(Subcommand)]
pub enum Command {
    /// Give each candidate's verdict, and why it fails
    #[command(
        after_help = "Examples:\n  refuter check p.hom q.hom\n  refuter check p.hom --candidate '\\z. f a'"
    )]
    Check(Check),
    /// Print one play, position by position
    #[command(
        after_help = "Examples:\n  refuter trace p.hom --equation 2\n  refuter trace p.hom --choices 2,1 --format latex"
    )]
    Trace {
        #[command(flatten)]
        table: Table,
        #[command(flatten)]
        stretch: Stretch,
    },
    /// Print one play's p-partition, or the b-partition for a position
    #[command(
        after_help = "Examples:\n  refuter partition p.hom --equation 2\n  refuter partition p.hom --at 15"
    )]
    Partition {
        #[command(flatten)]
        table: Table,
        /// Print the b-partition for this position
        #[arg(long, value_name = "N", value_parser = positive)]
        at: Option<usize>,
    },
    /// Print the term's tiles with their classes, and the tree of tiles over all plays
    #[command(
        after_help = "Examples:\n  refuter tiles p.hom\n  refuter tiles p.hom --equation 2 --format dot | dot -Tsvg > tree.svg"
    )]
    Tiles {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        play: PlayChoice,
        /// The form of the output; LaTeX and DOT draw the term tree with the jumps of one play
        #[arg(long, default_value = "text")]
        format: TreeFormat,
        /// What to leave out of a drawing
        #[arg(long, value_name = "ARCS", value_delimiter = ',')]
        without: Vec<Arc>,
    },
    /// Print the inferred types, the normal forms, the measures and the size bounds
    #[command(after_help = "Example:\n  refuter info p.hom")]
    Info(OnCandidate),
    /// Print the normal form of a term, η-short, with the candidate put for the unknowns
    #[command(
        after_help = "Examples:\n  refuter eval fourth-order.hom 'x (\\g y. g (g y))'\n  refuter eval p.hom x --candidate bad_leaf"
    )]
    Eval {
        #[command(flatten)]
        on: OnCandidate,
        /// A term, which may use the file's constants, abbreviations and unknowns
        #[arg(value_name = "TERM", allow_hyphen_values = true)]
        text: String,
    },
    /// Make a solution smaller by T1 and T2, and list each step
    #[command(after_help = "Example:\n  refuter shrink p.hom --candidate good --unfold")]
    Shrink {
        #[command(flatten)]
        on: OnCandidate,
        /// Also unfold tiles (Section 9)
        #[arg(long)]
        unfold: bool,
    },
    /// Unfold a solution's tree of tiles and extract a term, as Section 9 does
    #[command(after_help = "Example:\n  refuter unfold fourth-order.hom")]
    Unfold(OnCandidate),
    /// Test the paper's propositions on a candidate's game
    #[command(after_help = "Example:\n  refuter laws p.hom --candidate good")]
    Laws(OnCandidate),
    /// Find a smallest solution, or show that there is none
    #[command(
        after_help = "Examples:\n  refuter solve p.hom --why\n  refuter solve p.hom --count 20\n  refuter solve p.hom --candidate '\\z. z _ a'    Fill the holes, and keep the rest"
    )]
    Solve(Solve),
    /// Print the problem as a .hom file or as TPTP THF
    #[command(after_help = "Example:\n  refuter convert p.hom --to thf > p.p")]
    Convert {
        #[command(flatten)]
        input: Input,
        /// The format to write
        #[arg(long)]
        to: Target,
    },
    /// List the built-in samples, or print one
    #[command(after_help = "Example:\n  refuter samples fourth-order > p.hom")]
    Samples {
        /// The sample to print
        name: Option<String>,
    },
    /// Print shell completions
    #[command(after_help = "Example:\n  source <(refuter completions bash)")]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  refuter man | man -l -")]
    Man,
}

fn positive(text: &str) -> Result<usize, &'static str> {
    text.trim().parse().ok().filter(|&number| number > 0).ok_or("expected a number from 1 up")
}

fn choices(text: &str) -> Result<Choices, &'static str> {
    let picks =
        text.split([',', ' ']).filter(|pick| !pick.is_empty()).map(|pick| Ok(positive(pick)? - 1));
    picks
        .collect::<Result<_, &str>>()
        .map(Choices)
        .map_err(|_| "expected numbers from 1 up, as in 2,1")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse::<f64>()
        .ok()
        .filter(|&seconds| seconds >= 0.0)
        .ok_or("expected a number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
