//! The laws, and the count of their instances.

use crate::game::{Play, PosId};
use crate::problem::EquationId;

/// By the number of its proposition, and of the clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Law(pub &'static str);

/// Each law, with what it says.
const ALL: &[(&str, &str)] = &[
    ("4.9", "The game's verdict is that of normalisation"),
    ("5.7(1)", "θ has no variable that is bound beneath the node"),
    ("5.7(2)", "θ has each variable that is free beneath the node"),
    ("5.7(3)", "ξ has no variable that a left term binds"),
    ("5.7(4)", "ξ has each variable that is free in a left term"),
    ("5.16", "A child's tables extend its parent's"),
    ("6.16", "A play on a simple tile goes on only through a child of its end"),
    ("6.17", "The same for a composite basic tile"),
    ("6.18", "A j-play on a j-end tile is the last from that visit"),
    ("6.22(1)", "A shortest play on a simple top tile is internal"),
    ("6.22(2)", "If one is ri, those on equivalent tiles are alike"),
    ("6.22(3)", "And then each visit to those tiles has such a play"),
    ("6.22(4)", "If one is nri, so are the others, unless play ends"),
    ("7.3", "T1 and T2 keep a solution"),
    ("8.10", "With similar tables, an ri interval repeats"),
    ("8.16(1)", "The stage of a top or constant tile ends at its own leaf"),
    ("8.16(2)", "An ri stage ends within its family"),
    ("8.16(3)", "An ri stage of an embedded tile ends at its own leaf"),
    ("8.16(4)", "An ri stage does not end on its own π-path"),
    ("9.2(1)", "At most δ tiles have nri intervals"),
    ("9.2(2)", "Play ends in at most p tiles"),
    ("9.2(3)", "At most δ + p tiles are x-special"),
    ("9.2(4)", "At most p - 1 tiles separate plays"),
    ("9.7", "Each play has a companion on an unfolded tree"),
];

/// A position of the game.
#[derive(Clone, Debug, Default)]
pub struct Witness {
    pub equation: EquationId,
    pub choices: Vec<usize>,
    pub at: PosId,
}

pub struct Tally {
    pub law: Law,
    pub statement: &'static str,
    pub instances: usize,
    pub failures: usize,
    pub first_failure: Option<Witness>,
}

pub struct Evidence(pub Vec<Tally>);

impl Default for Evidence {
    fn default() -> Evidence {
        let tally = |&(name, statement)| Tally {
            law: Law(name),
            statement,
            instances: 0,
            failures: 0,
            first_failure: None,
        };
        Evidence(ALL.iter().map(tally).collect())
    }
}

impl Evidence {
    pub fn add(&mut self, law: Law, holds: bool, place: impl FnOnce() -> Witness) {
        let Some(tally) = self.0.iter_mut().find(|tally| tally.law == law) else {
            unreachable!("{law:?} is not listed")
        };
        tally.instances += 1;
        if !holds {
            tally.failures += 1;
            tally.first_failure.get_or_insert_with(place);
        }
    }

    pub fn at(&mut self, law: &'static str, (play, at): (&Play, PosId), holds: bool) {
        self.add(Law(law), holds, || Witness {
            equation: play.equation,
            choices: play.choices(),
            at,
        });
    }
}
