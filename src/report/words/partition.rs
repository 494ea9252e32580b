//! p-partitions, as in Figures 10 and 12, and b-partitions, as in Example 6.15.

use serde_json::{Value, json};

use crate::base::Index;
use crate::game::{Play, PosId};
use crate::report::text::{Ink, Line, count, interval, node, position, text};
use crate::term::NodeId;
use crate::tiles::{End, Interval, Kind, Objection, Repeat, Stage, StageId, Unlike, Variation};

pub const TITLES: [&str; 6] = ["stage", "tile", "interval", "kind", "edge", "repeats"];
pub const BRANCH_TITLES: [&str; 4] = ["tile", "interval", "kind", "ends at"];

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Ri => "ri",
            Kind::Nri => "nri",
            Kind::Final => "final",
        }
    }

    pub fn ink(self) -> Ink {
        match self {
            Kind::Ri => Ink::Plain,
            Kind::Nri => Ink::Accent,
            Kind::Final => Ink::Strong,
        }
    }
}

pub fn tau(stage: StageId) -> String {
    format!("τ{}", stage.number())
}

fn cells(play: &Play, span: &Interval, width: usize) -> [Line; 3] {
    let tile = text![node(span.tile), " ", play.candidate.tile_label(span.tile, width)];
    [tile, interval(span.from, span.to), span.kind.ink().on(span.kind.name())]
}

/// The leaf that a stage's tile hangs from, as in `(3) λx @ τ1`.
pub fn edge(candidate: &crate::problem::Candidate, (stage, leaf): (StageId, NodeId)) -> Line {
    text![candidate.node_text(leaf), " @ ", tau(stage)]
}

/// The two intervals that correspond, unless they are empty.
pub fn correspondence(repeat: &Repeat) -> Option<Line> {
    let after = |j: PosId| interval(j.next(), j.plus(repeat.length));
    (repeat.length > 0).then(|| text![after(repeat.at), " ~ ", after(repeat.earlier)])
}

/// A label is cut past `width`, and only so many repeats are listed as fit `room`.
pub fn row(play: &Play, k: StageId, stage: &Stage, (width, room): (usize, usize)) -> Vec<Line> {
    let edge = |(stage, leaf)| {
        text![node(leaf), " ", play.candidate.node_label(leaf, width), " @ ", tau(stage)]
    };
    let edge = stage.below.map(edge);
    let all = || stage.repeats.iter().filter_map(correspondence);
    let many = stage.repeats.iter().filter(|repeat| repeat.length > 0).count();
    let repeats = match Line::some(all(), many, ", ", room) {
        none if none.plain().starts_with('+') => Ink::Dim.on(count(many, "repeat")),
        some => some,
    };
    [Ink::Strong.on(tau(k))]
        .into_iter()
        .chain(cells(play, &stage.interval, width))
        .chain([edge.into(), repeats])
        .collect()
}

pub fn variation(play: &Play, here: PosId, there: PosId, variation: Variation) -> Line {
    let (term, start) =
        (&play.candidate, position(play.parent(variation.here).unwrap_or_default()));
    let (tile, ends) = (
        text![node(variation.tile), " ", term.tile_label(variation.tile, 28)],
        text![position(variation.here), " and ", position(variation.there)],
    );
    match (variation.here, variation.there) == (here, there) {
        true => text![
            ends,
            " end two plays on ",
            tile,
            " from the one visit ",
            start,
            ", so they vary with that tile, by Definition 8.6"
        ],
        false => text![
            position(here),
            " and ",
            position(there),
            " come down from two plays on ",
            tile,
            " from ",
            start,
            ", so they vary with it, at ",
            ends,
            ", by Definition 8.6"
        ],
    }
}

/// The two entries that differ.
pub fn unlike(play: &Play, Unlike(m, n): Unlike) -> Line {
    let made = |j: PosId| match play[j].at_lambda() {
        true => text![
            position(j),
            " gives ",
            play.candidate.node_text(play[j].node),
            " ",
            Line::list(
                play.board().left_terms(&play.record, j).map(|term| play.left_term(term, 24)),
                ", ",
                36
            )
        ],
        false => text![position(j), " binds in ξ the children of ", node(play[j].node)],
    };
    text![made(m), ", but ", made(n)]
}

