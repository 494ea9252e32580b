//! A copy of a candidate that is made one head at a time, each kept or changed, and can be taken back.

use crate::base::{IdVec, Index};
use crate::problem::Candidate;
use crate::term::{Builder, Label, Mark, NodeId, Shape, TypeId, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditKind {
    /// Another head, over those of the old arguments that it takes.
    Head,
    /// These two arguments change places.
    Swap(usize, usize),
    /// This argument takes the place of the whole application.
    Keep(usize),
    /// A function is applied to the subterm.
    Insert,
    /// The solver has found another subterm.
    Refill,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RepairEdit {
    pub kind: EditKind,
    /// The head in the candidate, and what it has become in the result.
    pub node: NodeId,
    pub result: NodeId,
}

/// What a hole of the copy gets, unless it is changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// The head at this node of the candidate. The last so many variables of its lambda are those
    /// of the hole's.
    Old(NodeId, usize),
    /// This variable of the copy, η-expanded.
    Variable(VarId),
    /// Nothing: it is an argument that the candidate did not have.
    New,
}

/// One way to go on at a hole.
pub enum Choice {
    Fill(Label, Vec<Source>),
    /// The hole stays, with another source.
    Become(Source),
}

/// How to take a choice back.
pub struct Undo {
    hole: NodeId,
    source: Source,
    mark: Mark,
    renamings: usize,
}

pub struct EditedTerm<'a> {
    old: &'a Candidate,
    pub shape: Shape,
    /// For each lambda of the copy, by half its index.
    sources: Vec<Source>,
    /// What each variable of the candidate is in the copy, and what that was before each change.
    twins: IdVec<VarId, VarId>,
    renamings: Vec<(VarId, VarId)>,
}

impl<'a> EditedTerm<'a> {
    pub fn new(old: &'a Candidate) -> Self {
        let (tree, twins) =
            (&old.tree, IdVec::filled(VarId::default(), old.tree.variables().len()));
        let mut copy = EditedTerm {
            old,
            shape: Shape::default(),
            sources: Vec::new(),
            twins,
            renamings: Vec::new(),
        };
        copy.add(None, tree.ty(tree.root()), copy.whole(tree.root()));
        copy
    }

    fn whole(&self, lambda: NodeId) -> Source {
        Source::Old(lambda.next(), self.old.tree.arity(lambda))
    }

    pub fn source(&self, hole: NodeId) -> Source {
        self.sources[hole.index() / 2]
    }

    fn add(&mut self, slot: Option<(NodeId, usize)>, ty: TypeId, source: Source) {
        let lambda = self.shape.add_lambda(slot, ty, &self.old.problem.signature.types);
        self.sources.push(source);
        self.bind(lambda, source);
    }

    fn bind(&mut self, lambda: NodeId, source: Source) {
        let Source::Old(head, count) = source else { return };
        for (old, new) in self
            .old
            .tree
            .binders(head.previous())
            .rev()
            .zip(self.shape.binders(lambda).rev())
            .take(count)
        {
            self.renamings.push((old, std::mem::replace(&mut self.twins[old], new)));
        }
    }

    pub fn make(&mut self, hole: NodeId, choice: &Choice) -> Undo {
        let undo = Undo {
            hole,
            source: self.source(hole),
            mark: self.shape.mark(),
            renamings: self.renamings.len(),
        };
        match choice {
            Choice::Become(source) => {
                self.sources[hole.index() / 2] = *source;
                self.bind(hole.previous(), *source);
            }
            Choice::Fill(head, sources) => {
                let types = self.shape.argument_types(*head, &self.old.problem.signature);
                self.shape.fill(hole, *head, types.len());
                for (index, (&ty, &source)) in types.iter().zip(sources).enumerate() {
                    self.add(Some((hole, index)), ty, source);
                }
            }
        }
        undo
    }

    pub fn undo(&mut self, Undo { hole, source, mark, renamings }: Undo) {
        self.shape.unfill(hole, mark);
        self.sources.truncate(self.shape.len() / 2);
        self.sources[hole.index() / 2] = source;
        self.renamings.drain(renamings..).rev().for_each(|(old, before)| self.twins[old] = before);
    }

    /// The head of a hole's source, and its arguments.
    fn unchanged(&self, hole: NodeId) -> Option<(Label, Vec<Source>)> {
        let tree = &self.old.tree;
        match self.source(hole) {
            Source::Old(head, _) => {
                let arguments =
                    tree.successors(head).iter().map(|&lambda| self.whole(lambda)).collect();
                match tree.label(head) {
                    Label::Var(variable) => Some((Label::Var(self.twins[variable]), arguments)),
                    constant @ Label::Const(_) => Some((constant, arguments)),
                    Label::Hole | Label::Lambda => None,
                }
            }
            Source::Variable(variable) => Some((
                Label::Var(variable),
                self.shape.binders(hole.previous()).map(Source::Variable).collect(),
            )),
            Source::New => None,
        }
    }

    pub fn keep(&self, hole: NodeId) -> Option<Choice> {
        self.unchanged(hole).map(|(head, arguments)| Choice::Fill(head, arguments))
    }

