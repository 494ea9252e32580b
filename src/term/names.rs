//! Makes a term well named, changing as few of its author's names as it can.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Label, Name, NodeId, Shape, Signature, VarId};
use crate::base::IdVec;

#[derive(Clone, Copy, Debug)]
pub struct Naming {
    /// The name, before any number, of a binder that nobody wrote.
    pub stem: &'static str,
    /// The arguments of the first head are terms of their own, which may share names.
    pub tuple: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Wish {
    pub name: Name,
    pub is_written: bool,
}

/// `end` gives the first node after each subtree.
pub(super) fn choose(
    (tree, end): (&Shape, &dyn Fn(NodeId) -> NodeId),
    wishes: &IdVec<VarId, Option<Wish>>,
    signature: &Signature,
    naming: Naming,
) -> IdVec<VarId, Wish> {
    let wished: FxHashSet<&str> = wishes.iter().flatten().map(|wish| &*wish.name).collect();
    let mut constants: FxHashMap<&str, Vec<NodeId>> = FxHashMap::default();
    for node in tree.nodes().skip(1).step_by(2).take_while(|_| !wished.is_empty()) {
        if let Label::Const(constant) = tree.label(node)
            && wished.contains(&*signature[constant].name)
        {
            constants.entry(&signature[constant].name).or_default().push(node);
        }
    }
    let captures = |name: &str, binder: NodeId| {
        let nodes = constants.get(name).map_or(&[][..], Vec::as_slice);
        let next = nodes.get(nodes.partition_point(|&node| node < binder));
        next.is_some_and(|&node| node < end(binder))
    };

    let mut taken = FxHashSet::default();
    let mut counters: FxHashMap<&str, usize> = FxHashMap::default();
    let mut name_of = |variable: VarId| -> Name {
        let (binder, index) =
            (tree.variable(variable).binder, tree.variable(variable).address.index);
        if naming.tuple && index == 0 && tree.parent(binder) == Some(tree.body(tree.root())) {
            taken = FxHashSet::default();
        }
        let stem = match wishes[variable].as_ref().map(|wish| &wish.name) {
            Some(name) if !captures(name, binder) && taken.insert(name) => return name.clone(),
            Some(name) => name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\''),
            None => naming.stem,
        };
        let stem = if stem.is_empty() || stem == "_" { naming.stem } else { stem };
        let counter = counters.entry(stem).or_insert(usize::from(stem != naming.stem));
        loop {
            let name = if *counter == 0 { stem.to_string() } else { format!("{stem}{counter}") };
            *counter += 1;
            if !wished.contains(&*name) && !signature.uses(&name) {
                return name.into();
            }
        }
    };
    let is_written = |variable| wishes[variable].as_ref().is_some_and(|wish| wish.is_written);
    tree.variables().map(|v| Wish { name: name_of(v), is_written: is_written(v) }).collect()
}
