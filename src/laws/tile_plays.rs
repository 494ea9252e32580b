//! Section 6: plays on tiles.

use rustc_hash::FxHashMap;

use super::tally::Evidence;
use crate::base::{IdVec, Index, Limit, Meter};
use crate::game::{Play, PosId};
use crate::term::Label;
use crate::tiles::{Interval, Tiles, plays_above};

/// A play on a tile is compared with so many of the next from the same visit.
const COMPARED: usize = 16;

pub fn test(
    play: &Play,
    tiles: &Tiles,
    evidence: &mut Evidence,
    meter: &mut Meter,
) -> Result<(), Limit> {
    let (tree, lowest) = (&*play.candidate.tree, play.candidate.tree.lowest_binders());
    let mut children: IdVec<PosId, Vec<PosId>> = IdVec::filled(Vec::new(), play.record.len());
    play.record
        .ids()
        .filter_map(|j| Some((play.parent(j)?, j)))
        .for_each(|(parent, j)| children[parent].push(j));

    // For each visit, the ends of the plays from it on the basic tiles that it is the root of.
    let mut ends = IdVec::<PosId, Vec<PosId>>::filled(Vec::new(), play.record.len());
    for end in play.record.ids().filter(|&j| play[j].at_lambda()) {
        let mut highest_binder = play[end].node;
        for Interval { from: start, tile: root, .. } in plays_above(play, end) {
            meter.spend(4)?;
            ends[start].extend((highest_binder >= root).then_some(end));
            let Some(binder) = tiles.binder(root) else { break };
            highest_binder = highest_binder.min(binder);
        }
    }
    for (start, ends) in ends.entries() {
        let root = play[start].node;
        for (index, &m) in ends.iter().enumerate() {
            // Two plays are on one tile if neither leaf is within the other's path.
            let (leaf, is_simple) =
                (play[m].node, |j: PosId| tree.parent(play[j].node) == Some(root));
            let shares = |&&n: &&PosId| {
                play[n].node == leaf
                    || !tree.contains(leaf, play[n].node) && !tree.contains(play[n].node, leaf)
            };
            let mut later = ends[index + 1..].iter().take(COMPARED).filter(shares).peekable();
            if lowest[leaf.next()].is_none_or(|binder| binder < root)
                && !tiles.binders(leaf.next()).any(|binder| binder >= root)
            {
                evidence.at("6.18", (play, m), later.peek().is_none());
            }
            for &n in later {
                meter.spend(16)?;
                let has_child = |above: Interval| {
                    children[above.to].iter().any(|&child| m < child && child < n)
                };
                let holds =
                    plays_above(play, m).take_while(|above| above.from >= start).any(has_child);
                evidence.at(
                    if is_simple(m) && is_simple(n) { "6.16" } else { "6.17" },
                    (play, n),
                    holds,
                );
            }
        }
    }
    top_tiles(play, tiles, &children, evidence);
    Ok(())
}

/// What a shortest play from a visit is like: its length and its leaf if it is ri.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shortest {
    Ri(usize, usize),
    Nri,
    /// Play ends first.
    None,
}

fn top_tiles(
    play: &Play,
    tiles: &Tiles,
    children: &IdVec<PosId, Vec<PosId>>,
    evidence: &mut Evidence,
) {
    let tree = &*play.candidate.tree;
    let mut first: FxHashMap<Label, Shortest> = FxHashMap::default();
    let enters = |&i: &PosId| {
        play[i.previous()].at_lambda() && !play[i].at_lambda() && tiles.is_top(play[i].node)
    };
    for i in play.record.ids().filter(enters) {
        let (tile, end) =
            (play[i].node, children[i].iter().copied().find(|&j| play[j].at_lambda()));
        let left = i.up_to(play.record.end()).find(|&j| play[j].node != tile);
        let shortest = match end {
            Some(end) if play[end].right == play[i].right => {
                Shortest::Ri(end.index() - i.index(), tree.leaf_number(play[end].node))
            }
            Some(_) => Shortest::Nri,
            None => Shortest::None,
        };
        end.into_iter().for_each(|end| evidence.at("6.22(1)", (play, i), left == Some(end)));
        match first.get(&tree.label(tile)) {
            Some(known @ Shortest::Ri(..)) => {
                end.into_iter().for_each(|_| evidence.at("6.22(2)", (play, i), shortest == *known));
                evidence.at("6.22(3)", (play, i), matches!(shortest, Shortest::Ri(..)));
            }
            Some(Shortest::Nri) => {
                evidence.at("6.22(4)", (play, i), shortest == Shortest::Nri || left.is_none())
            }
            Some(Shortest::None) | None => _ = first.insert(tree.label(tile), shortest),
        }
    }
}
