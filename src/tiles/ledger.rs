//! What the search for repeats looks up about a play. It can be cut back to a fork, and grown again.

use rustc_hash::FxHashMap;

use super::correspond::{Class, Correspondence};
use crate::base::{IdVec, Index};
use crate::game::{Board, PosId, Record, Rule};
use crate::term::{NodeId, Tree};

#[derive(Clone, Copy)]
struct Entry {
    class: Class,
    parent: PosId,
    /// The number of its ancestors.
    depth: u32,
    /// One of them, chosen as in a skew-binary list, so that any is reached in O(log n) hops.
    jump: PosId,
    /// The parent of the last jump of play. From there it came down by constants alone.
    source: PosId,
}

/// The positions at one lambda.
#[derive(Default)]
struct Visits {
    all: Vec<PosId>,
    /// The first visit whose source is not that of the first.
    other_source: Option<PosId>,
}

pub(super) struct Ledger {
    correspondence: Correspondence,
    entries: IdVec<PosId, Entry>,
    members: IdVec<Class, Vec<PosId>>,
    visits: FxHashMap<NodeId, Visits>,
}

impl Ledger {
    pub fn new(left: &Tree) -> Ledger {
        let (entries, members, visits) = Default::default();
        Ledger { correspondence: Correspondence::of(left), entries, members, visits }
    }

    /// Enters the positions that it lacks.
    pub fn grow(&mut self, board: &Board, record: &Record) {
        let new = record.len() - self.entries.len();
        self.entries.reserve(new);
        for j in self.entries.end().up_to(record.end()) {
            let (class, parent) = (
                self.correspondence.at(board, record, j),
                board.parent(record, j).unwrap_or_default(),
            );
            let mut entry = Entry { class, parent, depth: 0, jump: parent, source: parent };
            if j.index() > 0 {
                let above = self.entries[parent];
                let further = self.entries[above.jump];
                entry.depth = above.depth + 1;
                if above.depth - further.depth == further.depth - self.entries[further.jump].depth {
                    entry.jump = further.jump;
                }
                if !record[j].at_lambda() || record[j].rule() == Some(Rule::B1) {
                    entry.source = self.entries[j.previous()].source;
                }
            }
            self.entries.add(entry);
            if class == self.members.end() {
                self.members.add(Vec::new());
            }
            self.members[class].push(j);
            if record[j].at_lambda() {
                let here = self.visits.entry(record[j].node).or_default();
                here.all.push(j);
                let differs = self.entries[here.all[0]].source != entry.source;
                here.other_source = here.other_source.or(differs.then_some(j));
            }
        }
    }

    /// Forgets all but so many positions.
    pub fn truncate(&mut self, length: usize) {
        for j in PosId::new(length).up_to(self.entries.end()).rev() {
            let class = self.entries[j].class;
            self.members[class].pop();
            if let Some(here) = self.visits.get_mut(&self.correspondence.node(class)) {
                here.all.pop();
                here.other_source.take_if(|other| *other == j);
            }
        }
        self.entries.truncate(length);
    }

    pub fn parent(&self, j: PosId) -> PosId {
        self.entries[j].parent
    }

    /// Definition 8.3, for single positions.
    pub fn correspond(&self, a: PosId, b: PosId) -> bool {
        self.entries[a].class == self.entries[b].class
    }

    /// The positions that correspond to `j`, in order.
    pub fn peers(&self, j: PosId) -> &[PosId] {
        &self.members[self.entries[j].class]
    }

    /// The positions at a lambda, in order.
    pub fn visits(&self, lambda: NodeId) -> &[PosId] {
        self.visits.get(&lambda).map_or(&[], |here| &here.all)
    }

    /// Whether the visits to a lambda up to `j` all come down from one jump.
    pub fn has_one_source(&self, lambda: NodeId, j: PosId) -> bool {
        self.visits.get(&lambda).and_then(|here| here.other_source).is_none_or(|other| other > j)
    }

    /// Definition 5.17.
    pub fn descends(&self, mut j: PosId, from: PosId) -> bool {
        while j > from {
            let Entry { parent, jump, .. } = self.entries[j];
            j = if jump >= from { jump } else { parent };
        }
        j == from
    }
}
