//! Finds the smallest way to fill the holes: iterative deepening over independent groups.

use rustc_hash::FxHashMap;

use super::draft::{Draft, Duty, Fill, NEVER, Waiter};
use super::groups::{self, Group};
use super::outcome::Reason;
use super::pace::Pace;
use super::survey::{Constants, Surveyor, bit};
use crate::base::{Index, Limit, deeper};
use crate::problem::{Candidate, EquationId};
use crate::term::{ConstId, Label, NodeId, Role};

/// The words that the remembered keys, and apart from them the groups in progress, may take.
const MOST_WORDS: usize = 24 << 20;
/// So many holes are compared to find the most constrained.
const HOLES_COMPARED: usize = 6;

pub enum Least {
    /// The smallest size, and the fills that have it, last first.
    Found(usize, Vec<Fill>),
    /// The budget is too small: any solution has at least this size.
    AtLeast(usize),
}

fn sum(a: usize, b: usize) -> usize {
    a.saturating_add(b).min(NEVER)
}

/// A play of an equation at each of the first few holes that have one.
fn first_at_each_hole(waiting: &[Waiter]) -> Vec<Waiter> {
    let mut firsts: Vec<Waiter> = Vec::new();
    for &waiter in waiting.iter().filter(|waiter| waiter.duty == Duty::Match) {
        if firsts.len() < HOLES_COMPARED && firsts.iter().all(|first| first.hole != waiter.hole) {
            firsts.push(waiter);
        }
    }
    firsts
}

/// The hole to fill next.
struct Choice {
    hole: NodeId,
    heads: Vec<Label>,
    /// How many holes are known to need a tile with leaves.
    bound: usize,
}

pub struct Search<'a> {
    pub draft: Draft<'a>,
    surveyor: Surveyor,
    /// For the groups that were met before, a size below which they have no solution.
    bounds: FxHashMap<Box<[u32]>, u32>,
    remembered_words: usize,
    held_words: usize,
    with_leaves: Constants,
    unusable: Constants,
    is_finite: bool,
}

/// A smallest solution of some equations, with a size up to `most`, or why there is none. With it
/// comes the size below which there is certainly none.
pub fn smallest(
    start: &Candidate,
    equations: &[EquationId],
    most: usize,
    pace: &mut Pace,
) -> (Result<Result<Candidate, Reason>, Limit>, usize) {
    let (given, mut search) = (start.size(), Search::new(Draft::new(start, pace)));
    let mut below = given;
    let mut run = || {
        let waiting = match search.draft.begin(equations)? {
            Ok(waiting) => waiting,
            Err(equation) => return Ok(Err(Reason::AlreadyFails(equation))),
        };
        let most = most.min(NEVER - 1).checked_sub(given).ok_or(Limit::Size)?;
        let least = search.deepen(0, most, |search, budget| {
            let least = search.least(waiting.clone(), budget)?;
            let (Least::AtLeast(size) | Least::Found(size, _)) = least;
            below = sum(given, size);
            search.draft.pace.watch().report(below as u64).map(|()| least)
        })?;
        match least {
            Least::AtLeast(NEVER) => Ok(Err(Reason::RanOut)),
            Least::AtLeast(_) => Err(Limit::Size),
            Least::Found(_, fills) => {
                search.draft.replay(&fills);
                Ok(Ok(search.draft.candidate()))
            }
        }
    };
    (run(), below)
}

impl Drop for Search<'_> {
    /// Freeing a full table takes long enough to overrun a time limit.
    fn drop(&mut self) {
        let bounds = std::mem::take(&mut self.bounds);
        if bounds.len() > 10_000 {
            let _ = std::thread::Builder::new().spawn(move || drop(bounds));
        }
    }
}

impl<'a> Search<'a> {
    pub fn new(draft: Draft<'a>) -> Self {
        let signature = &draft.problem.signature;
        let set = |role, wanted: &dyn Fn(ConstId) -> bool| {
            signature.with_role(role).filter(|&c| wanted(c)).fold(0, |set, c| set | bit(c))
        };
        Search {
            surveyor: Surveyor::new(draft.problem),
            bounds: FxHashMap::default(),
            remembered_words: 0,
            held_words: 0,
            with_leaves: set(Role::Constant, &|c| draft.cost(Label::Const(c)) > 0),
            unusable: set(Role::Fresh, &|_| true),
            is_finite: draft.problem.has_finite_search(),
            draft,
        }
    }

