//! The commands that make terms: `shrink` and `solve`.

use std::io::Write;
use std::ops::ControlFlow;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressState, ProgressStyle};

use super::Shell;
use super::args::{Format, OnCandidate};
use super::console::{Ended, Status, Stop};
use crate::diagnose::Diagnosis;
use crate::game::Standing;
use crate::problem::{Candidate, Document, Namer};
use crate::report::error::Severity;
use crate::report::{Line, check, legend, shrink, solve, text};
use crate::solve::{Conclusion, SolveOptions};
use crate::syntax::Error;
use crate::transform::{Refusal, Shrinking};

impl Shell {
    pub(super) fn shrink(&mut self, on: &OnCandidate, unfold: bool) -> Ended {
        let candidate = self.candidate(&on.input.file, &on.term)?;
        let shrinking = match Shrinking::of(&candidate, unfold, &self.limits) {
            Ok(shrinking) => shrinking,
            Err(Refusal(verdict)) => {
                let standing = verdict.standing();
                let diagnosis = Diagnosis::of(&candidate, verdict, &self.limits);
                let what = if standing == Standing::Fails {
                    "is no solution"
                } else {
                    "is not known to be a solution"
                };
                let error = Error::new(format!(
                    "{} {what}, and only a solution can be shrunk",
                    candidate.label()
                ));
                self.console
                    .complain(&error.with_help("--candidate picks another"), Severity::Error);
                match on.output.format {
                    Format::Text => self.diagnosis(None, &diagnosis)?,
                    Format::Json => self
                        .console
                        .json(check::json(&on.input.file.to_string_lossy(), &diagnosis))?,
                }
                return Ok(standing.into());
            }
        };
        match on.output.format {
            Format::Json => self.console.json(shrink::json(&shrinking))?,
            Format::Text => {
                self.console.lines(shrink::text(&shrinking, self.console.look.charset))?;
                self.console
                    .raw(format_args!("candidate shrunk = {}", shrinking.result.source()))?;
            }
        }
        shrinking.stopped.map_or(Ok(Status::Done), |limit| Err(limit.into()))
    }

    pub(super) fn solve(&mut self, on: &OnCandidate, options: &SolveOptions) -> Ended {
        let document = self.load(&on.input.file)?;
        let start =
            self.given(&document, &on.term)?.unwrap_or_else(|| Candidate::blank(&document.problem));
        let (format, limits, progress) = (on.output.format, self.limits.clone(), self.progress());
        let (mut listed, mut printed) = (Listed::default(), Ok(()));
        let namer = Namer::new(&document.problem, &document.candidates);
        let conclusion = crate::solve::solve(&start, options, &limits, &mut |solution| {
            let solution = if format == Format::Text {
                namer.filled(&start, &solution, &limits)
            } else {
                solution
            };
            printed = progress.suspend(|| self.solution(&document, &solution, format, &mut listed));
            if printed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        progress.finish_and_clear();
        printed?;

        let status = solve::status(conclusion, listed.count);
        match format {
            // As comments, so that the whole output can be added to the file.
            Format::Text => {
                let width = self.console.width.map_or(usize::MAX / 2, |width| width - 2);
                let note = listed.has_dummy.then(|| solve::dummy(&start, options.all));
                let note = note.into_iter().chain(listed.rests_on_dummy.take());
                let lines =
                    solve::conclusion(&start, conclusion, listed.count).into_iter().chain(note);
                self.console.lines(
                    lines.flat_map(|line| line.wrap(width, 0)).map(|line| text!["# ", line]),
                )?;
            }
            Format::Json => {
                let opening = if listed.count == 0 { opening(status) } else { String::new() };
                let rest = solve::ending_json(&start, conclusion).to_string();
                self.console.raw(format_args!("{opening}],{}", rest.trim_start_matches('{')))?;
            }
        }
        Ok(match conclusion {
            Conclusion::Unsolvable(_) => Status::Fails,
            Conclusion::Stopped { .. } if listed.count == 0 => Status::Undecided,
            _ => Status::Done,
        })
    }

    /// Prints a solution as soon as it is found. In JSON, the one object is written piece by piece.
    fn solution(
        &mut self,
        document: &Document,
        solution: &Candidate,
        format: Format,
        listed: &mut Listed,
    ) -> Result<(), Stop> {
        listed.count += 1;
        listed.has_dummy |= solution.has_dummy();
        match format {
            Format::Text => {
                let name = document.unused_name("solution", &mut listed.last_number);
                let size = document
                    .problem
                    .syntax
                    .lexicon
                    .notation
                    .comment(&format!("size {}", solution.size()));
                self.console
                    .raw(format_args!("candidate {name} = {}  {size}", solution.source()))?;
                listed.rests_on_dummy =
                    listed.rests_on_dummy.take().or_else(|| legend::rests_on_dummy(solution));
            }
            Format::Json => {
                let before = if listed.count == 1 { opening("solved") } else { ",".into() };
                write!(self.console.out, "{before}{}", solve::solution_json(solution))?;
            }
        }
        Ok(self.console.out.flush()?)
    }

    /// Shows on a terminal only, and only once the search has taken a moment.
    fn progress(&self) -> ProgressBar {
        let watch = self.limits.watch.clone();
        let state = move |state: &ProgressState, line: &mut dyn std::fmt::Write| {
            if state.elapsed() > Duration::from_millis(300) {
                let _ = write!(
                    line,
                    "searching at size {} ({} s)",
                    watch.progress(),
                    state.elapsed().as_secs()
                );
            }
        };
        let style = ProgressStyle::with_template("{state}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let bar = ProgressBar::new_spinner().with_style(style.with_key("state", state));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        bar
    }
}

#[derive(Default)]
struct Listed {
    count: usize,
    last_number: usize,
    has_dummy: bool,
    rests_on_dummy: Option<Line>,
}

fn opening(status: &str) -> String {
    format!("{{\"status\":\"{status}\",\"solutions\":[")
}
