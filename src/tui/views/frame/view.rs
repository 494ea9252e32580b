//! What a view is given, and what it answers.

use super::content::{Content, MARGIN};
use crate::base::{Limit, Limits};
use crate::game::{Closure, Verdict};
use crate::report::{Charset, Line};
use crate::term::NodeId;
use crate::tiles::StageId;
use crate::tui::action::Action;
use crate::tui::session::{Scope, Session};

/// The keys by group, and the commands, each with its help.
pub struct Listing {
    pub keys: Vec<(&'static str, Vec<(String, String)>)>,
    pub commands: Vec<(String, String)>,
}

pub struct Context<'a> {
    pub session: &'a Session,
    /// The node that is selected in the term.
    pub node: NodeId,
    /// What the focused pane points at, if that is not the current subterm, and its name.
    pub subject: Option<(Line, Closure)>,
    /// The columns and rows that a view has, with its border.
    pub size: (u16, u16),
    pub charset: Charset,
    pub listing: fn() -> Listing,
}

impl Context<'_> {
    /// The width of a view's lines.
    pub fn width(&self) -> usize {
        usize::from(self.size.0).saturating_sub(MARGIN).max(20)
    }

    /// For a worker: the verdict, which it works out only if the session has none yet.
    pub fn verdict(&self) -> impl FnOnce(&Limits) -> Verdict + use<> {
        let (known, candidate) =
            (self.session.study.verdict.clone(), self.session.candidate().clone());
        move |limits| known.unwrap_or_else(|| Verdict::of(&candidate, limits))
    }
}

pub trait View: Send {
    /// `row` is the selected row, if the content is a table.
    fn content<'a>(&'a self, context: &'a Context, row: usize) -> Content<'a>;

    /// The row that is selected until the user moves.
    fn start(&self, _: &Context) -> usize {
        0
    }

    /// Whether it has to do with the play at all.
    fn shows_timeline(&self) -> bool {
        true
    }

    /// The stage that the timeline shows for a selected row, in place of the current one.
    fn stage(&self, _row: usize) -> Option<StageId> {
        None
    }

    /// The command that takes a name, if a letter here starts one and is not its usual key.
    fn takes_names(&self, _: &Session) -> Option<&'static str> {
        None
    }

    /// Opens an item.
    fn enter(&self, _: &Context, _item: usize) -> Reply {
        Reply::close([])
    }

    /// Takes an action that means something else here than in other views.
    fn act(&mut self, _: &Action, _: &Context, _item: Option<usize>) -> Option<Reply> {
        None
    }
}

/// Which view something belongs to, and how much of the session must stay for it to hold.
#[derive(Clone, Copy)]
pub struct Tag {
    pub name: &'static str,
    pub scope: Scope,
}

pub struct Opener {
    pub name: &'static str,
    pub key: Option<char>,
    pub arguments: &'static str,
    pub help: &'static str,
    pub scope: Scope,
    /// It also gets what was typed after the name.
    pub open: fn(&Context, &str) -> Reply,
}

/// What becomes of the open view.
pub enum Next {
    Close,
    Stay,
    /// It stays, with its selection back at `View::start`.
    Restart,
    /// It stays, with its selection moved by so many rows.
    Shift(isize),
    Show(Box<dyn View>),
    /// If it is still open, it gets newer content and keeps its selection.
    Update(Box<dyn View>),
}

pub type Work = Box<dyn FnOnce(&Limits) -> Result<Reply, Limit> + Send>;

/// The actions come first, then the view, and then the work, whose result is a further reply.
pub struct Reply {
    pub actions: Vec<Action>,
    pub next: Next,
    pub later: Option<(&'static str, Work)>,
}

impl Reply {
    pub fn new(next: Next, actions: impl IntoIterator<Item = Action>) -> Reply {
        Reply { actions: actions.into_iter().collect(), next, later: None }
    }

    pub fn close(actions: impl IntoIterator<Item = Action>) -> Reply {
        Reply::new(Next::Close, actions)
    }

    pub fn stay(actions: impl IntoIterator<Item = Action>) -> Reply {
        Reply::new(Next::Stay, actions)
    }

    pub fn show(view: impl View + 'static) -> Reply {
        Reply::new(Next::Show(Box::new(view)), [])
    }

    /// `label` names the work while it runs.
    pub fn later(
        label: &'static str,
        work: impl FnOnce(&Limits) -> Result<Reply, Limit> + Send + 'static,
    ) -> Reply {
        Reply { later: Some((label, Box::new(work))), ..Reply::close([]) }
    }

    pub fn after(mut self, actions: impl IntoIterator<Item = Action>) -> Reply {
        self.actions.splice(..0, actions);
        self
    }
}
