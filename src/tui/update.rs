//! What each key and each action does to the state.

use crossterm::event::{KeyEvent, KeyEventKind};

use super::action::{Action, Way};
use super::app::{App, Effect, Mode, Pane};
use super::jobs::Slot;
use super::prompt::Prompt;
use super::session::Place;
use super::views::{Page, View};
use super::{keys, share};
use crate::base::Index;
use crate::game::PosId;
use crate::term::NodeId;

impl Way {
    /// The neighbour of `index` among `count` things in a ring.
    pub fn turn(self, index: usize, count: usize) -> usize {
        (index + if self == Way::Forward { 1 } else { count - 1 }) % count
    }

    pub fn times(self, rows: usize) -> isize {
        rows as isize * if self == Way::Forward { 1 } else { -1 }
    }
}

/// `index` moved by `rows`, but kept among `count` things.
pub fn moved(index: usize, rows: isize, count: usize) -> usize {
    index.saturating_add_signed(rows).min(count.saturating_sub(1))
}

impl App {
    pub fn press(&mut self, key: KeyEvent) {
        // Windows also reports each release.
        if key.kind == KeyEventKind::Release {
            return;
        }
        match (&self.mode, keys::action(key)) {
            (Mode::Prompt(_), Some(action @ (Action::Suspend | Action::Redraw))) => {
                self.update(action)
            }
            (Mode::Prompt(_), _) => self.type_key(key),
            (_, Some(action)) => self.update(action),
            (_, None) => {}
        }
    }

    pub fn update(&mut self, action: Action) {
        self.notice = None;
        let Some(action) = self.update_view(action) else { return };
        match action {
            Action::Step(way) => self.step(way),
            Action::End(Way::Back) => self.jump(PosId::new(0)),
            Action::End(Way::Forward) => self.jump(PosId::new(Place::END)),
            Action::Stage(way) => self.next_stage(way),
            Action::Change(way) => self.next_change(way),
            Action::Visit(way) => self.next_visit(way),
            Action::Continue(way) => self.next_breakpoint(way),
            Action::Equation(way) => self.next_equation(way),
            Action::Candidate(way) => self.next_candidate(way),
            Action::Branch(branch) => self.take_branch(branch),
            Action::Parent => self.go_to_parent(),
            Action::Maker => self.go_to_maker(),
            Action::Return => self.go_back(),
            Action::Undo => self.undo(),
            Action::Failure => self.go_to_failure(),
            Action::GoTo(at) => {
                self.remember();
                self.go_checked(at);
            }
            Action::GoToStage(number) => self.go_to_stage(number),
            Action::GoToEquation(equation) => {
                self.visit(Place::start(self.session.candidate(), equation))
            }
            Action::SelectNode(node) => (self.selected, self.focus) = (node, Pane::Term),
            Action::Break(breakpoint) => self.toggle_breakpoint(breakpoint),
            Action::ClearBreakpoints => {
                self.breakpoints.clear();
                self.tell("No breakpoints.");
            }

            Action::NextPane(way) => {
                self.focus = [Pane::Term, Pane::Theta, Pane::Xi, Pane::Play]
                    [way.turn(self.focus as usize, 4)];
            }
            Action::Focus(pane) => self.focus = pane,
            Action::Move(rows) => self.move_by(rows),
            Action::Page(way) => self.move_by(way.times(self.page())),
            Action::Select(row) => self.select_entry(|_, _| row),
            Action::Enter => match self.focus {
                Pane::Theta | Pane::Xi => self.toggle_entry(),
                _ if self.session.waits_at_hole()
                    && self.selected == self.session.play()[self.session.at].node =>
                {
                    self.pick_head()
                }
                Pane::Term => self.go_to_node(),
                Pane::Play => self.step(Way::Forward),
            },
            Action::Zoom => self.zoomed = !self.zoomed,
            Action::Close if self.jobs.cancel(Slot::Task) => self.tell("Cancelled."),
            Action::Close => (self.zoomed, self.focus) = (false, Pane::Term),

            Action::Help => self.open(View::Help(Page::Keys)),
            Action::Samples => self.open(View::Samples),
            Action::Partition => self.open_partition(),
            Action::BranchPartition => self.open_branch_partition(),
            Action::Plays => self.open_plays(),
            Action::Tile => self.open_tile(),
            Action::TileTree => self.open_tile_tree(),
            Action::Diagnosis => {
                self.diagnose(|app, diagnosis| app.open(View::Diagnosis(diagnosis)))
            }
            Action::Repair => self.diagnose(|app, diagnosis| app.try_repair(&diagnosis, 0)),
            Action::Hole => self.pick_head(),
            Action::Shrink { unfold } => self.shrink(unfold),
            Action::Solve => self.solve(),

            Action::Prompt => self.mode = Mode::Prompt(Prompt::default()),
            Action::Try(text) => self.try_term(text),
            Action::Write(name) => self.write(name),
            Action::Export(what, path) => self.export(what, path),
            Action::Share => {
                let command = share::command(
                    &self.origin,
                    self.document.notation,
                    &Place { at: self.session.at, ..self.session.place() },
                );
                self.effects.push(Effect::Copy(command.clone()));
                self.open(View::Share(command));
            }
            Action::Reload => self.reload(),
            Action::OpenSample(sample) => self.open_sample(sample),

            Action::Interrupt => self.interrupt(),
            Action::Suspend => self.effects.push(Effect::Suspend),
            Action::Redraw => self.effects.push(Effect::Redraw),
            Action::Quit => self.effects.push(Effect::Quit),
        }
    }

    /// The rows that a page key moves by.
    pub fn page(&self) -> usize {
        usize::from(self.size.1).saturating_sub(8).max(1)
    }

    fn move_by(&mut self, rows: isize) {
        let play = self.session.play();
        match self.focus {
            Pane::Term => {
                self.selected =
                    NodeId::new(moved(self.selected.index(), rows, play.candidate.tree.len()))
            }
            Pane::Theta | Pane::Xi => self.select_entry(|row, count| moved(row, rows, count)),
            Pane::Play => {
                self.go(PosId::new(moved(self.session.at.index(), rows, play.record.len())))
            }
        }
    }

    fn interrupt(&mut self) {
        let slots = [Slot::Recording, Slot::Partition, Slot::Verdict, Slot::Endings, Slot::Reload];
        if self.jobs.cancel(Slot::Task)
            || slots.into_iter().filter(|&slot| self.jobs.cancel(slot)).count() > 0
        {
            self.session.awaited = None;
            self.tell("Cancelled.");
        } else {
            self.effects.push(Effect::Quit);
        }
    }
}
