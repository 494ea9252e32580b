//! The step that both refuting and finding take: choose a head for a goal, then one way for each of
//! its rows, call by call. The calls on each argument make that argument's goal.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::goals::{Column, GoalId, Goals, Row, RowId, Scope, ScopeId};
use super::root::Root;
use super::terms::{Head, Slot, TermId, Terms};
use super::ways::{Call, Guess, Question, Told, WayId, Ways};
use crate::base::{Index, Limit};
use crate::problem::{EquationId, Problem, Relation};
use crate::solve::pace::Pace;
use crate::term::{ConstId, Role};

/// How much of a problem is kept. Whatever is left out can only make it easier to solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Precision {
    /// A goal with more rows counts as met if every so many of them are.
    pub rows: usize,
    /// Guessed values are cut off beneath so many heads.
    pub depth: u32,
}

impl Precision {
    pub const EXACT: Precision = Precision { rows: usize::MAX, depth: u32::MAX };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Pick {
    /// The candidate as it is given, whose arguments are its holes.
    Start,
    Constant(ConstId),
    Column(usize),
}

/// A head for a goal.
pub struct Proposal {
    /// `None` for the equations themselves.
    pub goal: Option<GoalId>,
    pub pick: Pick,
    /// The scope of each argument.
    pub slots: Vec<ScopeId>,
    /// Each row, and where its ways start.
    steps: Vec<(RowId, Progress)>,
    /// A row that this head loses whatever its arguments are.
    pub loses: Option<EquationId>,
}

#[derive(Clone)]
enum Progress {
    /// The calls of a way have been chosen as far as this one.
    Follow(WayId),
    /// These ways of a disequation are not spoilt yet, and what is left of each.
    Spoil(Rc<[Vec<Call>]>),
}

/// The rows that have been chosen for the arguments, the latest first.
pub struct Chosen {
    pub slot: Slot,
    row: RowId,
    earlier: Option<Rc<Chosen>>,
}

/// A proposal, with some of its choices made.
#[derive(Clone)]
pub struct Item {
    pub proposal: Rc<Proposal>,
    /// The row whose way is being chosen, and how far that has got.
    step: usize,
    progress: Option<Progress>,
    pub chosen: Option<Rc<Chosen>>,
    /// Whether its last choice brought a row.
    is_new: bool,
}

impl Item {
    pub fn start(proposal: Rc<Proposal>) -> Item {
        let progress = proposal.steps.first().map(|(_, progress)| progress.clone());
        Item { proposal, step: 0, progress, chosen: None, is_new: false }
    }

    pub fn is_complete(&self) -> bool {
        self.progress.is_none()
    }

    /// The rows of one argument, the latest first.
    pub fn rows(&self, slot: Slot) -> impl Iterator<Item = RowId> {
        let all = std::iter::successors(self.chosen.as_deref(), |chosen| chosen.earlier.as_deref());
        all.filter(move |chosen| chosen.slot == slot).map(|chosen| chosen.row)
    }

    fn at_next_row(&self) -> Item {
        let progress = self.proposal.steps.get(self.step + 1).map(|(_, progress)| progress.clone());
        Item { step: self.step + 1, progress, is_new: false, ..self.clone() }
    }

    fn with(&self, progress: Progress, slot: Slot, row: RowId) -> Item {
        let (is_new, earlier) = (self.rows(slot).all(|other| other != row), self.chosen.clone());
        let chosen = if is_new { Some(Rc::new(Chosen { slot, row, earlier })) } else { earlier };
        Item {
            proposal: self.proposal.clone(),
            step: self.step,
            progress: Some(progress),
            chosen,
            is_new,
        }
    }

    /// The sets of rows that must be met because of the last choice, small ones first: the new row
    /// alone, with each other, and then with as many others as are looked at together.
    pub fn needs(
        &self,
        together: usize,
    ) -> Option<(Slot, impl Iterator<Item = Vec<RowId>> + use<>)> {
        let slot = self.chosen.as_ref().filter(|_| self.is_new)?.slot;
        let rows: Vec<_> = self.rows(slot).collect();
        let (count, most) = (rows.len() - 1, together.min(rows.len()) - 1);
        let sizes = (0..most.min(2)).chain([most]);
        let set = move |others: Vec<usize>| {
            let mut set: Vec<_> =
                others.iter().map(|&index| rows[1 + index]).chain([rows[0]]).collect();
            set.sort_unstable();
            set
        };
        Some((slot, sizes.flat_map(move |size| combinations(size, count)).map(set)))
    }
}

/// Each way to take `size` of the numbers below `count`.
fn combinations(size: usize, count: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some(Vec::from_iter(0..size)), move |last| {
        let at = (0..size).rfind(|&at| last[at] + size - at < count)?;
        Some(last[..at].iter().copied().chain(last[at] + 1..).take(size).collect())
    })
}

pub struct Proposals<'a> {
    pub problem: &'a Problem,
    pub root: Root<'a>,
    pub precision: Precision,
    pub terms: Terms,
    pub goals: Goals,
    ways: Ways,
    /// The row that a call comes to within a row.
    called: FxHashMap<(RowId, WayId), RowId>,
}

