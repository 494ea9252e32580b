//! What a pane is.

use ratatui::layout::Rect;

use crate::game::Closure;
use crate::report::Line;
use crate::tui::action::{Action, Offer};
use crate::tui::canvas::Canvas;
use crate::tui::session::Session;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    Elsewhere,
    Here,
    /// It has the whole window.
    Zoomed,
}

impl Focus {
    pub fn is_here(self) -> bool {
        self != Focus::Elsewhere
    }
}

pub trait Pane {
    fn draw(&mut self, session: &Session, canvas: &mut Canvas, area: Rect, focus: Focus);

    /// Returns what is left for others to do: the same action if it is not for this pane.
    fn act(&mut self, action: Action, session: &Session) -> Option<Action>;

    /// The cursor was put at a position.
    fn follow(&mut self, _: &Session) {}

    /// What `:print` is about while it has the focus, unless that is the current subterm.
    fn subject(&self, _: &Session) -> Option<(Line, Closure)> {
        None
    }

    /// Its own keys that apply while it has the focus.
    fn offers(&self, _: &Session) -> Vec<Offer> {
        Vec::new()
    }
}

pub fn digits(number: usize) -> usize {
    number.to_string().len()
}
