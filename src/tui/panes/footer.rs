//! The last line: the keys that apply now.

use ratatui::layout::Rect;

use crate::base::Index;
use crate::game::Standing;
use crate::report::{Ink, Line, text};
use crate::term::NodeId;
use crate::tui::action::{Action, Offer};
use crate::tui::canvas::Canvas;
use crate::tui::keys;
use crate::tui::session::Way::{Back, Forward};
use crate::tui::session::{Command, Motion, Session};
use crate::tui::views::name;

/// The keys for the play, most useful first. `layout` has those for the panes as a whole.
pub fn offers(session: &Session, selected: NodeId, layout: Vec<Offer>) -> Vec<Offer> {
    let (cursor, play) = (&session.cursor, session.play());
    let fails = session.study.standing() == Some(Standing::Fails);
    let (is_away, is_edited) = (selected != cursor.position().node, play.candidate.name.is_none());
    let has_stages = cursor.recording.out_of_reach.is_none();
    let moving = [
        (cursor.waits_at_hole(), vec![Action::open(name::HOLE)], "pick a head"),
        (cursor.ending().is_none(), vec![Action::step(Forward)], "step"),
        (cursor.at.index() > 0, vec![Action::step(Back)], "back"),
        (play.fork_from(cursor.at).is_some(), vec![Action::Do(Command::Branch(0))], "branch"),
    ];
    let others = [
        (fails, vec![Action::Do(Command::Failure)], "failure"),
        (fails, vec![Action::open(name::DIAGNOSIS)], "why"),
        (
            is_edited && session.trail.can_undo(&play.candidate),
            vec![Action::Do(Command::Undo)],
            "undo",
        ),
        (session.trail.can_redo(), vec![Action::Do(Command::Redo)], "redo"),
        (fails || is_away, vec![Action::open(name::HEAD)], "edit"),
        (!session.breakpoints.is_empty(), vec![Action::Do(Command::Continue(Forward))], "continue"),
        (is_away && has_stages, vec![Action::open(name::TILE)], "tile"),
        (true, vec![Action::Arguments], "arguments"),
        (!fails && has_stages, vec![Action::open(name::PARTITION)], "partition"),
        (
            session.file.candidates().len() > 1,
            vec![Action::Do(Command::Candidate(Forward))],
            "candidate",
        ),
        (
            play.problem().equations.len() > 1,
            vec![Action::Do(Command::Equation(Forward))],
            "equation",
        ),
        (fails && has_stages, vec![Action::open(name::PARTITION)], "partition"),
        (is_away, vec![Action::Enter], "visit"),
        (
            has_stages,
            vec![Action::jump(Motion::Stage(Forward)), Action::jump(Motion::Stage(Back))],
            "stage",
        ),
        (true, vec![Action::open(name::PLAYS)], "all plays"),
        (!session.trail.is_empty(), vec![Action::Do(Command::Return)], "return"),
        (true, vec![Action::NextPane(Forward)], "pane"),
    ];
    let applying = |(applies, actions, label): (bool, _, _)| applies.then_some((actions, label));
    moving
        .into_iter()
        .filter_map(applying)
        .chain(layout)
        .chain(others.into_iter().filter_map(applying))
        .collect()
}

/// As many of `offers` as fit beside those that are `always` shown.
pub fn footer(offers: Vec<Offer>, always: Vec<Offer>, canvas: &mut Canvas, area: Rect) {
    let shown = |(actions, label): Offer| {
        let keys: Vec<_> = actions.iter().map(keys::name).collect();
        canvas.look.charset.line(text![" ", Ink::Accent.on(keys.join(" ")), " ", label, " "])
    };
    let always = Line::join(always.into_iter().map(shown), "");
    let mut room = (usize::from(area.width) + 1).saturating_sub(always.width());
    let fitting = offers.into_iter().map(shown).map_while(|offer| {
        room = room.checked_sub(offer.width())?;
        Some(offer)
    });
    let line = text![Line::join(fitting, ""), always];
    let length = line.width().saturating_sub(1);
    canvas.put(area, 0, line.split(length).0);
}