impl<'a> Proposals<'a> {
    pub fn new(root: Root<'a>, precision: Precision) -> Self {
        let problem = &*root.start.problem;
        let (terms, goals, ways) =
            (Terms::new(), Goals::new(&problem.signature.types), Ways::new());
        Proposals { problem, root, precision, terms, goals, ways, called: FxHashMap::default() }
    }

    /// Counts the work since the last time, and the memory that is held besides `bytes`.
    pub fn account(&mut self, bytes: usize, pace: &mut Pace) -> Result<(), Limit> {
        pace.spend(8 + std::mem::take(&mut self.terms.work))?;
        pace.hold(
            bytes
                + self.ways.bytes
                + self.goals.bytes()
                + 130 * self.terms.count()
                + 30 * self.called.len(),
        )
    }

    /// The proposal for some of the equations.
    pub fn start(
        &mut self,
        equations: &[EquationId],
        pace: &mut Pace,
    ) -> Result<Rc<Proposal>, Limit> {
        let mut rows = Vec::new();
        for &equation in equations {
            let ((left, mut right), relation) = (
                self.root.sides(equation, &mut self.terms)?,
                self.problem.equations[equation].relation,
            );
            if relation == Relation::Unequal {
                right = self.terms.make(0, Head::OneOf, &[right]);
            }
            rows.push((
                self.goals.rows.add(Row {
                    equation,
                    relation,
                    values: [].into(),
                    right,
                    symbols: 0,
                }),
                left,
            ));
            self.account(0, pace)?;
        }
        let slots = (0..self.root.holes.len())
            .map(|slot| self.goals.scopes.add(self.root.scope(Slot(slot))));
        let proposal = Proposal {
            goal: None,
            pick: Pick::Start,
            slots: slots.collect(),
            steps: Vec::new(),
            loses: None,
        };
        self.with_steps(proposal, rows, (self.root.orders.clone(), Told::ByCalls), pace)
    }

    /// The proposal for each head that a goal could have: its variables, and the constant that it wants.
    /// The simplest come first.
    pub fn of(&mut self, goal: GoalId, pace: &mut Pace) -> Result<Vec<Rc<Proposal>>, Limit> {
        let (signature, rows) = (&self.problem.signature, self.goals.goals[goal].rows.clone());
        let (types, Scope { base, columns }) =
            (&signature.types, self.goals.scopes[self.goals.goals[goal].scope].clone());
        let mut picks: Vec<_> = columns
            .iter()
            .enumerate()
            .map(|(index, column)| (Pick::Column(index), column.ty))
            .collect();
        let wanted = rows
            .iter()
            .map(|&row| &self.goals.rows[row])
            .find(|row| row.relation == Relation::Equal);
        if let Some(Head::Const(constant)) = wanted.map(|row| self.terms[row.right].head)
            && signature[constant].role == Role::Constant
        {
            picks.push((Pick::Constant(constant), signature[constant].ty));
        }
        picks.retain(|&(_, ty)| *types.base(ty) == base);
        picks.sort_by_key(|&(pick, ty)| {
            (types.order(ty) > 1, matches!(pick, Pick::Column(_)), types.order(ty))
        });

        let told = if self.precision == Precision::EXACT { Told::ByPieces } else { Told::ByCalls };
        let mut proposals = Vec::with_capacity(picks.len());
        for (pick, ty) in picks {
            let mut value = |row: RowId| match pick {
                Pick::Column(index) => self.goals.rows[row].values[index],
                Pick::Constant(constant) => self.terms.expanded(Head::Const(constant), ty, types),
                Pick::Start => self.terms.junk,
            };
            let rows = rows.iter().map(|&row| (row, value(row))).collect();
            let scope = |&argument: &_| {
                let own = types.arguments(argument).iter().map(|&ty| Column { given: None, ty });
                let columns = columns.iter().copied().chain(own).collect();
                self.goals.scopes.add(Scope { base: types.base(argument).clone(), columns })
            };
            let slots = types.arguments(ty).iter().map(scope).collect();
            let orders = |&argument: &_| {
                types.arguments(argument).iter().map(|&ty| types.order(ty)).collect()
            };
            let orders = types.arguments(ty).iter().map(orders).collect();
            let proposal =
                Proposal { goal: Some(goal), pick, slots, steps: Vec::new(), loses: None };
            proposals.push(self.with_steps(proposal, rows, (orders, told), pace)?);
        }
        Ok(proposals)
    }

