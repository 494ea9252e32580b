//! Section 5: what θ and ξ hold.

use rustc_hash::FxHashSet;

use super::tally::Evidence;
use crate::base::{Limit, Meter};
use crate::game::{LeftTerm, Play};
use crate::problem::replaced_lambdas;

pub fn test(play: &Play, evidence: &mut Evidence, meter: &mut Meter) -> Result<(), Limit> {
    let (board, record, term, left) =
        (play.board(), &play.record, &*play.candidate.tree, &play.sides().left);
    let is_replaced = replaced_lambdas(left);
    for (j, p) in record.entries() {
        let theta: Vec<_> = board.theta(record, p.theta).collect();
        let defined: FxHashSet<_> = theta.iter().map(|&(y, _)| y).collect();
        meter.spend(8 * theta.len() + 2 * term.subtree(p.node).len())?;
        evidence.at(
            "5.7(1)",
            (play, j),
            defined.iter().all(|&y| !term.contains(p.node, term.variable(y).binder)),
        );
        evidence.at(
            "5.7(2)",
            (play, j),
            term.free_variables(p.node).iter().all(|y| defined.contains(y)),
        );

        for (it, xi) in board.left_terms(record, j) {
            let LeftTerm::Term(top) = it else { continue };
            let defined: FxHashSet<_> = board.xi(record, xi).map(|entry| entry.variable).collect();
            meter.spend(8 * defined.len() + 2 * left.subtree(top).len())?;
            evidence.at(
                "5.7(3)",
                (play, j),
                defined.iter().all(|&z| !left.contains(top, left.variable(z).binder)),
            );
            // C3 has put a constant for such a variable.
            let is_known = |z: &_| defined.contains(z) || is_replaced[left.variable(*z).binder];
            evidence.at("5.7(4)", (play, j), left.free_variables(top).iter().all(is_known));
        }

        if let Some(parent) = play.parent(j).map(|parent| play[parent]) {
            let (old_theta, old_xi): (Vec<_>, Vec<_>) = (
                board.theta(record, parent.theta).collect(),
                board.xi(record, parent.xi).collect(),
            );
            evidence.at(
                "5.16",
                (play, j),
                theta.ends_with(&old_theta)
                    && board.xi(record, p.xi).collect::<Vec<_>>().ends_with(&old_xi),
            );
        }
    }
    Ok(())
}
