//! Spells a term out piece by piece, without recursion, so that the work ends where the reader does.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range};

use super::{
    Fixity, Grouping, Label, LambdaForm, Level, NodeId, Role, Scheme, Sign, Signature, Style, Tree,
    TypeId, VarId,
};
use crate::base::{Index, MAX_DEPTH, MAX_FILE_BYTES};

/// So many applications of one function are written as a power.
const LONG_RUN: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// η-long, in ASCII, and with every function before its arguments: for programs.
    Plain,
    /// η-long, with the user's operators and with powers: the term as it is played.
    Long,
    /// The same, with powers only where it could be too deep to load: programs read what `convert` writes.
    Converted,
    /// Without the lambdas that the user did not write: the term as it was given.
    Given,
    /// η-short, and with the user's lambdas too: an answer.
    Short,
}

#[derive(Clone, Copy, Debug)]
pub enum Piece {
    Punctuation(&'static str),
    Binder(VarId),
    Head(Label),
    /// A head that stands as an operator or a quantifier.
    Sign(Label),
    Power(u32),
    Numeral(u32),
    Type(TypeId),
}

/// What surrounds a term, which decides whether it needs brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    Alone,
    /// Beside an operator of this level. Others of that level may stand here if they group this way.
    Operand(Level, Grouping),
    Argument,
}

impl Context {
    /// Beside any operator.
    pub const OPERAND: Context = Context::Operand(Level(u16::MAX), Grouping::Never);
    /// In a list, where `|` would start the tail and a lambda could take in the comma.
    const MEMBER: Context = Context::Operand(Level(30), Grouping::Never);

    fn admits(self, fixity: Fixity) -> bool {
        match (self, fixity) {
            (Context::Alone, _) => true,
            (Context::Operand(outer, side), Fixity::Infix(level, grouping)) => {
                level > outer || level == outer && grouping == side && side != Grouping::Never
            }
            (Context::Operand(outer, _), Fixity::Prefix(level)) => level > outer,
            _ => false,
        }
    }
}

enum Task {
    Emit(NodeId, Piece),
    /// A lambda, without its first variables.
    Lambda(NodeId, usize, Context),
    /// A head with its first arguments.
    Body(NodeId, usize, Context),
    Arguments(NodeId, Range<usize>),
    /// The members of a list, from this `::` on.
    Members(NodeId),
}

#[derive(Clone)]
pub struct Speller<'a> {
    pub tree: &'a Tree,
    pub signature: &'a Signature,
    pub spelling: Spelling,
    pub context: Context,
    /// The subterms that are pointed out, which no shorthand may hide.
    pub focus: Range<NodeId>,
    /// So many variables at the top are left out, since the text around the term binds them.
    pub bound_outside: usize,
    /// So many last arguments of the top are left out.
    pub left_off: usize,
}

impl<'a> Speller<'a> {
    pub fn new(tree: &'a Tree, signature: &'a Signature, spelling: Spelling) -> Self {
        let (context, focus) = (Context::Alone, tree.root()..tree.root());
        Speller { tree, signature, spelling, context, focus, bound_outside: 0, left_off: 0 }
    }

    /// Emits the text of the subtree at `top`, without the pieces of the nodes before `from`. Each
    /// piece comes with the node that it belongs to.
    pub fn pieces(
        &self,
        top: NodeId,
        from: NodeId,
        mut emit: impl FnMut(NodeId, Piece) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut tasks = vec![match self.tree.is_lambda(top) {
            true => Task::Lambda(top, self.bound_outside, self.context),
            false => Task::Body(top, self.tree.arity(top) - self.left_off, self.context),
        }];
        let mut plan = Plan { speller: self, top, tasks: Vec::new() };
        while let Some(task) = tasks.pop() {
            match task {
                Task::Emit(node, piece) if node >= from => emit(node, piece)?,
                Task::Emit(..) => {}
                Task::Lambda(lambda, ..) if self.tree.end(lambda) <= from => {}
                Task::Lambda(lambda, first, context) => plan.lambda(lambda, first, context),
                Task::Body(head, shown, context) => plan.body(head, shown, context),
                Task::Arguments(head, range) => plan.arguments(head, range),
                Task::Members(cons) => plan.members(cons),
            }
            tasks.extend(plan.tasks.drain(..).rev());
        }
        ControlFlow::Continue(())
    }

