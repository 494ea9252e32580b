//! Where the panes go, and which one has the focus.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::action::{Action, Offer, PaneId};
use super::canvas::{Canvas, boxes};
use super::panes::{ArgumentsPane, Focus, Kind, MovePane, Pane, PlayPane, TablePane, TermPane};
use super::session::{Session, Way};
use crate::game::Closure;
use crate::report::{Charset, Line};
use crate::term::NodeId;

/// In the order of Tab.
const ORDER: [PaneId; 6] =
    [PaneId::Term, PaneId::Theta, PaneId::Xi, PaneId::Play, PaneId::Arguments, PaneId::Move];

pub struct Panes {
    term: TermPane,
    theta: TablePane,
    xi: TablePane,
    play: PlayPane,
    arguments: ArgumentsPane,
    moves: MovePane,
    focus: PaneId,
    is_zoomed: bool,
}

impl Default for Panes {
    fn default() -> Panes {
        let (term, play, arguments, moves) = Default::default();
        let (theta, xi) = (TablePane::new(Kind::Theta), TablePane::new(Kind::Xi));
        Panes { term, theta, xi, play, arguments, moves, focus: PaneId::Term, is_zoomed: false }
    }
}

impl Panes {
    fn pane(&mut self, id: PaneId) -> &mut dyn Pane {
        match id {
            PaneId::Term => &mut self.term,
            PaneId::Theta => &mut self.theta,
            PaneId::Xi => &mut self.xi,
            PaneId::Play => &mut self.play,
            PaneId::Arguments => &mut self.arguments,
            PaneId::Move => &mut self.moves,
        }
    }

    pub fn selected_node(&self) -> NodeId {
        self.term.selected()
    }

    pub fn subject(&self, session: &Session) -> Option<(Line, Closure)> {
        match self.focus {
            PaneId::Theta => self.theta.subject(session),
            PaneId::Xi => self.xi.subject(session),
            _ => self.term.subject(session),
        }
    }

    /// Whether the arrows are for the refuter's choice, and not for a selection.
    pub fn arrows_aim(&self, session: &Session) -> bool {
        session.cursor.fork().is_some() && matches!(self.focus, PaneId::Term | PaneId::Arguments)
    }

    pub fn follow(&mut self, session: &Session) {
        ORDER.into_iter().for_each(|id| self.pane(id).follow(session));
    }

    /// Returns what is left for the app to do. A page is `height` rows.
    pub fn act(&mut self, action: Action, session: &Session, height: u16) -> Option<Action> {
        match action {
            Action::NextPane(way) => {
                // The move has nothing to select, so it is passed over unless it must be scrolled.
                let count = ORDER.len()
                    - usize::from(!self.moves.overflows() && self.focus != PaneId::Move);
                self.focus = ORDER[way.turn(self.focus as usize, count)];
            }
            Action::Focus(id) => self.focus = id,
            Action::Arguments if self.focus == PaneId::Arguments => self.focus = PaneId::Term,
            Action::Arguments => self.focus = PaneId::Arguments,
            // The arguments are looked at beside the term, so it is still the term that is meant.
            Action::Zoom if self.focus == PaneId::Arguments && !self.is_zoomed => {
                (self.focus, self.is_zoomed) = (PaneId::Term, true)
            }
            Action::Zoom => self.is_zoomed = !self.is_zoomed,
            Action::Close => (self.is_zoomed, self.focus) = (false, PaneId::Term),
            Action::Enter
                if self.arrows_aim(session)
                    && self.selected_node() == session.cursor.position().node =>
            {
                return Some(Action::step(Way::Forward));
            }
            Action::Page(way) => {
                return self.act(Action::Move(way.times(height.into())), session, height);
            }
            Action::SelectNode(_) | Action::Visit(_) | Action::Break => {
                self.focus =
                    if let Action::SelectNode(_) = action { PaneId::Term } else { self.focus };
                return self.term.act(action, session);
            }
            other => return self.pane(self.focus).act(other, session),
        }
        None
    }

    /// The keys of the focused pane, and those for the panes as a whole.
    pub fn offers(&mut self, session: &Session) -> (Vec<Offer>, Vec<Offer>) {
        let unzoom = self.is_zoomed.then(|| (vec![Action::Zoom], "unzoom"));
        let is_cut = self.moves.overflows() && self.focus == PaneId::Term && !self.is_zoomed;
        let read_on = is_cut.then(|| (vec![Action::NextPane(Way::Back)], "read on"));
        (self.pane(self.focus).offers(session), read_on.into_iter().chain(unzoom).collect())
    }

    pub fn draw(&mut self, session: &Session, canvas: &mut Canvas, area: Rect) {
        for (id, area) in self.places(session, area, canvas.look.charset) {
            let focus = match (id == self.focus, self.is_zoomed) {
                (false, _) => Focus::Elsewhere,
                (true, false) => Focus::Here,
                (true, true) => Focus::Zoomed,
            };
            canvas.target(area, Action::Focus(id));
            self.pane(id).draw(session, canvas, area, focus);
        }
    }

    fn places(&self, session: &Session, area: Rect, charset: Charset) -> Vec<(PaneId, Rect)> {
        use PaneId::{Arguments, Move, Play, Term, Theta, Xi};
        let stacked = |area, sizes| boxes(Layout::vertical, area, sizes);
        let beside = |area, sizes| boxes(Layout::horizontal, area, sizes);
        let move_rows = |width| MovePane::height(session, (width, area.height), charset);
        if self.is_zoomed && self.focus == Term && area.width >= 140 {
            let [term, side] = beside(area, [Fill(1), Length(50)]);
            let [top, arguments] = stacked(side, [Length(move_rows(side.width).max(12)), Fill(1)]);
            return vec![(Term, term), (Move, top), (Arguments, arguments)];
        }
        if self.is_zoomed || area.height < 9 {
            return vec![(self.focus, area)];
        }
        if area.width < 64 || area.height < 15 {
            let [top, rest] =
                stacked(area, [Length(move_rows(area.width).min(area.height / 2 + 1)), Fill(1)]);
            return vec![(Move, top), (if self.focus == Move { Term } else { self.focus }, rest)];
        }
        let [term, rest] = beside(area, [Length((area.width / 3).min(36)), Fill(1)]);
        let with_arguments = |top, [arguments, tables]: [Rect; 2]| {
            let [theta, xi] = stacked(tables, [Fill(1), Fill(1)]);
            vec![(Move, top), (Term, term), (Arguments, arguments), (Theta, theta), (Xi, xi)]
        };
        if area.width >= 140 {
            let [middle, play] = beside(rest, [Fill(3), Fill(2)]);
            let [top, below] = stacked(middle, [Length(move_rows(middle.width)), Fill(1)]);
            return [with_arguments(top, beside(below, [Fill(3), Fill(4)])), vec![(Play, play)]]
                .concat();
        }
        let [top, below] = stacked(rest, [Length(move_rows(rest.width)), Fill(1)]);
        let tables = |area| beside(area, [Fill(1), Fill(1)]);
        if self.focus == Arguments {
            return with_arguments(top, tables(below));
        }
        // A long move takes its rows from the tables first, so that the list of positions stays put.
        let [upper, play] = stacked(
            below,
            [Length((area.height * 7 / 10).saturating_sub(top.height).max(4)), Fill(1)],
        );
        let [theta, xi] = tables(upper);
        vec![(Move, top), (Term, term), (Theta, theta), (Xi, xi), (Play, play)]
    }
}
