//! `check`.

use std::io::Write;
use std::path::PathBuf;

use super::Shell;
use super::args::{CandidateChoice, Format};
use super::console::{Ended, Status, Stop};
use crate::diagnose::Diagnosis;
use crate::game::Verdict;
use crate::report::error::Severity;
use crate::report::{Ink, Line, check, text};

impl Shell {
    pub(super) fn check(
        &mut self,
        files: &[PathBuf],
        choice: &CandidateChoice,
        format: Format,
    ) -> Ended {
        let (mut status, mut standings) = (Status::Done, Vec::new());
        for path in files {
            let candidates = match self.candidates(path, choice) {
                Ok(candidates) => candidates,
                Err(stop) => {
                    status = status.max(self.console.conclude(Err(stop)));
                    continue;
                }
            };
            let file = path.to_string_lossy();
            for candidate in candidates {
                let diagnosis =
                    Diagnosis::of(&candidate, Verdict::of(&candidate, &self.limits), &self.limits);
                standings.push(diagnosis.verdict.standing());
                status = status.max(diagnosis.verdict.standing().into());
                let printed = match format {
                    Format::Json => self.console.json(check::json(&file, &diagnosis)),
                    Format::Text => self.diagnosis(
                        (files.len() > 1).then(|| Ink::Dim.on(format!("{file}: "))),
                        &diagnosis,
                    ),
                };
                // The status is the verdict, so it is worked out even when nobody reads on.
                if let Err(stop @ Stop::Error(_)) =
                    printed.and_then(|()| Ok(self.console.out.flush()?))
                {
                    return Err(stop);
                }
                if let Some(limit) = diagnosis.verdict.limit() {
                    let message = format!("{file}: {}: {limit}", candidate.label());
                    self.console.complain(&crate::syntax::Error::new(message), Severity::Warning);
                }
            }
        }
        if format == Format::Text && standings.len() > 1 {
            let _ = self.console.line(check::tally(&standings));
        }
        Ok(status)
    }

    pub(super) fn diagnosis(
        &mut self,
        prefix: Option<Line>,
        diagnosis: &Diagnosis,
    ) -> Result<(), Stop> {
        let console = &mut self.console;
        console.line(text![prefix, check::summary(&diagnosis.candidate, &diagnosis.verdict)])?;
        let rows = check::rows(diagnosis, console.width.unwrap_or(120) - 2, console.look.charset);
        let gap = (!rows.is_empty()).then(Line::default);
        rows.into_iter().try_for_each(|(line, _)| console.prose(text!["  ", line]))?;
        console.lines(gap)
    }
}
