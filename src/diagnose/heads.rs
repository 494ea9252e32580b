//! What each head that fits would do at a node, whether or not that is a hole.

use super::edited::EditKind;
use super::spectrum::{Loss, Spectrum};
use crate::base::{Index, Limit, Limits};
use crate::game::{Standing, Verdict};
use crate::problem::{Candidate, EquationId};
use crate::solve;
use crate::term::{Edit, Label, NodeId};

/// So many heads are listed.
const LISTED: usize = 200;
/// The steps for playing all the plays of one head, past which it gets only its verdict.
const PLAYING: u64 = 4_000_000;
/// The solver's work for all the heads together: a few seconds.
const SOLVING: u64 = 200_000_000;

/// A play that waits at the hole.
#[derive(Clone)]
pub struct Need {
    pub equation: EquationId,
    /// The lambda of the right side whose body the hole must come to.
    pub right: NodeId,
}

/// What the solver says of the ways to fill the holes that a head leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Solvability {
    NotAsked,
    Solution,
    Nothing,
    Unknown,
}

#[derive(Clone)]
pub struct Pick {
    pub head: Label,
    /// Another head, the same with two arguments swapped, or one that is put above the subterm.
    pub kind: EditKind,
    /// The candidate with this head, over the old arguments that it takes and otherwise holes.
    pub result: Candidate,
    pub standing: Standing,
    /// The (dis)equations that then fail.
    pub failing: Vec<EquationId>,
    /// A play that is lost at this very head.
    pub here: Option<Loss>,
    /// A play that passes this head and is lost at another. The fault may be in either.
    pub later: Option<Loss>,
    /// The percentage of the right sides that is then matched, if all plays could be played.
    pub matched: Option<usize>,
    pub beneath: Solvability,
}

#[derive(Clone)]
pub struct HeadOptions {
    pub node: NodeId,
    pub needs: Vec<Need>,
    /// A play that is lost without coming to the node, and so whatever its head.
    pub elsewhere: Option<Loss>,
    /// The best come first.
    pub picks: Vec<Pick>,
    /// How many heads fit, listed or not.
    pub fitting: usize,
}

/// Two arguments swapped, or a function of one argument put above the subterm.
fn rearrangements(
    term: &Candidate,
    node: NodeId,
    heads: &[Label],
) -> impl Iterator<Item = (Label, EditKind, Candidate)> {
    let (tree, signature, label) = (&*term.tree, &term.problem.signature, term.tree.label(node));
    let swaps = tree.swaps(node).map(move |(i, j)| {
        let mut swapped: Vec<_> = tree.successors(node).iter().copied().map(Some).collect();
        swapped.swap(i, j);
        (label, EditKind::Swap(i, j), term.edited(node, &Edit::Head(label, swapped)))
    });
    let fits = move |&&head: &&Label| {
        let is_own_type = |ty| {
            signature.types.order(ty) == 1
                && signature.types.base(ty) == signature.types.base(tree.ty(node.previous()))
        };
        label != Label::Hole
            && matches!(tree.argument_types(head, signature), &[only] if is_own_type(only))
    };
    swaps.chain(heads.iter().filter(fits).map(move |&head| {
        (head, EditKind::Insert, term.edited(node, &Edit::Head(head, vec![Some(node)])))
    }))
}

