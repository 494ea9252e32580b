//! Edits that make a candidate a solution, or else bring it nearer to one, and the heads that are
//! therefore suspect. The game confirms each.

use rustc_hash::FxHashSet;

use super::edited::{EditKind, RepairEdit};
use super::edits::{self, Aim, Ended, Found};
use super::spectrum::Spectrum;
use crate::base::{Index, Limits};
use crate::game::{Atom, Board, Outcome, Standing, Verdict};
use crate::problem::{Candidate, EquationId, Namer, respelled};
use crate::solve;
use crate::term::{Edit, Label, NodeId};

/// A repair has at most so many edits. Each head of a new argument counts as one.
const MOST_EDITS: usize = 4;
/// The steps for whole repairs: about a second.
const EFFORT: u64 = 60_000_000;
/// The steps for each lesser search, of which there are at most `TRIES` of a kind.
const SMALL_EFFORT: u64 = 1_500_000;
const TRIES: usize = 8;
const OFFERED: usize = 5;
const SUSPECTS: usize = 3;

/// What a repair achieves.
#[derive(Clone, PartialEq, Eq)]
pub enum Gain {
    Solves,
    /// These failed, and then hold.
    Holds(Vec<EquationId>),
    /// Of so many lost plays, so many are left.
    Fewer(usize, usize),
}

#[derive(Clone)]
pub struct Repair {
    pub changes: Vec<RepairEdit>,
    pub result: Candidate,
    pub gain: Gain,
}

#[derive(Clone)]
pub struct Repairs {
    /// Either all solve, or none does. The fewest edits come first.
    pub found: Vec<Repair>,
    /// If none solves, whether every sequence of up to so many small edits was tried.
    pub exhausted: Option<usize>,
    /// Whether the plays are too long for all but single heads to be tried.
    pub has_long_plays: bool,
    /// The heads that those edits change, and if none solves, the next in the spectrum's ranking.
    pub suspects: Vec<NodeId>,
}

struct Mender<'a> {
    candidate: &'a Candidate,
    spectrum: Option<&'a Spectrum>,
    limits: &'a Limits,
}

impl Repairs {
    /// Without a `spectrum`, as when the plays are very long, only whole repairs are looked for.
    pub fn search(
        candidate: &Candidate,
        (verdict, failing): (&Verdict, EquationId),
        spectrum: Option<&Spectrum>,
        limits: &Limits,
    ) -> Repairs {
        let mender = Mender { candidate, spectrum, limits };
        let mut equations: Vec<_> = candidate.problem.equations.ids().collect();
        equations.sort_by_key(|&equation| equation != failing);
        let aim = Aim { equations: &equations, excused: &[] };
        let is_long = verdict.outcomes[failing]
            .is_longer_than(2 * Board::new(candidate, failing).ordinary_moves());
        let (found, ended) = match is_long {
            true => (Vec::new(), Ended::LongPlays),
            false => edits::fewest(candidate, aim, MOST_EDITS, &mut limits.at_most(EFFORT).meter()),
        };
        let mut found = mender.best(found);
        if found.is_empty() && ended == Ended::LongPlays {
            found = mender.best(mender.last_heads(&verdict.outcomes[failing]));
        } else if let (true, Some(spectrum)) = (found.is_empty(), spectrum) {
            found = mender.best(Vec::from_iter(mender.refill(spectrum)));
            if found.is_empty() {
                found = mender.best(mender.helps(spectrum));
            }
        }

        let is_mended = found.first().is_some_and(|repair| repair.gain == Gain::Solves);
        let edited = found.iter().flat_map(|repair| &repair.changes).map(|change| change.node);
        let ranked = spectrum
            .filter(|_| !is_mended)
            .into_iter()
            .flat_map(|spectrum| spectrum.ranking(candidate));
        let (mut seen, most) = (
            FxHashSet::default(),
            found.first().map_or(0, |repair| repair.changes.len()).max(SUSPECTS),
        );
        let suspects = edited.chain(ranked).filter(|&node| seen.insert(node)).take(most).collect();
        Repairs {
            exhausted: (ended == Ended::Complete).then_some(MOST_EDITS),
            has_long_plays: ended == Ended::LongPlays,
            found,
            suspects,
        }
    }
}

