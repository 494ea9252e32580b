//! Two positions side by side.

use rustc_hash::FxHashMap;

use super::partition::{unlike, variation};
use crate::base::Index;
use crate::game::{Play, PosId};
use crate::report::text::{Charset, Columns, Ink, Line, interval, node, position, text};
use crate::tiles::{Comparison, Parting, b_partition};

fn differs(is_same: bool) -> Line {
    if is_same { " ".into() } else { Ink::Bad.on("≠") }
}

pub fn row(play: &Play, comparison: &Comparison, distance: usize, width: usize) -> Vec<Line> {
    let [a, b] = comparison.start.map(|j| j.plus(distance));
    let mark = match distance {
        0 if comparison.variation.is_some() => Ink::Dim.on("vary"),
        _ if distance < comparison.length => Ink::Good.on("~"),
        _ => Ink::Bad.on("✗"),
    };
    // The right terms take no part in correspondence, so in a narrow window they give way.
    let room = width.saturating_sub(38) / 2;
    let state = |j: PosId| match play.state_text(j, room) {
        whole if room > 40 || play[j].is_final() || !whole.plain().contains('…') => whole,
        _ => {
            let board = play.board();
            let terms = board.left_terms(&play.record, j).map(|term| play.left_term(term, room));
            let terms = Line::list(
                terms,
                ", ",
                room.saturating_sub(6 + 2 * usize::from(play[j].at_lambda())),
            );
            let terms = if play[j].at_lambda() {
                text!["(", terms, ")"]
            } else if terms.width() == 0 {
                "-".into()
            } else {
                terms
            };
            text!["q[", terms, ", ", Ink::Dim.on("…"), "]"]
        }
    };
    let side = |j: PosId| [position(j), node(play[j].node), state(j)];
    side(a).into_iter().chain([mark]).chain(side(b)).collect()
}

/// The entries of θ and then of ξ, oldest first, each under its variable.
fn entries(play: &Play, j: PosId, width: usize) -> Vec<(Line, Line, PosId)> {
    let (board, p) = (play.board(), play[j]);
    let xi = board.xi(&play.record, p.xi).map(|it| {
        (
            text!["ξ ", play.left_printer().variable(it.variable)],
            text![node(it.node), " ", play.theta_name(it.theta)],
            it.position,
        )
    });
    let theta = board.theta(&play.record, p.theta).map(|(y, it)| {
        (
            text!["θ ", play.candidate.printer().variable(y)],
            text![play.left_term((it.term, it.xi), width), " ", play.xi_name(it.xi)],
            it.position,
        )
    });
    let mut all: Vec<_> = xi.take(500).chain(theta.take(500)).collect();
    all.reverse();
    all
}

fn tables(
    play: &Play,
    pair: [PosId; 2],
    (width, charset): (usize, Charset),
) -> impl Iterator<Item = Line> {
    let [these, those] = pair.map(|j| entries(play, j, width.saturating_sub(36) / 2));
    let cell = |(_, value, maker): &(Line, Line, PosId)| {
        text![value.clone(), Ink::Dim.on(format!(" @{}", maker.number()))]
    };
    let mut others: FxHashMap<_, _> = those.iter().map(|entry| (entry.0.plain(), entry)).collect();
    let row = |this: &(Line, Line, PosId)| {
        let that = others.remove(&this.0.plain());
        vec![
            this.0.clone(),
            cell(this),
            differs(that.is_some_and(|that| that.2 == this.2)),
            that.map(cell).into(),
        ]
    };
    let mut rows: Vec<_> = these.iter().map(row).collect();
    rows.extend(
        those
            .iter()
            .filter(|that| others.contains_key(&that.0.plain()))
            .map(|that| vec![that.0.clone(), Line::default(), differs(false), cell(that)]),
    );
    Columns::table(&[], rows, charset)
}

fn b_partitions(play: &Play, pair: [PosId; 2], charset: Charset) -> impl Iterator<Item = Line> {
    let [these, those] = pair.map(|j| b_partition(play, j));
    let row = |(this, that): (crate::tiles::Interval, crate::tiles::Interval)| {
        vec![
            text![node(this.tile), " ", play.candidate.tile_label(this.tile, 24)],
            interval(this.from, this.to),
            differs(this == that),
            interval(that.from, that.to),
        ]
    };
    Columns::table(&[], these.into_iter().zip(those).map(row).collect::<Vec<_>>(), charset)
}

pub fn detail(
    play: &Play,
    comparison: &Comparison,
    distance: usize,
    room: (usize, Charset),
) -> Vec<Line> {
    let pair @ [a, b] = comparison.start.map(|j| j.plus(distance));
    let mut lines = Vec::new();
    if let (0, Some((varies, difference))) = (distance, comparison.variation) {
        let tile = node(varies.tile);
        lines.push(text![variation(play, a, b, varies), "."]);
        lines.push(match difference {
            None => text!["The θ after them are similar except for ", tile, ", by Definition 8.7."],
            Some(it) => text![
                "The θ after them are not similar except for ",
                tile,
                ", by Definition 8.7: ",
                unlike(play, it),
                "."
            ],
        });
    }
    if distance == comparison.length {
        lines.push(match comparison.parting {
            Parting::Node => text!["They do not correspond (8.3): they are at ", node(play[a].node), " and ", node(play[b].node), "."],
            Parting::LeftTerms => "They do not correspond (8.3): their left terms differ, or carry other forbidden constants.".into(),
            Parting::Last => "They do not correspond (8.3), since that leaves out the last position.".into(),
            Parting::Descends(from) => text!["They correspond, but a repeat stops here (8.13): ", position(b), " descends from ", position(from), ", where the visits vary."],
        });
    }
    if distance == 0 && play[a].node == play[b].node {
        lines.push(Ink::Strong.on("b-partitions"));
        lines.extend(b_partitions(play, pair, room.1));
    }
    lines.push(Ink::Strong.on("tables; ≠ where another position made the entry"));
    lines.extend(tables(play, pair, room));
    lines
}
