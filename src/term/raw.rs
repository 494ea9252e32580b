//! Terms before normalisation, with de Bruijn indices. A closed one can be shared freely.

use super::{ConstId, Label, Name, NodeId, Tree};
use crate::base::{IdVec, Index, Span, index};

index!(RawId);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Raw {
    /// Bound by the enclosing lambda that has this many others between.
    Var(u32),
    Const(ConstId),
    Hole,
    Apply(RawId, RawId),
    Lambda(Option<Name>, RawId),
}

#[derive(Default)]
pub struct RawTerms {
    terms: IdVec<RawId, Raw>,
    origins: IdVec<RawId, Option<Span>>,
}

impl RawTerms {
    pub fn add(&mut self, term: Raw, origin: Option<Span>) -> RawId {
        self.origins.add(origin);
        self.terms.add(term)
    }

    pub fn apply(&mut self, head: RawId, arguments: impl IntoIterator<Item = RawId>) -> RawId {
        arguments.into_iter().fold(head, |f, argument| self.add(Raw::Apply(f, argument), None))
    }

    /// Puts a term in the place that was kept for it.
    pub fn replace(&mut self, place: RawId, term: Raw) {
        self.terms[place] = term;
    }

    /// Puts a closed term for each use of a constant.
    pub fn replace_constant(&mut self, constant: ConstId, term: &Raw) {
        let uses =
            self.terms.iter_mut().filter(|raw| matches!(raw, Raw::Const(c) if *c == constant));
        uses.for_each(|raw| *raw = term.clone());
    }

    /// The Church numeral `λs z. sⁿ z`. It is built by doubling s, so it takes O(log n) room, and its
    /// reduction can be shared.
    pub fn numeral(&mut self, n: u32) -> RawId {
        let [z, s] = [0, 1].map(|index| self.add(Raw::Var(index), None));
        let mut body = z;
        if n > 1 {
            let [x, inner_s] = [0, 2].map(|index| self.add(Raw::Var(index), None));
            let twice = (0..2).fold(x, |inner, _| self.apply(inner_s, [inner]));
            let (half, twice) = (self.numeral(n / 2), self.add(Raw::Lambda(None, twice), None));
            body = self.apply(half, [twice, z]);
        }
        if n % 2 == 1 {
            body = self.apply(s, [body]);
        }
        ["z", "s"]
            .into_iter()
            .fold(body, |body, x| self.add(Raw::Lambda(Some(x.into()), body), None))
    }

    pub fn origin(&self, term: RawId) -> Option<Span> {
        self.origins[term]
    }

    /// The names of the lambdas that a term starts with.
    pub fn binder_names(&self, mut term: RawId) -> impl Iterator<Item = Option<&Name>> {
        std::iter::from_fn(move || match &self[term] {
            Raw::Lambda(name, body) => {
                term = *body;
                Some(name.as_ref())
            }
            _ => None,
        })
    }

    /// Adds a whole tree, from its last node to its first. `replace` gives the term to put for a
    /// constant or a hole.
    pub fn add_tree(&mut self, tree: &Tree, replace: impl FnMut(Label) -> Option<RawId>) -> RawId {
        self.add_reduced(tree, |_| 0, replace)
    }

    /// The same, less the last `eta` variables of each lambda and as many arguments of its head.
    pub fn add_reduced(
        &mut self,
        tree: &Tree,
        eta: impl Fn(NodeId) -> usize,
        mut replace: impl FnMut(Label) -> Option<RawId>,
    ) -> RawId {
        let kept = |node| tree.arity(node) - eta(node);
        let in_scope = tree.in_scope(kept);
        let mut terms = IdVec::filled(RawId::default(), tree.len());
        for node in tree.nodes().rev() {
            let head = match tree.label(node) {
                Label::Lambda => {
                    terms[node] = tree
                        .binders(node)
                        .take(kept(node))
                        .rev()
                        .fold(terms[node.next()], |body, v| {
                            self.add(Raw::Lambda(Some(tree.name(v).clone()), body), None)
                        });
                    continue;
                }
                Label::Var(variable) => {
                    self.add(Raw::Var(tree.de_bruijn(variable, node, &in_scope)), None)
                }
                label @ Label::Const(c) => {
                    replace(label).unwrap_or_else(|| self.add(Raw::Const(c), None))
                }
                Label::Hole => replace(Label::Hole).unwrap_or_else(|| self.add(Raw::Hole, None)),
            };
            terms[node] =
                self.apply(head, tree.successors(node)[..kept(node)].iter().map(|&s| terms[s]));
        }
        terms[tree.root()]
    }
}

impl std::ops::Index<RawId> for RawTerms {
    type Output = Raw;

    #[inline]
    fn index(&self, id: RawId) -> &Raw {
        &self.terms[id]
    }
}
