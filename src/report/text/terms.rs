//! Terms, nodes and tiles as lines. The work is bounded by the width, whatever the term's size.

use std::ops::{ControlFlow, Range};

use super::line::{Ink, Line, series, text};
use super::look::SUPERSCRIPTS;
use super::paper;
use crate::base::Index;
use crate::game::Atom;
use crate::problem::{Candidate, Equation, EquationId, Form, Problem, Relation};
use crate::term::{
    Context, Fixity, Label, LambdaForm, NodeId, Piece, Role, Scheme, Signature, Speller, Spelling,
    Tree, VarId,
};

pub const UNLIMITED: usize = usize::MAX / 4;

/// Powers can make many nodes short, so this many more are spelled before a marked subterm.
const SPELLED_BEFORE: usize = 1 << 13;

/// What to write for a free variable at a node, in so many columns.
type Replacements<'a> = Box<dyn Fn(VarId, NodeId, usize) -> Option<Line> + 'a>;

pub struct Printer<'a> {
    tree: &'a Tree,
    speller: Speller<'a>,
    replacements: Replacements<'a>,
    /// From this node on, a hole is a part that was cut off.
    cut: Option<NodeId>,
}

pub fn superscript(number: u32) -> String {
    let raised = |digit: char| SUPERSCRIPTS.chars().nth(digit.to_digit(10)? as usize);
    number.to_string().chars().filter_map(raised).collect()
}

impl<'a> Printer<'a> {
    pub fn new(problem: &'a Problem, tree: &'a Tree) -> Self {
        Printer::over(&problem.signature, tree)
    }

    pub fn over(signature: &'a Signature, tree: &'a Tree) -> Self {
        let speller = Speller::new(tree, signature, Spelling::Long);
        Printer { tree, speller, replacements: Box::new(|_, _, _| None), cut: None }
    }

    pub fn spelling(self, spelling: Spelling) -> Self {
        Printer { speller: Speller { spelling, ..self.speller }, ..self }
    }

    pub fn replacing(self, replacements: impl Fn(VarId) -> Option<Line> + 'a) -> Self {
        self.substituting(move |variable, _, _| replacements(variable))
    }

    pub fn substituting(
        self,
        replacements: impl Fn(VarId, NodeId, usize) -> Option<Line> + 'a,
    ) -> Self {
        Printer { replacements: Box::new(replacements), ..self }
    }

    pub fn cut_at(self, cut: Option<NodeId>) -> Self {
        Printer { cut, ..self }
    }

    fn name(&self, piece: Piece) -> Line {
        let ink = match piece {
            Piece::Punctuation("\\") | Piece::Head(Label::Lambda) => return "λ".into(),
            Piece::Power(count) => return superscript(count).into(),
            Piece::Punctuation(_) | Piece::Type(_) => Ink::Plain,
            Piece::Sign(_) | Piece::Numeral(_) => Ink::Constant,
            Piece::Binder(_) | Piece::Head(Label::Var(_)) => Ink::Variable,
            Piece::Head(Label::Hole) => Ink::Open,
            Piece::Head(Label::Const(constant)) => match self.speller.signature[constant].role {
                Role::Constant | Role::Dummy => Ink::Constant,
                Role::Unknown | Role::Encoding => Ink::Variable,
                Role::Fresh => Ink::Forbidden,
            },
        };
        ink.on(self.speller.spell(piece))
    }

    fn piece(&self, top: NodeId, node: NodeId, piece: Piece, room: usize) -> Line {
        match piece {
            Piece::Head(Label::Var(v)) if self.tree.variable(v).binder < top => {
                (self.replacements)(v, node, room)
            }
            Piece::Head(Label::Hole) if self.cut.is_some_and(|cut| cut <= node) => {
                Some(Ink::Dim.on("…"))
            }
            _ => None,
        }
        .unwrap_or_else(|| self.name(piece))
    }

