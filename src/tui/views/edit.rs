//! Edits at the selected node that need no list, and how any edit is shown.

use super::frame::view::{Context, Opener, Reply};
use super::{message, solve};
use crate::base::{Index, Limits};
use crate::game::{Standing, Verdict};
use crate::problem::{Candidate, Namer};
use crate::report::{repair, text};
use crate::term::{Label, NodeId, Speller, Spelling};
use crate::tui::action::Action;
use crate::tui::session::{Command, Place, Scope};

pub const REPLACE: Opener = Opener {
    name: "replace",
    key: None,
    arguments: "TERM",
    help: "Put a term in place of the selected subterm",
    scope: Scope::Candidate,
    open: replace,
};

pub const REFILL: Opener = Opener {
    name: "refill",
    arguments: "",
    help: "Let the solver find the selected subterm",
    open: refill,
    ..REPLACE
};

/// The selected head, or the one beneath the selected lambda.
pub fn head_of(context: &Context) -> NodeId {
    if context.session.candidate().tree.is_lambda(context.node) {
        context.node.next()
    } else {
        context.node
    }
}

pub fn not_a_part() -> Reply {
    Reply::close([Action::refuse(
        "This node only holds the unknowns' terms; select one beneath it.",
    )])
}

/// Shows the result of an edit with its verdict, and leaves the cursor and the selection where they are.
pub fn apply(
    context: &Context,
    edit: impl FnOnce(&Limits) -> Result<Candidate, Reply> + Send + 'static,
) -> Reply {
    let (place, node) = (context.session.cursor.place(), context.node);
    Reply::later("editing", move |limits| {
        let candidate = match edit(limits) {
            Ok(candidate) => candidate,
            Err(reply) => return Ok(reply),
        };
        let verdict = Verdict::of(&candidate, limits);
        let failing: Vec<_> = verdict.with(Standing::Fails).collect();
        let notice = match verdict.standing() {
            Standing::Holds => "Now it solves. :write saves, U undoes.".into(),
            Standing::Undecided if verdict.limit().is_none() => {
                "Play now waits at a hole: _ picks a head, :solve fills it, U undoes.".into()
            }
            Standing::Undecided => "Edited. U undoes.".into(),
            Standing::Fails => text![
                "Edited; it fails ",
                repair::equations(&candidate.problem, &failing),
                ". f goes there, U undoes."
            ],
        };
        Ok(Reply::close([
            Action::Do(Command::Show(Place { candidate, ..place })),
            Action::SelectNode(node),
            Action::Tell(notice),
        ]))
    })
}

fn replace(context: &Context, text: &str) -> Reply {
    let (term, node, text) = (context.session.candidate().clone(), context.node, text.to_string());
    match () {
        () if !term.is_own(head_of(context)) => not_a_part(),
        // The subterm is there to be edited, unless it is too long for that.
        () if text.is_empty() => {
            let speller = Speller::new(&term.tree, &term.problem.signature, Spelling::Given);
            let old = (term.tree.subtree(node).len() < 400).then(|| speller.text(node));
            Reply::close([Action::Prompt(format!("replace {}", old.unwrap_or_default()))])
        }
        () => apply(context, move |limits| {
            term.replaced(node, &text, ":replace", limits).map_err(|error| message::error(error).1)
        }),
    }
}

/// Other holes are filled too, since the subterm may have no solution without them.
fn refill(context: &Context, _: &str) -> Reply {
    let (term, node) = (context.session.candidate().clone(), head_of(context));
    if !term.is_own(node) {
        return not_a_part();
    }
    let namer = Namer::new(&term.problem, &context.session.file.document.candidates);
    apply(context, move |limits| {
        let (start, title) =
            (term.with_head(node, Label::Hole), text!["Refill ", term.node_text(node)]);
        solve::fill(&start, &namer, title, limits).map(|solution| namer.named(&solution))
    })
}
