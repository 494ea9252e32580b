//! The laws about a whole game: its verdict, its special tiles, and the transformations of its term.

use super::tally::{Evidence, Law, Place};
use crate::base::{Limit, Limits, Meter};
use crate::game::{Outcome, Verdict};
use crate::problem::{Candidate, Measures};
use crate::term::{Naming, Normaliser};
use crate::tiles::{TileCopy, TileTree, Tiles};
use crate::transform::{Proof, Shrinking};

pub fn verdicts(
    candidate: &Candidate,
    evidence: &mut Evidence,
    limits: &Limits,
) -> Result<(), Limit> {
    let (problem, mut normaliser) = (&*candidate.problem, Normaliser::new(limits));
    for (equation, outcome) in Verdict::of(candidate, limits).outcomes.entries() {
        let is_equal = match outcome {
            Outcome::Stopped(limit) => return Err(*limit),
            Outcome::Waiting { .. } => continue,
            decided => *decided == Outcome::Equal,
        };
        let sides = &problem.equations[equation];
        let (terms, left) = candidate.left_side(equation);
        let (typed, naming) =
            ((left, sides.left.ty(sides.left.root())), Naming { stem: "u", tuple: false });
        // Variables are numbered in preorder, so terms that are α-equivalent have the same labels.
        let comes_to = normaliser.tree((&terms, &problem.signature), typed, naming)?;
        let place = || Place { equation, choices: outcome.choices().to_vec(), ..Place::default() };
        evidence.add(Law("4.9"), comes_to.labels().eq(sides.right.labels()) == is_equal, place);
    }
    Ok(())
}

pub fn special_tiles(
    candidate: &Candidate,
    tiles: &Tiles,
    evidence: &mut Evidence,
    meter: &mut Meter,
) -> Result<(), Limit> {
    let (tree, delta) =
        (TileTree::of(candidate, tiles, meter)?, Measures::of(&candidate.problem).right_size);
    let count = |is: fn(&TileCopy) -> bool| tree.copies.iter().filter(|copy| is(copy)).count();
    let bounds = [
        ("9.2(1)", count(|copy| copy.nri), delta),
        ("9.2(2)", count(|copy| copy.last), tree.plays),
        ("9.2(3)", count(TileCopy::is_x_special), delta + tree.plays),
        ("9.2(4)", count(|copy| copy.separates), tree.plays.saturating_sub(1)),
    ];
    bounds
        .into_iter()
        .for_each(|(law, count, most)| evidence.add(Law(law), count <= most, Place::default));
    Ok(())
}

/// These speak only of solutions.
pub fn transformations(
    candidate: &Candidate,
    evidence: &mut Evidence,
    limits: &Limits,
) -> Result<(), Limit> {
    let Ok(shrinking) = Shrinking::of(candidate, false, limits) else { return Ok(()) };
    shrinking
        .steps
        .iter()
        .for_each(|step| evidence.add(Law("7.3"), step.refused.is_none(), Place::default));
    shrinking.stopped.map_or(Ok(()), Err)?;
    for step in Proof::of(candidate, limits)?.into_iter().flat_map(|proof| proof.steps) {
        let place = step.breach.map(|it| Place {
            equation: it.equation,
            choices: it.choices,
            at: it.old.1.original,
        });
        evidence.add(Law("9.7"), place.is_none(), || place.unwrap_or_default());
    }
    Ok(())
}