impl Mender<'_> {
    /// What the game says of a result, unless it is no better than the candidate.
    fn gain(&self, result: &Candidate) -> Option<Gain> {
        let limits = self.limits.at_most(EFFORT);
        if Verdict::of(result, &limits).standing() == Standing::Holds {
            return Some(Gain::Solves);
        }
        let (before, after) = (self.spectrum?, Spectrum::of(result, &mut limits.meter()).ok()?);
        let holds = |equation: &EquationId| after.standings[*equation] == Standing::Holds;
        match before.with(Standing::Fails).filter(holds).collect::<Vec<_>>() {
            _ if !before.with(Standing::Holds).all(|equation| holds(&equation)) => None,
            mended if !mended.is_empty() => Some(Gain::Holds(mended)),
            _ => (after.plays.lost < before.plays.lost)
                .then_some(Gain::Fewer(before.plays.lost, after.plays.lost)),
        }
    }

    /// Confirms the results, and keeps those that gain most, disturb least and change the likeliest heads.
    fn best(&self, found: Vec<Found>) -> Vec<Repair> {
        let confirmed =
            |(result, changes): Found| Some(Repair { gain: self.gain(&result)?, changes, result });
        let mut repairs: Vec<_> = found.into_iter().filter_map(confirmed).collect();
        // An edit that breaks an η-expansion open seldom mends what the user meant.
        let lambdas = |term: &Candidate| {
            term.tree
                .nodes()
                .step_by(2)
                .map(|node| {
                    term.tree.arity(node)
                        - term.tree.fold(node, &term.problem.signature).eta as usize
                })
                .sum::<usize>()
        };
        let before = lambdas(self.candidate);
        repairs.sort_by_cached_key(|Repair { changes, result, gain }| {
            let suspicion = |change: &RepairEdit| {
                self.spectrum.map_or(0.0, |spectrum| spectrum.suspicion(change.node))
            };
            let gain = match gain {
                Gain::Solves => 0,
                Gain::Holds(mended) => usize::MAX / 2 - mended.len(),
                Gain::Fewer(_, left) => usize::MAX / 2 + left,
            };
            let likelihood = (1000.0 * changes.iter().map(suspicion).sum::<f64>()) as isize;
            (
                changes.len(),
                gain,
                lambdas(result).saturating_sub(before),
                result.tree.len().abs_diff(self.candidate.tree.len()),
                -likelihood,
            )
        });
        let (mut kept, namer) = (Vec::<Repair>::new(), Namer::new(&self.candidate.problem, &[]));
        for repair in repairs {
            let is_refill = repair.changes.iter().any(|change| change.kind == EditKind::Refill);
            let result =
                if is_refill { namer.named(&repair.result) } else { repair.result.clone() };
            if kept.len() < OFFERED
                && kept.iter().all(|other| !other.result.tree.is_alpha_equal(&result.tree))
            {
                kept.push(Repair {
                    result: respelled(self.candidate, result, self.limits),
                    ..repair
                });
            }
        }
        kept
    }

    /// Other heads for the node at which play is lost, and for the leaves. These need only a verdict,
    /// which comes without the whole play.
    fn last_heads(&self, outcome: &Outcome) -> Vec<Found> {
        let (Outcome::Different(mismatch, last), candidate) = (outcome, self.candidate) else {
            return Vec::new();
        };
        let (tree, mut meter) = (&candidate.tree, self.limits.at_most(SMALL_EFFORT).meter());
        let is_written = |head| !matches!(head, Label::Var(variable) if !tree.is_written(variable));
        let is_wanted =
            |head| !matches!(head, Label::Const(c) if Atom::Constant(c) != mismatch.expected);
        let lost_at = last.map(|last| last.node);
        let leaves =
            tree.heads().rev().filter(|&node| tree.arity(node) == 0 && Some(node) != lost_at);
        let nodes = lost_at.into_iter().chain(leaves);
        let nodes = nodes.filter(|&node| candidate.is_own(node) && is_written(tree.label(node)));
        let edits = nodes.take(TRIES).flat_map(|node| {
            let takes_all = move |head| {
                tree.argument_types(head, &candidate.problem.signature).len() == tree.arity(node)
            };
            let heads = candidate.problem.heads(tree, node.previous()).into_iter();
            let heads = heads.filter(move |&head| {
                head != tree.label(node) && is_written(head) && is_wanted(head) && takes_all(head)
            });
            heads.map(move |head| {
                (
                    candidate.with_head(node, head),
                    vec![RepairEdit { kind: EditKind::Head, node, result: node }],
                )
            })
        });
        let solves = |(result, _): &Found| {
            Verdict::metered(result, &mut meter).standing() == Standing::Holds
        };
        Vec::from_iter(edits.take(TRIES).find(solves))
    }

    /// Lets the solver replace the smallest subterm that every lost play enters, or a larger one.
    fn refill(&self, spectrum: &Spectrum) -> Option<Found> {
        let tree = &self.candidate.tree;
        let mut heads = spectrum.ranking(self.candidate);
        // With the whole term replaced, it would be no repair.
        let is_part = |head: NodeId| {
            self.candidate.problem.unknowns.len() > 1
                || self.candidate.parts().all(|(_, top)| top.next() != head)
        };
        heads.retain(|&head| spectrum.passing[head].lost == spectrum.plays.lost && is_part(head));
        heads.sort_by_key(|&head| tree.end(head).index() - head.index());
        let spread = heads.len().div_ceil(TRIES).max(1);
        heads.into_iter().step_by(spread).find_map(|node| {
            let open = self.candidate.edited(node, &Edit::Head(Label::Hole, Vec::new()));
            let result = solve::within(&open, SMALL_EFFORT, self.limits).ok()??;
            Some((result, vec![RepairEdit { kind: EditKind::Refill, node, result: node }]))
        })
    }

    /// Edits after which one more (dis)equation holds, or else one more play is won.
    fn helps(&self, spectrum: &Spectrum) -> Vec<Found> {
        let search = |aim, most| {
            edits::fewest(self.candidate, aim, most, &mut self.limits.at_most(SMALL_EFFORT).meter())
                .0
                .into_iter()
                .take(2)
        };
        let holding: Vec<_> = spectrum.with(Standing::Holds).collect();
        let aims: Vec<_> = spectrum
            .with(Standing::Fails)
            .take(TRIES)
            .map(|failing| [&[failing], &holding[..]].concat())
            .collect();
        let mut found: Vec<_> =
            aims.iter().flat_map(|equations| search(Aim { equations, excused: &[] }, 2)).collect();

        let mut losing: Vec<_> = spectrum.losses.iter().map(|loss| loss.equation).collect();
        losing.dedup();
        let (equations, sites) = (
            [losing, holding].concat(),
            spectrum.losses.iter().map(|loss| (loss.equation, loss.mismatch.right)),
        );
        let others = |index: usize| {
            sites
                .clone()
                .enumerate()
                .filter(|&(other, _)| other != index)
                .map(|(_, site)| site)
                .collect::<Vec<_>>()
        };
        let excuses: Vec<_> = (0..spectrum.losses.len())
            .take(if spectrum.losses.len() <= 64 { TRIES } else { 0 })
            .map(others)
            .collect();
        found.extend(
            excuses.iter().flat_map(|excused| search(Aim { equations: &equations, excused }, 1)),
        );
        found
    }
}
