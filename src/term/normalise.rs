//! Brings a well-typed term to η-long normal form, by a Krivine machine.
//!
//! The machine is lazy, so an argument that is dropped costs nothing. It reads a term back from
//! the root down, guided by the types of the heads alone, and shares no rule with the game.

use super::{
    Builder, ConstId, Label, Name, Naming, NodeId, Raw, RawId, RawTerms, Signature, Tree, TypeId,
    VarId, sharing,
};
use crate::base::heap::{self, Frame, Link};
use crate::base::{IdVec, Limit, Limits, MAX_NODES, Meter, Span, index};

index!(CellId);

#[derive(Clone, Copy)]
enum Value {
    Term(RawId),
    /// A variable of the tree that is being built.
    Bound(VarId),
}

#[derive(Clone, Copy)]
struct Closure {
    value: Value,
    environment: Link,
}

#[derive(Clone, Copy)]
struct Cell {
    closure: Closure,
    older: Link,
    skip: Link,
    depth: u32,
}

impl Frame for Cell {
    fn links(&mut self) -> [&mut Link; 3] {
        [&mut self.closure.environment, &mut self.older, &mut self.skip]
    }
}

/// A subterm that is still to be read back, and its place in the tree.
struct Task {
    closure: Closure,
    slot: Option<(NodeId, usize)>,
    ty: TypeId,
    origin: Option<Span>,
}

/// How far a normal form is known to agree with a tree, in preorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agreement {
    Whole,
    /// Beneath this lambda of the tree it has a hole, or a limit was reached.
    Before(NodeId),
    /// Beneath this lambda it has this other head.
    Differs(NodeId, Label),
}

impl Agreement {
    pub fn first_in_doubt(self) -> Option<NodeId> {
        match self {
            Agreement::Whole => None,
            Agreement::Before(lambda) | Agreement::Differs(lambda, _) => Some(lambda),
        }
    }
}

/// Normalises any number of terms within one allowance of steps and nodes.
pub struct Normaliser {
    meter: Meter,
    nodes_left: usize,
    binders_left: usize,
    cells: IdVec<CellId, Cell>,
    collect_at: usize,
    arguments: Vec<Closure>,
    tasks: Vec<Task>,
    /// The steps that sharing has, for all the terms together.
    sharing: Meter,
}

impl Normaliser {
    pub fn new(limits: &Limits) -> Self {
        Self::with_room(limits, MAX_NODES)
    }

    pub fn with_room(limits: &Limits, nodes: usize) -> Self {
        Normaliser {
            meter: limits.meter(),
            nodes_left: nodes,
            binders_left: nodes,
            cells: IdVec::default(),
            collect_at: heap::NURSERY,
            arguments: Vec::new(),
            tasks: Vec::new(),
            sharing: limits.at_most(sharing::MOST_STEPS).meter(),
        }
    }

    /// The normal form of the closed term `term : ty`.
    pub fn tree(
        &mut self,
        (terms, signature): (&RawTerms, &Signature),
        typed: (RawId, TypeId),
        naming: Naming,
    ) -> Result<Tree, Limit> {
        let mut builder = Builder::default();
        self.build((terms, signature), typed, &mut builder, None, &|_| None)?;
        Ok(builder.finish(signature, naming))
    }

    /// As much of the normal form, in preorder, as the allowance gives, with holes for the rest.
    /// Also returns the node at which it was cut off, if it was.
    pub fn prefix(
        mut self,
        (terms, signature): (&RawTerms, &Signature),
        typed: (RawId, TypeId),
        naming: Naming,
    ) -> (Tree, Option<NodeId>) {
        let mut builder = Builder::default();
        let stopped = self.build((terms, signature), typed, &mut builder, None, &|_| None).is_err();
        let cut = builder.shape().nodes().next_back().filter(|_| stopped);
        for Task { slot, ty, .. } in self.tasks.into_iter().rev() {
            builder.add_lambda(slot, ty, &signature.types);
        }
        (builder.finish(signature, naming), cut)
    }

