//! A tile, simple or composite: its classes and kin, the transformations at it, and the plays on it.

use super::frame::content::{Content, Paragraph, Rows};
use super::frame::step;
use super::frame::view::{Context, Opener, Reply, View};
use crate::base::Index;
use crate::report::partition::{edge, tau};
use crate::report::{self, Ink, Line, UNLIMITED, shrink, text, tiles};
use crate::term::{Label, NodeId, Tree};
use crate::tiles::{Detour, Directions, Interval, plays_on, plays_through};
use crate::transform::{Obstacle, TileReport};
use crate::tui::action::Action;
use crate::tui::session::{Command, Motion, Place, Scope, Session};

pub const VIEW: Opener = Opener {
    name: "tile",
    key: Some('i'),
    arguments: "[LEAF]",
    help: "The selected tile, or the composite one down to a leaf",
    scope: Scope::Play,
    open,
};

/// So many plays on a tile, and so many of its kin, are listed.
const LISTED: usize = 1000;

struct Tile {
    report: TileReport,
    /// For a composite tile: its last leaf, and a visit that is not directed to that.
    composite: Option<(NodeId, Option<Detour>)>,
    plays: Vec<Interval>,
}

/// What Enter does on a row.
enum Lead {
    Step(usize),
    Visit(Detour),
    Play(Interval),
}

fn open(Context { session, node, .. }: &Context, leaf: &str) -> Reply {
    let (recording, tiles, tree) =
        (session.cursor.recording.clone(), session.study.tiles.clone(), &session.candidate().tree);
    let tile = tree.tile_of(*node).unwrap_or(node.next());
    let last = session
        .candidate()
        .node_numbered(leaf)
        .ok()
        .filter(|&last| tree.is_lambda(last) && tree.contains(tile, last));
    match last {
        None if !leaf.is_empty() => {
            return Reply::close([Action::refuse(
                ":tile [LEAF]: expected a lambda beneath the selected tile",
            )]);
        }
        Some(last) if !tiles.is_basic(tree, tile, last) => {
            return Reply::close([Action::refuse(
                "That tile is not basic (6.2): a head on the way down is not bound within it.",
            )]);
        }
        _ => {}
    }
    Reply::later("playing every play", move |limits| {
        let play = &recording.play;
        let (report, last) = (
            TileReport::of(&play.candidate, &tiles, tile, limits)?,
            last.filter(|&last| play.candidate.tree.parent(last) != Some(tile)),
        );
        let detour = |last| {
            Directions::with(&play.candidate, &tiles, Some((tile, last)), &mut limits.meter())
                .map(|all| (last, all.detour(tile, last)))
        };
        let plays = last.map_or_else(
            || plays_on(play, tile).take(LISTED).collect(),
            |last| plays_through(play, tile, last).take(LISTED).collect(),
        );
        Ok(Reply::show(Tile { report, composite: last.map(detour).transpose()?, plays }))
    })
}

fn listed(nodes: impl Iterator<Item = NodeId>) -> Line {
    let nodes: Vec<_> = nodes.take(LISTED + 1).collect();
    let more = (nodes.len() > LISTED).then(|| " and more, which `refuter tiles` lists".into());
    if nodes.is_empty() { "none".into() } else { text![tiles::nodes(nodes, UNLIMITED), more] }
}

fn fact(name: &str, value: Line) -> (Line, Option<Lead>) {
    (text![Line::from(name).pad(13), " ", value], None)
}

