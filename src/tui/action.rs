//! All that a user can ask of the debugger, by a key, a click or a command.

use std::path::PathBuf;

use super::app::Pane;
use super::breakpoints::Breakpoint;
use crate::game::PosId;
use crate::problem::EquationId;
use crate::samples::Sample;
use crate::term::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Forward,
    Back,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    Trace,
    Partition,
    Tiles,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// One move.
    Step(Way),
    /// To the last or the first position, or row of a view.
    End(Way),
    /// To the start of the next or the previous stage.
    Stage(Way),
    /// To the next or the previous change of the right term.
    Change(Way),
    /// To the next or the previous visit to the selected node.
    Visit(Way),
    /// To the next or the previous breakpoint.
    Continue(Way),
    Equation(Way),
    Candidate(Way),
    /// Take this branch, counted from 0, at the next fork.
    Branch(usize),
    Parent,
    /// To the position that made the selected table entry.
    Maker,
    /// Back from a jump.
    Return,
    /// Back to the candidate before an edit.
    Undo,
    /// To where the candidate fails.
    Failure,
    GoTo(PosId),
    GoToStage(usize),
    GoToEquation(EquationId),
    SelectNode(NodeId),
    /// Set or clear a breakpoint; without one, on the selected node.
    Break(Option<Breakpoint>),
    ClearBreakpoints,

    NextPane(Way),
    Focus(Pane),
    /// Move the selection by so many rows.
    Move(isize),
    Page(Way),
    /// Select a row of the view or of the focused table.
    Select(usize),
    /// Open or go to the selected item.
    Enter,
    Zoom,
    Close,

    Help,
    Samples,
    Partition,
    BranchPartition,
    Plays,
    Tile,
    TileTree,
    Diagnosis,
    /// Try the selected or the first repair.
    Repair,
    /// Pick a head for the hole that play waits at.
    Hole,
    Shrink {
        unfold: bool,
    },
    Solve,

    Prompt,
    /// Play the candidate with this name or text.
    Try(String),
    /// Add the current candidate to the file.
    Write(Option<String>),
    Export(Export, Option<PathBuf>),
    Share,
    Reload,
    OpenSample(&'static Sample),

    /// Cancel the work in hand, or else quit.
    Interrupt,
    Suspend,
    Redraw,
    Quit,
}