    /// Builds the closed term `term : ty` at `slot`, or as the root. A constant for which
    /// `variable` gives a variable of the tree becomes that variable.
    pub fn build(
        &mut self,
        (terms, signature): (&RawTerms, &Signature),
        (term, ty): (RawId, TypeId),
        builder: &mut Builder,
        slot: Option<(NodeId, usize)>,
        variable: &impl Fn(ConstId) -> Option<VarId>,
    ) -> Result<(), Limit> {
        let (start, room) = (builder.clone(), (self.nodes_left, self.binders_left));
        self.begin(term, slot, ty);
        let shared = self.read_back((terms, signature), builder, variable, Some(term))?;
        if let Some((terms, term)) = shared {
            (*builder, (self.nodes_left, self.binders_left)) = (start, room);
            self.begin(term, slot, ty);
            self.read_back((&terms, signature), builder, variable, None)?;
        }
        Ok(())
    }

    fn begin(&mut self, term: RawId, slot: Option<(NodeId, usize)>, ty: TypeId) {
        let closure = Closure { value: Value::Term(term), environment: Link::EMPTY };
        self.tasks = vec![Task { closure, slot, ty, origin: None }];
        self.cells.clear();
    }

    /// Does the tasks. Far more steps than nodes are mostly repetition, so sharing then gets one go at
    /// the `whole` term. If that gives a normal form, it is returned and the tasks are left undone.
    fn read_back(
        &mut self,
        (terms, signature): (&RawTerms, &Signature),
        builder: &mut Builder,
        variable: &impl Fn(ConstId) -> Option<VarId>,
        mut whole: Option<RawId>,
    ) -> Result<Option<(RawTerms, RawId)>, Limit> {
        let patience = self.meter.spent() + (1 << 18);
        while let Some(Task { mut closure, slot, ty, origin }) = self.tasks.pop() {
            let lambda = builder.add_lambda(slot, ty, &signature.types);
            let binders = builder.shape().arity(lambda);
            self.binders_left = self.binders_left.checked_sub(binders).ok_or(Limit::Nodes)?;
            self.arguments.clear();
            self.apply_to(builder.shape().binders(lambda));
            let (mut label, written) = loop {
                let named = |variable, name: &Name| {
                    if builder.shape().variable(variable).binder == lambda {
                        builder.wish(variable, name);
                    }
                };
                if let Some(head) = self.reduce(terms, &mut closure, named)? {
                    break head;
                }
                let earned =
                    32 * (builder.shape().len() + builder.shape().variables().len()) as u64;
                if let Some(term) = whole.take_if(|_| self.meter.spent() > patience + earned)
                    && let Ok(normal) =
                        sharing::normal_form((terms, signature), term, &mut self.sharing)
                {
                    return Ok(Some(normal));
                }
            };
            if let Label::Const(constant) = label {
                label = variable(constant).map_or(label, Label::Var);
            }
            let types = builder.shape().argument_types(label, signature);
            self.nodes_left = self.nodes_left.checked_sub(2 * types.len()).ok_or(Limit::Nodes)?;
            let (head, origin) = (builder.shape().body(lambda), written.or(origin));
            builder.fill(head, label, types.len(), origin);
            // The last argument is at the bottom of the stack, so the first is read back first.
            for (&closure, (index, &ty)) in
                self.arguments.iter().zip(types.iter().enumerate().rev())
            {
                self.tasks.push(Task { closure, slot: Some((head, index)), ty, origin });
            }
        }
        Ok(None)
    }

    /// Compares the normal form of a closed term with `wanted`, and builds nothing.
    pub fn agreement(&mut self, terms: &RawTerms, term: RawId, wanted: &Tree) -> Agreement {
        // The arguments that each head leaves on the stack are the subterms still to be read, in preorder.
        self.arguments = vec![Closure { value: Value::Term(term), environment: Link::EMPTY }];
        for lambda in wanted.nodes().step_by(2) {
            let Some(mut closure) = self.arguments.pop() else { return Agreement::Before(lambda) };
            self.apply_to(wanted.binders(lambda));
            loop {
                match self.reduce(terms, &mut closure, |_, _| {}) {
                    Ok(None) => {}
                    Ok(Some((head, _))) if head == wanted.head(lambda) => break,
                    Ok(Some((Label::Hole, _))) | Err(_) => return Agreement::Before(lambda),
                    Ok(Some((head, _))) => return Agreement::Differs(lambda, head),
                }
            }
        }
        Agreement::Whole
    }

