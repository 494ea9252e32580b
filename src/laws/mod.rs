//! The paper's propositions, tested on one game. The seeded tests run the same code on random games.

mod partitions;
mod tables;
mod tally;
mod terms;
mod tile_plays;

pub use tally::{Evidence, Witness};

use crate::base::{Limit, Limits};
use crate::game::{Board, Play, Plays};
use crate::problem::Candidate;
use crate::tiles::Tiles;

/// The evidence so far, and the limit that ended the testing early, if one did.
pub fn test(candidate: &Candidate, limits: &Limits) -> (Evidence, Option<Limit>) {
    let (mut evidence, tiles, mut meter) =
        (Evidence::default(), Tiles::of(&candidate.tree), limits.meter());
    let mut run = || {
        terms::verdicts(candidate, &mut evidence, limits)?;
        for equation in candidate.problem.equations.ids() {
            let mut plays = Plays::new(Board::new(candidate, equation));
            while plays.next(&mut meter)?.is_some() {
                meter.spend(200 * plays.length.min(1 << 32) as usize)?;
                let play = Play::whole(candidate, equation, &plays.choices, limits)?;
                tables::test(&play, &mut evidence, &mut meter)?;
                tile_plays::test(&play, &tiles, &mut evidence, &mut meter)?;
                partitions::test(&play, &tiles, &mut evidence, &mut meter)?;
            }
        }
        terms::special_tiles(candidate, &tiles, &mut evidence, &mut meter)?;
        terms::transformations(candidate, &mut evidence, limits)
    };
    let stopped = run().err();
    (evidence, stopped)
}

#[cfg(test)]
mod tests;
