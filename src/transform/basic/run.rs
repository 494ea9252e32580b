//! The proof of Theorem 9.11, carried out on one solution: unfold, extract, then T2.

use super::companion::{Breach, PlayableTree, Site, companion};
use super::extract::extract;
use super::tree::{BasicId, BasicTree};
use crate::base::{Limit, Limits, Meter};
use crate::game::{Standing, Verdict};
use crate::problem::Candidate;
use crate::tiles::Tiles;
use crate::transform::shrink::{Refusal, Shrinking};

/// The simple tiles in all the trees that are kept.
const MOST_PIECES: usize = 2_000_000;

pub struct Unfolding {
    /// τk is unfolded at τm.
    pub k: BasicId,
    pub m: BasicId,
    /// Without its plays. If a companion fails, the step is not taken.
    pub tree: BasicTree,
    /// The tiles whose edges were revised.
    pub revised: Vec<BasicId>,
    /// How many plays pass τm, and their positions before and after.
    pub companions: (usize, usize, usize),
    pub breach: Option<Box<Breach>>,
}

pub struct UnfoldingRun {
    pub candidate: Candidate,
    pub start: BasicTree,
    /// The tiles that are not unfolded, since the subterm property would then fail, each with two
    /// tiles that would differ.
    pub excluded: Vec<(BasicId, [BasicId; 2])>,
    pub steps: Vec<Unfolding>,
    pub extraction: Candidate,
    /// T1 and T2 on the extraction, unless the game rejects that.
    pub shrinking: Option<Shrinking>,
}

/// One unfolding, and the tree with its companion plays if they all correspond.
fn unfold(
    tree: &BasicTree,
    candidate: &Candidate,
    (k, m): (BasicId, BasicId),
    meter: &mut Meter,
) -> Result<(Unfolding, Option<BasicTree>), Limit> {
    let (next, exit) = tree.unfolded(k, m).ok_or(Limit::Nodes)?;
    meter.spend(64 * next.size())?;
    let (stage, site) = (
        PlayableTree::new(&next, candidate),
        Site { k, m, exit, added: tree.tiles[k].pieces.len() },
    );
    let (mut plays, mut companions, mut breach) = (Vec::new(), (0, 0, 0), None);
    for old in &tree.plays {
        meter.spend(4 * old.visits.len())?;
        if old.visits.iter().all(|visit| visit.piece.is_none_or(|piece| piece.tile != m)) {
            plays.push(old.clone());
            continue;
        }
        match companion(&stage, site, old, meter)? {
            Ok(new) => {
                companions = (
                    companions.0 + 1,
                    companions.1 + old.visits.len(),
                    companions.2 + new.visits.len(),
                );
                plays.push(new);
            }
            Err(found) => breach = breach.or(Some(found)),
        }
    }
    let target = |tree: &BasicTree, id: BasicId| tree.tiles[id].edge.map(|leaf| leaf.piece.tile);
    let revised = next.tiles.ids().filter(|&id| target(&next, id) != target(tree, id)).collect();
    let with_plays = breach.is_none().then(|| BasicTree { tiles: next.tiles.clone(), plays });
    Ok((Unfolding { k, m, tree: next, revised, companions, breach }, with_plays))
}

/// Unfolds until no tile is unfoldable but the excluded ones.
fn unfold_all(
    start: &BasicTree,
    candidate: &Candidate,
    excluded: &[BasicId],
    meter: &mut Meter,
) -> Result<(BasicTree, Vec<Unfolding>), Limit> {
    let (mut tree, mut steps, mut kept) = (start.clone(), Vec::<Unfolding>::new(), 0);
    loop {
        let has_failed =
            |pair| steps.iter().any(|step| (step.k, step.m) == pair && step.breach.is_some());
        let pairs = tree.unfoldable(candidate, meter)?;
        let Some(pair) =
            pairs.into_iter().find(|&(k, m)| !excluded.contains(&k) && !has_failed((k, m)))
        else {
            return Ok((tree, steps));
        };
        let (step, next) = unfold(&tree, candidate, pair, meter)?;
        kept += step.tree.size();
        if kept > MOST_PIECES {
            return Err(Limit::Memory);
        }
        tree = next.unwrap_or(tree);
        steps.push(step);
    }
}

impl UnfoldingRun {
    pub fn of(
        candidate: &Candidate,
        limits: &Limits,
    ) -> Result<Result<UnfoldingRun, Refusal>, Limit> {
        let (verdict, mut meter) = (Verdict::of(candidate, limits), limits.meter());
        if verdict.standing() != Standing::Holds {
            return Ok(Err(Refusal(verdict)));
        }
        let (start, mut excluded) =
            (BasicTree::of(candidate, &Tiles::of(&candidate.tree), &mut meter)?, Vec::new());
        loop {
            let barred: Vec<_> = excluded.iter().map(|&(k, _)| k).collect();
            let (tree, steps) = unfold_all(&start, candidate, &barred, &mut meter)?;
            let clash = match extract(&tree, candidate) {
                Ok(extraction) => {
                    let (candidate, shrinking) =
                        (candidate.clone(), Shrinking::of(&extraction, false, limits).ok());
                    return Ok(Ok(UnfoldingRun {
                        candidate,
                        start,
                        excluded,
                        steps,
                        extraction,
                        shrinking,
                    }));
                }
                Err(clash) => clash,
            };
            // The tree that nothing has been done to has the subterm property, so some step is to blame.
            let mut taken = steps.iter().rev().filter(|step| step.breach.is_none());
            let culprit = taken
                .clone()
                .find(|step| clash.contains(&step.m))
                .or(taken.next())
                .ok_or(Limit::Nodes)?;
            excluded.push((culprit.k, clash));
        }
    }

    /// The smallest term at the end, and whether it is a solution.
    pub fn result(&self) -> (&Candidate, bool) {
        self.shrinking
            .as_ref()
            .map_or((&self.extraction, false), |shrinking| (&shrinking.result, true))
    }
}
