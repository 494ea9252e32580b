//! A position as a λ-term. The work is bounded by the width, however large the term is.

use std::cell::Cell;

use super::line::{Ink, Line, text};
use super::terms::{Printer, superscript};
use crate::base::{Index, deeper};
use crate::game::{Atom, Closure, Play, PosId, Side};
use crate::term::{Fixity, Label, NodeId, Speller, Spelling};

/// So many entries are looked up for one line. A chain of variables shows nothing, but takes time.
const LOOK_UPS: u32 = 20_000;
/// So much of the matched part is looked at, from the inside.
const MATCHED: usize = 10_000;

/// As a function or an argument.
fn bracketed(term: Line) -> Line {
    if term.0.iter().any(|part| part.text.contains(' ')) { text!["(", term, ")"] } else { term }
}

fn dots(is_left_out: bool) -> Option<Line> {
    is_left_out.then(|| Ink::Dim.on("…"))
}

impl Play {
    /// A closure with its table substituted, and nothing reduced.
    fn substituted(&self, mut closure: Closure, width: usize, fuel: &Cell<u32>) -> Line {
        loop {
            let within = match closure {
                _ if fuel.replace(fuel.get().saturating_sub(1)) == 0 || width == 0 => {
                    return Ink::Dim.on("…");
                }
                Closure::Atom(atom) => return self.atom(atom),
                Closure::Subterm(within) => within,
            };
            let value = move |variable| self.board().value_of(&self.record, within, variable);
            let tree =
                if within.side == Side::Term { &*self.candidate.tree } else { &self.sides().left };
            let head = if tree.is_lambda(within.top) { within.top.next() } else { within.top };
            if let (Label::Var(variable), 0, 0) =
                (tree.label(head), tree.arity(head), tree.arity(within.top))
                && let Some(next) = value(variable)
            {
                closure = next;
                continue;
            }
            let substitute = |variable, node: NodeId, room| {
                let term = deeper(|| Some(self.substituted(value(variable)?, room, fuel)))?;
                let stands_alone = tree.arity(node) == 0 && tree.binds(node.previous());
                Some(if stands_alone { term } else { bracketed(term) })
            };
            return Printer::new(self.problem(), tree)
                .substituting(substitute)
                .term(within.top, width);
        }
    }

    /// The term that position `j` compares with its right term.
    pub fn current_term(&self, j: PosId, width: usize) -> Line {
        // The encoding of a general problem is not the user's, and its first step only undoes it.
        if j.index() < 2 && !self.candidate.is_own(self[j].node) {
            return self.left_printer().term(self.problem().written_left(), width);
        }
        let (board, fuel) = (self.board(), Cell::new(LOOK_UPS));
        let (function, arguments) = board.meaning(&self.record, j);
        let (mut line, mut arguments) =
            (self.substituted(function, width, &fuel), arguments.peekable());
        if arguments.peek().is_some() {
            line = bracketed(line);
        }
        while let Some(room) = width.checked_sub(line.width())
            && let Some(argument) = arguments.next()
        {
            line = text![line, " ", bracketed(self.substituted(argument, room, &fuel))];
        }
        line.clip(width)
    }

    /// That term within the heads that are matched so far. Other branches are left out.
    pub fn meaning(&self, j: PosId, width: usize) -> Line {
        let right = &self.sides().right;
        let (mut before, mut after) = (Line::default(), Line::default());
        let mut lambdas = right
            .ancestors(self[j].right)
            .step_by(2)
            .take(MATCHED)
            .filter(|&lambda| lambda != right.root())
            .peekable();
        let is_link = |lambda: NodeId| !right.binds(lambda) && !right.is_branch(lambda);
        let above = |lambda: NodeId| right.label(right.parent(lambda).unwrap_or_default());
        let mut outermost = self[j].right;
        while before.width() + after.width() < width / 4
            && let Some(lambda) = lambdas.next()
        {
            let mut run = 1;
            outermost = lambda;
            while let Some(outer) = lambdas.next_if(|&outer| {
                is_link(lambda) && is_link(outer) && above(outer) == above(lambda)
            }) {
                (run, outermost) = (run + 1, outer);
            }
            let is_bare = before.width() + after.width() == 0;
            let (left, right) = self.around(lambda, run, is_bare, width / 4);
            (before, after) = (text![left, before], text![after, right]);
        }
        let further =
            dots(right.parent(outermost).is_some_and(|head| head > right.body(right.root())));
        let before = text![further.map(|dots| text![dots, " "]), before];
        let term =
            self.current_term(j, width.saturating_sub(before.width() + after.width() + 2).max(1));
        text![before, Ink::Accent.on("["), term, Ink::Accent.on("]"), after]
    }

    /// What stands before and after a lambda's body in the right side, for `run` heads above it.
    fn around(&self, lambda: NodeId, run: u32, is_bare: bool, width: usize) -> (Line, Line) {
        let (right, signature) = (&self.sides().right, &self.problem().signature);
        let head = right.parent(lambda).unwrap_or_default();
        let bound = right.binders(lambda).map(|x| self.atom(Atom::Forbidden(x)));
        let bound = Line::list(bound, " ", width);
        let (open, close) = match (right.binds(lambda), is_bare) {
            (true, _) => (text!["(λ", bound.clone(), ". "], ")"),
            (false, true) => (Line::default(), ""),
            (false, false) => ("(".into(), ")"),
        };
        let earlier = dots(right.leaf_number(lambda) > 1).map(|dots| text![dots, " "]);
        let later = dots(!right.is_last_leaf(lambda)).map(|dots| text![" ", dots]);
        let operator = Speller::new(right, signature, Spelling::Long).operator(head);
        let Some((sign, _)) = operator.filter(|&(_, all)| run == 1 && all == right.arity(head))
        else {
            let name = match right.label(head) {
                Label::Var(x) => self.atom(Atom::Forbidden(x)),
                other => self.left_printer().head(other),
            };
            let power = (run > 1).then(|| superscript(run).into());
            return (text![name, power, " ", earlier, open], text![close, later]);
        };
        let gap = if sign.spelling.ends_with(char::is_alphabetic) { " " } else { "" };
        let (fixity, sign) = (sign.fixity, Ink::Constant.on(&sign.spelling));
        match fixity {
            Fixity::Quantifier => (text![sign, gap, bound, signature.style.dot], Line::default()),
            _ if later.is_some() => (open, text![close, " ", sign, later]),
            _ => (text![earlier, sign, " ", open], close.into()),
        }
    }
}
