//! The places that were jumped from. An edit is a jump to another candidate, so undo is here too.

use std::collections::VecDeque;

use super::place::Place;
use crate::problem::Candidate;

/// So many jumps can be returned from.
const LONGEST: usize = 1000;

#[derive(Default)]
pub struct Trail {
    /// The latest last.
    places: VecDeque<Place>,
    /// Where each undo was made, the latest last.
    undone: Vec<Place>,
}

impl Trail {
    pub fn leave(&mut self, place: Place) {
        if self.places.len() == LONGEST {
            self.places.pop_front();
        }
        self.places.push_back(place);
    }

    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    pub fn back(&mut self) -> Option<Place> {
        self.places.pop_back()
    }

    pub fn can_undo(&self, current: &Candidate) -> bool {
        self.places.iter().any(|place| !place.is_of(current))
    }

    /// Back to the latest place of another candidate.
    pub fn undo(&mut self, current: &Place) -> Option<Place> {
        let index = self.places.iter().rposition(|place| !place.is_of(&current.candidate))?;
        self.undone.push(current.clone());
        self.places.drain(index..).next()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn redo(&mut self, current: Place) -> Option<Place> {
        let place = self.undone.pop()?;
        self.leave(current);
        Some(place)
    }

    /// A new edit takes the place of those that were undone.
    pub fn forget_undone(&mut self) {
        self.undone.clear();
    }
}
