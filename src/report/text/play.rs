//! The states and tables of a play, in the paper's notation.

use super::line::{Ink, Line, count, text};
use super::paper;
use super::terms::Printer;
use crate::base::Index;
use crate::base::heap::Link;
use crate::game::{Atom, Ending, LeftTerm, Play, PosId, State, XiEntry};
use crate::problem::{Form, Relation};
use crate::term::{Label, NodeId, Spelling};

impl Play {
    pub fn atom(&self, atom: Atom) -> Line {
        self.problem().atom(self.sides(), atom)
    }

    pub fn left_printer(&self) -> Printer<'_> {
        Printer::new(self.problem(), &self.sides().left)
    }

    /// A left term as it is played, with the forbidden constants that C3 has put in.
    pub fn played_term(
        &self,
        (term, xi): (LeftTerm, Link),
        spelling: Spelling,
        width: usize,
    ) -> Line {
        let top = match term {
            LeftTerm::Term(top) => top,
            LeftTerm::Forbidden(constant) => return self.atom(Atom::Forbidden(constant)),
        };
        let depth = self.sides().left.depth_above(top);
        let replaced = |z| match self.board().look_up_xi(
            &self.record,
            xi,
            depth,
            self.sides().left.variable(z).address,
        ) {
            XiEntry::Constant(constant) => Some(self.atom(constant)),
            XiEntry::Subtree { .. } => None,
        };
        self.left_printer().spelling(spelling).replacing(replaced).term(top, width)
    }

    /// The same, but the encoding's `λX1 … Xn. v` is the user's own `v`.
    pub fn left_term(&self, (term, xi): (LeftTerm, Link), width: usize) -> Line {
        let own = self.problem().written_left();
        match term {
            LeftTerm::Term(top) if top < own => self.left_printer().term(own, width),
            _ => self.played_term((term, xi), Spelling::Long, width),
        }
    }

    /// The node of t that a free variable at the head of a left term stands for.
    pub fn leads_to(&self, (term, xi): (LeftTerm, Link)) -> Option<NodeId> {
        let (LeftTerm::Term(top), left) = (term, &self.sides().left) else { return None };
        let Label::Var(z) = left.label(if left.is_lambda(top) { top.next() } else { top }) else {
            return None;
        };
        let z = Some(left.variable(z)).filter(|z| z.binder < top)?;
        match self.board().look_up_xi(&self.record, xi, left.depth_above(top), z.address) {
            XiEntry::Subtree { node, .. } => Some(node),
            XiEntry::Constant(_) => None,
        }
    }

    pub fn right_term(&self, lambda: NodeId, width: usize) -> Line {
        self.problem().right_term(self.sides(), lambda, width)
    }

    /// The state at `m`, with `left` to write a left term in a given width.
    pub fn state_with(
        &self,
        m: PosId,
        width: usize,
        left: impl Fn((LeftTerm, Link), usize) -> Line,
    ) -> Line {
        let (board, room) = (self.board(), width.saturating_sub(7));
        let wanted = self.right_term(self[m].right, room);
        let room = (room / 2).max(room.saturating_sub(wanted.width())).max(1);
        let terms =
            Line::list(board.left_terms(&self.record, m).map(|term| left(term, room)), ", ", room);
        let terms = match self[m].state() {
            State::Exists => return Ink::Strong.on("q[∃]"),
            State::Forall => return Ink::Strong.on("q[∀]"),
            State::Empty => "-".into(),
            State::Arguments(_) | State::ForbiddenArguments => text!["(", terms, ")"],
            State::Value(_) | State::Body(_) | State::Forbidden(_) => terms,
        };
        let wanted = wanted.clip(width.saturating_sub(terms.width() + 5).max(1));
        text!["q[", terms, ", ", wanted, "]"]
    }

    pub fn state_text(&self, m: PosId, width: usize) -> Line {
        self.state_with(m, width, |term, width| self.left_term(term, width))
    }

    /// The newest frame of a θ that the user is shown. The encoding's z is not.
    pub fn theta_frame(&self, theta: Link) -> Option<PosId> {
        theta
            .frame()
            .filter(|&frame| self.problem().form == Form::Interpolation || frame != PosId::new(0))
    }

    /// A table is called after the first position that has it.
    pub fn theta_name(&self, theta: Link) -> Line {
        text![
            "θ".to_string() + &self.theta_frame(theta).map_or(1, |m| m.next().number()).to_string()
        ]
    }

    pub fn xi_name(&self, xi: Link) -> Line {
        let newest = self.board().xi(&self.record, xi).next();
        text![format!("ξ{}", newest.map_or(1, |entry| entry.position.next().number()))]
    }

    /// A warning, if the play is known to have no use for some of the `given` choices.
    pub fn surplus_choices(&self, given: usize) -> Option<String> {
        let right = &self.sides().right;
        let can_fork = || {
            right
                .subtree(self[self.last()].right)
                .any(|node| !right.is_lambda(node) && right.arity(node) > 1)
        };
        (given > self.forks.len() && (self.ending.is_some() || !can_fork())).then(|| {
            format!(
                "--choices gives {}, but the play has use for only {}",
                count(given, "pick"),
                self.forks.len()
            )
        })
    }

    /// The file, the candidate, the equation and the choices.
    pub fn title(&self) -> Line {
        let file = self.problem().sources.names().next().unwrap_or_default();
        let choices = Some(self.choices()).filter(|choices| !choices.is_empty());
        text![
            Ink::Strong.on(file),
            format!(
                " · {} · {}",
                self.candidate.label(),
                self.problem().equation_name(self.equation)
            ),
            choices
                .map(|choices| Line::from(format!(" · choices {}", paper::choices(&choices)))
                    .clip(60)),
        ]
    }
}

impl Ending {
    /// In two words, coloured by whether that is what the (dis)equation needs.
    pub fn judged(self, relation: Relation) -> Line {
        match (self, relation) {
            (Ending::Hole(_), _) => Ink::Open.on("? at a hole"),
            (Ending::Exists, Relation::Equal) => Ink::Good.on("∃ she loses"),
            (Ending::Exists, Relation::Unequal) => "∃ she loses".into(),
            (Ending::Forall, Relation::Equal) => Ink::Bad.on("∀ she wins"),
            (Ending::Forall, Relation::Unequal) => Ink::Good.on("∀ she wins"),
        }
    }

    pub fn text(self) -> Line {
        match self {
            Ending::Exists => "∃ the refuter loses".into(),
            Ending::Forall => "∀ the refuter wins".into(),
            Ending::Hole(hole) => text!["play waits at the hole ", paper::node(hole)],
        }
    }
}
