//! Breakpoints, and the positions that they stop at.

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
    /// The right term changes.
    Right,
}

impl Breakpoint {
    fn text(&self) -> Line {
        match self {
            Breakpoint::Node(node) => report::node(*node),
            Breakpoint::Rule(rule) => rule.to_string().into(),
            Breakpoint::Binding(name) => text!["binding ", &**name],
            Breakpoint::Right => "a change of the right term".into(),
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

#[derive(Clone, Default)]
pub struct Breakpoints(Vec<Breakpoint>);

impl Breakpoints {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, breakpoint: &Breakpoint) -> bool {
        self.0.contains(breakpoint)
    }

    pub fn toggle(&mut self, breakpoint: Breakpoint) {
        if self.0.extract_if(.., |other| *other == breakpoint).count() == 0 {
            self.0.push(breakpoint);
        }
    }

    /// A node means nothing in another candidate.
    pub fn forget_nodes(&mut self) {
        self.0.retain(|breakpoint| !matches!(breakpoint, Breakpoint::Node(_)));
    }

    pub fn text(&self) -> Line {
        match self.is_empty() {
            true => "No breakpoints.".into(),
            false => text!["Breakpoints: ", Line::join(self.0.iter().map(Breakpoint::text), ", ")],
        }
    }

    /// Whether one of them stops at a position of this play.
    pub fn stops(&self, play: &Play) -> impl Fn(PosId) -> bool {
        let [in_term, in_left] =
            [&*play.candidate.tree, &play.sides().left].map(|tree| binders(tree, &self.0));
        move |j| {
            let binds = match play[j.previous()].state() {
                State::Value(lambda) => in_left[lambda],
                _ => in_term[play[j.previous()].node],
            };
            self.0.iter().any(|breakpoint| match breakpoint {
                Breakpoint::Node(node) => play[j].node == *node,
                Breakpoint::Rule(rule) => play[j].rule() == Some(*rule),
                Breakpoint::Binding(_) => binds && j.index() > 0,
                Breakpoint::Right => play[j].right != play[j.previous()].right,
            })
        }
    }
}
