//! Copies a term with changes. Every transformation, repair and filling of a hole is one of these.

use super::{Builder, Label, NodeId, Shape, Signature, Tree, TypeId};
use crate::base::IdVec;

/// What to put in the place of a head and its subtrees.
#[derive(Clone, Debug)]
pub enum Edit {
    /// The head at this node, over its own subtrees.
    Copy(NodeId),
    /// This head, over the given lambdas. A head in their place is put under a dummy lambda, and an
    /// argument that is not given is a hole.
    Head(Label, Vec<Option<NodeId>>),
}

enum Task {
    Lambda {
        source: Option<NodeId>,
        slot: Option<(NodeId, usize)>,
        ty: TypeId,
    },
    /// A copy of a lambda has ended, so an outer copy binds its variables again.
    Rebind {
        source: NodeId,
        copy: NodeId,
    },
}

impl Shape {
    #[inline(always)]
    pub fn argument_types<'a>(&self, label: Label, signature: &'a Signature) -> &'a [TypeId] {
        match label {
            Label::Var(variable) => signature.types.arguments(self.variable(variable).ty),
            Label::Const(constant) => signature.types.arguments(signature[constant].ty),
            Label::Lambda | Label::Hole => &[],
        }
    }

    /// Copies the shape in preorder, asking `edit` at each head that the copy comes to. `edit` also
    /// learns the node that the head becomes. A variable is bound by the nearest copy of its binder.
    /// Names and places in the source come from `written`, which has the same first nodes.
    pub fn rewrite(
        &self,
        written: &Tree,
        signature: &Signature,
        mut edit: impl FnMut(NodeId, NodeId) -> Edit,
    ) -> Builder {
        let mut builder = Builder::default();
        let mut copies: IdVec<NodeId, NodeId> = IdVec::filled(self.root(), self.len());
        let is_written = |node: NodeId| node < written.end(written.root());
        let mut tasks =
            vec![Task::Lambda { source: Some(self.root()), slot: None, ty: self.ty(self.root()) }];
        while let Some(task) = tasks.pop() {
            let (source, slot, ty) = match task {
                Task::Lambda { source, slot, ty } => (source, slot, ty),
                Task::Rebind { source, copy } => {
                    copies[source] = copy;
                    continue;
                }
            };
            let lambda = builder.add_lambda(slot, ty, &signature.types);
            let Some(source) = source else { continue };
            tasks.push(Task::Rebind {
                source,
                copy: std::mem::replace(&mut copies[source], lambda),
            });
            if is_written(source) {
                for (old, new) in self.binders(source).zip(builder.shape().binders(lambda)) {
                    builder.keep_name(new, written, old);
                }
            }

            let head = builder.shape().body(lambda);
            let (label, arguments, origin) = match edit(self.body(source), head) {
                Edit::Head(label, arguments) => (label, arguments, None),
                Edit::Copy(node) => {
                    let arguments = self.successors(node).iter().copied().map(Some).collect();
                    let origin = is_written(node).then(|| written.origin(node)).flatten();
                    (self.label(node), arguments, origin)
                }
            };
            let types = self.argument_types(label, signature);
            let label = match label {
                Label::Var(variable) => {
                    let variable = self.variable(variable);
                    let binder = copies[variable.binder];
                    Label::Var(builder.shape().binder(binder, variable.address.index as usize))
                }
                other => other,
            };
            builder.fill(head, label, types.len(), origin);
            for (index, &ty) in types.iter().enumerate().rev() {
                let source = arguments.get(index).copied().flatten();
                tasks.push(Task::Lambda { source, slot: Some((head, index)), ty });
            }
        }
        builder
    }
}
