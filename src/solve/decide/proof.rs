//! The goals that have no solution, as an argument that can be read: every head of each loses a row
//! or needs another of them.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::fixpoint::Fixpoint;
use super::goals::{Column, GoalId, RowId};
use super::proposals::{Pick, Precision, Proposal, Proposals};
use super::terms::{Head, Slot, TermId, Terms};
use crate::base::{IdVec, Index, Limit, index};
use crate::problem::{EquationId, Relation};
use crate::solve::pace::Pace;
use crate::term::{Name, NodeId};

index!(
    /// A goal of a proof. They are numbered as the proof comes to them.
    ClaimId
);

/// A term of a proof, in preorder: for each head, the binders above it and how many arguments it has.
pub type Sketch = Vec<(u32, Head, usize)>;

#[derive(Clone, Debug)]
pub struct Demand {
    pub equation: EquationId,
    pub relation: Relation,
    pub values: Vec<Sketch>,
    pub right: Sketch,
}

/// Why a head does not meet a goal.
#[derive(Clone, Debug)]
pub enum Because {
    Loses(EquationId),
    /// No way is left for some row, once the others have theirs.
    NoWay,
    /// However the rows are met, one of these arguments must meet one of its goals.
    Needs(BTreeMap<Slot, BTreeSet<ClaimId>>),
}

/// A goal that no term meets.
#[derive(Clone, Debug)]
pub struct Claim {
    pub base: Name,
    pub columns: Vec<Column>,
    pub rows: Vec<Demand>,
    pub heads: Vec<(Pick, Because)>,
}

#[derive(Clone, Debug)]
pub struct Proof {
    pub precision: Precision,
    pub holes: Vec<NodeId>,
    /// What the equations need of the holes.
    pub start: Because,
    pub claims: IdVec<ClaimId, Claim>,
}

fn sketch(term: TermId, terms: &Terms) -> Sketch {
    let part = |part: TermId| (terms[part].binders, terms[part].head, terms[part].arguments.len());
    terms.subterms(term).map(part).collect()
}

/// Reads the proof off a fixed point in which `start` is not met.
pub fn of(
    start: &Proposal,
    fixpoint: &Fixpoint,
    proposals: &mut Proposals,
    pace: &mut Pace,
) -> Result<Proof, Limit> {
    let mut blocked: FxHashMap<_, BTreeSet<_>> = FxHashMap::default();
    for (proposal, slot, goal) in fixpoint.blocked() {
        blocked.entry((proposal.goal, proposal.pick)).or_default().insert((slot, goal));
    }
    let (mut goals, mut numbers) = (IdVec::<ClaimId, GoalId>::default(), FxHashMap::default());
    let mut because = |proposal: &Proposal, goals: &mut IdVec<ClaimId, GoalId>| {
        let mut needs: BTreeMap<Slot, BTreeSet<ClaimId>> = BTreeMap::new();
        for &(slot, goal) in blocked.get(&(proposal.goal, proposal.pick)).into_iter().flatten() {
            needs
                .entry(slot)
                .or_default()
                .insert(*numbers.entry(goal).or_insert_with(|| goals.add(goal)));
        }
        match proposal.loses {
            Some(equation) => Because::Loses(equation),
            None if needs.is_empty() => Because::NoWay,
            None => Because::Needs(needs),
        }
    };
    let holes = proposals.root.holes.iter().map(|(hole, _)| *hole).collect();
    let (start, claims) = (because(start, &mut goals), IdVec::default());
    let mut proof = Proof { precision: proposals.precision, holes, start, claims };
    while let Some(&id) = goals.get(proof.claims.end().index()) {
        let heads = proposals
            .of(id, pace)?
            .iter()
            .map(|proposal| (proposal.pick, because(proposal, &mut goals)))
            .collect();
        let (goal, terms, types) =
            (&proposals.goals.goals[id], &mut proposals.terms, &proposals.problem.signature.types);
        let scope = &proposals.goals.scopes[goal.scope];
        let demand = |&row: &RowId| {
            let row = &proposals.goals.rows[row];
            // A constant is shown without the lambdas that η-expansion gives it.
            let value = |(&value, column): (&TermId, &Column)| {
                let head = terms[value].head;
                let is_bare = matches!(head, Head::Const(_) | Head::Symbol(_))
                    && terms.expanded(head, column.ty, types) == value;
                if is_bare { vec![(0, head, 0)] } else { sketch(value, terms) }
            };
            let values = row.values.iter().zip(&*scope.columns).map(value).collect();
            Demand {
                equation: row.equation,
                relation: row.relation,
                values,
                right: sketch(row.right, terms),
            }
        };
        let (base, columns, rows) =
            (scope.base.clone(), scope.columns.to_vec(), goal.rows.iter().map(demand).collect());
        proof.claims.add(Claim { base, columns, rows, heads });
        proposals.account(2000 * proof.claims.len(), pace)?;
    }
    Ok(proof)
}
