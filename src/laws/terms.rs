//! The laws about a whole game: its verdict, its special tiles, and the transformations of its term.

use super::tally::{Evidence, Law, Witness};
use crate::base::{Limit, Limits, Meter};
use crate::game::{Board, Ending, Endings};
use crate::problem::{Candidate, Measures};
use crate::term::{Naming, NodeId, Normaliser};
use crate::tiles::{TileCopy, TileTree, Tiles};
use crate::transform::{Shrinking, UnfoldingRun};

pub fn verdicts(
    candidate: &Candidate,
    evidence: &mut Evidence,
    limits: &Limits,
) -> Result<(), Limit> {
    let (problem, mut normaliser) = (&*candidate.problem, Normaliser::new(limits));
    for equation in problem.equations.ids() {
        // A verdict may itself come from the normaliser, so here every move is made.
        let endings = Endings::of(Board::new(candidate, equation), &mut limits.meter())?;
        let is_equal = match endings.best(NodeId::default()) {
            Some(Ending::Hole(_)) => continue,
            best => best == Some(Ending::Exists),
        };
        let sides = &problem.equations[equation];
        let (terms, left) = candidate.left_side(equation);
        let (typed, naming) =
            ((left, sides.left.ty(sides.left.root())), Naming { stem: "u", tuple: false });
        let comes_to = normaliser.tree((&terms, &problem.signature), typed, naming)?;
        let place = || Witness { equation, ..Witness::default() };
        evidence.add(Law("4.9"), comes_to.is_alpha_equal(&sides.right) == is_equal, place);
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
        .for_each(|(law, count, most)| evidence.add(Law(law), count <= most, Witness::default));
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
        .for_each(|step| evidence.add(Law("7.3"), step.refused.is_none(), Witness::default));
    shrinking.stopped.map_or(Ok(()), Err)?;
    for step in UnfoldingRun::of(candidate, limits)?.into_iter().flat_map(|run| run.steps) {
        let place = step.breach.map(|it| Witness {
            equation: it.equation,
            choices: it.choices,
            at: it.old.1.original,
        });
        evidence.add(Law("9.7"), place.is_none(), || place.unwrap_or_default());
    }
    Ok(())
}