    #[inline(always)]
    fn apply_to(&mut self, binders: impl DoubleEndedIterator<Item = VarId>) {
        for variable in binders.rev() {
            self.arguments
                .push(Closure { value: Value::Bound(variable), environment: Link::EMPTY });
        }
    }

    /// Reduces to head normal form, leaving the head's arguments on the stack. Returns the head and
    /// where it was written, or `None` if it has paused to collect the cells, and must be called again.
    /// `named` hears of each lambda of the term that takes a bound variable.
    #[inline(always)]
    fn reduce(
        &mut self,
        terms: &RawTerms,
        paused: &mut Closure,
        mut named: impl FnMut(VarId, &Name),
    ) -> Result<Option<(Label, Option<Span>)>, Limit> {
        let (mut closure, mut last) = (*paused, None);
        loop {
            let (mut term, mut environment) = match closure.value {
                Value::Term(_) if self.cells.len() >= self.collect_at => {
                    *paused = self.collect(closure)?;
                    return Ok(None);
                }
                Value::Term(term) => (term, closure.environment),
                Value::Bound(v) => {
                    return Ok(Some((Label::Var(v), last.and_then(|t| terms.origin(t)))));
                }
            };
            // A loop for each kind of term is quicker than one jump by the kind.
            while let Raw::Apply(function, argument) = terms[term] {
                self.meter.spend(1)?;
                if self.arguments.len() > MAX_NODES {
                    return Err(Limit::Tables);
                }
                self.arguments.push(self.suspend(terms, argument, environment));
                term = function;
            }
            while let Raw::Lambda(ref name, body) = terms[term] {
                self.meter.spend(1)?;
                // The whole is of base type, so a lambda always finds its argument.
                let Some(argument) = self.arguments.pop() else {
                    return Ok(Some((Label::Hole, None)));
                };
                if let (Value::Bound(variable), Some(name)) = (argument.value, name) {
                    named(variable, name);
                }
                (term, environment) = (body, self.bind(argument, environment));
            }
            self.meter.spend(1)?;
            last = Some(term);
            closure = match terms[term] {
                Raw::Var(index) => self.look_up(environment, index),
                Raw::Const(constant) => {
                    return Ok(Some((Label::Const(constant), terms.origin(term))));
                }
                Raw::Hole => return Ok(Some((Label::Hole, terms.origin(term)))),
                _ => Closure { value: Value::Term(term), environment },
            };
        }
    }

    /// Passes on what a variable stands for, so that no chains of variables build up.
    #[inline(always)]
    fn suspend(&self, terms: &RawTerms, term: RawId, environment: Link) -> Closure {
        if let Raw::Var(index) = terms[term]
            && let found @ Closure { value: Value::Term(_), .. } = self.look_up(environment, index)
        {
            return found;
        }
        Closure { value: Value::Term(term), environment }
    }

    fn links(&self, link: Link) -> (Link, Link) {
        let cell = &self.cells[link.id()];
        (cell.older, cell.skip)
    }

    #[inline(always)]
    fn look_up(&self, environment: Link, index: u32) -> Closure {
        let Cell { closure, older, depth, .. } = self.cells[environment.id()];
        match index {
            0 => return closure,
            1 => return self.cells[older.id()].closure,
            _ => {}
        }
        let cell = heap::descend(environment, depth, depth - index, |link| self.links(link));
        self.cells[cell.id()].closure
    }

    #[inline(always)]
    fn bind(&mut self, closure: Closure, older: Link) -> Link {
        let depth = 1 + older.frame().map_or(0, |cell| self.cells[cell].depth);
        let skip = heap::skip(older, depth, |link| self.links(link));
        Link::to(self.cells.add(Cell { closure, older, skip, depth }))
    }

    #[cold]
    fn collect(&mut self, mut current: Closure) -> Result<Closure, Limit> {
        let waiting = self.tasks.iter_mut().map(|task| &mut task.closure);
        let held = self.arguments.iter_mut().chain(waiting).chain([&mut current]);
        let mut roots: Vec<&mut Link> = held.map(|closure| &mut closure.environment).collect();
        self.collect_at = heap::collect(&mut self.cells, &mut roots)?;
        Ok(current)
    }
}
