//! Small edits that make a candidate a solution. The game confirms each.

use rustc_hash::FxHashSet;

use crate::base::{Index, Limit, Limits, Meter};
use crate::game::{Board, Outcome, Play, Standing};
use crate::problem::{Candidate, EquationId};
use crate::term::{Edit, Label, NodeId};

/// The steps that the whole search may take: a few hundredths of a second.
const EFFORT: u64 = 8_000_000;
const MOST: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mend {
    /// Another head, over those of the old arguments that it takes.
    Head(Label),
    /// These two arguments change places.
    Swap(usize, usize),
    /// This argument takes the place of the whole application.
    Keep(usize),
    /// This function is applied to the subterm.
    Insert(Label),
}

#[derive(Clone)]
pub struct Repair {
    pub node: NodeId,
    pub mend: Mend,
    pub result: Candidate,
}

pub struct Repairs {
    pub found: Vec<Repair>,
    /// Whether every small edit was tried.
    pub exhaustive: bool,
}

impl Repairs {
    /// `play` is one that the candidate loses. A repair must change a node of it, and the nodes
    /// nearest to its end are tried first.
    pub fn search(
        candidate: &Candidate,
        failing: EquationId,
        play: Option<&Play>,
        limits: &Limits,
    ) -> Repairs {
        let (mut meter, mut seen) = (limits.at_most(EFFORT).meter(), FxHashSet::default());
        let nodes: Vec<NodeId> = match play {
            Some(play) => {
                play.record.iter().rev().map(|p| p.node).filter(|&node| seen.insert(node)).collect()
            }
            None => candidate.tree.heads().collect(),
        };
        let mut found: Vec<Repair> = Vec::new();
        let mut search = || {
            for &node in
                nodes.iter().filter(|&&n| !candidate.tree.is_lambda(n) && candidate.is_own(n))
            {
                for (mend, edit) in edits(candidate, node) {
                    meter.spend(8 * candidate.tree.len())?;
                    let result = candidate.edited(node, &edit);
                    let is_new = found
                        .iter()
                        .all(|other| !other.result.tree.labels().eq(result.tree.labels()));
                    if is_new && solves(&result, failing, &mut meter)? {
                        found.push(Repair { node, mend, result });
                    }
                    if found.len() == MOST {
                        return Ok(false);
                    }
                }
            }
            Ok::<_, Limit>(true)
        };
        Repairs { exhaustive: search().unwrap_or(false), found }
    }
}

fn edits(candidate: &Candidate, node: NodeId) -> impl Iterator<Item = (Mend, Edit)> {
    let (tree, problem) = (&*candidate.tree, &*candidate.problem);
    let (label, arguments) = (tree.label(node), tree.successors(node));
    let possible = problem.heads(tree, node.previous());
    let others = possible.clone().into_iter().filter(move |&head| head != label);
    let heads = others.filter_map(move |head| {
        let mut unused = arguments.iter().copied();
        let takes = tree.argument_types(head, &problem.signature).iter();
        let kept = takes.map(|&ty| unused.find(|&argument| tree.ty(argument) == ty).map(Some));
        Some((Mend::Head(head), Edit::Head(head, kept.collect::<Option<_>>()?)))
    });
    let pairs = (0..arguments.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let swaps = pairs.filter(|&(i, j)| tree.ty(arguments[i]) == tree.ty(arguments[j])).map(
        move |(i, j)| {
            let mut swapped: Vec<_> = arguments.iter().copied().map(Some).collect();
            swapped.swap(i, j);
            (Mend::Swap(i, j), Edit::Head(label, swapped))
        },
    );
    let types = &problem.signature.types;
    let fits = move |&(_, &argument): &(usize, &NodeId)| {
        tree.arity(argument) == 0
            && types.base(tree.ty(argument)) == types.base(tree.ty(node.previous()))
    };
    let keeps = arguments.iter().enumerate().filter(fits);
    let keeps = keeps.map(|(i, &argument)| (Mend::Keep(i), Edit::Copy(tree.body(argument))));
    let is_unary = move |&head: &Label| match tree.argument_types(head, &problem.signature) {
        &[only] => {
            types.arguments(only).is_empty()
                && types.base(only) == types.base(tree.ty(node.previous()))
        }
        _ => false,
    };
    let inserts = possible.into_iter().filter(is_unary);
    heads
        .chain(swaps)
        .chain(keeps)
        .chain(inserts.map(move |head| (Mend::Insert(head), Edit::Head(head, vec![Some(node)]))))
}

/// Plays the equation that failed first, since most edits leave it failing.
fn solves(candidate: &Candidate, failing: EquationId, meter: &mut Meter) -> Result<bool, Limit> {
    let equations = &candidate.problem.equations;
    for equation in [failing].into_iter().chain(equations.ids().filter(|&other| other != failing)) {
        match Outcome::of(Board::new(candidate, equation), meter) {
            Outcome::Stopped(limit) => return Err(limit),
            outcome if outcome.standing(equations[equation].relation) != Standing::Holds => {
                return Ok(false);
            }
            _ => {}
        }
    }
    Ok(true)
}