    /// `rows` has the value of the head in each row.
    fn with_steps(
        &mut self,
        mut proposal: Proposal,
        rows: Vec<(RowId, TermId)>,
        (orders, told): (Rc<[Vec<u32>]>, Told),
        pace: &mut Pace,
    ) -> Result<Rc<Proposal>, Limit> {
        let mut steps = Vec::with_capacity(rows.len());
        for (id, value) in rows {
            let Row { equation, relation, right, symbols, .. } = self.goals.rows[id].clone();
            let is_sure = relation == Relation::Unequal;
            let guess = match self.precision.depth {
                depth if depth == 0 || is_sure && depth < u32::MAX => Guess::Nothing,
                depth => Guess::Pieces(depth),
            };
            let question = |right| Question {
                value,
                right,
                symbols,
                orders: orders.clone(),
                guess,
                told,
                is_sure,
            };
            pace.spend(30)?;
            let (options, progress) = if is_sure {
                let mut all = Vec::new();
                for &right in self.terms[right].arguments.clone().iter() {
                    let root = self.ways.root(question(right), &mut self.terms);
                    all.extend(self.ways.all(root, &mut self.terms, pace)?);
                }
                (
                    if all.iter().any(Vec::is_empty) { 0 } else { usize::MAX },
                    Progress::Spoil(all.into()),
                )
            } else {
                let root = self.ways.root(question(right), &mut self.terms);
                (self.ways.next(root, &mut self.terms, pace)?.len(), Progress::Follow(root))
            };
            steps.push((options, id, progress));
            if options == 0 {
                proposal.loses = Some(equation);
                break;
            }
        }
        // The rows with the fewest options go first, and disequations last.
        steps.sort_by_key(|(options, ..)| *options);
        proposal.steps = steps.into_iter().map(|(_, row, progress)| (row, progress)).collect();
        Ok(Rc::new(proposal))
    }

    /// The (dis)equation that an item is making a choice for.
    pub fn equation(&self, item: &Item) -> Option<EquationId> {
        item.proposal.steps.get(item.step).map(|(row, _)| self.goals.rows[*row].equation)
    }

    fn row(&mut self, within: RowId, relation: Relation, call: &Call) -> RowId {
        let Row { equation, values, .. } = self.goals.rows[within].clone();
        let values = values.iter().chain(&*call.values).copied();
        self.goals.row((equation, relation), values, call.right, &mut self.terms)
    }

    /// An item with each option for its next choice.
    pub fn options(&mut self, item: &Item, pace: &mut Pace) -> Result<Vec<Item>, Limit> {
        let Some(&(within, _)) = item.proposal.steps.get(item.step) else { return Ok(Vec::new()) };
        let way = match &item.progress {
            Some(Progress::Follow(way)) => *way,
            Some(Progress::Spoil(ways)) => return Ok(self.spoil(item, within, ways)),
            None => return Ok(Vec::new()),
        };
        let next = self.ways.next(way, &mut self.terms, pace)?;
        self.terms.work += 6 * next.len();
        let option = |&way: &WayId| match self.ways.call(way).cloned() {
            None => item.at_next_row(),
            Some(call) => {
                let known = self.called.get(&(within, way)).copied();
                let row = known.unwrap_or_else(|| self.row(within, Relation::Equal, &call));
                self.called.insert((within, way), row);
                item.with(Progress::Follow(way), call.slot, row)
            }
        };
        Ok(next.iter().map(option).collect())
    }

    /// Takes the first call of a way that is left. With its values, its slot comes to none of the
    /// right sides that the ways want there, or to just one of them.
    fn spoil(&mut self, item: &Item, within: RowId, ways: &[Vec<Call>]) -> Vec<Item> {
        let Some(way) = ways.first() else { return vec![item.at_next_row()] };
        let Some(site) = way.first() else { return Vec::new() };
        let is_here = |call: &Call| (call.slot, &call.values) == (site.slot, &site.values);
        let mut rights: Vec<_> =
            ways.iter().flatten().filter(|call| is_here(call)).map(|call| call.right).collect();
        rights.sort_unstable();
        rights.dedup();
        self.terms.work += 8 * ways.len() * (1 + rights.len());

        let none = (Relation::Unequal, self.terms.make(0, Head::OneOf, &rights));
        let outcomes =
            [none].into_iter().chain(rights.iter().map(|&right| (Relation::Equal, right)));
        let option = |(relation, right): (Relation, TermId)| {
            let left = ways
                .iter()
                .filter(|way| way.iter().all(|call| !is_here(call) || call.right == right));
            let left: Rc<[Vec<Call>]> = left
                .map(|way| way.iter().filter(|call| !is_here(call)).cloned().collect())
                .collect();
            let row = self.row(within, relation, &Call { right, ..site.clone() });
            (!left.iter().any(Vec::is_empty))
                .then(|| item.with(Progress::Spoil(left), site.slot, row))
        };
        outcomes.filter_map(option).collect()
    }

    pub fn goal(&mut self, item: &Item, slot: Slot, rows: &[RowId]) -> Option<GoalId> {
        self.goals.goal(item.proposal.slots[slot.0], rows, &mut self.terms)
    }
}

impl Drop for Chosen {
    /// A list as long as a problem must not be dropped by recursion.
    fn drop(&mut self) {
        let mut earlier = self.earlier.take();
        while let Some(mut chosen) = earlier.and_then(Rc::into_inner) {
            earlier = chosen.earlier.take();
        }
    }
}

/// A table with an entry for each goal, which grows as goals are met.
pub fn entry<T: Default>(table: &mut Vec<T>, goal: GoalId) -> &mut T {
    if table.len() <= goal.index() {
        table.resize_with(goal.number(), T::default);
    }
    &mut table[goal.index()]
}
