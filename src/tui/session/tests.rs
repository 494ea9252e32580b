//! The session alone: commands in, and events out.

use super::*;
use crate::base::{Index, Limits};
use crate::files::Origin;
use crate::game::{PosId, Rule, Standing};
use crate::samples::Sample;

/// Runs the commands and all their jobs, and returns the notices.
fn run(session: &mut Session, commands: impl IntoIterator<Item = Command>) -> Vec<String> {
    for command in commands.into_iter().map(Some).chain([None]) {
        while let jobs = session.jobs.take_queued()
            && !jobs.is_empty()
        {
            for job in jobs {
                session.jobs.accept(job()).into_iter().for_each(|message| session.receive(message));
            }
        }
        command.into_iter().for_each(|command| session.run(command));
    }
    let notice = |event| if let Event::Notice(line) = event { Some(line.plain()) } else { None };
    session.take_events().into_iter().filter_map(notice).collect()
}

fn open() -> Session {
    let (origin, limits) =
        (Origin::Sample(Sample::named("fourth-order").unwrap()), Limits::default());
    let document = origin.load(None, &limits).unwrap();
    Session::new(Start::of(origin, document), &limits)
}

#[test]
fn commands_move_the_cursor_or_say_why_not() {
    let mut session = open();
    let notices = run(
        &mut session,
        [
            Command::Equation(Way::Forward),
            Command::Step(Way::Back),
            Command::Toggle(Breakpoint::Rule(Rule::B1)),
            Command::Continue(Way::Forward),
        ],
    );
    assert_eq!(
        notices,
        ["This is the first position.", "Breakpoints: B1", "Stopped at a breakpoint."]
    );
    assert_eq!(session.cursor.at.number(), 5);
    run(&mut session, [Command::Jump(Motion::To(PosId::new(8))), Command::Jump(Motion::Parent)]);
    assert_eq!(session.cursor.at.number(), 2);
}

#[test]
fn a_tried_term_is_judged_and_undone() {
    let mut session = open();
    run(&mut session, [Command::Try(r"\z. b".into())]);
    assert_eq!(session.study.standing(), Some(Standing::Fails));
    run(&mut session, [Command::Failure, Command::Undo]);
    assert_eq!(
        (session.candidate().label(), session.study.standing()),
        ("good", Some(Standing::Holds))
    );
}