    /// Raises the budget from `budget` to `most`: by 1, or faster while that adds little work.
    fn deepen(
        &mut self,
        mut budget: usize,
        most: usize,
        mut attempt: impl FnMut(&mut Self, usize) -> Result<Least, Limit>,
    ) -> Result<Least, Limit> {
        let (mut stride, mut last_work) = (1usize, 0);
        loop {
            let before = self.draft.pace.work();
            match attempt(self, budget)? {
                Least::AtLeast(size) if size <= most => {
                    let work = self.draft.pace.work() - before;
                    stride = if 2 * work < 3 * last_work { 2 * stride } else { stride.div_ceil(2) };
                    (budget, last_work) =
                        (most.min(size.max(budget + stride.min(budget / 4))), work);
                    stride = stride.min(budget.max(1));
                }
                least => return Ok(least),
            }
        }
    }

    /// The smallest way, within `budget`, to bring all these plays to a good end.
    pub fn least(&mut self, mut waiting: Vec<Waiter>, budget: usize) -> Result<Least, Limit> {
        waiting.retain(|waiter| waiter.duty != Duty::None);
        // Most groups are met with nothing left to spend, and fall without the cost of a survey.
        if budget == 0 && self.needs_a_tile(&waiting)? {
            return Ok(Least::AtLeast(1));
        }
        let groups = groups::split(waiting, &mut self.draft, &mut self.surveyor)?;
        let mut groups: Vec<(usize, Group)> =
            groups.into_iter().map(|group| (self.bound(&group), group)).collect();
        let mut total = groups.iter().fold(0, |total, (bound, _)| sum(total, *bound));
        if total > budget {
            return Ok(Least::AtLeast(total));
        }

        // Each group but the last is solved with no more size than it needs, and stays filled, so
        // that the fills of the next one name the right nodes.
        let words = groups
            .iter()
            .map(|(_, group)| 4 * group.waiting.len() + group.survey.key.len() + 256)
            .sum::<usize>();
        self.held_words += words;
        if self.held_words > 4 * MOST_WORDS {
            return Err(Limit::Memory);
        }
        groups.sort_by_key(|(_, group)| group.survey.wanted);
        let (mut solved, mut undos, count) = (Vec::new(), Vec::new(), groups.len());
        for (index, (bound, group)) in groups.iter().enumerate() {
            let (others, is_last) = (total - bound, index + 1 == count);
            let explore = |search: &mut Self, budget| deeper(|| search.explore(group, budget));
            // Where a group's search is finite, deepening it too would only repeat work at every split.
            let first = if is_last || self.is_finite { budget - others } else { *bound };
            match self.deepen(first, budget - others, explore)? {
                Least::AtLeast(size) => total = sum(others, size),
                Least::Found(size, fills) => {
                    total = others + size;
                    if !is_last {
                        undos.extend(self.draft.replay(&fills));
                    }
                    solved.push(fills);
                    continue;
                }
            }
            break;
        }
        self.held_words -= words;
        undos.into_iter().rev().for_each(|undo| self.draft.undo(undo));
        if solved.len() < count {
            return Ok(Least::AtLeast(total));
        }
        let mut fills = solved.pop().unwrap_or_default();
        fills.extend(solved.into_iter().rev().flatten());
        Ok(Least::Found(total, fills))
    }

    /// Whether, in one of the first few holes, every head without leaves loses at once.
    fn needs_a_tile(&mut self, waiting: &[Waiter]) -> Result<bool, Limit> {
        for first in first_at_each_hole(waiting) {
            let mut heads = self.draft.heads(first).into_iter();
            loop {
                let Some(head) = heads.next().filter(|&head| self.draft.cost(head) == 0) else {
                    return Ok(true);
                };
                let undo = self.draft.fill((first.hole, head));
                let goes_on = self.draft.resume(waiting, first.hole)?.is_some();
                self.draft.undo(undo);
                if goes_on {
                    break;
                }
            }
        }
        Ok(false)
    }

    /// Each missing constant needs a tile of its own.
    fn bound(&self, group: &Group) -> usize {
        let known = self.bounds.get(&group.survey.key[..]).map_or(0, |&bound| bound as usize);
        match group.survey.missing {
            missing if missing & self.unusable != 0 => NEVER,
            missing => known.max((missing & self.with_leaves).count_ones() as usize),
        }
    }

