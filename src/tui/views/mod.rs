//! The views that open over the play. Each is a list of rows, with a detail for the selected one.

mod content;
mod help;
mod partitions;
mod plays;
mod terms;

pub use content::{Content, Rows};
pub use help::Page;

use super::action::{Action, Way};
use super::app::{App, Mode};
use super::update::moved;
use crate::base::Index;
use crate::diagnose::{Diagnosis, Hole};
use crate::game::PosId;
use crate::report::Line;
use crate::samples::SAMPLES;
use crate::syntax::Error;
use crate::tiles::{CopyId, Interval, TileTree};
use crate::transform::{Shrinking, TileReport};

pub enum View {
    Help(Page),
    Samples,
    Message(&'static str, Vec<Line>),
    Error(Error),
    Share(String),
    Partition,
    Branch { at: PosId, intervals: Vec<Interval>, variations: Vec<Line> },
    TileTree { tree: TileTree, rows: Vec<(CopyId, usize)> },
    Plays,
    Diagnosis(Box<Diagnosis>),
    Hole(Hole),
    Tile { report: TileReport, plays: Vec<Interval> },
    Steps(Box<Shrinking>),
}

pub struct Sheet {
    pub view: View,
    /// The selected item; in a view with no items, the first line that shows.
    pub selected: usize,
}

impl Sheet {
    pub fn new(view: View) -> Sheet {
        let selected = if let View::Branch { intervals, .. } = &view {
            intervals.len().saturating_sub(1)
        } else {
            0
        };
        Sheet { view, selected }
    }
}

impl View {
    /// Whether it holds positions of the play that it was made for.
    pub fn is_about_play(&self) -> bool {
        matches!(self, View::Branch { .. } | View::Tile { .. })
    }

    /// Whether it holds nothing of the problem.
    pub fn survives_reload(&self) -> bool {
        matches!(self, View::Help(_) | View::Samples | View::Partition | View::Plays)
    }

    /// The action that opens it, which also closes it.
    fn opener(&self) -> Option<Action> {
        Some(match self {
            View::Help(_) => Action::Help,
            View::Partition => Action::Partition,
            View::Branch { .. } => Action::BranchPartition,
            View::TileTree { .. } => Action::TileTree,
            View::Plays => Action::Plays,
            View::Diagnosis(_) => Action::Diagnosis,
            View::Tile { .. } => Action::Tile,
            _ => return None,
        })
    }
}

impl App {
    /// Lets the open view act. Returns the action if it is for the play instead.
    pub(super) fn update_view(&mut self, action: Action) -> Option<Action> {
        let Mode::View(sheet) = &self.mode else { return Some(action) };
        let rows = match action {
            Action::Move(rows) => Some(rows),
            Action::Page(way) => Some(way.times(self.page())),
            Action::End(way) => Some(way.times(usize::MAX / 4)),
            Action::Stage(way) if matches!(sheet.view, View::Partition) => Some(way.times(1)),
            Action::Select(row) => Some(row as isize - sheet.selected as isize),
            _ => None,
        };
        let selected =
            rows.map(|rows| moved(sheet.selected, rows, self.content(sheet).stops(self.size)));

        let Mode::View(mut sheet) = std::mem::replace(&mut self.mode, Mode::Play) else {
            return None;
        };
        let mut passed_on = None;
        match (action, &mut sheet.view) {
            _ if let Some(selected) = selected => sheet.selected = selected,
            (Action::NextPane(way) | Action::Step(way), View::Help(page)) => {
                (*page, sheet.selected) = (page.turn(way), 0)
            }
            (Action::Close, _) => return None,
            (Action::Enter, _) => return self.enter(&sheet),
            (Action::Repair, View::Diagnosis(diagnosis)) => {
                let index = self.selected_repair(diagnosis, sheet.selected).unwrap_or(0);
                self.try_repair(diagnosis, index);
                return None;
            }
            (Action::Return, View::Hole(_)) => return Some(Action::Undo),
            (Action::Return, _) => return None,
            (action, view) if view.opener().as_ref() == Some(&action) => return None,
            // A held key that ran into a hole must not close the list that it opened.
            (Action::Step(Way::Forward), View::Hole(_))
            | (Action::NextPane(_) | Action::Zoom | Action::Focus(_), _) => {}
            (
                action @ (Action::Reload | Action::Suspend | Action::Redraw | Action::Interrupt),
                _,
            ) => passed_on = Some(action),
            (Action::Step(way), View::Partition) if !self.session.waits_at_hole() => {
                self.step(way);
                sheet.selected = self.session.stage().unwrap_or_default().index();
            }
            (Action::BranchPartition, View::Partition) => {
                let stage = self
                    .session
                    .partition()
                    .and_then(|partition| partition.stages.get(sheet.selected));
                stage.map(|stage| stage.interval.to).into_iter().for_each(|end| self.jump(end));
                return Some(Action::BranchPartition);
            }
            (action, _) => return Some(action),
        }
        self.mode = Mode::View(sheet);
        passed_on
    }

    /// Opens the selected item, and leaves the view.
    fn enter(&mut self, Sheet { view, selected }: &Sheet) -> Option<Action> {
        let selected = *selected;
        match view {
            View::Help(_) | View::Message(..) | View::Error(_) | View::Share(_) => {}
            View::Samples => return SAMPLES.get(selected).map(Action::OpenSample),
            View::Partition => return Some(Action::GoToStage(selected + 1)),
            View::Branch { intervals, .. } => {
                return intervals.get(selected).map(|span| Action::GoTo(span.from));
            }
            View::TileTree { tree, rows } => {
                return rows
                    .get(selected)
                    .map(|&(copy, _)| Action::SelectNode(tree.copies[copy].tile));
            }
            View::Plays => self.enter_play(selected),
            View::Diagnosis(diagnosis) => self.follow_lead(diagnosis, selected),
            View::Hole(hole) => self.take_pick(&hole.picks.get(selected)?.result),
            View::Tile { report, plays } => match report.steps.get(selected) {
                Some(step) => self.take_step(step),
                None => {
                    return plays
                        .get(selected - report.steps.len())
                        .map(|span| Action::GoTo(span.from));
                }
            },
            View::Steps(shrinking) => match shrinking.steps.get(selected) {
                Some(step) => self.take_step(step),
                None => self.visit_candidate(&shrinking.result),
            },
        }
        None
    }
}
