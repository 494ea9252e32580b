//! Taking a transformation, which two views offer.

use super::view::{Context, Reply};
use crate::transform::Step;
use crate::tui::action::Action;
use crate::tui::session::{Command, Place};

/// Opens the term after a step. For a refused one, that is at the end of a play that it loses.
pub fn take(step: &Step, context: &Context) -> Reply {
    let (result, show) = (step.after(), |place| Action::Do(Command::Show(place)));
    match step.refused.as_ref().and_then(|verdict| Some((verdict.obstacle()?, verdict))) {
        Some((equation, verdict)) => Reply::close([
            show(Place::end(&result, equation, verdict)),
            Action::refuse("The step is refused: its result loses this play. U goes back."),
        ]),
        None => Reply::close([
            show(Place::start(&result, context.session.play().equation)),
            Action::SelectNode(step.renumber(step.change.site())),
            Action::tell(format!(
                "After {}, the size is {}. U undoes, :write saves.",
                step.change.rule(),
                step.size_after
            )),
        ]),
    }
}
