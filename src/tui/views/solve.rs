//! The solver, run until it has an answer or is cancelled. Only a "no" needs a view.

use std::ops::ControlFlow;
use std::time::Duration;

use super::message::Message;
use super::view::{Context, Opener, Reply};
use crate::problem::{Candidate, Namer};
use crate::report::solve::{Argument, conclusion};
use crate::solve::{SolveOptions, solve};
use crate::tui::action::Action;
use crate::tui::session::{Command, Place, Scope};

pub const VIEW: Opener = Opener {
    name: "solve",
    key: None,
    arguments: "",
    help: "Fill this candidate's holes, or find a solution",
    scope: Scope::Candidate,
    open,
};

fn open(Context { session, .. }: &Context, _: &str) -> Reply {
    let current = session.candidate();
    let start = if current.tree.holes().next().is_some() {
        current.clone()
    } else {
        Candidate::blank(&current.problem)
    };
    let what = if start.is_blank() { "A smallest solution" } else { "Smallest way to fill it" };
    let namer = Namer::new(&start.problem, &session.file.document.candidates);
    Reply::later("solving at size", move |limits| {
        let (options, mut found) =
            (SolveOptions { timeout: Duration::MAX, why: true, ..SolveOptions::default() }, None);
        let end = solve(&start, &options, limits, &mut |solution| {
            found = Some(namer.filled(&start, &solution, limits));
            ControlFlow::Continue(())
        });
        Ok(match found {
            Some(solution) => Reply::close([
                Action::Do(Command::Show(Place::start(&solution, Default::default()))),
                Action::tell(format!(
                    "{what}, of size {}. :write saves it, U goes back.",
                    solution.size()
                )),
            ]),
            None => Reply::show(Message(
                "Solve".into(),
                conclusion(&namer.named(&start), &end, 0, Argument::Whole),
            )),
        })
    })
}
