//! Draws any view: its rows, and the detail beneath them.

use ratatui::layout::{Constraint, Layout, Rect};

use super::canvas::Canvas;
use super::{boxes, window};
use crate::report::{Columns, Ink, Line, text};
use crate::tui::action::Action;
use crate::tui::views::{Content, Rows};

/// A table's columns fit this many rows around those that show, so that scrolling seldom moves them.
const FITTED: usize = 64;

pub fn draw(content: &Content, selected: usize, canvas: &mut Canvas, area: Rect) {
    let (charset, (detail, room)) = (canvas.look.charset, &content.detail);
    let room = (*room as u16)
        .max(if *room > 0 { area.height / 4 } else { 0 })
        .min(area.height.saturating_sub(3) / 2);
    let [list, below] = match room {
        0 => [area, Rect::default()],
        _ => boxes(Layout::vertical, area, [Constraint::Fill(1), Constraint::Length(room + 2)]),
    };
    let height = list.height.saturating_sub(2);

    // Each line that shows, with its item.
    let (lines, more): (Vec<(Line, Option<usize>)>, bool) = match &content.rows {
        Rows::Table { titles, count, row } => {
            let heading = (!titles.is_empty() && height > 1).then(|| Columns::heading(titles));
            let shown = window(
                &mut canvas.screen.scroll.view,
                selected,
                *count,
                height - u16::from(heading.is_some()),
            );
            let fitted =
                shown.start / FITTED * FITTED..shown.end.next_multiple_of(FITTED).min(*count);
            let rows: Vec<_> = fitted.clone().map(row).chain(heading.clone()).collect();
            let columns = Columns::fit(&rows, charset);
            let items = shown
                .clone()
                .map(|index| (columns.row(rows[index - fitted.start].clone()), Some(index)));
            (
                heading
                    .map(|heading| (columns.row(heading), None))
                    .into_iter()
                    .chain(items)
                    .collect(),
                shown.end < *count,
            )
        }
        Rows::Prose(_) => {
            let (all, height) = (content.wrapped(area.width), usize::from(height));
            let top = match all.iter().position(|(_, item)| *item == Some(selected)) {
                Some(_)
                    if selected == 0 && all.iter().take(height).any(|(_, item)| item.is_some()) =>
                {
                    0
                }
                Some(line) => (line + height / 3 + 1).saturating_sub(height),
                None => selected,
            };
            let top = top.min(all.len().saturating_sub(height));
            let more = top + height < all.len();
            (all.into_iter().skip(top).take(height).collect(), more)
        }
    };

    let inside = canvas.frame(
        list,
        text![content.title.clone(), more.then(|| Ink::Dim.on(" · more ↓"))],
        false,
    );
    for (row, (line, item)) in lines.into_iter().enumerate() {
        let is_selected = item == Some(selected);
        canvas.put(inside, row, text![if is_selected { "▶ " } else { "  " }, line]);
        item.into_iter()
            .for_each(|item| canvas.target(canvas.row(inside, row), Action::Select(item)));
        if is_selected {
            canvas.highlight(canvas.row(inside, row));
        }
    }

    let inside = canvas.frame(below, Line::default(), false);
    let width = usize::from(inside.width).saturating_sub(3);
    let mut lines: Vec<_> =
        detail.iter().flat_map(|line| charset.line(line.clone()).wrap(width, 2)).collect();
    // The end of a detail is its conclusion, so it is the middle that gives way.
    if let Some(excess) =
        lines.len().checked_sub(usize::from(inside.height)).filter(|&n| n > 0 && inside.height > 3)
    {
        let from = usize::from(inside.height) - 3;
        lines.splice(from..=from + excess, [Ink::Dim.on("…")]);
    }
    lines
        .into_iter()
        .enumerate()
        .for_each(|(row, line)| canvas.put(inside, row, text!["  ", line]));
}
