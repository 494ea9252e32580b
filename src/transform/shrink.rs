//! Makes a solution smaller, step by step.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::unfoldable::{Unfoldings, Unit};
use super::{Change, Step};
use crate::base::{Limit, Limits, Meter};
use crate::game::{Standing, Verdict};
use crate::problem::Candidate;
use crate::term::{Label, NodeId};
use crate::tiles::{Directions, TileTree, Tiles};

/// Unfolding can multiply a term's size. It stops after so many tries, or at so many times the
/// nodes that it started with.
const MOST_TRIES: usize = 1000;
const MOST_GROWTH: usize = 100;

pub struct Shrinking {
    pub start: Candidate,
    pub steps: Vec<Step>,
    /// The smallest solution that was met.
    pub result: Candidate,
    /// The limit that ended the steps early.
    pub stopped: Option<Limit>,
    /// Unfolding reached its own bound, with pairs still to try.
    pub gave_up: bool,
}

/// The candidate is not known to be a solution.
pub struct Refusal(pub Verdict);

/// The removal that applies at a tile: T1 (Definition 7.1) or else T2.
pub(super) fn removal(
    term: &Candidate,
    tiles: &Tiles,
    directions: &Directions,
    tile: NodeId,
) -> Option<Change> {
    let tree = &term.tree;
    let is_atom = matches!(tree.label(tile), Label::Const(_)) && tree.arity(tile) == 0;
    match directions.is_visited(tile) {
        _ if is_atom || !term.is_own(tile) => None,
        false => Some(Change::T1 { tile }),
        true => directions.exit(tree, tiles, tile).map(|leaf| Change::T2 { tile, leaf }),
    }
}

impl Shrinking {
    pub fn of(start: &Candidate, unfold: bool, limits: &Limits) -> Result<Shrinking, Refusal> {
        let verdict = Verdict::of(start, limits);
        if verdict.standing() != Standing::Holds {
            return Err(Refusal(verdict));
        }
        let (start, result) = (start.clone(), start.clone());
        let mut shrinking =
            Shrinking { start, steps: Vec::new(), result, stopped: None, gave_up: false };
        let mut meter = limits.meter();
        let mut run = || {
            clear(&mut shrinking.result, &mut shrinking.steps, &mut meter)?;
            if unfold { shrinking.unfold(&mut meter) } else { Ok(()) }
        };
        shrinking.stopped = run().err();
        Ok(shrinking)
    }

    fn unfold(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        let mut term = self.result.clone();
        let (most_nodes, mut tries) = (MOST_GROWTH * term.tree.len(), 0);
        let mut seen: FxHashSet<Vec<Label>> = [term.tree.labels().collect()].into_iter().collect();
        'terms: loop {
            let tiles = Tiles::of(&term.tree);
            let tree = TileTree::of(&term, &tiles, meter)?;
            for change in Unfoldings::new(&term, &tiles, tree, meter)?.pairs(Unit::Basic, meter)? {
                tries += 1;
                if tries > MOST_TRIES || term.tree.len() > most_nodes {
                    self.gave_up = true;
                    return Ok(());
                }
                let mut next = change.apply(&term);
                let mut steps = vec![Step::single(&term, change, &next)];
                if !confirm(&next, &mut steps, meter)? {
                    self.steps.extend(steps);
                    continue;
                }
                clear(&mut next, &mut steps, meter)?;
                // An unfolding that T1 and T2 undo leads nowhere, and is not listed.
                if seen.insert(next.tree.labels().collect()) {
                    self.steps.extend(steps);
                    if next.size() < self.result.size() {
                        self.result = next.clone();
                    }
                    term = next;
                    continue 'terms;
                }
            }
            return Ok(());
        }
    }
}

/// Applies T1 and T2 until neither applies. Removals do not disturb one another, since the intervals
/// that they omit are nested or apart, so each replay of the game yields a whole batch.
fn clear(term: &mut Candidate, steps: &mut Vec<Step>, meter: &mut Meter) -> Result<(), Limit> {
    loop {
        let tiles = Tiles::of(&term.tree);
        let directions = Directions::of(term, &tiles, meter)?;
        let (next, mut batch) = Step::batch(term, |tile| removal(term, &tiles, &directions, tile));
        let goes_on = !batch.is_empty() && confirm(&next, &mut batch, meter)?;
        steps.extend(batch);
        if !goes_on {
            return Ok(());
        }
        *term = next;
    }
}

/// Plays the game on the result of `steps`, and marks them as refused if it is no solution.
pub(super) fn confirm(
    result: &Candidate,
    steps: &mut [Step],
    meter: &mut Meter,
) -> Result<bool, Limit> {
    let verdict = Arc::new(Verdict::metered(result, meter));
    match (verdict.standing(), verdict.limit()) {
        (Standing::Holds, _) => return Ok(true),
        (Standing::Undecided, Some(limit)) => return Err(limit),
        _ => steps.iter_mut().for_each(|step| step.refused = Some(verdict.clone())),
    }
    Ok(false)
}
