//! When summaries are tried on a play that goes on and on, and with how many steps.

use std::collections::BTreeSet;

use super::{Board, Summaries};
use crate::base::{MAX_LIVE, Meter};
use crate::term::{Shape, Types};

#[derive(Clone, Copy)]
pub struct Round {
    pub steps: u64,
    pub is_last: bool,
}

/// A round is due each time the moves have grown fourfold, and has half as many steps. It shares them
/// among the orders, since none is best on every problem: the summary of an iterated function is small,
/// but that of the numeral which iterates it is not.
pub struct Rounds<'a> {
    board: Board<'a>,
    types: &'a Types,
    /// The moves after which the next round is due, if there is a next.
    due: Option<u64>,
    /// The game is sure to make at least so many moves on the way to the goal.
    pub passed: u64,
    enough: u64,
}

impl<'a> Rounds<'a> {
    /// Once more than `enough` moves are passed, no work is spent just on passing more.
    pub fn new(board: Board<'a>, types: &'a Types, enough: u64) -> Self {
        Rounds { board, types, due: Some(board.ordinary_moves()), passed: 0, enough }
    }

    /// The next round, if one is due after so many moves.
    pub fn due(&self, moves: u64) -> Option<Round> {
        // Summaries keep all that they make, so more steps would take too much memory.
        let most = ((1 << 21) + 16 * self.board.size()).min(MAX_LIVE as u64);
        let due = self.due.filter(|&due| due <= moves)?;
        Some(Round { steps: most.min(due / 2), is_last: most <= due / 2 })
    }

    pub fn are_over(&self) -> bool {
        self.due.is_none()
    }

    /// Tries each order, until `goal` is reached with one. In the last round, the order that passed most
    /// moves then has a longer go. The steps are not taken from the meter.
    pub fn attempt<T>(
        &mut self,
        meter: &Meter,
        mut goal: impl FnMut(&mut Summaries, &mut Meter) -> Option<T>,
    ) -> Option<T> {
        let (Round { steps, is_last }, orders) = (self.due(u64::MAX)?, self.orders());
        self.due = self.due.filter(|_| !is_last).map(|due| 4 * due);
        let mut attempt = |order, steps| {
            let mut summaries = Summaries::new(self.board, self.types, order);
            let reached = goal(&mut summaries, &mut meter.share(steps).meter());
            self.passed = self.passed.max(summaries.passed());
            reached.ok_or(summaries.passed())
        };
        let mut best = None;
        for &order in &orders {
            match attempt(order, steps / orders.len() as u64) {
                Ok(reached) => return Some(reached),
                Err(passed) => best = best.max(Some((passed, order))),
            }
        }
        let (_, order) = best.filter(|&(passed, _)| is_last && passed <= self.enough)?;
        attempt(order, (2 * steps).min(MAX_LIVE as u64)).ok()
    }

    /// Of the functions that play binds.
    fn orders(&self) -> BTreeSet<u32> {
        let of = |tree: &'a Shape| tree.variables().map(|v| self.types.order(tree.variable(v).ty));
        of(self.board.term).chain(of(self.board.left)).filter(|&order| order > 1).collect()
    }
}
