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
        self.places.drain(index..).next()
    }
}
