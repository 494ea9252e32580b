//! What a key, a command or a click asks for, and what a pane or a view answers with.

use super::session::{Command, Motion, Way, refusal};
use crate::report::Line;
use crate::term::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PaneId {
    Term,
    Theta,
    Xi,
    Play,
    Arguments,
    Move,
}

/// What only the runtime can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    Copy(String),
    Watch,
    Redraw,
    Suspend,
    Quit,
}

#[derive(Clone, PartialEq)]
pub enum Action {
    // For the open view, or else the focused pane.
    /// Move the selection by so many rows.
    Move(isize),
    Page(Way),
    /// Select a row; if it is selected already, open it.
    Select(usize),
    Enter,
    /// To the position that made the selected table entry.
    Maker,

    // For the term pane, which has the selected node.
    SelectNode(NodeId),
    Visit(Way),
    Break,

    // For the layout.
    NextPane(Way),
    Focus(PaneId),
    /// To the pane of the arguments, or back.
    Arguments,
    Zoom,
    Close,

    // For the app.
    Do(Command),
    /// The view with this name, and what was typed after that.
    Open(&'static str, String),
    /// Open the prompt with this text in it.
    Prompt(String),
    Tell(Line),
    /// Cancel the work in hand, or else quit.
    Interrupt,
    Cause(Effect),
}

impl Action {
    pub const fn open(view: &'static str) -> Action {
        Action::Open(view, String::new())
    }

    pub const fn jump(motion: Motion) -> Action {
        Action::Do(Command::Jump(motion))
    }

    pub const fn step(way: Way) -> Action {
        Action::Do(Command::Step(way))
    }

    pub fn tell(notice: impl Into<Line>) -> Action {
        Action::Tell(notice.into())
    }

    pub fn refuse(why: impl Into<Line>) -> Action {
        Action::Tell(refusal(why))
    }
}

/// What the footer shows: the keys of these actions, and a word for them.
pub type Offer = (Vec<Action>, &'static str);

/// `index` moved by `rows`, but kept among `count` things.
pub fn moved(index: usize, rows: isize, count: usize) -> usize {
    index.saturating_add_signed(rows).min(count.saturating_sub(1))
}
