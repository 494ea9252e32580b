//! Splits the waiting plays into groups that share no hole, now or later.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Draft, Duty, Waiter};
use super::survey::{Survey, Surveyor};
use crate::base::Limit;
use crate::term::NodeId;

pub struct Group {
    /// At least one is a play of an equation.
    pub waiting: Vec<Waiter>,
    pub survey: Survey,
}

/// Sets of holes that must be filled together.
#[derive(Default)]
struct Leaders(FxHashMap<NodeId, NodeId>);

impl Leaders {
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
) -> Result<Vec<Group>, Limit> {
    let mut group = |waiting: Vec<Waiter>| {
        let survey = surveyor.survey(draft, &waiting);
        draft.spend(survey.key.len())?;
        Ok::<_, Limit>(Group { waiting, survey })
    };
    // The dummy constant, in a hole that no equation needs, makes a disequation hold at no cost.
    if waiting.iter().all(|waiter| waiter.duty != Duty::Match) {
        return Ok(Vec::new());
    }
    if waiting.iter().all(|waiter| waiter.hole == waiting[0].hole) {
        return Ok(vec![group(waiting)?]);
    }

    waiting.sort_by_key(|waiter| waiter.hole);
    let (mut groups, mut alone) = (Leaders::default(), FxHashMap::default());
    for plays in waiting.chunk_by(|a, b| a.hole == b.hole) {
        let group = group(plays.to_vec())?;
        group.survey.reachable.iter().for_each(|&other| groups.join(plays[0].hole, other));
        alone.insert(plays[0].hole, group);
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
        _ => group(plays.iter().map(|&(_, waiter)| waiter).collect()),
    };
    led.chunk_by(|a, b| a.0 == b.0).map(together).collect()
}