impl HeadOptions {
    pub fn of(candidate: &Candidate, node: NodeId, limits: &Limits) -> Result<HeadOptions, Limit> {
        let spectrum =
            |term: &Candidate| match Spectrum::of(term, &mut limits.at_most(PLAYING).meter()) {
                Err(Limit::Cancelled) => Err(Limit::Cancelled),
                other => Ok(other.ok()),
            };
        let open = spectrum(&candidate.edited(node, &Edit::Head(Label::Hole, Vec::new())))?;
        let waiting =
            open.iter().flat_map(|open| &open.waiting).filter(|(_, hole, _)| *hole == node);
        let needs = waiting.map(|&(equation, _, right)| Need { equation, right }).collect();
        let unmoved: rustc_hash::FxHashSet<_> = open
            .iter()
            .flat_map(|open| &open.losses)
            .map(|loss| (loss.equation, loss.mismatch.right))
            .collect();

        let heads = candidate.problem.heads(&candidate.tree, node.previous());
        let pick = |(head, kind, result): (Label, EditKind, Candidate)| {
            // If the plays are too long with a hole here, they are with any head.
            let all = if open.is_some() { spectrum(&result)? } else { None };
            let standings = all.as_ref().map_or_else(
                || Verdict::of(&result, &limits.at_most(PLAYING)).standings,
                |all| all.standings.clone(),
            );
            let losses = all
                .iter()
                .flat_map(|all| &all.losses)
                .filter(|loss| !unmoved.contains(&(loss.equation, loss.mismatch.right)));
            let [here, later] = [true, false].map(|is_here| {
                losses.clone().find(|loss| (loss.last.node == node) == is_here).cloned()
            });
            // Nodes after this one have moved, and the user still sees the old numbers.
            let (old, new) = (candidate.tree.end(node).index(), result.tree.end(node).index());
            let later = later.map(|mut loss| {
                let at = loss.last.node.index();
                loss.last.node =
                    NodeId::new(if at >= new { at + old - new } else { at.min(old - 1) });
                loss
            });
            Ok(Pick {
                standing: standings.iter().copied().max().unwrap_or(Standing::Holds),
                failing: standings
                    .ids()
                    .filter(|&equation| standings[equation] == Standing::Fails)
                    .collect(),
                matched: all.map(|all| all.matched(&candidate.problem)),
                beneath: Solvability::NotAsked,
                head,
                kind,
                result,
                here,
                later,
            })
        };
        let plain = heads
            .iter()
            .take(LISTED)
            .map(|&head| (head, EditKind::Head, candidate.with_head(node, head)));
        let mut picks = plain
            .chain(rearrangements(candidate, node, &heads).take(LISTED))
            .map(pick)
            .collect::<Result<Vec<_>, _>>()?;
        // The other edits are listed only if they get further than the node does now.
        let now = picks
            .iter()
            .find(|pick| pick.head == candidate.tree.label(node))
            .and_then(|pick| pick.matched);
        picks.retain(|pick| {
            pick.kind == EditKind::Head || pick.here.is_none() && pick.matched > now
        });
        let is_hole = candidate.tree.label(node) == Label::Hole;
        picks.sort_by_key(|pick| {
            let progress = pick.matched.filter(|_| !is_hole).map(std::cmp::Reverse);
            (
                pick.standing != Standing::Holds,
                pick.here.is_some(),
                is_hole && pick.later.is_some(),
                progress,
            )
        });
        // A node that the copy with a hole has after it has moved likewise.
        let shift = candidate.tree.end(node).index() - node.number();
        let elsewhere = open.and_then(|open| open.losses.into_iter().next()).map(|mut loss| {
            loss.last.node = loss.last.node.plus(if loss.last.node > node { shift } else { 0 });
            loss
        });
        Ok(HeadOptions { node, needs, elsewhere, picks, fitting: heads.len() })
    }

    pub fn has_open_picks(&self) -> bool {
        self.picks.iter().any(|pick| {
            pick.standing == Standing::Undecided && pick.beneath == Solvability::NotAsked
        })
    }

    /// Asks the solver about each head that leaves the verdict open.
    pub fn ask_solver(&mut self, limits: &Limits) -> Result<(), Limit> {
        let open: Vec<_> =
            self.picks.iter_mut().filter(|pick| pick.standing == Standing::Undecided).collect();
        let work = SOLVING.min(limits.max_steps) / open.len().max(8) as u64;
        for pick in open {
            pick.beneath = match solve::within(&pick.result, work, limits) {
                Ok(Some(_)) => Solvability::Solution,
                Ok(None) => Solvability::Nothing,
                Err(_) if limits.watch.is_cancelled() => return Err(Limit::Cancelled),
                Err(_) => Solvability::Unknown,
            };
        }
        Ok(())
    }
}
