//! All that the session can be told to do.

use std::path::PathBuf;

use super::breakpoints::Breakpoint;
use super::export::Export;
use super::motion::{Motion, Reach, Way};
use super::place::Place;
use crate::samples::Sample;
use crate::term::NodeId;

#[derive(Clone, PartialEq)]
pub enum Command {
    Step(Way),
    /// So many positions on, as the arrows do in a list. This is no jump to return from.
    Slide(isize),
    Jump(Motion),
    /// To the next or the previous visit to a node.
    Visit(NodeId, Way),
    /// To the next visit to a node, or else the first.
    Seek(NodeId),
    /// To the next or the previous breakpoint.
    Continue(Way),
    /// Take this branch, counted from 0, at the next fork.
    Branch(usize),
    /// Choose the next or the previous branch of the fork that play is at, without taking it.
    Aim(Way),
    /// To the end of a play on a tile.
    Leave(Reach),
    /// To the position that this one repeats, or back.
    Twin,
    Equation(Way),
    Candidate(Way),
    /// Jump to a place, which may be of another candidate.
    Show(Place),
    /// To where the candidate fails.
    Failure,
    /// Back from a jump.
    Return,
    /// Back to the candidate before an edit.
    Undo,
    Redo,
    /// Work out why the candidate fails, even if that takes long.
    Diagnose,
    Toggle(Breakpoint),
    ClearBreakpoints,
    /// Work out the partition and the other plays, if they were cancelled or put off.
    Complete,

    /// Play the candidate with this name or text.
    Try(String),
    /// Add the current candidate to the file.
    Write(Option<String>),
    Export(Export, Option<PathBuf>),
    Reload,
    Sample(&'static Sample),
}
