//! The terms that goals are made of: η-long, without types, and stored once each.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::{IdVec, deeper, index};
use crate::term::{ConstId, TypeId, Types};

index!(
    /// Equal terms have equal ids.
    TermId
);

/// A new constant, for a variable whose binder has been passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

/// An argument of the head that is being tried, or a hole of the candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    /// What has been cut off. It matches anything.
    Any,
    /// The dummy constant, which matches nothing: a value that must not be used.
    Junk,
    Const(ConstId),
    Symbol(Symbol),
    Slot(Slot),
    /// A de Bruijn index.
    Var(u32),
    /// Its arguments are the right sides that a disequation rules out.
    OneOf,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub binders: u32,
    pub head: Head,
    pub arguments: Rc<[TermId]>,
}

pub struct Terms {
    nodes: IdVec<TermId, Node>,
    /// How many binders a term needs around it to be closed, and whether it has a slot.
    facts: IdVec<TermId, (u32, bool)>,
    ids: FxHashMap<Node, TermId>,
    pub any: TermId,
    pub junk: TermId,
    /// The nodes visited since this was last taken.
    pub work: usize,
}

impl std::ops::Index<TermId> for Terms {
    type Output = Node;

    fn index(&self, id: TermId) -> &Node {
        &self.nodes[id]
    }
}

