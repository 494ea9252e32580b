//! The views that lead to another term: the diagnosis, a hole's heads, a tile, and shrinking.

use super::{Content, Rows};
use crate::base::Index;
use crate::diagnose::{Diagnosis, Hole};
use crate::game::Standing;
use crate::report::check::{self, Lead};
use crate::report::{self, Ink, Line, count, shrink, text};
use crate::term::{Label, VarId};
use crate::tiles::Interval;
use crate::transform::{Shrinking, Step, TileReport};
use crate::tui::app::App;
use crate::tui::session::Place;

impl App {
    fn leads(&self, diagnosis: &Diagnosis) -> Vec<check::Row> {
        check::rows(diagnosis, self.view_width(), self.look.charset)
    }

    fn lead(&self, diagnosis: &Diagnosis, selected: usize) -> Option<Lead> {
        self.leads(diagnosis).into_iter().filter_map(|(_, lead)| lead).nth(selected)
    }

    pub(super) fn selected_repair(&self, diagnosis: &Diagnosis, selected: usize) -> Option<usize> {
        match self.lead(diagnosis, selected)? {
            Lead::Repair(index) => Some(index),
            Lead::Position(..) => None,
        }
    }

    pub(super) fn diagnosis_content(&self, diagnosis: &Diagnosis, selected: usize) -> Content<'_> {
        let rows = self.leads(diagnosis).into_iter().map(|(line, lead)| (line, lead.is_some()));
        let enter =
            if self.selected_repair(diagnosis, selected).is_some() { "try it" } else { "go there" };
        let title = text!["Diagnosis · ", check::summary(&diagnosis.candidate, &diagnosis.verdict)];
        Content::new(title, Rows::Prose(rows.collect()), Some(enter))
    }

    pub(super) fn follow_lead(&mut self, diagnosis: &Diagnosis, selected: usize) {
        match self.lead(diagnosis, selected) {
            Some(Lead::Repair(index)) => self.try_repair(diagnosis, index),
            Some(Lead::Position(equation, at)) => {
                let end = Place::end(
                    &diagnosis.candidate,
                    equation,
                    diagnosis.verdict.outcomes[equation].choices(),
                );
                self.visit(Place { at: at.unwrap_or(end.at), ..end });
            }
            None => {}
        }
    }

    pub(super) fn hole_content<'a>(&'a self, hole: &'a Hole, selected: usize) -> Content<'a> {
        let (play, width) = (self.session.play(), self.view_width());
        let (term, problem) = (&play.candidate, play.problem());

        // The values that the variables in scope have in the play on the screen.
        let (board, last) = (play.board(), play.last());
        let value = move |y: VarId| {
            let (_, entry) = board
                .theta(&play.record, board.theta_after(&play.record, last))
                .find(|&(other, _)| other == y)?;
            Some(play.left_term((entry.term, entry.xi), width / 4))
        };
        let waits_here = play.ending == Some(crate::game::Ending::Hole(hole.node));
        let row = move |index: usize| {
            let pick = &hole.picks[index];
            let (ty, value) = match pick.head {
                Label::Var(y) => (term.tree.variable(y).ty, value(y).filter(|_| waits_here)),
                Label::Const(constant) if constant != problem.dummy => {
                    (problem.signature[constant].ty, None)
                }
                _ => (term.tree.ty(hole.node.previous()), None),
            };
            let ty = if pick.head == Label::Const(problem.dummy) {
                "dummy".into()
            } else {
                problem.signature.types.text(ty, width)
            };
            let outcome = match (pick.standing, pick.loses) {
                (_, Some(equation)) => {
                    Ink::Bad.on(format!("✗ loses {}", problem.equation_name(equation)))
                }
                (Standing::Holds, _) => pick.standing.of_candidate(),
                _ => Ink::Open.on("? play goes on"),
            };
            vec![
                term.printer().head(pick.head),
                outcome,
                Line::from(ty).clip(width / 3),
                value.into(),
            ]
        };
        let need = |need: &crate::diagnose::Need| {
            let equation = &problem.equations[need.equation];
            let verb = if equation.relation == crate::problem::Relation::Equal {
                " needs "
            } else {
                " must avoid "
            };
            text![
                problem.equation_name(need.equation),
                verb,
                problem.right_term(equation, need.right, width / 2)
            ]
        };
        let result = hole
            .picks
            .get(selected)
            .map(|pick| text!["gives ", pick.result.show(Some(hole.node), width - 6)]);
        let scope =
            problem.scope(&term.tree, hole.node.previous()).map(|y| term.printer().variable(y));
        let scope = text!["scope ", Line::list(scope, " ", width - 6)];
        let needs: Vec<_> = hole.needs.iter().map(need).collect();
        let needs = if needs.len() > 5 { vec![Line::join(needs, "; ")] } else { needs };
        let detail = [text!["now   ", term.show(Some(hole.node), width - 6)]]
            .into_iter()
            .chain(result)
            .chain([scope])
            .chain(needs);
        let cut = (hole.heads > hole.picks.len())
            .then(|| text![format!(" · the first {} of {} heads", hole.picks.len(), hole.heads)]);
        let title = text![
            "Hole at ",
            report::node(hole.node),
            format!(" · {} waiting", count(hole.waiting, "play")),
            cut
        ];
        Content::table(
            title,
            (&["head", "outcome", "type", "value in this play"], hole.picks.len()),
            row,
            "pick",
        )
        .with_detail(detail.collect(), 8)
    }

    pub(super) fn tile_content(
        &self,
        report: &TileReport,
        plays: &[Interval],
        selected: usize,
    ) -> Content<'_> {
        let (play, tiles, tile, width) =
            (self.session.play(), &self.session.tiles, report.tile, self.view_width());
        let (term, tree) = (&play.candidate, &*play.candidate.tree);
        let listed = |nodes: Line| if nodes.width() == 0 { "none".into() } else { nodes };
        let family =
            [tiles.family(tile)].into_iter().chain(tiles.dependents(tree, tiles.family(tile)));
        let facts = [
            term.show(Some(tile), width),
            text![
                "classes     ",
                report::tiles::classes(term, tiles, tile, |leaf| report.directed.contains(&leaf))
            ],
            text![
                "dependents  ",
                listed(report::tiles::nodes(tiles.dependents(tree, tile), width - 12))
            ],
            text!["family      ", report::tiles::nodes(family, width - 12)],
            Ink::Strong.on("Transformations"),
        ];
        let mut rows: Vec<_> = facts.into_iter().map(|line| (line, false)).collect();
        let step =
            |step: &Step| text!["  ", Ink::Accent.on(step.change.rule()), ": ", shrink::why(step)];
        rows.extend(report.steps.iter().map(|s| (step(s), true)));
        rows.extend(
            report
                .obstacles
                .iter()
                .take(20)
                .map(|&obstacle| (text!["  ", shrink::obstacle(term, obstacle)], false)),
        );
        rows.push((
            Ink::Strong.on(format!(
                "Plays on it, in this play{}",
                if plays.is_empty() { ": none" } else { "" }
            )),
            false,
        ));
        rows.extend(plays.iter().map(|span| {
            let (j, kind) =
                (tree.leaf_number(play[span.to].node), span.kind.ink().on(span.kind.name()));
            (
                text!["  ", report::interval(span.from, span.to), format!(" a {j}-play, "), kind],
                true,
            )
        }));
        let enter = match selected < report.steps.len() {
            true => Some("apply"),
            false => (!plays.is_empty()).then_some("go there"),
        };
        Content::new(
            text!["Tile ", report::node(tile), " ", term.tile_label(tile, 40)],
            Rows::Prose(rows),
            enter,
        )
    }

    pub(super) fn steps_content<'a>(
        &'a self,
        shrinking: &'a Shrinking,
        selected: usize,
    ) -> Content<'a> {
        let (steps, width) = (&shrinking.steps, 2 * self.view_width() - 16);
        let row = |index| match steps.get(index) {
            Some(step) => shrink::row(index, step),
            None => vec![
                Line::default(),
                Ink::Strong.on("result"),
                Line::default(),
                shrinking.result.size().into(),
                if steps.is_empty() {
                    "no transformation applies"
                } else {
                    "the smallest solution on the way"
                }
                .into(),
            ],
        };
        let (detail, enter) = match steps.get(selected) {
            Some(step) => {
                let (tile, site) =
                    (step.renumber(step.change.tile()), step.renumber(step.change.site()));
                let before = text!["before  ", step.before().show(Some(tile), width)];
                let after = text!["after   ", step.after().show(Some(site), width)];
                (
                    vec![before, after, text!["why     ", shrink::why(step)]],
                    if step.refused.is_some() {
                        "open the lost play"
                    } else {
                        "play the term after"
                    },
                )
            }
            None => (
                vec![
                    text!["start   ", shrinking.start.show(None, width)],
                    text!["result  ", shrinking.result.show(None, width)],
                ],
                "play the result",
            ),
        };
        Content::table(
            text!["Shrink · ", shrink::summary(shrinking)],
            (&shrink::TITLES, steps.len() + 1),
            row,
            enter,
        )
        .with_detail(detail, 6)
    }

    /// Opens the term after a step. For a refused one, that is at the end of a play that it loses.
    pub(super) fn take_step(&mut self, step: &Step) {
        let result = step.after();
        match step.refused.as_ref().and_then(|verdict| Some((verdict.obstacle()?, verdict))) {
            Some((equation, verdict)) => {
                self.visit(Place::end(&result, equation, verdict.outcomes[equation].choices()));
                self.refuse("The step is refused: its result loses this play. U goes back.");
            }
            None => {
                self.visit(Place::start(&result, self.session.play().equation));
                self.selected = step.renumber(step.change.site());
                self.tell(format!(
                    "After {}, the size is {}. U undoes, :write saves.",
                    step.change.rule(),
                    step.size_after
                ));
            }
        }
    }
}
