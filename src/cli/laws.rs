//! `laws`.

use super::Runner;
use super::args::{Format, OnCandidate};
use super::console::{Ended, Status};
use crate::files::Origin;
use crate::laws::{self, Witness};
use crate::report::{self, Columns};
use crate::share::share;

impl Runner {
    pub(super) fn laws(&mut self, on: &OnCandidate) -> Ended {
        let (candidate, origin) =
            (self.candidate(&on.input.file, &on.term)?, Origin::of(&on.input.file));
        let ((evidence, stopped), notation, console) =
            (laws::test(&candidate, &self.limits), self.notation, &mut self.console);
        let open = |place: &Witness| {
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
}
