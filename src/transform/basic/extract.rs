//! The subterm property (Definition 9.9), and the extraction of a term (Fact 9.10).

use rustc_hash::FxHashMap;

use super::tree::{BasicId, BasicTree, Leaf, Piece};
use crate::base::Index;
use crate::problem::Candidate;
use crate::term::{Builder, Label, NodeId};

/// What stands beneath a lambda of the term: one piece of each of some equivalent tiles.
type Class = (Vec<BasicId>, usize);

/// The term, or two tiles that hang from equivalent leaves and are not the same.
pub fn extract(tree: &BasicTree, candidate: &Candidate) -> Result<Candidate, [BasicId; 2]> {
    let (term, problem, mut builder) = (&*candidate.tree, &*candidate.problem, Builder::default());
    let mut hanging: FxHashMap<Option<Leaf>, Vec<BasicId>> = FxHashMap::default();
    tree.tiles.entries().for_each(|(id, tile)| hanging.entry(tile.edge).or_default().push(id));
    let spelling = |tile: BasicId| {
        tree.tiles[tile].pieces.iter().map(|&(head, above)| (term.label(head), above))
    };

    // The lambda of t that each lambda of the result is a copy of.
    let mut sources: Vec<NodeId> = Vec::new();
    let mut pending: Vec<(NodeId, _, Class)> =
        vec![(term.root(), None, (hanging.remove(&None).unwrap_or_default(), 0))];
    while let Some((source, slot, (tiles, index))) = pending.pop() {
        let lambda = builder.add_lambda(slot, term.ty(source), &problem.signature.types);
        sources.push(source);
        term.binders(source)
            .zip(builder.shape().binders(lambda))
            .for_each(|(old, new)| builder.keep_name(new, term, old));
        let Some(&first) = tiles.first() else {
            builder.fill(lambda.next(), Label::Const(problem.dummy), 0, None);
            continue;
        };
        if let Some(&other) =
            tiles.iter().find(|&&other| index == 0 && !spelling(other).eq(spelling(first)))
        {
            return Err([first, other]);
        }
        let head = tree.head(Piece { tile: first, index });
        let label = match term.label(head) {
            Label::Var(y) => {
                let (shape, variable) = (builder.shape(), term.variable(y));
                let binder = shape
                    .ancestors(lambda)
                    .step_by(2)
                    .find(|above| sources[above.index() / 2] == variable.binder);
                Label::Var(shape.binder(binder.ok_or([first; 2])?, variable.address.index as usize))
            }
            other => other,
        };
        builder.fill(lambda.next(), label, term.arity(head), None);
        for (j, &leaf) in term.successors(head).iter().enumerate().rev() {
            let beneath = |&tile: &BasicId| {
                let piece = Piece { tile, index };
                hanging.get(&Some(Leaf { piece, lambda: term.successor(tree.head(piece), j) }))
            };
            let class = match tree.tiles[first]
                .pieces
                .iter()
                .position(|&(_, above)| above == Some((index, leaf)))
            {
                Some(inner) => (tiles.clone(), inner),
                None => (tiles.iter().filter_map(beneath).flatten().copied().collect(), 0),
            };
            pending.push((leaf, Some((lambda.next(), j)), class));
        }
    }
    Ok(candidate.built(builder))
}
