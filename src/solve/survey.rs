//! Looks at all that some waiting plays can still reach through their tables.
//!
//! Nothing else can affect how they end. So this says which holes are independent, gives a key
//! under which to remember the goal, and bounds the size that is still needed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::draft::{Draft, Duty, Waiter};
use crate::base::heap::Link;
use crate::base::{IdVec, Index, deeper};
use crate::game::{Atom, Board, LeftTerm, PosId, XiEntry};
use crate::problem::{EquationId, Problem};
use crate::term::{ConstId, Label, NodeId, Tree, VarId};

/// A set of constants. Those past the first 128 are left out, which only weakens the bound.
pub type Constants = u128;

pub fn bit(constant: ConstId) -> Constants {
    1u128.checked_shl(constant.index() as u32).unwrap_or(0)
}

#[derive(Default)]
pub struct Survey {
    /// Equal for goals that differ only in how their nodes and positions are numbered.
    pub key: Vec<u32>,
    /// The holes that play may come to later, by a jump.
    pub reachable: Vec<NodeId>,
    /// The constants that an equation wants and nothing within reach supplies.
    pub missing: Constants,
    /// The nodes of the right terms, as a guess at how hard the goal is.
    pub wanted: usize,
}

struct Sides {
    left: IdVec<NodeId, Constants>,
    right: IdVec<NodeId, Constants>,
    free: FxHashMap<NodeId, Rc<[VarId]>>,
}

/// The frames and the nodes that a survey has come to, each with its number in that order.
#[derive(Default)]
struct Seen {
    /// Frames are at the even places, and nodes at the odd ones.
    numbers: Vec<Option<u32>>,
    places: Vec<usize>,
}

impl Seen {
    fn clear(&mut self) {
        self.places.drain(..).for_each(|place| self.numbers[place] = None);
    }

    /// The number that a place already has. If it has none, it gets the next.
    fn visit(&mut self, place: usize) -> Option<u32> {
        if place >= self.numbers.len() {
            self.numbers.resize(place + 1, None);
        }
        if self.numbers[place].is_none() {
            self.numbers[place] = Some(self.places.len() as u32);
            self.places.push(place);
            return None;
        }
        self.numbers[place]
    }
}

/// The first word of each part of a key.
#[derive(Clone, Copy)]
enum Tag {
    Again,
    Frame,
    EndOfTable,
    Forbidden,
    Term,
    Subtree,
    Hole,
    Variable,
    Constant,
}

pub struct Surveyor {
    sides: IdVec<EquationId, Sides>,
    seen: Seen,
}

fn constants_beneath(tree: &Tree) -> IdVec<NodeId, Constants> {
    let mut sets = IdVec::filled(0, tree.len());
    for node in tree.nodes().rev() {
        if let Label::Const(constant) = tree.label(node) {
            sets[node] |= bit(constant);
        }
        sets[tree.parent(node).unwrap_or(node)] |= sets[node];
    }
    sets
}

impl Surveyor {
    pub fn new(problem: &Problem) -> Self {
        let sides = problem.equations.iter().map(|equation| Sides {
            left: constants_beneath(&equation.left),
            right: constants_beneath(&equation.right),
            free: FxHashMap::default(),
        });
        Surveyor { sides: sides.collect(), seen: Seen::default() }
    }

    pub fn survey(&mut self, draft: &Draft, waiting: &[Waiter]) -> Survey {
        self.seen.clear();
        let (mut survey, mut in_term) =
            (Survey { key: Vec::with_capacity(128), ..Survey::default() }, 0);
        for plays in waiting.chunk_by(|a, b| a.equation == b.equation) {
            let equation = plays[0].equation;
            let mut walk = Walk {
                draft,
                board: draft.board(equation),
                left: &draft.problem.equations[equation].left,
                sides: &mut self.sides[equation],
                seen: &mut self.seen,
                survey: &mut survey,
                in_left: 0,
                in_term: &mut in_term,
            };
            let wanted = plays.iter().fold(0, |wanted, &waiter| wanted | walk.waiter(waiter));
            let missing = wanted & !walk.in_left;
            survey.missing |= missing;
        }
        survey.missing &= !in_term;
        survey
    }
}

