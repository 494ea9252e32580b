//! The tree of tiles, with its special tiles.

use super::frame::content::Content;
use super::frame::view::{Context, Opener, Reply, View};
use crate::report::{count, tiles};
use crate::tiles::{CopyId, TileTree};
use crate::tui::action::Action;
use crate::tui::session::Scope;

pub const VIEW: Opener = Opener {
    name: "tiles",
    key: Some('x'),
    arguments: "",
    help: "The tree of tiles, with its special tiles",
    scope: Scope::Candidate,
    open,
};

const WHAT: &str = "The stages of all plays, shared as far as their tiles agree. A tile is special if an interval \
    of it is nri, a play ends in it, or it separates plays (Definition 9.1).";

struct Copies {
    tree: TileTree,
    /// Each with its depth.
    rows: Vec<(CopyId, usize)>,
}

fn open(Context { session, .. }: &Context, _: &str) -> Reply {
    let (candidate, tiles) = (session.candidate().clone(), session.study.tiles.clone());
    Reply::later("partitioning every play", move |limits| {
        let tree = TileTree::of(&candidate, &tiles, &mut limits.meter())?;
        Ok(Reply::show(Copies { rows: tree.preorder(), tree }))
    })
}

impl View for Copies {
    fn content<'a>(&'a self, context: &'a Context, _: usize) -> Content<'a> {
        let Copies { tree, rows } = self;
        let title = format!(
            "Tree of tiles · {} · {}",
            count(tree.plays, "play"),
            count(rows.len(), "tile")
        );
        let row = |index: usize| tiles::tree_row(context.session.candidate(), tree, rows[index]);
        Content::table(title, (&tiles::TREE_TITLES, rows.len()), row, "select the tile")
            .with_detail(vec![WHAT.into()], 3)
    }

    fn enter(&self, _: &Context, item: usize) -> Reply {
        Reply::close([Action::SelectNode(self.tree.copies[self.rows[item].0].tile)])
    }
}
