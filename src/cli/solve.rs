//! `solve`.

use std::io::Write;
use std::ops::ControlFlow;

use super::Runner;
use super::args::{Format, Solve};
use super::console::{Ended, Status, Stop};
use crate::base::Limit;
use crate::problem::{Candidate, Document, Namer};
use crate::report::solve::Argument;
use crate::report::{Line, legend, solve, text};
use crate::solve::{Conclusion, SolveOptions};

impl Runner {
    pub(super) fn solve(&mut self, asked: &Solve) -> Ended {
        let Solve { ref on, any, why, max_size, timeout, .. } = *asked;
        let options =
            SolveOptions { all: asked.all || asked.count.is_some(), any, max_size, timeout, why };
        let document = self.load(&on.input.file)?;
        let start =
            self.given(&document, &on.term)?.unwrap_or_else(|| Candidate::blank(&document.problem));
        let (format, limits, watch) =
            (on.output.format, self.limits.clone(), self.limits.watch.clone());
        self.console.progress.show(move || format!("searching at size {}", watch.progress()));
        let namer = Namer::new(&document.problem, &document.candidates);
        let (mut listed, mut printed) = (Listed::default(), Ok(()));
        // A list may be endless, so a terminal gets what it can show unless it has been told a count.
        let screenful = self
            .console
            .height
            .filter(|_| asked.count.is_none())
            .map(|rows| rows.saturating_sub(6).max(1));
        let conclusion = crate::solve::solve(&start, &options, &limits, &mut |solution| {
            if Some(listed.count) == asked.count
                || screenful.is_some_and(|rows| listed.rows >= rows)
            {
                return ControlFlow::Break(());
            }
            let solution = if format == Format::Text {
                namer.filled(&start, &solution, &limits)
            } else {
                solution
            };
            printed = self.solution(&document, &solution, format, &mut listed);
            // On a screen, one more is waited for, so that "there are more" is true.
            let goes_on = printed.is_ok() && Some(listed.count) != asked.count;
            if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        self.console.progress.hide();
        printed?;

        let (count, argument) = (listed.count, if why { Argument::Whole } else { Argument::Cause });
        let named = namer.named(&start);
        match format {
            // As comments, so that the whole output can be added to the file.
            Format::Text => {
                if let Conclusion::Stopped { best: Some(best), .. } = &conclusion {
                    self.solution(
                        &document,
                        &namer.filled(&start, best, &limits),
                        format,
                        &mut listed,
                    )?;
                }
                let mut lines = solve::conclusion(&named, &conclusion, count, argument);
                if matches!(conclusion, Conclusion::Stopped { limit: Limit::Cancelled, .. }) {
                    lines.push(
                        "For more, give --count N, or send the output to a file or a pipe.".into(),
                    );
                }
                lines.extend(listed.has_dummy.then(|| solve::dummy(&start, options.all)));
                lines.extend(listed.rests_on_dummy);
                let (width, charset) = (
                    self.console.width.map_or(usize::MAX / 2, |width| width - 2),
                    self.console.look.charset,
                );
                let lines = lines.into_iter().flat_map(|line| charset.line(line).hang(width));
                self.console.lines(lines.map(|line| text!["# ", line]))?;
            }
            Format::Json => {
                let opening =
                    if count == 0 { opening(solve::status(&conclusion, 0)) } else { String::new() };
                let rest = solve::ending_json(&start, &conclusion, argument).to_string();
                self.console.raw(format_args!("{opening}],{}", rest.trim_start_matches('{')))?;
            }
        }
        Ok(match conclusion {
            Conclusion::Unsolvable(_) => Status::Fails,
            Conclusion::Stopped { .. } if count == 0 => Status::Undecided,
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
        let text = match format {
            Format::Text => {
                listed.rests_on_dummy =
                    listed.rests_on_dummy.take().or_else(|| legend::rests_on_dummy(solution));
                let name = document.unused_name("solution", &mut listed.last_number);
                let size =
                    document.problem.syntax.lexicon.comment(&format!("size {}", solution.size()));
                format!("candidate {name} = {}  {size}\n", solution.source())
            }
            Format::Json => {
                let before = if listed.count == 1 { opening("solved") } else { ",".into() };
                format!("{before}{}", solve::solution_json(solution))
            }
        };
        listed.rows += text.chars().count().div_ceil(self.console.width.unwrap_or(80));
        self.console.out.write_all(text.as_bytes())?;
        Ok(self.console.out.flush()?)
    }
}

#[derive(Default)]
struct Listed {
    count: usize,
    /// What they take of a terminal.
    rows: usize,
    last_number: usize,
    has_dummy: bool,
    rests_on_dummy: Option<Line>,
}

fn opening(status: &str) -> String {
    format!("{{\"status\":\"{status}\",\"solutions\":[")
}
