//! Two intervals side by side, a pair of positions to a row, as far as they correspond.

use super::frame::content::Content;
use super::frame::view::{Context, Next, Opener, Reply, View};
use crate::base::Index;
use crate::game::PosId;
use crate::report::{self, compare, text};
use crate::tiles::Comparison;
use crate::tui::action::Action;
use crate::tui::session::{Command, Cursor, Motion, Scope};

pub const VIEW: Opener = Opener {
    name: "compare",
    key: Some('~'),
    arguments: "[N [M]]",
    help: "Step a repeat beside its twin, or two positions",
    scope: Scope::Play,
    open,
};

/// The two positions, and the distance from them of the pair to select.
fn start(cursor: &Cursor, numbers: &str) -> Result<([PosId; 2], usize), &'static str> {
    let position = |word: &str| {
        word.parse::<usize>()
            .ok()?
            .checked_sub(1)
            .filter(|&index| index < cursor.play().record.len())
            .map(PosId::new)
    };
    match numbers
        .split([' ', ','])
        .filter(|word| !word.is_empty())
        .map(position)
        .collect::<Vec<_>>()[..]
    {
        [] => {
            let stage =
                cursor.partition().zip(cursor.stage()).map(|(partition, k)| &partition.stages[k]);
            let repeats = stage.map_or(&[][..], |stage| &stage.repeats);
            let repeat = repeats.iter().rfind(|repeat| repeat.at <= cursor.at).or(repeats.first());
            let repeat =
                repeat.ok_or("This stage has no repeat; :compare N M takes any two positions.")?;
            Ok(([repeat.at, repeat.earlier], cursor.at.index().saturating_sub(repeat.at.index())))
        }
        [Some(other)] => Ok(([cursor.at, other], 0)),
        [Some(this), Some(that)] => Ok(([this, that], 0)),
        _ => Err(":compare [N [M]]: expected positions of this play"),
    }
}

struct Pairs(Comparison, usize);

fn open(context: &Context, numbers: &str) -> Reply {
    let (recording, tiles) =
        (context.session.cursor.recording.clone(), context.session.study.tiles.clone());
    match start(&context.session.cursor, numbers) {
        Ok((pair, selected)) => Reply::later("comparing", move |limits| {
            Ok(Reply::show(Pairs(
                Comparison::of(&recording.play, &tiles, pair, &mut limits.meter())?,
                selected,
            )))
        }),
        Err(why) => Reply::close([Action::refuse(why)]),
    }
}

impl View for Pairs {
    fn content<'a>(&'a self, context: &'a Context, selected: usize) -> Content<'a> {
        let (play, comparison, room) =
            (context.session.play(), &self.0, (context.width(), context.charset));
        let title = text![
            "Compare ",
            report::position(comparison.start[0]),
            " with ",
            report::position(comparison.start[1])
        ];
        let row = move |distance| compare::row(play, comparison, distance, room.0);
        Content::table(title, (&[], comparison.length + 1), row, "go there").with_detail(
            compare::detail(play, comparison, selected.min(comparison.length), room),
            u16::MAX,
        )
    }

    fn start(&self, _: &Context) -> usize {
        self.1.min(self.0.length)
    }

    fn enter(&self, _: &Context, item: usize) -> Reply {
        Reply::close([Action::jump(Motion::To(self.0.start[0].plus(item)))])
    }

    fn act(&mut self, action: &Action, _: &Context, _: Option<usize>) -> Option<Reply> {
        let Action::Do(Command::Step(way)) = action else { return None };
        Some(Reply::new(Next::Shift(way.times(1)), []))
    }
}
