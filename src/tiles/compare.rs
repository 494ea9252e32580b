//! Two positions of one play side by side: how far what follows them corresponds, and why no further.

use super::classes::Tiles;
use super::intervals::{Variation, vary};
use super::ledger::Ledger;
use super::repeats::{Repeats, Unlike};
use crate::base::{Index, Limit, Meter};
use crate::game::{Play, PosId};

/// Why a pair of positions is not part of a repeat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parting {
    Node,
    LeftTerms,
    /// They correspond, but the second descends from this position, where the two visits vary.
    Descends(PosId),
    /// One of them is the last position, which Definition 8.3 leaves out.
    Last,
}

pub struct Comparison {
    pub start: [PosId; 2],
    /// If the two are at one lambda: where they vary, and what keeps the θ after them from being similar.
    pub variation: Option<(Variation, Option<Unlike>)>,
    /// The distance from `start` of the first pair that fails. Two visits to one lambda need not
    /// correspond themselves, so for those it is at least 1.
    pub length: usize,
    pub parting: Parting,
}

/// Gives `work` the means to compare the positions of a play.
pub fn with_repeats<T>(play: &Play, tiles: &Tiles, work: impl FnOnce(&mut Repeats) -> T) -> T {
    let mut ledger = Ledger::new(&play.sides().left);
    ledger.grow(&play.board(), &play.record);
    work(&mut Repeats::new((play.board(), &play.record), tiles, &ledger))
}

impl Comparison {
    pub fn of(
        play: &Play,
        tiles: &Tiles,
        start: [PosId; 2],
        meter: &mut Meter,
    ) -> Result<Comparison, Limit> {
        with_repeats(play, tiles, |repeats| {
            let variation = vary(play, start[0], start[1]);
            let unlike =
                variation.map(|it| repeats.unlike_after(it.tile, start, meter)).transpose()?;
            let parting = |length: usize| match start.map(|j| j.plus(length)) {
                pair if pair.iter().any(|&j| j >= play.last()) => Some(Parting::Last),
                [a, b] if play[a].node != play[b].node => Some(Parting::Node),
                [a, b] if !repeats.correspond(a, b) => Some(Parting::LeftTerms),
                [_, b] => variation
                    .filter(|it| repeats.descends(b, it.there))
                    .map(|it| Parting::Descends(it.there)),
            };
            let mut lengths =
                usize::from(variation.is_some() && start.iter().all(|&j| j < play.last()))..;
            let (length, parting) = lengths
                .find_map(|length| Some((length, parting(length)?)))
                .unwrap_or((0, Parting::Last));
            Ok(Comparison { start, variation: variation.zip(unlike), length, parting })
        })
    }
}
