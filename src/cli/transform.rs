//! `shrink` and `unfold`, which take a solution.

use super::Runner;
use super::args::{Format, OnCandidate};
use super::console::{Ended, Status};
use crate::diagnose::{Diagnosis, Extent};
use crate::game::{Standing, Verdict};
use crate::problem::Candidate;
use crate::report::error::Severity;
use crate::report::{UNLIMITED, check, shrink, unfold};
use crate::transform::{Refusal, Shrinking, UnfoldingRun};

impl Runner {
    pub(super) fn shrink(&mut self, on: &OnCandidate, unfold: bool) -> Ended {
        let candidate = self.candidate(&on.input.file, &on.term)?;
        let shrinking = match Shrinking::of(&candidate, unfold, &self.limits) {
            Ok(shrinking) => shrinking,
            Err(Refusal(verdict)) => return self.refuse(on, &candidate, verdict, "shrunk"),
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

    pub(super) fn unfold(&mut self, on: &OnCandidate) -> Ended {
        let candidate = self.candidate(&on.input.file, &on.term)?;
        let run = match UnfoldingRun::of(&candidate, &self.limits)? {
            Ok(run) => run,
            Err(Refusal(verdict)) => return self.refuse(on, &candidate, verdict, "unfolded"),
        };
        let console = &mut self.console;
        match on.output.format {
            Format::Json => unfold::json(&run).try_for_each(|object| console.json(object))?,
            Format::Text => {
                let width = console.width.map_or(UNLIMITED, |width| 4 * width);
                unfold::text(&run, (width, console.look.charset))
                    .into_iter()
                    .try_for_each(|line| console.prose(line))?;
            }
        }
        Ok(if run.result().1 { Status::Done } else { Status::Fails })
    }

    /// Says why a candidate cannot be shrunk or unfolded.
    fn refuse(
        &mut self,
        on: &OnCandidate,
        candidate: &Candidate,
        verdict: Verdict,
        done: &str,
    ) -> Ended {
        let standing = verdict.standing();
        let what = if standing == Standing::Fails {
            "is no solution"
        } else {
            "is not known to be a solution"
        };
        let error = crate::syntax::Error::new(format!(
            "{} {what}, and only a solution can be {done}",
            candidate.label()
        ));
        self.console.complain(&error.with_help("--candidate picks another"), Severity::Error);
        match on.output.format {
            Format::Text => self.diagnosis(None, candidate, verdict, Extent::PastTheDifference)?,
            Format::Json => {
                let diagnosis = Diagnosis::with_repairs(
                    candidate,
                    verdict,
                    Extent::PastTheDifference,
                    &self.limits,
                );
                self.console.json(check::json(
                    &on.input.file.to_string_lossy(),
                    &diagnosis,
                    None,
                ))?;
            }
        }
        Ok(standing.into())
    }
}