/// A walk through the tables of the plays of one equation.
struct Walk<'a> {
    draft: &'a Draft<'a>,
    board: Board<'a>,
    left: &'a Tree,
    sides: &'a mut Sides,
    seen: &'a mut Seen,
    survey: &'a mut Survey,
    in_left: Constants,
    in_term: &'a mut Constants,
}

impl Walk<'_> {
    fn emit(&mut self, tag: Tag, index: usize) {
        self.survey.key.push((index as u32) << 4 | tag as u32);
    }

    /// Whether this is new. If not, the key refers back to it.
    fn is_new(&mut self, place: usize) -> bool {
        self.seen.visit(place).map(|number| self.emit(Tag::Again, number as usize)).is_none()
    }

    /// Returns the constants that the play must meet.
    fn waiter(&mut self, Waiter { equation, at, hole, duty }: Waiter) -> Constants {
        let right = self.draft.record[at].right;
        self.survey.key.extend([equation.index() as u32, right.index() as u32]);
        self.survey.wanted += self.draft.problem.equations[equation].right.subtree(right).len();
        self.hole(hole);
        self.theta(self.board.theta_after(&self.draft.record, at));
        if duty == Duty::Match { self.sides.right[right] } else { 0 }
    }

    fn hole(&mut self, hole: NodeId) {
        if self.is_new(2 * hole.index() + 1) {
            self.emit(Tag::Hole, self.draft.shape.ty(hole.previous()).index());
        }
    }

    fn theta(&mut self, mut theta: Link) {
        let record = &self.draft.record;
        while let Some(frame) = theta.frame::<PosId>() {
            if !self.is_new(2 * frame.index()) {
                return;
            }
            let lambda = record[frame].node;
            self.emit(Tag::Frame, self.draft.shape.ty(lambda).index());
            // The z of the encoding is in no term's scope.
            let is_own = self.draft.problem.is_own(lambda);
            for index in (0..self.draft.shape.arity(lambda)).filter(|_| is_own) {
                let entry = self.board.theta_entry(record, frame, index);
                match entry.term {
                    LeftTerm::Forbidden(constant) => self.emit(Tag::Forbidden, constant.index()),
                    LeftTerm::Term(term) => self.left_term(term, entry.xi),
                }
            }
            theta = record[frame].theta;
        }
        self.emit(Tag::EndOfTable, 0);
    }

    fn left_term(&mut self, term: NodeId, xi: Link) {
        let left = self.left;
        self.emit(Tag::Term, term.index());
        self.in_left |= self.sides.left[term];
        if xi == Link::EMPTY {
            return;
        }
        let free =
            self.sides.free.entry(term).or_insert_with(|| left.free_variables(term).into()).clone();
        for &z in free.iter() {
            match self.board.look_up_xi(
                &self.draft.record,
                xi,
                left.depth_above(term),
                left.variable(z).address,
            ) {
                XiEntry::Constant(Atom::Forbidden(constant)) => {
                    self.emit(Tag::Forbidden, constant.index())
                }
                XiEntry::Constant(Atom::Constant(constant)) => {
                    self.emit(Tag::Constant, constant.index())
                }
                XiEntry::Subtree { node, theta, .. } => deeper(|| {
                    self.subtree(node);
                    self.theta(theta);
                }),
            }
        }
    }

    fn subtree(&mut self, lambda: NodeId) {
        if !self.is_new(2 * lambda.index() + 1) {
            return;
        }
        let (shape, head) = (&self.draft.shape, lambda.next());
        self.emit(Tag::Subtree, shape.ty(lambda).index());
        match shape.label(head) {
            Label::Var(_) => {
                self.emit(Tag::Variable, (shape.depth(head) - shape.address(head).depth) as usize);
                self.survey.key.push(shape.address(head).index);
            }
            Label::Const(constant) => {
                self.emit(Tag::Constant, constant.index());
                *self.in_term |= bit(constant);
            }
            Label::Hole | Label::Lambda => {
                self.survey.reachable.push(head);
                self.hole(head);
            }
        }
        for &successor in shape.successors(head) {
            deeper(|| self.subtree(successor));
        }
    }
}
