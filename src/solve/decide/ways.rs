//! The ways in which `v S1 … Sk = r` can hold, for a known value v. A way is a list of calls, each
//! of which says what one S must do. They are listed lazily, as a tree, so that a call that is ruled
//! out rules out all the ways that start with it.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::{Head, Node, Slot, Symbol, TermId, Terms};
use crate::base::{IdVec, Index, Limit, deeper, index};
use crate::solve::pace::Pace;

index!(WayId);
index!(CellId);

/// A call may have this many guesses for one value.
const MOST_GUESSES: usize = 1 << 17;

/// `S v1 … vn = right`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub slot: Slot,
    pub values: Rc<[TermId]>,
    pub right: TermId,
}

/// What is done with a value that has a slot in it, and is of order 1 or 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Guess {
    /// Each piece of the right side is tried for it, to this depth.
    Pieces(u32),
    /// It is cut off at its slots, as values of higher order always are.
    Nothing,
}

/// How a slot of order 2 is told what to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Told {
    /// By a call for each of its uses, as other slots are. Rows can then multiply.
    ByCalls,
    /// By one call that has its whole normal form, which is a piece of the right side.
    ByPieces,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Question {
    pub value: TermId,
    pub right: TermId,
    /// The symbols below this one are known to the slots.
    pub symbols: u32,
    /// For each slot, the orders of its parameters.
    pub orders: Rc<[Vec<u32>]>,
    pub guess: Guess,
    pub told: Told,
    /// Only ways that are sure to give the right side are wanted, so nothing may be cut off.
    pub is_sure: bool,
}

/// A node of a piece that is being built.
#[derive(Clone, Copy)]
enum Cell {
    Open,
    Parameter(usize),
    /// With its first argument's cell. The others follow it.
    Head(Head, CellId, usize),
}

#[derive(Clone)]
enum Task {
    /// Two closed terms of one type must agree.
    Compare(TermId, TermId),
    /// An application of a slot must come to a right side. These values are settled so far.
    Call(TermId, TermId, Vec<TermId>),
    /// The same, from a cell of its piece on. The piece's binders above the cell have these symbols.
    Piece(TermId, TermId, CellId, Vec<Symbol>),
}

#[derive(Clone)]
struct MatchState {
    tasks: Vec<Task>,
    next_symbol: u32,
    /// The first are those of the slots. Each has the number of its binders.
    cells: IdVec<CellId, (u32, Cell)>,
    made: Vec<Call>,
}

enum Next {
    Pending(Rc<Question>, Vec<MatchState>),
    Known(Rc<[WayId]>),
}

pub struct Ways {
    /// A call, and how a way can go on after it.
    nodes: IdVec<WayId, (Option<Call>, Next)>,
    roots: FxHashMap<Rc<Question>, WayId>,
    guesses: FxHashMap<(TermId, u32, u32), Rc<[TermId]>>,
    /// Where a way ends.
    pub end: WayId,
    pub bytes: usize,
}

impl Ways {
    pub fn new() -> Ways {
        let mut nodes = IdVec::default();
        let end = nodes.add((None, Next::Known([].into())));
        Ways { nodes, roots: FxHashMap::default(), guesses: FxHashMap::default(), end, bytes: 0 }
    }

    pub fn call(&self, way: WayId) -> Option<&Call> {
        self.nodes[way].0.as_ref()
    }

    /// The start of all the ways.
    pub fn root(&mut self, question: Question, terms: &mut Terms) -> WayId {
        if let Some(&root) = self.roots.get(&question) {
            return root;
        }
        let question = Rc::new(question);
        let left = terms.open(question.value, |index| Head::Slot(Slot(index as usize)));
        let slots = if question.told == Told::ByPieces { question.orders.len() } else { 0 };
        let (tasks, cells) =
            (vec![Task::Compare(left, question.right)], IdVec::filled((0, Cell::Open), slots));
        let state = MatchState { tasks, next_symbol: question.symbols, cells, made: Vec::new() };
        let root = self.nodes.add((None, Next::Pending(question.clone(), vec![state])));
        self.roots.insert(question, root);
        self.bytes += 300;
        root
    }

