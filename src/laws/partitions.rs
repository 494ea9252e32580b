//! Section 8: repeats, and the p-partition.

use rustc_hash::FxHashMap;

use super::tally::Evidence;
use crate::base::{Index, Limit, Meter};
use crate::game::{Play, PosId};
use crate::tiles::{Interval, Kind, Partitioner, Tiles, vary, with_repeats};

/// A visit to a lambda is compared with so many before it.
const COMPARED: usize = 16;

pub fn test(
    play: &Play,
    tiles: &Tiles,
    evidence: &mut Evidence,
    meter: &mut Meter,
) -> Result<(), Limit> {
    let partition = Partitioner::of(play, tiles, meter)?;
    let stages = &partition.stages;
    for (m, edge) in stages.ids().zip(stages.iter().skip(1).filter_map(|next| next.below)) {
        let (Interval { tile, kind, to, .. }, (k, _)) = (stages[m].interval, edge);
        if tiles.is_top(tile) || tiles.is_constant(tile) {
            evidence.at("8.16(1)", (play, to), k == m);
        }
        if kind == Kind::Ri {
            meter.spend(m.number())?;
            evidence.at(
                "8.16(2)",
                (play, to),
                tiles.family(stages[k].interval.tile) == tiles.family(tile),
            );
            if tiles.is_embedded(tile) {
                evidence.at("8.16(3)", (play, to), k == m);
            }
            evidence.at("8.16(4)", (play, to), partition.path(m).all(|other| other != edge));
        }
    }

    with_repeats(play, tiles, |repeats| {
        let mut visits: FxHashMap<_, Vec<PosId>> = FxHashMap::default();
        for later in PosId::new(0).up_to(play.last()).filter(|&j| play[j].at_lambda()) {
            let before = visits.entry(play[later].node).or_default();
            for [j, other] in before
                .iter()
                .rev()
                .take(COMPARED)
                .flat_map(|&earlier| [[earlier, later], [later, earlier]])
            {
                let Some(variation) = vary(play, j, other).filter(|it| !tiles.is_constant(it.tile))
                else {
                    continue;
                };
                if repeats.unlike_after(variation.tile, [j, other], meter)?.is_some() {
                    continue;
                }
                // The longest interval that the proposition speaks of covers the shorter ones.
                let goes_on = |&at: &PosId| {
                    play[at].right == play[j.next()].right && !repeats.descends(at, variation.here)
                };
                let Some(end) = j
                    .next()
                    .up_to(play.last())
                    .take_while(goes_on)
                    .filter(|&at| play[at].at_lambda())
                    .last()
                else {
                    continue;
                };
                meter.spend(16 + end.index() - j.index())?;
                let mut twins = other.next().up_to(play.last());
                evidence.at(
                    "8.10",
                    (play, j),
                    j.next()
                        .up_to(end.next())
                        .all(|at| twins.next().is_some_and(|twin| repeats.correspond(at, twin))),
                );
            }
            before.push(later);
        }
        Ok(())
    })
}
