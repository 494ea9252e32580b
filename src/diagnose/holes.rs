//! What the plays that wait at a hole need, and what each head would do there.

use crate::base::{Index, Limit, Limits};
use crate::game::{Board, Ending, Keep, Plays, Standing, Verdict};
use crate::problem::{Candidate, EquationId};
use crate::term::{Edit, Label, NodeId};

/// So many waiting plays, and so many heads, are listed.
const LISTED: usize = 200;

/// A play that waits at the hole.
pub struct Need {
    pub equation: EquationId,
    /// The lambda of the right side whose body the hole must come to.
    pub right: NodeId,
}

pub struct Pick {
    pub head: Label,
    /// The candidate with this head in the hole, over new holes.
    pub result: Candidate,
    pub standing: Standing,
    /// The (dis)equation that it loses at once.
    pub loses: Option<EquationId>,
}

pub struct Hole {
    pub node: NodeId,
    pub needs: Vec<Need>,
    pub waiting: usize,
    /// Those that lose come last.
    pub picks: Vec<Pick>,
    /// How many heads fit, listed or not.
    pub heads: usize,
}

impl Hole {
    pub fn of(candidate: &Candidate, node: NodeId, limits: &Limits) -> Result<Hole, Limit> {
        let (mut needs, mut waiting, mut meter) = (Vec::new(), 0, limits.meter());
        for equation in candidate.problem.equations.ids() {
            let mut plays = Plays::new(Board::new(candidate, equation), Keep::LiveTables);
            while let Some(ending) = plays.next(&mut meter)? {
                waiting += usize::from(ending == Ending::Hole(node));
                if ending == Ending::Hole(node) && needs.len() < LISTED {
                    needs.push(Need { equation, right: plays.record[plays.last()].right });
                }
            }
        }

        let heads = candidate.problem.heads(&candidate.tree, node.previous());
        let pick = |&head: &Label| {
            let result = candidate.edited(node, &Edit::Head(head, Vec::new()));
            let verdict = Verdict::of(&result, limits);
            let standing = verdict.standing();
            match verdict.limit() {
                Some(Limit::Cancelled) => Err(Limit::Cancelled),
                _ => Ok(Pick { head, result, standing, loses: verdict.failing() }),
            }
        };
        let mut picks = heads.iter().take(LISTED).map(pick).collect::<Result<Vec<_>, _>>()?;
        picks.sort_by_key(|pick| pick.standing);
        Ok(Hole { node, needs, waiting, picks, heads: heads.len() })
    }
}
