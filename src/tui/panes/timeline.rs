//! The stages in one line: a thin bar for ri, a thick one for nri, and a mark where play is.

use ratatui::layout::Rect;

use crate::base::Index;
use crate::game::State;
use crate::report::partition::tau;
use crate::report::{Ink, Line, text};
use crate::tiles::{Interval, Kind, StageId};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Scroll};
use crate::tui::session::{Cursor, Motion};

#[derive(Default)]
pub struct Timeline(Scroll);

impl Timeline {
    pub fn draw(
        &mut self,
        cursor: &Cursor,
        selected: Option<StageId>,
        canvas: &mut Canvas,
        area: Rect,
    ) {
        let Some(stages) = cursor.partition().map(|partition| &partition.stages) else { return };
        let (current, width) =
            (selected.or(cursor.stage()).unwrap_or_default().index(), usize::from(area.width));
        let narrowest = 5 + stages.len().to_string().len();
        let shown = self.0.showing(
            current,
            stages.len(),
            (width.saturating_sub(5) / narrowest).max(1) as u16,
        );
        let shown = if stages.len() * (narrowest - 2) < width { 0..stages.len() } else { shown };

        // A bar has a cell for each position, up to the longest that lets all fit.
        let length = |span: &Interval| span.to.index() - span.from.index() + 1;
        let ids = shown.clone().map(StageId::new);
        let total = |longest| {
            ids.clone()
                .map(|k| {
                    2 + k.number().to_string().len() + length(&stages[k].interval).min(longest)
                })
                .sum::<usize>()
        };
        let longest =
            (1..width).take_while(|&longest| total(longest) + 5 <= width).last().unwrap_or(1);

        let mut chosen = None;
        let mut line = Line::from(if shown.start > 0 { " …" } else { "" });
        for k in ids.clone() {
            let span = &stages[k].interval;
            let (cells, is_current) = (length(span).min(longest), cursor.stage() == Some(k));
            let here =
                is_current.then(|| (cursor.at.index() - span.from.index()) * cells / length(span));
            let cell = |cell| match (span.kind, cursor.play()[span.to].state()) {
                _ if here == Some(cell) => Ink::Open.on("◆"),
                (Kind::Final, State::Exists) if cell + 1 == cells => Ink::Strong.on("∃"),
                (Kind::Final, _) if cell + 1 == cells => Ink::Strong.on("∀"),
                (Kind::Nri, _) => Ink::Accent.on("━"),
                (Kind::Ri | Kind::Final, _) => Ink::Plain.on("─"),
            };
            let bar = text![
                " ",
                (if is_current { Ink::Strong } else { Ink::Dim }).on(tau(k)),
                Line::join((0..cells).map(cell), "")
            ];
            let place = Rect {
                x: area.x.saturating_add(line.width() as u16),
                width: bar.width() as u16,
                ..area
            };
            chosen = chosen.or((selected == Some(k)).then_some(place));
            canvas.target(place, Action::jump(Motion::ToStage(k)));
            line.0.extend(bar.0);
        }
        canvas.put(area, 0, text![line, if shown.end < stages.len() { " …" } else { "" }]);
        chosen.into_iter().for_each(|place| {
            canvas.highlight(Rect { x: place.x + 1, width: place.width - 1, ..place })
        });
    }
}