    /// Each small edit at a hole that uses one of `heads`, or no new head.
    pub fn edits(&self, hole: NodeId, heads: &[Label]) -> Vec<(EditKind, Choice)> {
        let (tree, signature, lambda) =
            (&*self.old.tree, &self.old.problem.signature, hole.previous());
        let takes = |head| self.shape.argument_types(head, signature);
        let (old, bound) = match self.source(hole) {
            Source::Old(old, bound) if self.old.is_own(old) => (old, bound),
            Source::New => {
                return heads
                    .iter()
                    .map(|&head| {
                        (EditKind::Head, Choice::Fill(head, vec![Source::New; takes(head).len()]))
                    })
                    .collect();
            }
            _ => return Vec::new(),
        };
        let (unchanged, arguments, mut edits) =
            (self.unchanged(hole), tree.successors(old), Vec::new());
        for &head in
            heads.iter().filter(|&&head| unchanged.as_ref().is_none_or(|(same, _)| *same != head))
        {
            let kept = tree.arguments_for(old, takes(head)).into_iter();
            let sources = kept.map(|argument| argument.map_or(Source::New, |it| self.whole(it)));
            edits.push((EditKind::Head, Choice::Fill(head, sources.collect())));
        }
        let Some((head, sources)) = unchanged else { return edits };
        for (i, j) in tree.swaps(old) {
            let mut swapped = sources.clone();
            swapped.swap(i, j);
            edits.push((EditKind::Swap(i, j), Choice::Fill(head, swapped)));
        }

        // In η-long form, an application of higher type is one with the lambda's last variables as
        // its last arguments. This says how many, if a term of type `ty` could stand there.
        let (types, own) = (&signature.types, self.shape.ty(lambda));
        let trailing = |ty: TypeId| {
            let fits = types.base(ty) == types.base(own)
                && types.arguments(own).ends_with(types.arguments(ty));
            fits.then_some(types.arguments(ty).len())
        };
        for (index, &argument) in arguments
            .iter()
            .enumerate()
            .filter(|&(_, &argument)| trailing(tree.ty(argument)).is_some())
        {
            edits.push((EditKind::Keep(index), Choice::Become(self.whole(argument))));
        }
        for (head, (index, &ty)) in heads
            .iter()
            .flat_map(|&head| std::iter::repeat(head).zip(takes(head).iter().enumerate()))
        {
            let Some(count) = trailing(ty).filter(|&count| {
                count <= bound && takes(head)[index + 1..].ends_with(types.arguments(ty))
            }) else {
                continue;
            };
            let mut sources = vec![Source::New; takes(head).len() - count];
            sources[index] = Source::Old(old, count);
            sources.extend(
                self.shape
                    .binders(lambda)
                    .skip(self.shape.arity(lambda) - count)
                    .map(Source::Variable),
            );
            edits.push((EditKind::Insert, Choice::Fill(head, sources)));
        }
        edits
    }

    /// The copy with every hole kept as its source has it. `changes` name holes of the copy, and
    /// come back naming nodes of the result.
    pub fn finish(&mut self, changes: &[RepairEdit]) -> (Candidate, Vec<RepairEdit>) {
        let (mut undos, mut hole) = (Vec::new(), NodeId::new(1));
        while hole.index() < self.shape.len() {
            let dummy = (self.source(hole) == Source::New)
                .then(|| Choice::Fill(Label::Const(self.old.problem.dummy), Vec::new()));
            if let (Label::Hole, Some(choice)) = (self.shape.label(hole), self.keep(hole).or(dummy))
            {
                undos.push(self.make(hole, &choice));
            }
            hole = hole.plus(2);
        }

        let (shape, tree, mut builder) = (&self.shape, &*self.old.tree, Builder::default());
        let (mut copies, mut names) = (
            IdVec::filled(NodeId::default(), shape.len()),
            IdVec::filled(None, shape.variables().len()),
        );
        for &(old, _) in &self.renamings {
            names[self.twins[old]].get_or_insert(old);
        }
        let mut pending = vec![(shape.root(), None)];
        while let Some((lambda, slot)) = pending.pop() {
            let (head, copy) = (
                lambda.next(),
                builder.add_lambda(slot, shape.ty(lambda), &self.old.problem.signature.types),
            );
            copies[lambda] = copy;
            for (variable, new) in shape.binders(lambda).zip(builder.shape().binders(copy)) {
                names[variable].into_iter().for_each(|old| builder.keep_name(new, tree, old));
            }
            let label = match shape.label(head) {
                Label::Var(v) => Label::Var(builder.shape().binder(
                    copies[shape.variable(v).binder],
                    shape.variable(v).address.index as usize,
                )),
                other => other,
            };
            let is_changed = changes.iter().any(|change| change.result == head);
            let origin = if let (Source::Old(old, _), false) = (self.source(head), is_changed) {
                tree.origin(old)
            } else {
                None
            };
            builder.fill(copy.next(), label, shape.arity(head), origin);
            pending.extend(
                shape
                    .successors(head)
                    .iter()
                    .enumerate()
                    .rev()
                    .map(|(index, &leaf)| (leaf, Some((copy.next(), index)))),
            );
        }
        let mut changes: Vec<_> = changes
            .iter()
            .map(|&change| RepairEdit { result: copies[change.result.previous()].next(), ..change })
            .collect();
        changes.sort_by_key(|change| change.node);
        undos.into_iter().rev().for_each(|undo| self.undo(undo));
        (self.old.built(builder), changes)
    }
}