/// A stage's edge, the intervals that it repeats, and why it ends where it does.
pub fn story(play: &Play, k: StageId, stage: &Stage) -> Vec<Line> {
    const TOLD: usize = 200;
    let (term, Interval { to, .. }) = (&play.candidate, stage.interval);
    let leaf = term.node_text(play[to].node);
    let why = match stage.end {
        End::LastPosition => "it is the last position.".into(),
        End::OwnLeaf => text![leaf, " is a leaf of the stage's own tile."],
        End::NewLeaf => text!["play is at ", leaf, " for the first time."],
        End::NoRepeat(1) => text!["play was at ", leaf, " once before, but that gives no repeat:"],
        End::NoRepeat(visits) => {
            text!["play was at ", leaf, format!(" {visits} times before, but none gives a repeat:")]
        }
    };
    let mut lines = vec![match stage.below {
        Some(below) => {
            text![tau(k), " hangs from ", edge(term, below), ", where the stage before ended."]
        }
        None => text![tau(k), " is the tile beneath the initial lambda."],
    }];
    let kind = match stage.interval.kind {
        Kind::Ri => "It is ri: the right term stays the same. ",
        Kind::Nri => "It is nri: the right term changes. ",
        Kind::Final => "",
    };
    lines.push(text![kind, "It ends at ", position(to), ": ", why]);
    for Objection { earlier, variation, unlike: difference } in stage.objections.iter().rev() {
        let fault = difference.map_or(", which is of another family".into(), |it| {
            text![", but their θ are not similar: ", unlike(play, it)]
        });
        lines.push(text![
            "· with ",
            position(*earlier),
            " it varies with ",
            term.node_text(variation.tile),
            fault,
            "."
        ]);
    }
    if let End::NoRepeat(visits) = stage.end
        && visits > stage.objections.len()
    {
        lines.push(
            format!(
                "· and {} before those, which :compare takes one by one.",
                visits - stage.objections.len()
            )
            .into(),
        );
    }
    for repeat in stage.repeats.iter().take(TOLD) {
        let then = correspondence(repeat)
            .map_or("nothing repeats, and the stage goes on.".into(), |intervals| {
                text![intervals, " is a repeat."]
            });
        lines.push(text![
            variation(play, repeat.at, repeat.earlier, repeat.variation),
            ". Their θ are similar; ",
            then
        ]);
    }
    if stage.repeats.len() > TOLD {
        lines.push(
            format!(
                "Play goes on past {} more lambdas, which `partition --format json` lists.",
                stage.repeats.len() - TOLD
            )
            .into(),
        );
    }
    lines
}

fn interval_json(number: usize, span: &Interval, below: Option<(usize, NodeId)>) -> Value {
    json!({
        "stage": number,
        "tile": span.tile.number(),
        "from": span.from.number(),
        "to": span.to.number(),
        "kind": span.kind.name(),
        "below": below.map(|(stage, leaf)| json!({ "stage": stage, "leaf": leaf.number() })),
    })
}

pub fn json(k: StageId, stage: &Stage) -> Value {
    let repeat = |repeat: &Repeat| {
        let Variation { here, there, tile } = repeat.variation;
        json!({
            "position": repeat.at.number(),
            "earlier": repeat.earlier.number(),
            "length": repeat.length,
            "vary_at": [here.number(), there.number()],
            "tile": tile.number(),
        })
    };
    let mut value =
        interval_json(k.number(), &stage.interval, stage.below.map(|(k, leaf)| (k.number(), leaf)));
    value["repeats"] = stage.repeats.iter().map(repeat).collect();
    value
}

pub fn branch_row(play: &Play, span: &Interval, width: usize) -> Vec<Line> {
    let end = match (play[span.to].at_lambda(), span.kind) {
        (true, _) => play.candidate.node_text(play[span.to].node),
        (false, Kind::Final) => Line::default(),
        (false, _) => Ink::Dim.on("not yet at a leaf"),
    };
    cells(play, span, width).into_iter().chain([end]).collect()
}

pub fn branch_json(play: &Play, index: usize, span: &Interval) -> Value {
    let mut value =
        interval_json(index + 1, span, (index > 0).then(|| (index, span.tile.previous())));
    value["leaf"] = play[span.to].at_lambda().then(|| play[span.to].node.number()).into();
    value
}

/// Where `j` varies with each of the latest earlier positions at its lambda.
pub fn variations(play: &Play, j: PosId) -> Vec<Line> {
    let earlier = PosId::new(0)
        .up_to(j)
        .rev()
        .filter(|&other| play[j].at_lambda() && play[other].node == play[j].node);
    let vary =
        |other| Some(text![variation(play, j, other, crate::tiles::vary(play, j, other)?), "."]);
    earlier.take(4).filter_map(vary).collect()
}