    /// The subterm at `top`, in at most `width` columns.
    pub fn term(&self, top: NodeId, width: usize) -> Line {
        let (mut line, mut used) = (Line::default(), 0);
        let _ = self.speller.pieces(top, top, |node, piece| {
            let piece = self.piece(top, node, piece, width.saturating_sub(used));
            used += piece.width();
            line.0.extend(piece.0);
            if used > width { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        line.clip(width)
    }

    /// The subterm at `top`, with the one at `focus` in square brackets and kept in sight.
    pub fn marked(&self, top: NodeId, focus: NodeId, width: usize) -> Line {
        self.marked_all(top, focus..self.tree.end(focus), width)
    }

    /// The same for several arguments of one head, which have the nodes of `focus`.
    pub fn marked_all(&self, top: NodeId, focus: Range<NodeId>, width: usize) -> Line {
        let from = NodeId::new(
            focus.start.index().saturating_sub(SPELLED_BEFORE + 2 * width.min(1 << 24)),
        )
        .max(top);
        let (mut before, mut rest, mut open) = (Line::default(), Line::default(), false);
        let mut used = 0;
        // Where square brackets are the user's own, others do the marking.
        let style = self.speller.signature.style;
        let is_taken = style.comma.is_some() || matches!(style.lambda, LambdaForm::Each("[", _));
        let (opener, closer) = if is_taken { ("«", "»") } else { ("[", "]") };
        let speller = Speller { focus: focus.clone(), ..self.speller.clone() };
        let _ = speller.pieces(top, from, |node, piece| {
            let (inside, mut piece) = (focus.contains(&node), self.piece(top, node, piece, width));
            piece.0.iter_mut().for_each(|part| part.marked = inside);
            if std::mem::replace(&mut open, inside) != inside {
                piece = text![Ink::Accent.on(if inside { opener } else { closer }), piece];
            }
            used += if inside || used > 0 { piece.width() } else { 0 };
            (if used > 0 { &mut rest } else { &mut before }).0.extend(piece.0);
            if used > width { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let room = (width / 3).max(width.saturating_sub(used + usize::from(open)));
        if before.width() > room || from > top {
            let excess = (before.width() + 1).saturating_sub(room);
            before = text![Ink::Dim.on("…"), before.cut(excess).1];
        }
        let line = text![before, rest, open.then(|| Ink::Accent.on(closer))];
        let cut_inside = line.width() > width
            && line.clone().split(width).0.0.last().is_some_and(|part| part.marked);
        if cut_inside {
            text![line.clip(width.saturating_sub(1)), Ink::Accent.on(closer)]
        } else {
            line.clip(width)
        }
    }

    pub fn head(&self, head: Label) -> Line {
        self.name(Piece::Head(head))
    }

    pub fn variable(&self, variable: VarId) -> Line {
        self.name(Piece::Binder(variable))
    }

    /// A node's label: `λx y`, `λ` or a head.
    pub fn label(&self, node: NodeId, width: usize) -> Line {
        let binders = self.tree.binders(node).map(|variable| self.variable(variable));
        let binders = self.tree.is_lambda(node).then(|| Line::list(binders, " ", width));
        text![self.head(self.tree.label(node)), binders].clip(width)
    }
}

impl Problem {
    pub fn atom(&self, equation: &Equation, atom: Atom) -> Line {
        match atom {
            Atom::Constant(constant) => {
                Printer::new(self, &equation.right).head(Label::Const(constant))
            }
            Atom::Forbidden(variable) => {
                Ink::Forbidden.on(self.forbidden_name(&equation.right, variable))
            }
        }
    }

    pub fn right_printer<'a>(&'a self, equation: &'a Equation) -> Printer<'a> {
        let forbidden = |variable| Some(self.atom(equation, Atom::Forbidden(variable)));
        Printer::new(self, &equation.right).replacing(forbidden)
    }

    /// The right term beneath a lambda of the right side.
    pub fn right_term(&self, equation: &Equation, lambda: NodeId, width: usize) -> Line {
        self.right_printer(equation).term(lambda.next(), width)
    }

    /// The numeral that a side of an equation was, before it was brought to base type.
    pub fn numeral(&self, equation: &Equation, side: &Tree) -> Option<Line> {
        let (&[s, z], true) = (&equation.fresh[..], self.signature.style.numerals) else {
            return None;
        };
        let heads = (Label::Const(s), Label::Const(z));
        side.iterations(side.body(side.root()), heads, &self.signature)
            .map(|count| Ink::Constant.on(count))
    }

    /// A side of an equation, in brackets if it could be taken to hold the relation or to cover it.
    pub fn side<'a>(&'a self, tree: &'a Tree, top: NodeId, spelling: Spelling) -> Speller<'a> {
        let signature = &self.signature;
        let is_relation =
            |label| signature.sign(label).is_some_and(|sign| sign.scheme == Some(Scheme::Equality));
        let is_quantified =
            signature.sign(tree.head(top)).is_some_and(|sign| sign.fixity == Fixity::Quantifier);
        let is_doubtful = is_quantified && top == self.written_left()
            || signature.sign(tree.head(top)).is_some() && tree.labels().any(is_relation);
        let context = if is_doubtful { Context::OPERAND } else { Context::Alone };
        Speller { context, ..Speller::new(tree, signature, spelling) }
    }

    pub fn sign(equation: &Equation) -> &'static str {
        if equation.relation == Relation::Equal { "=" } else { "≠" }
    }

    pub fn noun(equation: &Equation) -> &'static str {
        if equation.relation == Relation::Equal { "equation" } else { "disequation" }
    }

    /// As in `disequation 2`.
    pub fn equation_name(&self, id: EquationId) -> String {
        format!("{} {}", Problem::noun(&self.equations[id]), id.number())
    }

    /// As in `equations 1 and 3 and disequation 2`.
    pub fn equation_names(&self, ids: &[EquationId]) -> Line {
        let kinds = [(Relation::Equal, "equation"), (Relation::Unequal, "disequation")];
        let of_kind = |(relation, noun): (Relation, &str)| {
            let ids = ids.iter().filter(|&&id| self.equations[id].relation == relation);
            let numbers: Vec<Line> = ids.map(|id| id.number().into()).collect();
            (!numbers.is_empty()).then(|| {
                text![noun, if numbers.len() > 1 { "s " } else { " " }, series(numbers, "and")]
            })
        };
        Line::join(kinds.into_iter().filter_map(of_kind), " and ")
    }

    /// A (dis)equation in the user's own unknowns.
    pub fn equation_text(&self, equation: &Equation, spelling: Spelling, width: usize) -> Line {
        let (left, top) = (&equation.left, self.written_left());
        let side = |speller: Speller, top, width| {
            Printer { speller: speller.clone(), ..Printer::new(self, speller.tree) }
                .term(top, width)
        };
        let last = left.successors(top).iter().rev().map(|&argument| left.head(argument));
        let is_expanded = last.take(2).eq(equation.fresh.iter().rev().map(|&c| Label::Const(c)));
        let numeral = self
            .numeral(equation, &equation.right)
            .filter(|_| is_expanded && spelling == Spelling::Given);

        let left = Speller {
            left_off: if numeral.is_some() { 2 } else { 0 },
            ..self.side(left, top, spelling)
        };
        let root = equation.right.root();
        let right = numeral
            .unwrap_or_else(|| side(self.side(&equation.right, root, spelling), root, width));
        let room = (width / 2).max(width.saturating_sub(right.width() + 3));
        text![side(left, top, room), " ", Problem::sign(equation), " ", right].clip(width)
    }
}

impl Candidate {
    pub fn printer(&self) -> Printer<'_> {
        Printer::new(&self.problem, &self.tree)
    }

    /// The term, or `{ F := …, G := … }`, with the subterm at `focus` marked.
    pub fn show(&self, focus: Option<NodeId>, width: usize) -> Line {
        self.show_as(Spelling::Long, focus, width)
    }

    pub fn show_as(&self, spelling: Spelling, focus: Option<NodeId>, width: usize) -> Line {
        let (printer, unknowns) = (self.printer().spelling(spelling), self.problem.unknowns.len());
        let term = |top, width| match focus.filter(|&focus| self.tree.contains(top, focus)) {
            Some(focus) => printer.marked(top, focus, width),
            None => printer.term(top, width),
        };
        if unknowns == 1 {
            return Line::join(self.parts().map(|(_, top)| term(top, width)), "");
        }
        let each = if focus.is_some() { (width / unknowns).max(24) } else { width };
        let part =
            |(unknown, top)| text![printer.head(Label::Const(unknown)), " := ", term(top, each)];
        text!["{ ", Line::list(self.parts().map(part), ", ", width), " }"].clip(width)
    }

    /// A node's label. The nodes of the encoding show the unknowns that they stand for.
    pub fn node_label(&self, node: NodeId, width: usize) -> Line {
        let printer = self.printer();
        let unknown = |&unknown| printer.head(Label::Const(unknown));
        match (self.problem.form, node.index(), self.tree.parent(node).map(NodeId::index)) {
            (Form::General, 0, _) => Ink::Dim.on("start"),
            (Form::General, 1, _) => {
                text!["{", Line::list(self.problem.unknowns.iter().map(unknown), ", ", width), "}"]
            }
            (Form::General, _, Some(1)) => {
                let name = unknown(&self.problem.unknowns[self.tree.leaf_number(node) - 1]);
                text![name, " := ", printer.label(node, width)]
            }
            _ => printer.label(node, width),
        }
        .clip(width)
    }

    /// A simple tile, as in `z(λx, λ)`.
    pub fn tile_label(&self, tile: NodeId, width: usize) -> Line {
        let (printer, leaves) = (self.printer(), self.tree.successors(tile));
        let listed = Line::list(leaves.iter().map(|&leaf| printer.label(leaf, width)), ", ", width);
        let listed = (!leaves.is_empty() && self.is_own(tile)).then(|| text!["(", listed, ")"]);
        text![self.node_label(tile, width), listed].clip(width)
    }

    /// A node with its number, as in `(3) λx`.
    pub fn node_text(&self, node: NodeId) -> Line {
        text![paper::node(node), " ", self.node_label(node, 24)]
    }
}
