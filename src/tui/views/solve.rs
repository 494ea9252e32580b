//! The solver, run until it has an answer or is cancelled. Only a "no" needs a view.

use std::ops::ControlFlow;
use std::time::Duration;

use super::frame::view::{Context, Opener, Reply};
use super::message::Message;
use crate::base::Limits;
use crate::problem::{Candidate, Namer};
use crate::report::Line;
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
        Ok(match fill(&start, &namer, "Solve".into(), limits) {
            Ok(solution) => {
                let solution = namer.filled(&start, &solution, limits);
                Reply::close([
                    Action::Do(Command::Show(Place::start(&solution, Default::default()))),
                    Action::tell(format!(
                        "{what}, of size {}. :write saves it, U goes back.",
                        solution.size()
                    )),
                ])
            }
            Err(no) => no,
        })
    })
}

/// A smallest way to fill the holes, or else a view of why there is none.
pub fn fill(
    start: &Candidate,
    namer: &Namer,
    title: Line,
    limits: &Limits,
) -> Result<Candidate, Reply> {
    let (options, mut found) =
        (SolveOptions { timeout: Duration::MAX, why: true, ..SolveOptions::default() }, None);
    let end = solve(start, &options, limits, &mut |solution| {
        found = Some(solution);
        ControlFlow::Continue(())
    });
    found.ok_or_else(|| {
        Reply::show(Message(title, conclusion(&namer.named(start), &end, 0, Argument::Whole)))
    })
}
