//! Splits the waiting plays into goals that share no hole, now or later.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Draft, Duty, Waiter};
use super::survey::{Survey, Surveyor};
use crate::base::Limit;
use crate::term::NodeId;

pub struct Goal {
    /// At least one is a play of an equation.
    pub waiting: Vec<Waiter>,
    pub survey: Survey,
}

/// Sets of holes that must be filled together.
#[derive(Default)]
struct Groups(FxHashMap<NodeId, NodeId>);

impl Groups {
    fn leader(&mut self, hole: NodeId) -> NodeId {
        let mut leader = hole;
        while let Some(&next) = self.0.get(&leader) {
            leader = next;
        }
        if leader != hole {
            self.0.insert(hole, leader);
        }
        leader
    }

    fn join(&mut self, a: NodeId, b: NodeId) {
        let (a, b) = (self.leader(a), self.leader(b));
        if a != b {
            self.0.insert(a.max(b), a.min(b));
        }
    }
}

pub fn split(
    mut waiting: Vec<Waiter>,
    draft: &mut Draft,
    surveyor: &mut Surveyor,
) -> Result<Vec<Goal>, Limit> {
    let mut goal = |waiting: Vec<Waiter>| {
        let survey = surveyor.survey(draft, &waiting);
        draft.spend(survey.key.len())?;
        Ok::<_, Limit>(Goal { waiting, survey })
    };
    // The dummy constant, in a hole that no equation needs, makes a disequation hold at no cost.
    if waiting.iter().all(|waiter| waiter.duty != Duty::Match) {
        return Ok(Vec::new());
    }
    if waiting.iter().all(|waiter| waiter.hole == waiting[0].hole) {
        return Ok(vec![goal(waiting)?]);
    }

    waiting.sort_by_key(|waiter| waiter.hole);
    let (mut groups, mut alone) = (Groups::default(), FxHashMap::default());
    for plays in waiting.chunk_by(|a, b| a.hole == b.hole) {
        let goal = goal(plays.to_vec())?;
        goal.survey.reachable.iter().for_each(|&other| groups.join(plays[0].hole, other));
        alone.insert(plays[0].hole, goal);
    }

    if waiting.iter().any(|waiter| waiter.duty == Duty::Differ) {
        let matching = waiting.iter().filter(|waiter| waiter.duty == Duty::Match);
        let needed: FxHashSet<_> = matching.map(|waiter| groups.leader(waiter.hole)).collect();
        let free = waiting.iter().filter(|waiter| !needed.contains(&groups.leader(waiter.hole)));
        let settled: FxHashSet<_> = free.map(|waiter| waiter.equation).collect();
        waiting.retain(|waiter| !settled.contains(&waiter.equation));
        // Any one play can settle a disequation, which ties its plays together.
        let mut first_holes = FxHashMap::default();
        for waiter in waiting.iter().filter(|waiter| waiter.duty == Duty::Differ) {
            groups.join(*first_holes.entry(waiter.equation).or_insert(waiter.hole), waiter.hole);
        }
    }

    let mut led: Vec<_> =
        waiting.iter().map(|&waiter| (groups.leader(waiter.hole), waiter)).collect();
    led.sort_by_key(|&(leader, waiter)| (leader, waiter.equation));
    let together = |plays: &[(NodeId, Waiter)]| match alone.remove(&plays[0].1.hole) {
        Some(known) if known.waiting.iter().map(|w| w.at).eq(plays.iter().map(|(_, w)| w.at)) => {
            Ok(known)
        }
        _ => goal(plays.iter().map(|&(_, waiter)| waiter).collect()),
    };
    led.chunk_by(|a, b| a.0 == b.0).map(together).collect()
}
