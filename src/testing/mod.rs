//! What the unit tests share.

pub mod general;
pub mod random;
pub mod workloads;

use random::{Planted, Recipe};

use crate::base::{Index, Limits};
use crate::game::{Board, Play, Plays, PosId, Standing, Verdict};
use crate::problem::{Candidate, Document, EquationId};
use crate::samples::Sample;
use crate::syntax::{Error, File};
use crate::term::NodeId;

pub fn try_load(name: &str, bytes: impl AsRef<[u8]>) -> Result<Document, Error> {
    let file = File::new(name, bytes.as_ref());
    Document::load(&file, &|_, _| Err("no includes".into()), &Limits::default())
}

pub fn load(text: &str) -> Document {
    try_load("test.hom", text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn candidate(text: &str, name_or_term: &str) -> Candidate {
    let text = Sample::named(text).map_or(text, |sample| sample.text);
    load(text).candidate(name_or_term, "test", &Limits::default()).unwrap()
}

/// `equation` and `choices` are counted from 1.
pub fn play(candidate: &Candidate, equation: usize, choices: &[usize]) -> Play {
    let choices: Vec<_> = choices.iter().map(|branch| branch - 1).collect();
    Play::whole(candidate, EquationId::new(equation - 1), &choices, &Limits::default()).unwrap()
}

/// The first few plays of each equation.
pub fn some_plays(candidate: &Candidate) -> Vec<Play> {
    let mut all = Vec::new();
    for equation in candidate.problem.equations.ids() {
        let mut plays = Plays::new(Board::new(candidate, equation));
        for _ in 0..6 {
            if plays.next(&mut Limits::default().meter()).unwrap().is_some() {
                all.push(
                    Play::whole(candidate, equation, &plays.choices, &Limits::default()).unwrap(),
                );
            }
        }
    }
    all
}

pub fn standing(candidate: &Candidate) -> Standing {
    Verdict::of(candidate, &Limits::default()).standing()
}

pub fn node(number: usize) -> NodeId {
    NodeId::new(number - 1)
}

pub fn position(number: usize) -> PosId {
    PosId::new(number - 1)
}

/// Problems of orders 2 to 8 in turn, every third with a disequation.
pub fn problems(count: u64) -> impl Iterator<Item = (Planted, Document)> {
    (0..count).map(|seed| {
        let (order, size, disequations) =
            (2 + seed as u32 % 7, 2 + seed as usize % 11, usize::from(seed % 3 == 0));
        let problem =
            Planted::random(seed, Recipe { order, size, constants: 6, equations: 2, disequations });
        let document = load(&problem.text());
        (problem, document)
    })
}
