//! The first line: the file, the candidate and its verdict, and where play is.

use ratatui::layout::Rect;

use crate::base::Index;
use crate::problem::Problem;
use crate::report::{Ink, Line, text};
use crate::tui::canvas::Canvas;
use crate::tui::session::{FileState, Session};

pub fn header(session: &Session, canvas: &mut Canvas, area: Rect) {
    let (cursor, play, width) = (&session.cursor, session.play(), usize::from(area.width));
    let more = if play.ending.is_some() { "" } else { "+" };
    let position = format!("position {}/{}{more}", cursor.at.number(), play.record.len());
    let stage = match cursor.partition() {
        Some(partition) => {
            format!("stage {}/{}", cursor.stage().map_or(0, |k| k.number()), partition.stages.len())
        }
        None => "stage ?/?".into(),
    };
    let verdict = session.study.verdict.as_ref();
    let numbers = format!("{}/{}", play.equation.number(), play.problem().equations.len());
    let (label, edited) = match &play.candidate.edit_of {
        Some(original) => (&**original, " (edited)"),
        None => (play.candidate.label(), ""),
    };
    let candidate = |room: usize, standing: Option<Line>| {
        let label = Ink::Strong.on(label).clip(room - edited.len());
        text![label, edited, standing.map(|s| text![" ", s])]
    };
    let name = session.file.origin.name();
    let file = match session.file.state {
        FileState::Good => Line::from(name.rsplit(['/', '\\']).next().unwrap_or_default()),
        FileState::Broken => Ink::Bad.on("file has an error"),
    };

    // The parts that matter least give way first.
    let (long, short) =
        (verdict.map(|v| v.standing().of_candidate()), verdict.map(|v| v.standing().mark()));
    let (noun, eq) = (text![Problem::noun(play.sides()), " ", &*numbers], text!["eq ", &*numbers]);
    let forms = [
        vec![file.clone(), candidate(40, long.clone()), noun.clone()],
        vec![file.clone(), candidate(20, long.clone()), eq.clone()],
        if session.file.state == FileState::Good {
            vec![candidate(20, long), noun]
        } else {
            vec![file, candidate(12, short.clone()), eq.clone()]
        },
        vec![candidate(12, short), eq],
    ];
    let line = |parts: Vec<Line>| {
        text![" ", Line::join(parts.into_iter().chain([text![&*position], text![&*stage]]), " · ")]
    };
    let mut forms = forms.into_iter().map(line).map(|line| canvas.look.charset.line(line));
    let fitting = forms.find(|line| line.width() <= width).unwrap_or_else(|| line(Vec::new()));
    canvas.put(area, 0, fitting);
}