    /// Tries each head in one hole of a group that cannot be split.
    fn explore(&mut self, group: &Group, mut budget: usize) -> Result<Least, Limit> {
        let choice = self.choose(group, budget)?;
        let floor = self.bound(group).max(choice.bound);
        let mut least = Least::AtLeast(if floor > budget { floor } else { NEVER });
        for head in if floor > budget { Vec::new() } else { choice.heads } {
            let cost = self.draft.cost(head);
            let rest = match budget.checked_sub(cost) {
                None => Least::AtLeast(0),
                Some(budget) => {
                    let undo = self.draft.fill((choice.hole, head));
                    let next = self.advance(group, choice.hole, head)?;
                    let rest =
                        next.map_or(Ok(Least::AtLeast(NEVER)), |next| self.least(next, budget))?;
                    self.draft.undo(undo);
                    rest
                }
            };
            match (rest, &mut least) {
                (Least::AtLeast(size), Least::AtLeast(so_far)) => {
                    *so_far = sum(cost, size).min(*so_far)
                }
                (Least::AtLeast(_), Least::Found(..)) => {}
                (Least::Found(size, mut fills), _) => {
                    fills.push((choice.hole, head));
                    least = Least::Found(cost + size, fills);
                    if cost + size <= floor {
                        break;
                    }
                    budget = cost + size - 1;
                }
            }
        }
        let (Least::AtLeast(size) | Least::Found(size, _)) = least;
        self.remember(group, size);
        Ok(least)
    }

    fn remember(&mut self, group: &Group, size: usize) {
        let key = &group.survey.key[..];
        if let Some(bound) = self.bounds.get_mut(key) {
            *bound = (*bound).max(size as u32);
        } else if size > 1 {
            if self.remembered_words > MOST_WORDS {
                (self.bounds, self.remembered_words) = Default::default();
            }
            self.remembered_words += key.len() + 12;
            self.bounds.insert(key.into(), size as u32);
        }
    }

    /// The hole with the fewest heads that no play refutes at once.
    fn choose(&mut self, group: &Group, budget: usize) -> Result<Choice, Limit> {
        let firsts = first_at_each_hole(&group.waiting);
        if let [only] = firsts[..] {
            return Ok(Choice { hole: only.hole, heads: self.draft.heads(only), bound: 0 });
        }
        let mut best = Choice { hole: NodeId::default(), heads: Vec::new(), bound: 0 };
        for first in firsts {
            let mut heads = Vec::new();
            for head in self.draft.heads(first) {
                // With no size to spend, it is enough to know that there is such a head.
                let undo = self.draft.fill((first.hole, head));
                if budget < self.draft.cost(head)
                    || self.advance(group, first.hole, head)?.is_some()
                {
                    heads.push(head);
                }
                self.draft.undo(undo);
            }
            best.bound =
                sum(best.bound, heads.first().map_or(NEVER, |&head| self.draft.cost(head)));
            if best.heads.is_empty() || heads.len() < best.heads.len() {
                (best.hole, best.heads) = (first.hole, heads);
            }
            if best.bound > budget {
                break;
            }
        }
        Ok(best)
    }

    /// Resumes the plays at a hole that now has `head`. `None` if that loses, or if T2 is sure to
    /// remove the tile, in which case no smallest solution has it.
    fn advance(
        &mut self,
        group: &Group,
        hole: NodeId,
        head: Label,
    ) -> Result<Option<Vec<Waiter>>, Limit> {
        let next = self.draft.resume(&group.waiting, hole)?;
        Ok(next.filter(|next| {
            !(self.passes_through(group, next, hole) && self.has_no_new_visits(group, hole, head))
        }))
    }

    /// Whether every play at `tile` has come, with the same right term, to one leaf that binds nothing.
    fn passes_through(&self, group: &Group, next: &[Waiter], tile: NodeId) -> bool {
        let (shape, record, mut exit) = (&self.draft.shape, &self.draft.record, None);
        let passes = |(before, after): (&Waiter, &Waiter)| {
            let leaf = after.hole.previous();
            let same = (before.equation, before.duty) == (after.equation, after.duty);
            same && match before.hole == tile {
                false => before.at == after.at,
                true => {
                    record[before.at].right == record[after.at].right
                        && (shape.parent(leaf), shape.arity(leaf)) == (Some(tile), 0)
                        && *exit.get_or_insert(leaf) == leaf
                }
            }
        };
        group.waiting.len() == next.len() && group.waiting.iter().zip(next).all(passes)
    }

    /// Whether later visits to a tile can only do what the present ones did: there will be none, or
    /// it is a top tile that every equation has visited (Proposition 6.22).
    fn has_no_new_visits(&self, group: &Group, tile: NodeId, head: Label) -> bool {
        let shape = &self.draft.shape;
        let is_top = matches!(head, Label::Var(y) if shape.variable(y).binder == shape.root());
        let mut equations = group.waiting.chunk_by(|a, b| a.equation == b.equation);
        !group.survey.reachable.contains(&tile)
            || is_top && equations.all(|plays| plays.iter().any(|waiter| waiter.hole == tile))
    }
}