impl Tile {
    fn facts(&self, session: &Session, width: usize) -> Vec<(Line, Option<Lead>)> {
        let (term, all, tile) = (session.candidate(), &session.study.tiles, self.report.tile);
        let tree: &Tree = &term.tree;
        let beneath = |leaf: NodeId| {
            all.dependents(tree, tile).filter(move |&other| tree.contains(leaf, other))
        };
        let mut rows = vec![(term.show(Some(tile), width), None)];
        match self.composite {
            None => {
                rows.push(fact(
                    "classes",
                    tiles::classes(term, all, tile, |leaf| self.report.directed.contains(&leaf)),
                ));
                rows.extend(
                    (1..)
                        .zip(tree.successors(tile))
                        .map(|(j, &leaf)| fact(&format!("{j}-dependents"), listed(beneath(leaf)))),
                );
            }
            Some((last, detour)) => {
                let path = tree
                    .ancestors(last)
                    .skip(1)
                    .step_by(2)
                    .take_while(|&head| head >= tile)
                    .collect::<Vec<_>>();
                let classes = [
                    all.is_top(tile).then_some("top"),
                    Some("basic"),
                    beneath(last).next().is_none().then_some("end at that leaf"),
                    detour.is_none().then_some("directed to it"),
                ];
                rows.push(fact("made of", listed(path.into_iter().rev())));
                rows.push(fact(
                    "classes",
                    Line::join(classes.into_iter().flatten().map(Line::from), ", "),
                ));
                rows.push(fact("dependents", listed(beneath(last))));
                rows.extend(detour.map(|it| {
                    (
                        text!["  not directed: ", shrink::detour(term, it, last)],
                        Some(Lead::Visit(it)),
                    )
                }));
            }
        }
        rows.push(fact(
            "family",
            listed([all.family(tile)].into_iter().chain(all.dependents(tree, all.family(tile)))),
        ));
        let is_equivalent = |&other: &NodeId| {
            other != tile
                && matches!(tree.label(tile), Label::Var(_))
                && tree.label(other) == tree.label(tile)
        };
        rows.push(fact(
            if self.composite.is_some() { "same head" } else { "equivalent" },
            listed(tree.heads().filter(is_equivalent)),
        ));
        if let Some(Ok(stages)) = &session.cursor.stages {
            for &k in stages.of_tile.get(&tile).into_iter().flatten().take(LISTED) {
                let mut path: Vec<_> =
                    stages.partition.path(k).map(|below| edge(term, below)).collect();
                path.reverse();
                rows.push(fact(
                    &format!("π-path of {}", tau(k)),
                    Line::join(path.into_iter().chain([tau(k).into()]), " → "),
                ));
            }
        }
        rows
    }

    fn rows(&self, context: &Context) -> Vec<(Line, Option<Lead>)> {
        let (Tile { report, plays, .. }, term) = (self, context.session.candidate());
        let mut rows = self.facts(context.session, context.width());
        rows.push((Ink::Strong.on("Transformations"), None));
        for (index, step) in report.steps.iter().enumerate() {
            rows.push((
                text!["  ", Ink::Accent.on(step.change.rule()), ": ", shrink::why(step)],
                Some(Lead::Step(index)),
            ));
        }
        for &obstacle in &report.obstacles {
            let visit = if let Obstacle::NotDirected(_, Some(detour)) = obstacle {
                Some(Lead::Visit(detour))
            } else {
                None
            };
            rows.push((text!["  ", shrink::obstacle(term, obstacle)], visit));
        }
        let how_many = match plays.len() {
            0 => ": none".into(),
            LISTED => format!(": the first {LISTED}; v goes to each visit"),
            _ => String::new(),
        };
        rows.push((Ink::Strong.on(format!("Plays on it, in this play{how_many}")), None));
        for &span in plays {
            let (j, kind) = (
                term.tree.leaf_number(context.session.play()[span.to].node),
                span.kind.ink().on(span.kind.name()),
            );
            let which =
                if self.composite.is_some() { ", ".into() } else { format!(" a {j}-play, ") };
            rows.push((
                text!["  ", report::interval(span.from, span.to), which, kind],
                Some(Lead::Play(span)),
            ));
        }
        rows
    }
}

impl View for Tile {
    fn content<'a>(&'a self, context: &'a Context, _: usize) -> Content<'a> {
        let (term, tile) = (context.session.candidate(), self.report.tile);
        let paragraph = |(line, lead): (Line, Option<Lead>)| -> Paragraph {
            (line, lead.map(|lead| if let Lead::Step(_) = lead { "apply" } else { "go there" }))
        };
        let down_to = self.composite.map(|(last, _)| text![" down to ", term.node_text(last)]);
        Content::new(
            text!["Tile ", report::node(tile), " ", term.tile_label(tile, 40), down_to],
            Rows::Prose(self.rows(context).into_iter().map(paragraph).collect()),
        )
    }

    fn enter(&self, context: &Context, item: usize) -> Reply {
        let term = context.session.candidate();
        match self.rows(context).into_iter().filter_map(|(_, lead)| lead).nth(item) {
            Some(Lead::Step(index)) => step::take(&self.report.steps[index], context),
            Some(Lead::Play(span)) => Reply::close([Action::jump(Motion::To(span.from))]),
            Some(Lead::Visit(Detour { equation, branch, at })) => {
                let choices = term.problem.equations[equation].choices_to(branch);
                Reply::close([Action::Do(Command::Show(Place {
                    choices,
                    at,
                    ..Place::start(term, equation)
                }))])
            }
            None => Reply::close([]),
        }
    }
}