    /// The calls that can come next. If the way can end here, no call is worth making.
    pub fn next(
        &mut self,
        way: WayId,
        terms: &mut Terms,
        pace: &mut Pace,
    ) -> Result<Rc<[WayId]>, Limit> {
        let (question, mut states) = match &self.nodes[way].1 {
            Next::Known(next) => return Ok(next.clone()),
            Next::Pending(question, states) => (question.clone(), states.clone()),
        };
        let (mut next, mut ids) = (Vec::new(), FxHashMap::default());
        while let Some(mut state) = states.pop() {
            let mut machine = Machine {
                question: &question,
                terms,
                guesses: &mut self.guesses,
                others: &mut states,
            };
            let stop = machine.run(&mut state)?;
            let size = 16 + state.tasks.len() + state.cells.len() / 2 + state.made.len();
            pace.spend(size + std::mem::take(&mut terms.work))?;
            pace.hold(self.bytes + 64 * size * states.len())?;
            match stop {
                Stop::Fails => {}
                Stop::Ends => {
                    next = vec![self.end];
                    break;
                }
                Stop::Calls(call) => {
                    let id = *ids.entry(call.clone()).or_insert_with(|| {
                        next.push(
                            self.nodes
                                .add((Some(call), Next::Pending(question.clone(), Vec::new()))),
                        );
                        self.nodes.end().previous()
                    });
                    if let Next::Pending(_, states) = &mut self.nodes[id].1 {
                        states.reserve_exact(1);
                        states.push(state);
                    }
                    self.bytes += 40 * size;
                }
            }
        }
        let next: Rc<[WayId]> = next.into();
        self.nodes[way].1 = Next::Known(next.clone());
        Ok(next)
    }

    /// Every way from `way` on, whole.
    pub fn all(
        &mut self,
        way: WayId,
        terms: &mut Terms,
        pace: &mut Pace,
    ) -> Result<Vec<Vec<Call>>, Limit> {
        let (mut all, mut pending) = (Vec::new(), vec![(way, Vec::new())]);
        while let Some((way, mut calls)) = pending.pop() {
            calls.extend(self.call(way).cloned());
            pace.spend(8 + calls.len())?;
            pace.hold(self.bytes + 64 * (all.len() + pending.len()) * (1 + calls.len()))?;
            match way == self.end {
                true => all.push(calls),
                false => pending
                    .extend(self.next(way, terms, pace)?.iter().map(|&next| (next, calls.clone()))),
            }
        }
        Ok(all)
    }
}

enum Stop {
    Fails,
    Ends,
    Calls(Call),
}

/// Takes one state as far as its next call. At a choice it leaves a state for each option.
struct Machine<'a> {
    question: &'a Question,
    terms: &'a mut Terms,
    guesses: &'a mut FxHashMap<(TermId, u32, u32), Rc<[TermId]>>,
    others: &'a mut Vec<MatchState>,
}

