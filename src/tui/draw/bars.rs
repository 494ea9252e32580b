//! The lines around the panes: the header, the equation, the status line and the footer.

use std::time::Duration;

use ratatui::layout::{Position, Rect};

use super::canvas::Canvas;
use super::timeline;
use crate::base::Index;
use crate::game::{Standing, State};
use crate::problem::Problem;
use crate::report::{Ink, Line, Printer, text};
use crate::tui::action::{Action, Way};
use crate::tui::app::{App, FileState, Mode, Pane};
use crate::tui::jobs::Slot;
use crate::tui::prompt::Prompt;
use crate::tui::views::{Content, Sheet, View};
use crate::tui::{commands, keys};

/// Work that ends sooner than this shows no progress.
const MOMENT: Duration = Duration::from_millis(150);

pub fn header(app: &App, canvas: &mut Canvas, area: Rect) {
    let (session, play, width) = (&app.session, app.session.play(), usize::from(area.width));
    let more = if play.ending.is_some() { "" } else { "+" };
    let position = format!("position {}/{}{more}", session.at.number(), play.record.len());
    let stage = match session.partition() {
        Some(partition) => format!(
            "stage {}/{}",
            session.stage().map_or(0, |k| k.number()),
            partition.stages.len()
        ),
        None => "stage ?/?".into(),
    };
    let verdict = session.verdict.as_ref();
    let numbers = format!("{}/{}", play.equation.number(), play.problem().equations.len());
    let candidate = |room, standing: Option<Line>| {
        text![Ink::Strong.on(play.candidate.label()).clip(room), standing.map(|s| text![" ", s])]
    };
    let name = app.origin.name();
    let file = match app.file {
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
        if app.file == FileState::Good {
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

/// The equation with the current left and right terms marked, and with room the candidate too.
pub fn terms(app: &App, canvas: &mut Canvas, area: Rect) {
    let (play, width) = (app.session.play(), usize::from(area.width).saturating_sub(2));
    let (p, sides, top) = (play[app.session.at], play.sides(), play.problem().written_left());
    let before = play[app.session.at.previous()];
    let subtree = |node: crate::term::NodeId| node.max(top)..sides.left.end(node);
    let marked = match if p.is_final() { before.state() } else { p.state() } {
        State::Arguments(head) => {
            sides.left.successors(head).first().map(|&first| first.max(top)..sides.left.end(head))
        }
        State::Value(lambda) => Some(subtree(lambda)),
        State::Body(lambda) => Some(subtree(lambda.next())),
        _ => None,
    };
    let left = |room| match marked.clone() {
        Some(focus) => play.left_printer().marked_all(top, focus, room),
        None => play.left_printer().term(top, room),
    };
    let right = |room| {
        Printer::new(play.problem(), &sides.right).marked(sides.right.root(), p.right.next(), room)
    };
    let room = width.saturating_sub(4);
    let left = left((room / 2).max(room.saturating_sub(right(room).width())));
    let right = right(room.saturating_sub(left.width()));
    canvas.put(area, 0, text![" ", left, " ", Problem::sign(sides), " ", right]);
    let focus = Some(p.node).filter(|&node| play.candidate.is_own(node));
    canvas.put(area, 1, text![" t = ", play.candidate.show(focus, width.saturating_sub(4))]);
}

/// The timeline, unless there is something to say.
pub fn status(app: &App, canvas: &mut Canvas, area: Rect) {
    let slow = app.jobs.running.iter().filter(|job| job.since.elapsed() > MOMENT);
    let progress = slow.max_by_key(|job| job.slot == Slot::Task).map(|job| {
        let amount = match job.watch.progress() {
            many if many >= 1_000_000 => format!(" {} million", many / 1_000_000),
            few if job.slot == Slot::Task => format!(" {few}"),
            _ => String::new(),
        };
        let line =
            format!("{}{amount}… {} s, Ctrl-C cancels", job.label, job.since.elapsed().as_secs());
        (Ink::Open.on(line), job.slot == Slot::Task || app.session.partition().is_none())
    });
    match (&app.mode, &app.notice, &progress) {
        (Mode::Prompt(prompt), ..) => {
            canvas.put(area, 0, text![" ", hint(app, prompt, usize::from(area.width))])
        }
        (_, Some(notice), _) | (_, None, Some((notice, true))) => {
            canvas.put(area, 0, text![" ", notice.clone()])
        }
        (Mode::View(Sheet { view: View::Samples | View::Help(_), .. }), ..) => {}
        _ => timeline::draw(app, canvas, area),
    }
}

/// The completions of what is typed, or how the command is used.
fn hint(app: &App, prompt: &Prompt, width: usize) -> Line {
    let (typed, shown) = prompt.completing();
    let completions = commands::completions(app, typed);
    let start = typed.find(' ').map_or(0, |at| at + 1);
    match commands::matching(typed.split(' ').next().unwrap_or_default())[..] {
        [command] if shown.is_none() => text![
            Ink::Accent.on(format!(":{} {}", command.name, command.arguments)),
            "  ",
            command.help
        ],
        _ if typed.starts_with(|c: char| c.is_ascii_digit()) => {
            text![Ink::Accent.on(":N"), "  Go to position N"]
        }
        _ => {
            let word = |(index, line): (usize, &String)| {
                (if shown == Some(index) { Ink::Strong } else { Ink::Dim })
                    .on(line[start..].trim_end())
            };
            Line::list(
                completions.iter().enumerate().skip(shown.unwrap_or(0).saturating_sub(4)).map(word),
                "  ",
                width,
            )
        }
    }
}

/// The keys that apply now, most useful first.
fn offers(app: &App, content: Option<&Content>) -> Vec<(Vec<Action>, &'static str)> {
    let (session, mut offers) = (&app.session, Vec::new());
    let mut offer = |applies: bool, actions: &[Action], label| {
        offers.extend(applies.then(|| (actions.to_vec(), label)))
    };
    if let (Mode::View(Sheet { view, .. }), Some(content)) = (&app.mode, content) {
        offer(
            content.stops(app.size) > 1,
            &[Action::Move(-1), Action::Move(1)],
            if content.enter.is_some() { "select" } else { "scroll" },
        );
        offer(content.enter.is_some(), &[Action::Enter], content.enter.unwrap_or_default());
        offer(matches!(view, View::Help(_)), &[Action::NextPane(Way::Forward)], "next page");
        offer(
            matches!(view, View::Diagnosis(d) if d.repairs.as_ref().is_some_and(|r| !r.found.is_empty())),
            &[Action::Repair],
            "repair",
        );
        offer(matches!(view, View::Hole(_)) && app.can_undo(), &[Action::Undo], "undo");
        offer(matches!(view, View::Partition), &[Action::BranchPartition], "its b-partition");
        offer(true, &[Action::Close], "close");
        return offers;
    }
    let (play, standing) =
        (session.play(), session.verdict.as_ref().map(|verdict| verdict.standing()));
    let (at_end, fails) =
        (session.at == play.last() && play.ending.is_some(), standing == Some(Standing::Fails));
    let in_table = matches!(app.focus, Pane::Theta | Pane::Xi);
    offer(app.jobs.is_running(Slot::Task), &[Action::Close], "cancel");
    offer(in_table, &[Action::Enter], "open");
    offer(in_table, &[Action::Maker], "maker");
    offer(session.waits_at_hole(), &[Action::Hole], "pick a head");
    offer(!at_end, &[Action::Step(Way::Forward)], "step");
    offer(session.at.index() > 0, &[Action::Step(Way::Back)], "back");
    offer(play.fork_from(session.at).is_some(), &[Action::Branch(0)], "branch");
    offer(app.zoomed, &[Action::Zoom], "unzoom");
    offer(fails, &[Action::Failure], "failure");
    offer(fails, &[Action::Diagnosis], "why");
    offer(app.can_undo() && play.candidate.name.is_none(), &[Action::Undo], "undo");
    offer(!app.breakpoints.is_empty(), &[Action::Continue(Way::Forward)], "continue");
    offer(app.selected != play[session.at].node, &[Action::Tile], "tile");
    offer(!fails, &[Action::Partition], "partition");
    offer(app.candidates().len() > 1, &[Action::Candidate(Way::Forward)], "candidate");
    offer(play.problem().equations.len() > 1, &[Action::Equation(Way::Forward)], "equation");
    offer(fails, &[Action::Partition], "partition");
    offer(app.selected != play[session.at].node, &[Action::Enter], "visit");
    offer(true, &[Action::Stage(Way::Forward), Action::Stage(Way::Back)], "stage");
    offer(true, &[Action::Plays], "all plays");
    offer(!app.trail.is_empty(), &[Action::Return], "return");
    offer(true, &[Action::NextPane(Way::Forward)], "pane");
    offers
}

pub fn footer(app: &App, content: Option<&Content>, canvas: &mut Canvas, area: Rect) {
    let (width, charset) = (usize::from(area.width), canvas.look.charset);
    if let Mode::Prompt(Prompt { input, .. }) = &app.mode {
        let cursor = input
            .value()
            .char_indices()
            .nth(input.cursor())
            .map_or(input.value().len(), |(at, _)| at);
        let (before, after) = input.value().split_at(cursor);
        let before = charset.line(text![":", before]);
        let hidden = (before.width() + 2).saturating_sub(width);
        let before = before.split(hidden).1;
        let x = area.x + before.width().min(width.saturating_sub(1)) as u16;
        canvas.screen.cursor = (!area.is_empty()).then_some(Position::new(x, area.y));
        return canvas.put(area, 0, text![before, after]);
    }
    let shown = |(actions, label): (Vec<Action>, &str)| {
        let keys: Vec<_> = actions.iter().map(keys::name).collect();
        charset.line(text![" ", Ink::Accent.on(keys.join(" ")), " ", label, " "])
    };
    let prompt =
        (content.is_none() && width >= 60).then(|| shown((vec![Action::Prompt], "command")));
    let always =
        text![prompt, shown((vec![Action::Help], "help")), shown((vec![Action::Quit], "quit"))];
    let mut room = (width + 1).saturating_sub(always.width());
    let fitting = offers(app, content).into_iter().map(shown).map_while(|offer| {
        room = room.checked_sub(offer.width())?;
        Some(offer)
    });
    let line = text![Line::join(fitting, ""), always];
    let length = line.width() - 1;
    canvas.put(area, 0, line.split(length).0);
}