impl Terms {
    pub fn new() -> Terms {
        let (nodes, facts, ids, any, junk) = Default::default();
        let mut terms = Terms { nodes, facts, ids, any, junk, work: 0 };
        (terms.any, terms.junk) = (terms.atom(Head::Any), terms.atom(Head::Junk));
        terms
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// `Any` and `Junk` stand at every type, and take in their binders and arguments.
    pub fn make(&mut self, binders: u32, head: Head, arguments: &[TermId]) -> TermId {
        let node = match head {
            Head::Any | Head::Junk => Node { binders: 0, head, arguments: [].into() },
            _ => Node { binders, head, arguments: arguments.into() },
        };
        self.work += 4;
        if let Some(&id) = self.ids.get(&node) {
            return id;
        }
        let own = (
            if let Head::Var(index) = head { index + 1 } else { 0 },
            matches!(head, Head::Slot(_)),
        );
        let below = node.arguments.iter().map(|&argument| self.facts[argument]);
        let (loose, has_slot) = below.fold(own, |(a, b), (c, d)| (a.max(c), b || d));
        self.facts.add((loose.saturating_sub(node.binders), has_slot));
        let id = self.nodes.add(node.clone());
        self.ids.insert(node, id);
        id
    }

    pub fn atom(&mut self, head: Head) -> TermId {
        self.make(0, head, &[])
    }

    pub fn has_slot(&self, term: TermId) -> bool {
        self.facts[term].1
    }

    /// A head as a term of type `ty`.
    pub fn expanded(&mut self, head: Head, ty: TypeId, types: &Types) -> TermId {
        let count = types.arguments(ty).len() as u32;
        let argument = |(&ty, index)| deeper(|| self.expanded(Head::Var(index), ty, types));
        let arguments: Vec<_> =
            types.arguments(ty).iter().zip((0..count).rev()).map(argument).collect();
        let head = if let Head::Var(index) = head { Head::Var(index + count) } else { head };
        self.make(count, head, &arguments)
    }

    /// Changes the heads of a term. `change` also learns how many binders are above each, and
    /// `is_settled` says which subterms need no look.
    fn map(
        &mut self,
        (term, depth): (TermId, u32),
        is_settled: &impl Fn((u32, bool), u32) -> bool,
        change: &mut impl FnMut(Head, u32) -> Head,
    ) -> TermId {
        if is_settled(self.facts[term], depth) {
            return term;
        }
        let Node { binders, head, arguments } = self[term].clone();
        let (depth, head) = (depth + binders, change(head, depth + binders));
        let arguments = if matches!(head, Head::Any | Head::Junk) { &[] } else { &arguments[..] };
        let argument = |&argument| deeper(|| self.map((argument, depth), is_settled, change));
        let arguments: Vec<_> = arguments.iter().map(argument).collect();
        self.make(binders, head, &arguments)
    }

    pub fn with_heads(&mut self, term: TermId, mut change: impl FnMut(Head) -> Head) -> TermId {
        self.map((term, 0), &|_, _| false, &mut |head, _| change(head))
    }

    /// The body of a closed term, with `heads` giving what to put for its first, second … variable.
    pub fn open(&mut self, term: TermId, heads: impl Fn(u32) -> Head) -> TermId {
        let Node { binders, head, arguments } = self[term].clone();
        if binders == 0 {
            return term;
        }
        let body = self.make(0, head, &arguments);
        self.map((body, 0), &|(loose, _), depth| loose <= depth, &mut |head, depth| match head {
            Head::Var(index) if index >= depth => heads(binders - 1 - (index - depth)),
            _ => head,
        })
    }

    /// The term, cut off at each slot.
    pub fn without_slots(&mut self, term: TermId) -> TermId {
        let hide = &mut |head, _| if matches!(head, Head::Slot(_)) { Head::Any } else { head };
        self.map((term, 0), &|(_, has_slot), _| !has_slot, hide)
    }

    /// The term and all those within it, in preorder.
    pub fn subterms(&self, term: TermId) -> impl Iterator<Item = TermId> {
        let mut pending = vec![term];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(self[next].arguments.iter().rev());
            Some(next)
        })
    }

    pub fn is_cut(&self, term: TermId) -> bool {
        self.subterms(term).any(|part| part == self.any)
    }

    /// Whether two terms are equal as far as neither is cut off.
    pub fn agree(&self, a: TermId, b: TermId) -> bool {
        let (this, that) = (&self[a], &self[b]);
        a == b
            || a == self.any
            || b == self.any
            || this.head == that.head
                && this
                    .arguments
                    .iter()
                    .zip(&*that.arguments)
                    .all(|(&a, &b)| deeper(|| self.agree(a, b)))
    }

    /// Whether a value could come to the subterm `site` of a right side, given the right arguments.
    pub fn could_give(&self, value: TermId, site: TermId) -> bool {
        site != self.any && self.fits(value, site, 0)
    }

    /// `inner` binders of the value, below its own, are above both terms.
    fn fits(&self, part: TermId, site: TermId, inner: u32) -> bool {
        let (this, that) = (&self[part], &self[site]);
        let below = |(&part, &site): (&TermId, &TermId)| {
            site == self.any || deeper(|| self.fits(part, site, inner + self[part].binders))
        };
        match this.head {
            Head::Any => true,
            Head::Var(index) if index >= inner => true,
            head => head == that.head && this.arguments.iter().zip(&*that.arguments).all(below),
        }
    }

    /// The pieces that start at `site`, as functions of `arity` variables: the site, cut off beneath
    /// `depth` heads, with some of its proper subterms replaced by those variables.
    pub fn pieces(
        &mut self,
        site: TermId,
        arity: u32,
        depth: u32,
        most: usize,
    ) -> Option<Vec<TermId>> {
        self.copies((site, arity), (arity, 0), depth, most)
    }

    /// The pieces that keep the head of `site`, under `binders` binders. `None` if there are too many.
    fn copies(
        &mut self,
        (site, binders): (TermId, u32),
        (arity, inner): (u32, u32),
        depth: u32,
        most: usize,
    ) -> Option<Vec<TermId>> {
        let Node { head, arguments, .. } = self[site].clone();
        // A piece stands outside the right side, so it cannot use what is bound above its site.
        if matches!(head, Head::Var(index) if index >= inner) {
            return Some(Vec::new());
        }
        let mut lists = vec![Vec::new()];
        for &argument in arguments.iter() {
            let own = self[argument].binders;
            let mut options = vec![self.any];
            if depth > 1 && argument != self.any {
                options =
                    deeper(|| self.copies((argument, own), (arity, inner + own), depth - 1, most))?;
                options.extend(
                    (0..arity).map(|index| self.make(own, Head::Var(inner + own + index), &[])),
                );
            }
            if lists.len() * options.len() > most {
                return None;
            }
            let longer = |list: &Vec<TermId>| {
                options.iter().map(|&next| [&list[..], &[next]].concat()).collect::<Vec<_>>()
            };
            lists = lists.iter().flat_map(longer).collect();
        }
        Some(lists.iter().map(|arguments| self.make(binders, head, arguments)).collect())
    }
}