impl Machine<'_> {
    fn run(&mut self, state: &mut MatchState) -> Result<Stop, Limit> {
        while let Some(task) = state.tasks.pop() {
            self.terms.work += 2;
            let stop = match task {
                Task::Compare(left, right) => self.compare(left, right, state),
                Task::Call(left, right, values) => self.call(left, right, values, state)?,
                Task::Piece(left, right, cell, inner) => {
                    self.piece((left, right), cell, inner, state)
                }
            };
            if let Some(stop) = stop {
                return Ok(stop);
            }
        }
        // A piece is whole only once nothing is left to compare.
        let slots = 0..state.cells.len().min(self.question.orders.len());
        let Some(slot) =
            slots.into_iter().find(|&slot| !matches!(state.cells[CellId::new(slot)].1, Cell::Open))
        else {
            return Ok(Stop::Ends);
        };
        let right = self.built(CellId::new(slot), state);
        state.cells[CellId::new(slot)].1 = Cell::Open;
        let parameters = 0..self.question.orders[slot].len();
        let values = parameters.map(|index| self.terms.atom(self.parameter(index))).collect();
        Ok(Stop::Calls(Call { slot: Slot(slot), values, right }))
    }

    fn parameter(&self, index: usize) -> Head {
        Head::Symbol(Symbol(self.question.symbols + index as u32))
    }

    fn built(&mut self, cell: CellId, state: &MatchState) -> TermId {
        match state.cells[cell] {
            (_, Cell::Open) => self.terms.any,
            (binders, Cell::Parameter(index)) => {
                self.terms.make(binders, self.parameter(index), &[])
            }
            (binders, Cell::Head(head, first, count)) => {
                let cells = first.up_to(first.plus(count));
                let arguments: Vec<_> =
                    cells.map(|cell| deeper(|| self.built(cell, state))).collect();
                self.terms.make(binders, head, &arguments)
            }
        }
    }

    /// Passes the binders of a term, with the symbols from `first` on.
    fn open(&mut self, term: TermId, first: u32) -> TermId {
        self.terms.open(term, |index| Head::Symbol(Symbol(first + index)))
    }

    fn compare(&mut self, left: TermId, right: TermId, state: &mut MatchState) -> Option<Stop> {
        if right == self.terms.any || !self.terms.has_slot(left) {
            return (!self.terms.agree(left, right)).then_some(Stop::Fails);
        }
        let first = state.next_symbol;
        state.next_symbol += self.terms[right].binders;
        let (left, right) = (self.open(left, first), self.open(right, first));
        let (this, that) = (&self.terms[left], &self.terms[right]);
        match this.head {
            Head::Slot(Slot(slot))
                if self.question.told == Told::ByPieces
                    && self.question.orders[slot].iter().max() == Some(&1) =>
            {
                state.tasks.push(Task::Piece(left, right, CellId::new(slot), Vec::new()));
            }
            Head::Slot(_) => state.tasks.push(Task::Call(left, right, Vec::new())),
            head if head == that.head => {
                let pairs = this.arguments.iter().zip(&*that.arguments).rev();
                state.tasks.extend(pairs.map(|(&left, &right)| Task::Compare(left, right)));
            }
            _ => return Some(Stop::Fails),
        }
        None
    }

    fn call(
        &mut self,
        left: TermId,
        right: TermId,
        mut values: Vec<TermId>,
        state: &mut MatchState,
    ) -> Result<Option<Stop>, Limit> {
        let Node { head: Head::Slot(slot), arguments, .. } = self.terms[left].clone() else {
            return Ok(Some(Stop::Fails));
        };
        for (&argument, &order) in
            arguments.iter().zip(&self.question.orders[slot.0]).skip(values.len())
        {
            let known = self.terms.without_slots(argument);
            match self.question.guess {
                _ if known == argument => values.push(argument),
                Guess::Pieces(depth) if order <= 2 => {
                    for &guess in
                        self.guesses(right, self.terms[argument].binders, depth)?.iter().rev()
                    {
                        let is_used = guess != self.terms.junk;
                        if !is_used || self.terms.agree(known, guess) {
                            let mut other = state.clone();
                            other.tasks.extend(is_used.then_some(Task::Compare(argument, guess)));
                            other.tasks.push(Task::Call(
                                left,
                                right,
                                [&values[..], &[guess]].concat(),
                            ));
                            self.others.push(other);
                        }
                    }
                    return Ok(Some(Stop::Fails));
                }
                _ if self.question.is_sure => return Ok(Some(Stop::Fails)),
                _ => values.push(known),
            }
        }
        let call = Call { slot, values: values.into(), right };
        // With the same values, a slot gives the same result.
        for earlier in
            state.made.iter().filter(|made| (made.slot, &made.values) == (slot, &call.values))
        {
            if earlier.right == right {
                return Ok(None);
            }
            if !self.terms.agree(earlier.right, right)
                && !call.values.iter().any(|&value| self.terms.is_cut(value))
            {
                return Ok(Some(Stop::Fails));
            }
        }
        state.made.push(call.clone());
        Ok(Some(Stop::Calls(call)))
    }

    /// What a value of order 1 or 2 can be, if it has so many variables: unused, one of them, or a
    /// piece of the right side.
    fn guesses(&mut self, right: TermId, arity: u32, depth: u32) -> Result<Rc<[TermId]>, Limit> {
        if let Some(known) = self.guesses.get(&(right, arity, depth)) {
            return Ok(known.clone());
        }
        let (terms, mut seen) = (&mut *self.terms, FxHashSet::default());
        let mut all = vec![terms.junk];
        all.extend((0..arity).map(|index| terms.make(arity, Head::Var(index), &[])));
        let sites: Vec<_> =
            terms.subterms(right).filter(|&site| site != terms.any && seen.insert(site)).collect();
        seen.clear();
        for site in sites {
            let pieces = terms.pieces(site, arity, depth, MOST_GUESSES.saturating_sub(all.len()));
            all.extend(
                pieces.ok_or(Limit::Memory)?.into_iter().filter(|&piece| seen.insert(piece)),
            );
            if terms.work > 64 * MOST_GUESSES {
                return Err(Limit::Memory);
            }
        }
        Ok(self.guesses.entry((right, arity, depth)).or_insert(all.into()).clone())
    }

    /// One step of second-order matching: the cell is a parameter, or has the right side's head.
    fn piece(
        &mut self,
        (left, right): (TermId, TermId),
        cell: CellId,
        mut inner: Vec<Symbol>,
        state: &mut MatchState,
    ) -> Option<Stop> {
        if right == self.terms.any {
            return None;
        }
        let (first, binders) = (state.next_symbol, self.terms[right].binders);
        state.next_symbol += binders;
        inner.extend((first..first + binders).map(Symbol));
        let right = self.open(right, first);
        let (parameters, Node { head, arguments, .. }) =
            (self.terms[left].arguments.clone(), self.terms[right].clone());
        // The head as the piece would have it. A symbol from outside the piece must be known to it.
        let head = match head {
            Head::Symbol(symbol) if symbol.0 >= self.question.symbols => inner
                .iter()
                .rev()
                .position(|&other| other == symbol)
                .map(|index| Head::Var(index as u32)),
            head => Some(head),
        };
        if let (_, Cell::Open) = state.cells[cell] {
            for (index, &parameter) in parameters.iter().enumerate() {
                let known = self.terms.without_slots(parameter);
                if self.terms.agree(known, right) {
                    let mut other = state.clone();
                    other.cells[cell] = (binders, Cell::Parameter(index));
                    other.tasks.push(Task::Compare(parameter, right));
                    self.others.push(other);
                }
            }
            let Some(head) = head else { return Some(Stop::Fails) };
            state.cells[cell] = (binders, Cell::Head(head, state.cells.end(), arguments.len()));
            state.cells.extend(arguments.iter().map(|_| (0, Cell::Open)));
        }
        match state.cells[cell].1 {
            Cell::Parameter(index) => state.tasks.push(Task::Compare(parameters[index], right)),
            Cell::Head(own, first, count) if Some(own) == head => {
                let below = first.up_to(first.plus(count)).zip(arguments.iter()).rev();
                state.tasks.extend(
                    below.map(|(cell, &right)| Task::Piece(left, right, cell, inner.clone())),
                );
            }
            Cell::Head(..) | Cell::Open => return Some(Stop::Fails),
        }
        None
    }
}