    /// A piece in the file syntax.
    pub fn spell(&self, piece: Piece) -> Cow<'a, str> {
        let Speller { tree, signature, spelling, .. } = *self;
        Cow::Borrowed(match piece {
            Piece::Punctuation(text) => text,
            Piece::Sign(head) if let Some(sign) = signature.sign(head) => &sign.spelling,
            Piece::Head(head)
                if spelling == Spelling::Plain
                    && let Some(sign) = signature.sign(head) =>
            {
                &sign.plain
            }
            Piece::Binder(variable) => tree.name(variable),
            Piece::Head(head) | Piece::Sign(head) => match head {
                Label::Var(variable) => tree.name(variable),
                Label::Const(constant) => &signature[constant].name,
                Label::Lambda => "\\",
                Label::Hole => "_",
            },
            Piece::Power(count) => return format!("^{count}").into(),
            Piece::Numeral(count) => return count.to_string().into(),
            Piece::Type(ty) => return signature.types.text(ty, MAX_FILE_BYTES).into(),
        })
    }

    /// The subtree at `top` in the file syntax.
    pub fn text(&self, top: NodeId) -> String {
        let mut text = String::new();
        let _ = self.pieces(top, top, |_, piece| {
            text += &self.spell(piece);
            ControlFlow::Continue(())
        });
        text
    }

    fn style(&self) -> Style {
        match self.spelling {
            Spelling::Plain => Style::PLAIN,
            Spelling::Long | Spelling::Converted => {
                Style { lambda: Style::PLAIN.lambda, ..self.signature.style }
            }
            Spelling::Given | Spelling::Short => self.signature.style,
        }
    }

    /// Whether the focus starts within these nodes, so that folding them would hide it.
    fn hides(&self, nodes: Range<NodeId>) -> bool {
        !self.focus.is_empty() && nodes.contains(&self.focus.start)
    }

    /// The sign of a head, and how many operands it takes, if the head has as many.
    pub fn operator(&self, head: NodeId) -> Option<(&'a Sign, usize)> {
        let sign = self.signature.sign(self.tree.label(head))?;
        let arguments = self.tree.successors(head);
        let operands = match (sign.fixity, arguments) {
            _ if self.spelling == Spelling::Plain => return None,
            (Fixity::Quantifier, &[lambda]) if self.tree.arity(lambda) == 1 => 1,
            (Fixity::Undeclared, [_]) if !sign.spelling.is_ascii() => 1,
            (Fixity::Prefix(_), [_, ..]) => 1,
            (Fixity::Infix(..) | Fixity::Undeclared, [_, _, ..]) => 2,
            _ => return None,
        };
        Some((sign, operands))
    }

    /// How many variables of a lambda are left out, with as many arguments of its head.
    fn contracted(&self, lambda: NodeId, first: usize) -> usize {
        let (tree, head) = (self.tree, self.tree.body(lambda));
        let (arguments, variables) = (tree.successors(head), tree.binders(lambda).skip(first));
        let all = match self.spelling {
            Spelling::Plain | Spelling::Long | Spelling::Converted => return 0,
            Spelling::Given => variables.rev().take_while(|&v| !tree.is_written(v)).count(),
            Spelling::Short => variables.len(),
        };
        let count = all.min(tree.fold(lambda, self.signature).eta as usize);
        // `(+) a` and `(∀) p` read worse than the lambdas that they would save.
        let count = match self.operator(head) {
            Some((sign, _)) if count == arguments.len() && sign.fixity != Fixity::Quantifier => {
                count
            }
            Some((_, operands)) => count.min(arguments.len() - operands),
            None => count,
        };
        match arguments.get(arguments.len() - count) {
            Some(&gone) if self.hides(gone..tree.end(head)) => 0,
            _ => count,
        }
    }

    /// The n of `λs z. sⁿ z`, where digits are numerals.
    fn numeral(&self, lambda: NodeId) -> Option<u32> {
        let (tree, types) = (self.tree, &self.signature.types);
        let &[step, zero] = types.arguments(tree.ty(lambda)) else { return None };
        let is_numeral_type = types.arguments(step) == [zero]
            && types.order(zero) == 1
            && [step, tree.ty(lambda)].iter().all(|&ty| types.base(ty) == types.base(zero));
        if !self.style().numerals || !is_numeral_type {
            return None;
        }
        let [s, z] = [0, 1].map(|index| Label::Var(tree.binder(lambda, index)));
        let count = tree.iterations(tree.body(lambda), (s, z), self.signature)?;
        let inside =
            tree.successors(tree.body(lambda)).first().map(|&first| first..tree.end(lambda));
        (!inside.is_some_and(|nodes| self.hides(nodes)) && !self.signature.uses(&count.to_string()))
            .then_some(count)
    }

    /// Whether a reader can tell the type of a lambda from its head alone.
    fn shows_its_type(&self, lambda: NodeId) -> bool {
        !self.tree.binds(lambda)
            && match self.tree.head(lambda) {
                Label::Var(_) => true,
                head @ Label::Const(constant) => {
                    self.signature[constant].role != Role::Dummy
                        && self.signature.sign(head).is_none_or(|sign| sign.scheme.is_none())
                }
                Label::Hole | Label::Lambda => false,
            }
    }
}

