//! The commands that follow the paper's proofs: `laws` and `unfold`.

use super::Shell;
use super::args::{Format, OnCandidate};
use super::console::{Ended, Status};
use crate::files::Origin;
use crate::laws::{self, Place};
use crate::report::{self, Columns, UNLIMITED, unfold};
use crate::share::share;
use crate::transform::{Proof, Refusal};

impl Shell {
    pub(super) fn laws(&mut self, on: &OnCandidate) -> Ended {
        let (candidate, origin) =
            (self.candidate(&on.input.file, &on.term)?, Origin::of(&on.input.file));
        let ((evidence, stopped), notation, console) =
            (laws::test(&candidate, &self.limits), self.notation, &mut self.console);
        let open = |place: &Place| {
            share(&origin, notation, &candidate, (place.equation, &place.choices, place.at))
        };
        match on.output.format {
            Format::Json => report::laws::json(&evidence, stopped.is_none(), open)
                .try_for_each(|object| console.json(object))?,
            Format::Text => {
                console.lines(Columns::table_within(
                    &report::laws::TITLES,
                    report::laws::rows(&evidence),
                    console.look.charset,
                    console.width,
                ))?;
                console.lines(report::laws::failures(&evidence, open))?;
            }
        }
        let fails = evidence.0.iter().any(|tally| tally.failures > 0);
        match stopped {
            Some(limit) if !fails => Err(limit.into()),
            _ => Ok(if fails { Status::Fails } else { Status::Done }),
        }
    }

    pub(super) fn unfold(&mut self, on: &OnCandidate) -> Ended {
        let candidate = self.candidate(&on.input.file, &on.term)?;
        let proof = match Proof::of(&candidate, &self.limits)? {
            Ok(proof) => proof,
            Err(Refusal(verdict)) => return self.refuse(on, &candidate, verdict, "unfolded"),
        };
        let console = &mut self.console;
        match on.output.format {
            Format::Json => unfold::json(&proof).try_for_each(|object| console.json(object))?,
            Format::Text => {
                let width = console.width.map_or(UNLIMITED, |width| 4 * width);
                unfold::text(&proof, (width, console.look.charset))
                    .into_iter()
                    .try_for_each(|line| console.prose(line))?;
            }
        }
        Ok(if proof.result().1 { Status::Done } else { Status::Fails })
    }
}
