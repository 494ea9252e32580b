//! `check`.

use std::io::Write;

use super::Runner;
use super::args::{Check, Format};
use super::console::{Ended, Status, Stop};
use crate::diagnose::{Diagnosis, Extent};
use crate::game::{Standing, Verdict};
use crate::problem::Candidate;
use crate::report::error::Severity;
use crate::report::{Ink, Line, UNLIMITED, check, text};

impl Runner {
    pub(super) fn check(
        &mut self,
        Check { files, term: choice, equation, whole, output }: &Check,
    ) -> Ended {
        let (format, extent) =
            (output.format, if *whole { Extent::Whole } else { Extent::PastTheDifference });
        let (mut status, mut standings) = (Status::Done, Vec::new());
        for path in files {
            let with_equation = |all: Vec<Candidate>| {
                let only = equation.map(|number| all[0].problem.equation(number)).transpose()?;
                Ok((only.filter(|_| all[0].problem.equations.len() > 1), all))
            };
            let (only, candidates) = match self.candidates(path, choice).and_then(with_equation) {
                Ok(loaded) => loaded,
                Err(stop) => {
                    status = status.max(self.console.conclude(Err(stop)));
                    continue;
                }
            };
            let file = path.to_string_lossy();
            for candidate in candidates {
                let verdict = only.map_or_else(
                    || Verdict::of(&candidate, &self.limits),
                    |only| Verdict::of_one(&candidate, only, &self.limits),
                );
                let (standing, limit) = (verdict.standing(), verdict.limit());
                standings.push(standing);
                status = status.max(standing.into());
                let prefix = (files.len() > 1).then(|| Ink::Dim.on(format!("{file}: ")));
                let printed = match (format, only) {
                    (Format::Json, _) => {
                        let diagnosis =
                            Diagnosis::with_repairs(&candidate, verdict, extent, &self.limits);
                        self.console.json(check::json(&file, &diagnosis, only))
                    }
                    (Format::Text, Some(only)) if standing == Standing::Holds => {
                        let holds = Ink::Good
                            .on(format!(" ✓ satisfies {}", candidate.problem.equation_name(only)));
                        self.console.line(text![prefix, Ink::Strong.on(candidate.label()), holds])
                    }
                    (Format::Text, _) => self.diagnosis(prefix, &candidate, verdict, extent),
                };
                // The status is the verdict, so it is worked out even when nobody reads on.
                if let Err(stop @ Stop::Error(_)) =
                    printed.and_then(|()| Ok(self.console.out.flush()?))
                {
                    return Err(stop);
                }
                // An undecided verdict in words has named its limit on the same screen.
                let is_said = format == Format::Text
                    && standing == Standing::Undecided
                    && self.console.height.is_some();
                if let Some(limit) = limit.filter(|_| !is_said) {
                    let message = format!("{file}: {}: {limit}", candidate.label());
                    self.console.complain(&crate::syntax::Error::new(message), Severity::Warning);
                }
            }
        }
        if format == Format::Text && standings.len() > 1 {
            let _ = self.console.line(check::tally(
                &standings,
                if equation.is_some() { "satisfying it" } else { "solving" },
            ));
        }
        Ok(status)
    }

    /// Each part is printed as soon as it is known.
    pub(super) fn diagnosis(
        &mut self,
        prefix: Option<Line>,
        candidate: &Candidate,
        verdict: Verdict,
        extent: Extent,
    ) -> Result<(), Stop> {
        let (console, limits) = (&mut self.console, &self.limits);
        console.line(text![prefix, check::summary(candidate, &verdict)])?;
        console.out.flush()?;
        let width =
            if extent == Extent::Whole { UNLIMITED } else { console.width.unwrap_or(120) - 2 };
        let (room, mut diagnosis) =
            ((width, console.look.charset), Diagnosis::of(candidate, verdict, extent, limits));
        let mut print = |rows: Vec<check::Row>| {
            rows.iter().try_for_each(|(line, _)| console.prose(text!["  ", line.clone()]))?;
            console.out.flush()?;
            Ok::<_, Stop>(rows.len())
        };
        let mut failures = check::failures(&diagnosis, room);
        let is_cut = failures.iter().any(|(line, _)| line.0.iter().any(|part| part.text == "…"));
        failures.extend(
            (is_cut && extent != Extent::Whole)
                .then(|| (Ink::Dim.on("(--whole prints the terms uncut)"), None)),
        );
        let printed = print(failures)?;
        diagnosis.find_repairs(limits);
        print([check::mending(&diagnosis, room), check::trails(&diagnosis)].concat())?;
        console.lines((printed > 0).then(Line::default))
    }
}
