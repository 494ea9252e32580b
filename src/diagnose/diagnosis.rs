//! All that is said of a candidate that fails. Its repairs take longer, and so come second.

use std::sync::Arc;

use super::failure::Failure;
use super::repair::Repairs;
use super::spectrum::{Loss, Spectrum};
use crate::base::{Limits, MAX_NODES};
use crate::game::{Outcome, Standing, Verdict};
use crate::problem::{Candidate, EquationId};

/// So many failing (dis)equations are explained in full.
const EXPLAINED: usize = 10;
/// The steps for playing every play, which is not needed for the verdict.
const EVERY_PLAY: u64 = 4_000_000;

/// How much of what an equation comes to is worked out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    PastTheDifference,
    Whole,
}

#[derive(Clone)]
pub struct Diagnosis {
    pub candidate: Candidate,
    pub verdict: Verdict,
    /// The first few equations that fail.
    pub failures: Arc<[Failure]>,
    /// `None` unless the candidate fails, and its plays are not very long.
    pub spectrum: Option<Arc<Spectrum>>,
    /// `None` until `find_repairs`, and unless the candidate fails.
    pub repairs: Option<Repairs>,
}

impl Diagnosis {
    pub fn of(
        candidate: &Candidate,
        verdict: Verdict,
        extent: Extent,
        limits: &Limits,
    ) -> Diagnosis {
        let failure = |equation| match (&verdict.outcomes[equation], verdict.standings[equation]) {
            (Outcome::Different(mismatch, last), Standing::Fails) => {
                let length = last.map_or(u64::MAX, |last| last.number);
                let size = candidate.problem.equations[equation].right.len();
                let (steps, nodes) = match extent {
                    Extent::PastTheDifference => (
                        (1_000_000 + 16 * length.min(1 << 30) + 64 * size as u64).min(50_000_000),
                        size + 10_000,
                    ),
                    Extent::Whole => (u64::MAX, MAX_NODES),
                };
                Some(Failure::of(
                    candidate,
                    equation,
                    (mismatch.clone(), *last),
                    (steps, nodes),
                    limits,
                ))
            }
            _ => None,
        };
        let failures = verdict.outcomes.ids().filter_map(failure).take(EXPLAINED).collect();
        let spectrum = verdict
            .failing()
            .filter(|_| verdict.outcomes.iter().all(|outcome| !outcome.is_longer_than(EVERY_PLAY)))
            .and_then(|_| Spectrum::of(candidate, &mut limits.at_most(EVERY_PLAY).meter()).ok());
        Diagnosis {
            candidate: candidate.clone(),
            verdict,
            failures,
            spectrum: spectrum.map(Arc::new),
            repairs: None,
        }
    }

    /// The same, with its repairs.
    pub fn with_repairs(
        candidate: &Candidate,
        verdict: Verdict,
        extent: Extent,
        limits: &Limits,
    ) -> Diagnosis {
        let mut diagnosis = Diagnosis::of(candidate, verdict, extent, limits);
        diagnosis.find_repairs(limits);
        diagnosis
    }

    pub fn find_repairs(&mut self, limits: &Limits) {
        let search = |failing| {
            Repairs::search(
                &self.candidate,
                (&self.verdict, failing),
                self.spectrum.as_deref(),
                limits,
            )
        };
        self.repairs = self.verdict.failing().map(search);
    }

    pub fn failure(&self, equation: EquationId) -> Option<&Failure> {
        self.failures.iter().find(|failure| failure.equation == equation)
    }

    /// The lost plays of an equation after its leftmost, but for those that end as an earlier one does.
    pub fn other_losses(&self, equation: EquationId) -> impl Iterator<Item = &Loss> {
        let mut seen = rustc_hash::FxHashSet::default();
        let losses = self
            .spectrum
            .iter()
            .flat_map(|spectrum| &spectrum.losses)
            .filter(move |loss| loss.equation == equation);
        losses
            .filter(move |Loss { mismatch, last, .. }| {
                seen.insert((last.node, mismatch.found, mismatch.expected))
            })
            .skip(1)
    }
}
