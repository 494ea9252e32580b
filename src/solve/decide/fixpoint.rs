//! The least fixed point: a goal is met only if some proposal meets it, by goals that were met before.
//! An item waits for the first goal that it needs and that is not met. When no item can go on, the
//! goals that are left have no solution.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::goals::{GoalId, Wants};
use super::proposals::{Item, Proposal, Proposals, entry};
use super::terms::Slot;
use crate::base::{Index, Limit};
use crate::problem::EquationId;
use crate::solve::pace::Pace;

#[derive(Default)]
enum GoalStatus {
    #[default]
    Unseen,
    /// With the items that wait for it, each with how many of its needs are met.
    Open(Vec<(Item, usize)>),
    /// It is not looked into while this goal, which has all its variables and more, is open.
    Behind(GoalId),
    Met,
}

#[derive(Default)]
pub struct Fixpoint {
    standings: Vec<GoalStatus>,
    /// The goals that have been looked into, by what they want.
    alike: FxHashMap<Wants, Vec<GoalId>>,
    agenda: Vec<(Item, usize)>,
    waiting: usize,
    /// The equations in which a way for the candidate has come to nothing.
    dead_ends: BTreeSet<EquationId>,
    is_met: bool,
}

impl Fixpoint {
    /// Turns to other equations. What is known to be met stays so.
    pub fn restart(&mut self, start: Rc<Proposal>) {
        let open =
            self.standings.iter_mut().filter(|standing| !matches!(standing, GoalStatus::Met));
        open.for_each(|standing| *standing = GoalStatus::Unseen);
        let is_met = |goal: &GoalId| matches!(self.standings[goal.index()], GoalStatus::Met);
        self.alike.values_mut().for_each(|goals| goals.retain(is_met));
        self.dead_ends.clear();
        (self.agenda, self.waiting, self.is_met) = (vec![(Item::start(start), 0)], 0, false);
    }

    /// Whether the equations are met, or `None` if that is not known by the time `until`.
    pub fn run(
        &mut self,
        proposals: &mut Proposals,
        until: u64,
        pace: &mut Pace,
    ) -> Result<Option<bool>, Limit> {
        while !self.is_met && pace.work() < until {
            let Some((item, met)) = self.agenda.pop() else { return Ok(Some(false)) };
            proposals.account(
                110 * (self.waiting + self.agenda.len()) + 400 * self.standings.len(),
                pace,
            )?;
            if item
                .proposal
                .goal
                .is_none_or(|goal| !matches!(self.standings[goal.index()], GoalStatus::Met))
            {
                self.advance(item, met, proposals, pace)?;
            }
        }
        Ok(self.is_met.then_some(true))
    }

    fn advance(
        &mut self,
        item: Item,
        met: usize,
        proposals: &mut Proposals,
        pace: &mut Pace,
    ) -> Result<(), Limit> {
        if let Some((slot, needs)) = item.needs(proposals.precision.rows) {
            for (index, rows) in needs.enumerate().skip(met) {
                pace.spend(8)?;
                let Some(goal) = proposals.goal(&item, slot, &rows) else { continue };
                let Some(open) = self.obstacle(goal, proposals, pace)? else { continue };
                if let GoalStatus::Open(waiting) = &mut self.standings[open.index()] {
                    waiting.push((item, index));
                }
                self.waiting += 1;
                return Ok(());
            }
        }
        match item.proposal.goal {
            goal if !item.is_complete() => {
                let options = proposals.options(&item, pace)?;
                if options.is_empty() && goal.is_none() {
                    self.dead_ends.extend(proposals.equation(&item));
                }
                self.agenda.extend(options.into_iter().rev().map(|item| (item, 0)));
            }
            None => self.is_met = true,
            Some(goal) => {
                if let GoalStatus::Open(waiting) =
                    std::mem::replace(&mut self.standings[goal.index()], GoalStatus::Met)
                {
                    self.waiting -= waiting.len();
                    self.agenda.extend(waiting.into_iter().rev());
                }
            }
        }
        Ok(())
    }

    /// The open goal that must be met before this one can be, unless this one is met.
    fn obstacle(
        &mut self,
        goal: GoalId,
        proposals: &mut Proposals,
        pace: &mut Pace,
    ) -> Result<Option<GoalId>, Limit> {
        entry(&mut self.standings, goal);
        let is_open = |goal: GoalId| matches!(self.standings[goal.index()], GoalStatus::Open(_));
        match self.standings[goal.index()] {
            GoalStatus::Met => return Ok(None),
            GoalStatus::Open(_) => return Ok(Some(goal)),
            GoalStatus::Behind(richer) if is_open(richer) => return Ok(Some(richer)),
            GoalStatus::Behind(_) | GoalStatus::Unseen => {}
        }
        let alike = self.alike.entry(proposals.goals.wants(goal)).or_default();
        let settles = |&&other: &&GoalId| match is_open(other) {
            true => proposals.goals.covers(other, goal, &mut proposals.terms),
            false => proposals.goals.covers(goal, other, &mut proposals.terms),
        };
        let (standing, obstacle) = match alike.iter().rev().find(settles) {
            Some(&richer) if is_open(richer) => (GoalStatus::Behind(richer), Some(richer)),
            Some(_) => (GoalStatus::Met, None),
            None => {
                alike.push(goal);
                let hopeful = proposals
                    .of(goal, pace)?
                    .into_iter()
                    .filter(|proposal| proposal.loses.is_none());
                self.agenda.extend(hopeful.rev().map(|proposal| (Item::start(proposal), 0)));
                (GoalStatus::Open(Vec::new()), Some(goal))
            }
        };
        self.standings[goal.index()] = standing;
        Ok(obstacle)
    }

    /// The equations that stand in the way, once it is known that they are not met.
    pub fn conflict(&self, proposals: &Proposals) -> Vec<EquationId> {
        let goals =
            self.blocked().filter(|(proposal, ..)| proposal.goal.is_none()).map(|(.., goal)| goal);
        let rows = goals.flat_map(|goal| proposals.goals.goals[goal].rows.iter());
        let blocked: BTreeSet<_> = rows.map(|&row| proposals.goals.rows[row].equation).collect();
        blocked.union(&self.dead_ends).copied().collect()
    }

    /// Each proposal that waits, with the argument and the goal that it waits for.
    pub fn blocked(&self) -> impl Iterator<Item = (&Proposal, Slot, GoalId)> {
        let waiting = self.standings.iter().enumerate().flat_map(|(goal, standing)| {
            let items = if let GoalStatus::Open(items) = standing { &items[..] } else { &[] };
            items.iter().map(move |(item, _)| (item, GoalId::new(goal)))
        });
        waiting.filter_map(|(item, goal)| Some((&*item.proposal, item.chosen.as_ref()?.slot, goal)))
    }
}
