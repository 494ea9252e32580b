//! The smallest term that meets a goal, by deepening. The size for a few of an argument's rows is a
//! lower bound for all of them.

use std::rc::Rc;

use super::goals::GoalId;
use super::proposals::{Item, Pick, Proposal, Proposals, entry};
use super::terms::Slot;
use crate::base::{Index, Limit, deeper};
use crate::solve::draft::{Draft, NEVER};
use crate::solve::pace::Pace;
use crate::term::{Label, NodeId, VarId};

#[derive(Default)]
pub struct Best {
    /// No term that meets the goal is smaller.
    pub size: usize,
    /// The choices that give a term of that size, once they are found.
    pub item: Option<Item>,
    proposals: Option<Rc<[Rc<Proposal>]>>,
}

impl Best {
    pub fn of(proposal: Rc<Proposal>, at_least: usize) -> Best {
        Best { size: at_least, item: None, proposals: Some([proposal].into()) }
    }
}

#[derive(Default)]
pub struct Cheapest(Vec<Best>);

enum Attempt {
    Found(Item),
    AtLeast(usize),
}

/// Why a round ends early.
enum Break {
    Limit(Limit),
    /// Its share of the time is over. What it has learnt is kept.
    Pause,
}

impl From<Limit> for Break {
    fn from(limit: Limit) -> Break {
        Break::Limit(limit)
    }
}

struct Round<'a, 'b> {
    bests: &'a mut Vec<Best>,
    proposals: &'a mut Proposals<'b>,
    pace: &'a mut Pace,
    until: u64,
}

impl Cheapest {
    /// Raises the size of `start` until it has an item, or is out of reach, or the time is `until`.
    pub fn run(
        &mut self,
        start: &mut Best,
        proposals: &mut Proposals,
        until: u64,
        pace: &mut Pace,
    ) -> Result<(), Limit> {
        let mut round = Round { bests: &mut self.0, proposals, pace, until };
        while start.item.is_none() && start.size < NEVER {
            match round.attempt(start.proposals.as_deref().unwrap_or_default(), start.size) {
                Ok(Attempt::Found(item)) => start.item = Some(item),
                Ok(Attempt::AtLeast(size)) => start.size = size,
                Err(Break::Pause) => break,
                Err(Break::Limit(limit)) => return Err(limit),
            }
        }
        Ok(())
    }

    /// Fills the holes of a draft with the terms that an item for the equations leads to.
    pub fn build(
        &self,
        start: &Item,
        proposals: &mut Proposals,
        draft: &mut Draft,
    ) -> Result<(), Limit> {
        let holes = proposals.root.holes.iter().cloned().enumerate();
        let mut pending: Vec<(&Item, Slot, NodeId, Vec<VarId>)> =
            holes.map(|(slot, (hole, scope))| (start, Slot(slot), hole, scope)).collect();
        while let Some((above, slot, hole, scope)) = pending.pop() {
            draft.spend(100)?;
            let mut rows: Vec<_> = above.rows(slot).collect();
            rows.sort_unstable();
            // What no equation needs stays a hole, and becomes the dummy.
            let Some((goal, kept)) =
                proposals.goals.reduced(above.proposal.slots[slot.0], &rows, &mut proposals.terms)
            else {
                continue;
            };
            let Some(item) = self.0.get(goal.index()).and_then(|best| best.item.as_ref()) else {
                continue;
            };
            let scope: Vec<_> = kept.into_iter().map(|column| scope[column]).collect();
            let head = match item.proposal.pick {
                Pick::Column(column) => Label::Var(scope[column]),
                Pick::Constant(constant) => Label::Const(constant),
                Pick::Start => continue,
            };
            draft.fill((hole, head));
            for (index, &lambda) in draft.shape.successors(hole).iter().enumerate() {
                let inner = scope.iter().copied().chain(draft.shape.binders(lambda)).collect();
                pending.push((item, Slot(index), lambda.next(), inner));
            }
        }
        Ok(())
    }
}

impl Round<'_, '_> {
    /// The least size of a goal, or a lower bound that is above `budget`.
    fn least(&mut self, goal: GoalId, budget: usize) -> Result<usize, Break> {
        loop {
            let Best { size, item, proposals } = entry(self.bests, goal);
            let size = *size;
            if item.is_some() || size > budget {
                return Ok(size);
            }
            let proposals = match proposals {
                Some(proposals) => proposals.clone(),
                None => {
                    let hopeful = self
                        .proposals
                        .of(goal, self.pace)?
                        .into_iter()
                        .filter(|proposal| proposal.loses.is_none());
                    proposals.insert(hopeful.collect()).clone()
                }
            };
            match deeper(|| self.attempt(&proposals, size))? {
                Attempt::Found(item) => {
                    self.bests[goal.index()] = Best { size, item: Some(item), proposals: None }
                }
                Attempt::AtLeast(size) => self.bests[goal.index()].size = size,
            }
        }
    }

    /// Looks for choices of this size, given that there are none of a smaller.
    fn attempt(&mut self, proposals: &[Rc<Proposal>], size: usize) -> Result<Attempt, Break> {
        let mut least = NEVER;
        for proposal in proposals {
            let own = usize::from(proposal.goal.is_some() && !proposal.slots.is_empty());
            // Each item comes with a lower bound for each argument.
            let mut pending =
                vec![(Item::start(proposal.clone()), Rc::from(vec![0; proposal.slots.len()]))];
            while let Some((item, bounds)) = pending.pop() {
                self.proposals.account(500 * self.bests.len(), self.pace)?;
                if self.pace.work() > self.until {
                    return Err(Break::Pause);
                }
                let bounds = self.raised(&item, bounds, size.saturating_sub(own))?;
                match own + bounds.iter().sum::<usize>() {
                    total if total > size => least = least.min(total),
                    _ if item.is_complete() => return Ok(Attempt::Found(item)),
                    _ => {
                        let options = self.proposals.options(&item, self.pace)?.into_iter().rev();
                        pending.extend(options.map(|option| (option, bounds.clone())));
                    }
                }
            }
        }
        Ok(Attempt::AtLeast(least))
    }

    /// The bounds of the arguments after an item's last choice, as far as they fit the budget.
    fn raised(
        &mut self,
        item: &Item,
        mut bounds: Rc<[usize]>,
        budget: usize,
    ) -> Result<Rc<[usize]>, Break> {
        let Some((slot, needs)) = item.needs(usize::MAX) else { return Ok(bounds) };
        let budget = budget.saturating_sub(bounds.iter().sum::<usize>() - bounds[slot.0]);
        for rows in needs {
            self.pace.spend(8)?;
            let Some(goal) = self.proposals.goal(item, slot, &rows) else { continue };
            let size = self.least(goal, budget)?;
            if size > bounds[slot.0] {
                Rc::make_mut(&mut bounds)[slot.0] = size;
            }
            if size > budget {
                break;
            }
        }
        Ok(bounds)
    }
}
