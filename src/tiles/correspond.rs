//! When two positions correspond (Definition 8.3): the same node, and the same left terms.

use rustc_hash::FxHashMap;

use crate::base::{IdVec, Index, index};
use crate::game::{Board, PosId, Record, State};
use crate::problem::replaced_lambdas;
use crate::term::{Label, NodeId, Tree, VarId};

index!(
    /// Equal for subterms, or lists of arguments, that are spelled the same.
    Spelling
);
index!(
    /// Equal for positions that correspond.
    Class
);

/// Sorts the positions of one (dis)equation into those that correspond.
pub struct Correspondence {
    terms: IdVec<NodeId, Spelling>,
    arguments: IdVec<NodeId, Spelling>,
    /// The lowest lambda above each node whose variables C3 replaces.
    replaced: IdVec<NodeId, Option<NodeId>>,
    known: FxHashMap<(NodeId, Left), Class>,
    nodes: IdVec<Class, NodeId>,
}

/// A left term carries the forbidden constants that C3 put for the binders above it, whether or not
/// it uses them. Each enters a play once, so the position that brought the innermost settles all.
#[derive(PartialEq, Eq, Hash)]
enum Left {
    None,
    Terms(Spelling, Option<PosId>),
    Forbidden(VarId),
}

impl Correspondence {
    pub fn of(left: &Tree) -> Correspondence {
        let is_replaced = replaced_lambdas(left);
        let mut replaced: IdVec<NodeId, Option<NodeId>> = IdVec::default();
        for parent in left.nodes().map(|node| left.parent(node)) {
            let binds = |parent: NodeId| is_replaced[parent] && left.arity(parent) > 0;
            replaced
                .add(parent.and_then(
                    |parent| if binds(parent) { Some(parent) } else { replaced[parent] },
                ));
        }
        let mut terms = IdVec::filled(Spelling::default(), left.len());
        let mut arguments = terms.clone();
        let mut spellings: FxHashMap<(Option<Label>, Vec<Spelling>), Spelling> =
            FxHashMap::default();
        let mut spelling = |label, parts| {
            let new = Spelling::new(spellings.len());
            *spellings.entry((label, parts)).or_insert(new)
        };
        for head in left.heads().rev() {
            let (lambda, successors) = (head.previous(), left.successors(head));
            arguments[head] = spelling(None, successors.iter().map(|&s| terms[s]).collect());
            terms[head] = spelling(Some(left.label(head)), vec![arguments[head]]);
            // The side is well named, so a lambda that binds is like no other.
            terms[lambda] = match left.binders(lambda).next() {
                Some(first) => spelling(Some(Label::Var(first)), Vec::new()),
                None => terms[head],
            };
        }
        Correspondence {
            terms,
            arguments,
            replaced,
            known: FxHashMap::default(),
            nodes: IdVec::default(),
        }
    }

    fn left(&self, board: &Board, record: &Record, m: PosId) -> Left {
        let (left, p) = (board.left, &record[m]);
        let terms = |spelling, node, xi| {
            let frame =
                |lambda| board.xi_frame(record, xi, left.depth_above(node), left.depth(lambda));
            Left::Terms(spelling, self.replaced[node].map(frame))
        };
        match p.state() {
            State::Arguments(head) if left.arity(head) > 0 => {
                terms(self.arguments[head], head, p.xi)
            }
            State::ForbiddenArguments => {
                board.right.binders(p.right).next().map_or(Left::None, Left::Forbidden)
            }
            State::Value(lambda) => terms(self.terms[lambda], lambda, p.xi),
            State::Body(lambda) => {
                let body = left.body(lambda);
                terms(self.terms[body], body, board.xi_after(record, m, lambda))
            }
            State::Forbidden(constant) => Left::Forbidden(constant),
            State::Arguments(_) | State::Empty | State::Exists | State::Forall => Left::None,
        }
    }

    pub fn at(&mut self, board: &Board, record: &Record, m: PosId) -> Class {
        let (node, left) = (record[m].node, self.left(board, record, m));
        *self.known.entry((node, left)).or_insert_with(|| self.nodes.add(node))
    }

    pub fn node(&self, class: Class) -> NodeId {
        self.nodes[class]
    }
}
