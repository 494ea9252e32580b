//! Breakpoints, and continuing to them.

use super::action::Way;
use super::app::App;
use super::session::Place;
use crate::base::{IdVec, Index};
use crate::game::{Play, PosId, Rule, State};
use crate::report::{self, Line, text};
use crate::term::{Name, NodeId, Tree};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Breakpoint {
    Node(NodeId),
    Rule(Rule),
    /// A move gives θ or ξ an entry for a variable of this name.
    Binding(Name),
}

impl Breakpoint {
    pub fn outlives_candidate(&self) -> bool {
        !matches!(self, Breakpoint::Node(_))
    }

    fn text(&self) -> Line {
        match self {
            Breakpoint::Node(node) => report::node(*node),
            Breakpoint::Rule(rule) => rule.to_string().into(),
            Breakpoint::Binding(name) => text!["binding ", &**name],
        }
    }
}

/// The lambdas of a tree that bind a variable with a breakpoint.
fn binders(tree: &Tree, breakpoints: &[Breakpoint]) -> IdVec<NodeId, bool> {
    let mut binders = IdVec::filled(false, tree.len());
    for variable in tree.variables() {
        let is_named =
            |b: &Breakpoint| matches!(b, Breakpoint::Binding(name) if name == tree.name(variable));
        binders[tree.variable(variable).binder] |= breakpoints.iter().any(is_named);
    }
    binders
}

impl App {
    pub fn toggle_breakpoint(&mut self, breakpoint: Option<Breakpoint>) {
        let breakpoint = breakpoint.unwrap_or(Breakpoint::Node(self.selected));
        if self.breakpoints.extract_if(.., |other| *other == breakpoint).count() == 0 {
            self.breakpoints.push(breakpoint);
        }
        match self.breakpoints.is_empty() {
            true => self.tell("No breakpoints."),
            false => self.tell(text![
                "Breakpoints: ",
                Line::join(self.breakpoints.iter().map(Breakpoint::text), ", ")
            ]),
        }
    }

    pub fn next_breakpoint(&mut self, way: Way) {
        let (play, breakpoints) = (self.session.play(), self.breakpoints.clone());
        let (in_term, in_left) = (
            binders(&play.candidate.tree, &breakpoints),
            binders(&play.sides().left, &breakpoints),
        );
        let stops = move |play: &Play, j: PosId| {
            let binds = match play[j.previous()].state() {
                State::Value(lambda) => in_left[lambda],
                _ => in_term[play[j.previous()].node],
            };
            let is_here = |breakpoint: &Breakpoint| match breakpoint {
                Breakpoint::Node(node) => play[j].node == *node,
                Breakpoint::Rule(rule) => play[j].rule() == Some(*rule),
                Breakpoint::Binding(_) => binds && j.index() > 0,
            };
            breakpoints.iter().any(is_here)
        };
        self.find(way, stops, move |app, found| {
            app.jump(found.unwrap_or(PosId::new(if way == Way::Forward { Place::END } else { 0 })));
            app.tell(if found.is_some() {
                "Stopped at a breakpoint."
            } else {
                "No breakpoint on the way; b or :break sets one."
            });
        });
    }
}
