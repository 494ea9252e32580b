//! The command that reopens the current position.

use super::frame::content::{Content, Rows};
use super::frame::view::{Context, Opener, Reply, View};
use crate::share::share;
use crate::tui::action::{Action, Effect};
use crate::tui::session::Scope;

pub const VIEW: Opener = Opener {
    name: "share",
    key: None,
    arguments: "",
    help: "Show and copy the command that reopens this",
    scope: Scope::Play,
    open,
};

struct Share(String);

fn open(Context { session, .. }: &Context, _: &str) -> Reply {
    let play = session.play();
    let command = share(
        &session.file.origin,
        session.file.document.notation,
        &play.candidate,
        (play.equation, &play.choices(), session.cursor.at),
    );
    Reply::show(Share(command.clone())).after([Action::Cause(Effect::Copy(command))])
}

impl View for Share {
    fn content<'a>(&'a self, _: &'a Context, _: usize) -> Content<'a> {
        Content::new(
            "This reopens the position. It was also sent to the clipboard, by OSC 52.",
            Rows::Verbatim(&self.0),
        )
    }
}
