//! The views of partitions, and of the tree of tiles.

use super::Content;
use crate::base::Index;
use crate::game::PosId;
use crate::report::{self, Line, count, partition, text};
use crate::tiles::{CopyId, Interval, StageId, TileTree};
use crate::tui::app::App;

impl App {
    pub(super) fn partition_content(&self, selected: usize) -> Content<'_> {
        let play = self.session.play();
        let Some(stages) = self.session.partition().map(|partition| &partition.stages) else {
            return Content::text("p-partition", vec![self.why_no_partition().into()]);
        };
        let row =
            move |index| partition::row(play, StageId::new(index), &stages[StageId::new(index)]);
        let story =
            stages.get(selected).map(|stage| partition::story(play, StageId::new(selected), stage));
        let title = format!("p-partition · {}", count(stages.len(), "stage"));
        Content::table(title, (&partition::TITLES, stages.len()), row, "go to the stage")
            .with_detail(story.unwrap_or_default(), 7)
    }

    pub(super) fn branch_content<'a>(
        &'a self,
        at: PosId,
        intervals: &'a [Interval],
        variations: &[Line],
    ) -> Content<'a> {
        let play = self.session.play();
        let what = text![
            "After π(1), one play on each tile of the branch down to ",
            play.candidate.node_text(play[at].node),
            "."
        ];
        let (title, detail) = (
            text!["b-partition for ", report::position(at)],
            [what].into_iter().chain(variations.iter().cloned()),
        );
        let row = |index| partition::branch_row(play, &intervals[index]);
        Content::table(title, (&partition::BRANCH_TITLES, intervals.len()), row, "go to its start")
            .with_detail(detail.collect(), 5)
    }

    pub(super) fn tile_tree_content<'a>(
        &'a self,
        tree: &'a TileTree,
        rows: &'a [(CopyId, usize)],
    ) -> Content<'a> {
        let title = format!(
            "Tree of tiles · {} · {}",
            count(tree.plays, "play"),
            count(rows.len(), "tile")
        );
        let row =
            |index: usize| report::tiles::tree_row(self.session.candidate(), tree, rows[index]);
        let what = "The stages of all plays, shared as far as their tiles agree. A tile is special if an interval \
                    of it is nri, a play ends in it, or it separates plays (Definition 9.1).";
        Content::table(title, (&report::tiles::TREE_TITLES, rows.len()), row, "select the tile")
            .with_detail(vec![what.into()], 3)
    }
}
