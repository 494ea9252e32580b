//! The selected tile: its classes, the transformations at it, and the plays on it.

use super::content::{Content, Rows};
use super::step;
use super::view::{Context, Opener, Reply, View};
use crate::base::Index;
use crate::report::{self, Ink, Line, shrink, text, tiles};
use crate::tiles::{Interval, plays_on};
use crate::transform::TileReport;
use crate::tui::action::Action;
use crate::tui::session::{Motion, Scope};

pub const VIEW: Opener = Opener {
    name: "tile",
    key: Some('i'),
    arguments: "",
    help: "The selected tile: classes, plays, transformations",
    scope: Scope::Play,
    open,
};

/// So many plays on a tile are listed.
const LISTED: usize = 1000;

struct Tile {
    report: TileReport,
    plays: Vec<Interval>,
}

fn open(Context { session, node, .. }: &Context, _: &str) -> Reply {
    let (recording, tiles) = (session.cursor.recording.clone(), session.study.tiles.clone());
    let tile = session.candidate().tree.tile_of(*node).unwrap_or(node.next());
    Reply::later("playing every play", move |limits| {
        let report = TileReport::of(&recording.play.candidate, &tiles, tile, limits)?;
        Ok(Reply::show(Tile {
            report,
            plays: plays_on(&recording.play, tile).take(LISTED).collect(),
        }))
    })
}

impl View for Tile {
    fn content<'a>(&'a self, context: &'a Context, _: usize) -> Content<'a> {
        let (Tile { report, plays }, play, all) =
            (self, context.session.play(), &context.session.study.tiles);
        let (term, tree, tile, width) =
            (&play.candidate, &*play.candidate.tree, report.tile, context.width());
        let listed = |nodes: Line| if nodes.width() == 0 { "none".into() } else { nodes };
        let family = [all.family(tile)].into_iter().chain(all.dependents(tree, all.family(tile)));
        let facts = [
            term.show(Some(tile), width),
            text![
                "classes     ",
                tiles::classes(term, all, tile, |leaf| report.directed.contains(&leaf))
            ],
            text!["dependents  ", listed(tiles::nodes(all.dependents(tree, tile), width - 12))],
            text!["family      ", tiles::nodes(family, width - 12)],
            Ink::Strong.on("Transformations"),
        ];
        let mut rows: Vec<_> = facts.into_iter().map(|line| (line, None)).collect();
        for step in &report.steps {
            rows.push((
                text!["  ", Ink::Accent.on(step.change.rule()), ": ", shrink::why(step)],
                Some("apply"),
            ));
        }
        rows.extend(
            report
                .obstacles
                .iter()
                .map(|&obstacle| (text!["  ", shrink::obstacle(term, obstacle)], None)),
        );
        let how_many = match plays.len() {
            0 => ": none".into(),
            LISTED => format!(": the first {LISTED}; v goes to each visit"),
            _ => String::new(),
        };
        rows.push((Ink::Strong.on(format!("Plays on it, in this play{how_many}")), None));
        for span in plays {
            let (j, kind) =
                (tree.leaf_number(play[span.to].node), span.kind.ink().on(span.kind.name()));
            rows.push((
                text!["  ", report::interval(span.from, span.to), format!(" a {j}-play, "), kind],
                Some("go there"),
            ));
        }
        Content::new(
            text!["Tile ", report::node(tile), " ", term.tile_label(tile, 40)],
            Rows::Prose(rows),
        )
    }

    fn enter(&self, context: &Context, item: usize) -> Reply {
        match item.checked_sub(self.report.steps.len()) {
            None => step::take(&self.report.steps[item], context),
            Some(play) => Reply::close([Action::jump(Motion::To(self.plays[play].from))]),
        }
    }
}
