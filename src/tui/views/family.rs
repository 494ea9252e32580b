//! A position's chain of parents, and its children (Definition 5.11).

use super::frame::content::Content;
use super::frame::view::{Context, Opener, Reply, View};
use crate::base::Index;
use crate::game::{Play, PosId};
use crate::report::{self, Ink, Line, count, explain, text};
use crate::tui::action::Action;
use crate::tui::session::{Motion, Scope};

pub const BACKTRACE: Opener = Opener {
    name: "backtrace",
    key: Some('w'),
    arguments: "",
    help: "Backtrace: this position's chain of parents",
    scope: Scope::Play,
    open: |context, _| {
        open(context, "Backtrace from ", |play, at| {
            std::iter::successors(Some(at), |&j| play.parent(j)).collect()
        })
    },
};

pub const CHILDREN: Opener = Opener {
    name: "children",
    key: None,
    help: "The positions whose parent this one is",
    open: |context, _| {
        open(context, "Children of ", |play, at| {
            at.up_to(play.record.end()).filter(|&j| play.parent(j) == Some(at)).collect()
        })
    },
    ..BACKTRACE
};

struct Positions(Line, Vec<PosId>);

fn open(context: &Context, title: &'static str, list: fn(&Play, PosId) -> Vec<PosId>) -> Reply {
    let (recording, at) = (context.session.cursor.recording.clone(), context.session.cursor.at);
    Reply::later("searching", move |_| {
        let all = list(&recording.play, at);
        let so_far = recording.play.ending.is_none().then(|| " so far".into());
        Ok(Reply::show(Positions(
            text![title, report::position(at), " · ", count(all.len(), "position"), so_far],
            all,
        )))
    })
}

impl View for Positions {
    fn content<'a>(&'a self, context: &'a Context, selected: usize) -> Content<'a> {
        let (play, Positions(title, all)) = (context.session.play(), self);
        let row = move |index: usize| {
            let (j, p) = (all[index], play[all[index]]);
            let rule = p.rule().map(|rule| Ink::Accent.on(rule));
            vec![
                report::position(j),
                rule.into(),
                play.candidate.node_text(p.node),
                play.state_text(j, context.width() / 2 + 5),
            ]
        };
        let sentence =
            all.get(selected).map(|&j| explain::sentence(play, j, explain::Detail::Whole));
        Content::table(
            title.clone(),
            (&["position", "rule", "node", "state"], all.len()),
            row,
            "go there",
        )
        .with_detail(Vec::from_iter(sentence), 4)
    }

    fn enter(&self, _: &Context, item: usize) -> Reply {
        Reply::close([Action::jump(Motion::To(self.1[item]))])
    }
}
