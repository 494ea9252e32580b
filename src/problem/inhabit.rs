//! Finds the places where the dummy constant stands for a term that does not exist.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::candidate::Candidate;
use crate::base::{Index, Limit, Limits, Meter, deeper};
use crate::term::{Label, Name, Role, TypeId, Types};

type HeadTypes = BTreeSet<TypeId>;

struct Inhabitation<'a> {
    types: &'a Types,
    known: FxHashMap<HeadTypes, BTreeSet<&'a Name>>,
    meter: Meter,
}

impl<'a> Inhabitation<'a> {
    /// The base types that have a term, given heads of these types: a least fixed point.
    fn bases(&mut self, heads: &HeadTypes) -> Result<BTreeSet<&'a Name>, Limit> {
        if let Some(known) = self.known.get(heads) {
            return Ok(known.clone());
        }
        let (types, mut bases, mut count) = (self.types, BTreeSet::new(), None);
        while count.replace(bases.len()) != Some(bases.len()) {
            for &head in heads {
                let mut has_arguments = !bases.contains(types.base(head));
                for &argument in
                    types.arguments(head).iter().take_while(|_| !bases.contains(types.base(head)))
                {
                    self.meter.spend(heads.len())?;
                    let more: HeadTypes =
                        heads.iter().chain(types.arguments(argument)).copied().collect();
                    has_arguments &= bases.contains(types.base(argument))
                        || more.len() > heads.len()
                            && deeper(|| self.bases(&more))?.contains(types.base(argument));
                }
                bases.extend(has_arguments.then_some(types.base(head)));
            }
        }
        self.known.insert(heads.clone(), bases.clone());
        Ok(bases)
    }
}

/// The base types at which a term has the dummy where no constant or variable in scope builds a
/// term. Such an answer is none in a calculus without that constant.
pub fn empty_types(term: &Candidate, limits: &Limits) -> Result<BTreeSet<Name>, Limit> {
    let (problem, tree) = (&*term.problem, &*term.tree);
    let (signature, mut empty) = (&problem.signature, BTreeSet::new());
    if !term.has_dummy() {
        return Ok(empty);
    }
    let constants: HeadTypes =
        signature.with_role(Role::Constant).map(|c| signature[c].ty).collect();
    let meter = limits.at_most(10_000_000).meter();
    let mut search = Inhabitation { types: &signature.types, known: FxHashMap::default(), meter };
    let closed = search.bases(&constants)?;
    for lambda in tree
        .heads()
        .filter(|&head| tree.label(head) == Label::Const(problem.dummy))
        .map(Index::previous)
    {
        let base = signature.types.base(tree.ty(lambda));
        if !closed.contains(base) && !empty.contains(base) {
            let scope: Vec<_> = problem.scope(tree, lambda).map(|v| tree.variable(v).ty).collect();
            search.meter.spend(scope.len() + constants.len())?;
            let heads = constants.iter().copied().chain(scope).collect();
            empty.extend((!search.bases(&heads)?.contains(base)).then(|| base.clone()));
        }
    }
    Ok(empty)
}