/// The tasks that one task comes to, in the order in which they are to be done.
struct Plan<'a> {
    speller: &'a Speller<'a>,
    top: NodeId,
    tasks: Vec<Task>,
}

impl Plan<'_> {
    fn emit(&mut self, node: NodeId, piece: Piece) {
        self.tasks.push(Task::Emit(node, piece));
    }

    fn put(&mut self, node: NodeId, text: &'static str) {
        self.emit(node, Piece::Punctuation(text));
    }

    /// Brackets belong to the head above, so that a marked subterm does not take them in.
    fn bracketed(&mut self, node: NodeId, needed: bool, inside: impl FnOnce(&mut Self)) {
        let tree = self.speller.tree;
        let above = tree.ancestors(node).skip(1).find(|&above| !tree.is_lambda(above));
        let owner = above.unwrap_or(node).max(self.top);
        self.tasks.extend(needed.then_some(Task::Emit(owner, Piece::Punctuation("("))));
        inside(self);
        self.tasks.extend(needed.then_some(Task::Emit(owner, Piece::Punctuation(")"))));
    }

    fn lambda(&mut self, lambda: NodeId, first: usize, context: Context) {
        let (speller, tree, head) =
            (self.speller, self.speller.tree, self.speller.tree.body(lambda));
        if let Some(count) = speller.numeral(lambda).filter(|_| first == 0) {
            return self.emit(head, Piece::Numeral(count));
        }
        let gone = speller.contracted(lambda, first);
        let (variables, shown) = (first..tree.arity(lambda) - gone, tree.arity(head) - gone);
        if variables.is_empty() {
            return self.body(head, shown, context);
        }
        self.bracketed(lambda, context != Context::Alone, |plan| {
            for index in variables.clone() {
                let (before, after) = match speller.style().lambda {
                    LambdaForm::Each(before, after) => (before, after),
                    LambdaForm::Shared(before, after) => (
                        if index == variables.start { before } else { "" },
                        if index + 1 == variables.end { after } else { " " },
                    ),
                };
                plan.tasks.extend(
                    (!before.is_empty()).then_some(Task::Emit(lambda, Piece::Punctuation(before))),
                );
                plan.emit(lambda, Piece::Binder(tree.binder(lambda, index)));
                plan.put(lambda, after);
            }
            plan.tasks.push(Task::Body(head, shown, Context::Alone));
        });
    }

    fn body(&mut self, head: NodeId, shown: usize, context: Context) {
        let speller = self.speller;
        match speller.operator(head).filter(|&(_, operands)| operands <= shown) {
            Some((_, operands)) if operands == shown && self.is_literal(head) => {
                self.put(head, "[");
                self.members(head);
                self.put(head, "]");
            }
            Some((sign, operands)) if operands == shown => {
                self.bracketed(head, !context.admits(sign.fixity), |plan| {
                    plan.operation(head, sign, operands);
                });
            }
            Some((sign, operands)) => self.bracketed(head, context == Context::Argument, |plan| {
                plan.put(head, "(");
                plan.operation(head, sign, operands);
                plan.put(head, ")");
                plan.arguments(head, operands..shown);
            }),
            None => self.bracketed(head, context == Context::Argument && shown > 0, |plan| {
                plan.application(head, shown);
            }),
        }
    }

    fn application(&mut self, head: NodeId, shown: usize) {
        let (speller, tree) = (self.speller, self.speller.tree);
        let label = tree.label(head);
        match label {
            // Here its arguments, or the lack of them, may not tell which of its types it has.
            Label::Const(constant)
                if speller.signature.is_overloaded(constant)
                    && (speller.spelling == Spelling::Plain || shown > 0) =>
            {
                self.put(head, "(");
                self.emit(head, Piece::Head(label));
                self.ascription(head, speller.signature[constant].ty);
            }
            _ => self.emit(head, Piece::Head(label)),
        }
        let has_powers = match speller.spelling {
            Spelling::Plain => false,
            Spelling::Converted => shown == 1 && tree.len() > MAX_DEPTH,
            Spelling::Long | Spelling::Given | Spelling::Short => shown == 1,
        };
        let mut run = if has_powers { tree.fold(head, speller.signature).run } else { 0 };
        let last = |run: u32| head.plus(2 * run as usize);
        if speller.hides(head.next()..last(run)) {
            run = head.up_to(speller.focus.start).len().div_ceil(2) as u32;
        }
        if run < LONG_RUN {
            return self.arguments(head, 0..shown);
        }
        self.emit(head, Piece::Power(run));
        self.put(head, " ");
        self.tasks.push(Task::Body(last(run), tree.arity(last(run)), Context::Argument));
    }

    fn arguments(&mut self, head: NodeId, mut range: Range<usize>) {
        if let Some(index) = range.next() {
            self.put(head, " ");
            let argument = self.speller.tree.successor(head, index);
            self.tasks.push(Task::Lambda(argument, 0, Context::Argument));
            self.tasks.push(Task::Arguments(head, range));
        }
    }

    /// Ends a bracket with the type of what it holds.
    fn ascription(&mut self, node: NodeId, ty: TypeId) {
        self.put(node, self.speller.style().colon);
        self.emit(node, Piece::Type(ty));
        self.put(node, ")");
    }

    fn is_overloaded(&self, head: NodeId) -> bool {
        matches!(self.speller.tree.label(head), Label::Const(c) if self.speller.signature.is_overloaded(c))
    }

    /// The first operand, with its type where nothing else says which `=` or `::` is meant.
    fn first_operand(&mut self, head: NodeId, context: Context) {
        let (speller, operand) = (self.speller, self.speller.tree.successor(head, 0));
        if !self.is_overloaded(head) || speller.shows_its_type(operand) {
            return self.tasks.push(Task::Lambda(operand, 0, context));
        }
        self.put(head, "(");
        self.tasks.push(Task::Lambda(operand, 0, Context::OPERAND));
        self.ascription(head, speller.tree.ty(operand));
    }

    fn operation(&mut self, head: NodeId, sign: &Sign, operands: usize) {
        let tree = self.speller.tree;
        let beside = |side| match sign.fixity {
            Fixity::Infix(level, grouping) if grouping == side => Context::Operand(level, side),
            Fixity::Infix(level, _) | Fixity::Prefix(level) => {
                Context::Operand(level, Grouping::Never)
            }
            _ => Context::OPERAND,
        };
        if operands == 2 {
            self.first_operand(head, beside(Grouping::Left));
            self.put(head, " ");
        }
        self.emit(head, Piece::Sign(tree.label(head)));
        if operands == 2 || sign.spelling.ends_with(char::is_alphabetic) {
            self.put(head, " ");
        }
        let last = tree.successor(head, operands - 1);
        match sign.fixity {
            Fixity::Quantifier => self.quantified(head),
            // Two signs that touch would be read as one.
            _ if operands == 1 && self.speller.operator(tree.body(last)).is_some() => {
                self.tasks.push(Task::Lambda(last, 0, Context::OPERAND));
            }
            _ => self.tasks.push(Task::Lambda(last, 0, beside(Grouping::Right))),
        }
    }

    /// The variables of a run of one quantifier, and its body.
    fn quantified(&mut self, mut head: NodeId) {
        let (speller, tree) = (self.speller, self.speller.tree);
        let name = speller.spell(Piece::Head(tree.label(head)));
        loop {
            let lambda = tree.successor(head, 0);
            let (variable, body) = (tree.binder(lambda, 0), tree.body(lambda));
            if self.is_overloaded(head) {
                self.put(lambda, "(");
                self.emit(lambda, Piece::Binder(variable));
                self.ascription(lambda, tree.variable(variable).ty);
            } else {
                self.emit(lambda, Piece::Binder(variable));
            }
            let goes_on = speller.operator(body).is_some()
                && speller.spell(Piece::Head(tree.label(body))) == name
                && speller.focus.start != body;
            if !goes_on {
                self.put(lambda, speller.style().dot);
                return self.tasks.push(Task::Body(body, tree.arity(body), Context::Alone));
            }
            self.put(lambda, " ");
            head = body;
        }
    }

    /// Whether a `::` starts a list that is written in square brackets.
    fn is_literal(&self, head: NodeId) -> bool {
        let (speller, tree) = (self.speller, self.speller.tree);
        if speller.style().comma.is_none() || !tree.fold(head, speller.signature).is_list {
            return false;
        }
        // A tail has no text of its own there, so it cannot be pointed out.
        let tail = |&cons: &NodeId| tree.successors(cons).get(1).copied().map(|l| tree.body(l));
        let mut tails = std::iter::successors(tail(&head), tail);
        !speller.hides(head..tree.end(head))
            || !tails.any(|tail| tail == tree.body(speller.focus.start))
    }

    fn members(&mut self, cons: NodeId) {
        let (speller, tree) = (self.speller, self.speller.tree);
        self.first_operand(cons, Context::MEMBER);
        let tail = tree.body(tree.successor(cons, 1));
        if speller.signature.sign(tree.label(tail)).is_some_and(|s| s.scheme == Some(Scheme::Cons))
        {
            self.put(cons, speller.style().comma.unwrap_or_default());
            self.tasks.push(Task::Members(tail));
        }
    }
}
