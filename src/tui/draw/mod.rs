//! Draws the state. Reads it only, and makes only the rows that show.

mod bars;
mod canvas;
mod moves;
mod panes;
mod sheet;
mod timeline;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect, Spacing};

use super::action::Action;
use super::app::{App, Mode, Pane, Scroll};
use canvas::Canvas;

pub struct Screen {
    pub buffer: Buffer,
    pub cursor: Option<Position>,
    pub scroll: Scroll,
    /// What a click on each area does. Later areas lie within earlier ones.
    pub targets: Vec<(Rect, Action)>,
}

/// Splits an area into boxes that share their borders.
fn boxes<const N: usize>(
    layout: fn([Constraint; N]) -> Layout,
    area: Rect,
    sizes: [Constraint; N],
) -> [Rect; N] {
    layout(sizes).spacing(Spacing::Overlap(1)).areas(area)
}

pub fn draw(app: &App) -> Screen {
    use Constraint::{Fill, Length};
    let area = Rect::new(0, 0, app.size.0, app.size.1);
    let mut canvas = Canvas::new(area, app.look, app.scroll);
    let sheet = if let Mode::View(sheet) = &app.mode { Some(sheet) } else { None };
    let given = |from: u16| u16::from(area.height >= from);
    let terms = if sheet.is_some() { 0 } else { given(8) + given(30) };
    let rows = [Length(1), Length(terms), Fill(1), Length(given(3)), Length(given(2))];
    let [header, terms, body, status, footer] = Layout::vertical(rows).areas(area);

    bars::header(app, &mut canvas, header);
    bars::terms(app, &mut canvas, terms);
    let content = sheet.map(|sheet| (app.content(sheet), sheet.selected));
    match &content {
        Some((content, selected)) => sheet::draw(content, *selected, &mut canvas, body),
        None => play(app, &mut canvas, body),
    }
    bars::status(app, &mut canvas, status);
    bars::footer(app, content.as_ref().map(|(content, _)| content), &mut canvas, footer);
    canvas.finish()
}

fn play(app: &App, canvas: &mut Canvas, area: Rect) {
    use Constraint::{Fill, Length};
    let stacked = |area, sizes| boxes(Layout::vertical, area, sizes);
    let pane = |canvas: &mut Canvas, pane, area| panes::draw(app, pane, canvas, area);
    let move_rows = |width| moves::height(app, width, area.height);
    if app.zoomed || area.height < 9 {
        return pane(canvas, app.focus, area);
    }
    if area.width < 64 || area.height < 15 {
        let [top, rest] =
            stacked(area, [Length(move_rows(area.width).min(area.height / 2 + 1)), Fill(1)]);
        moves::draw(app, canvas, top);
        return pane(canvas, app.focus, rest);
    }

    let [term, rest] = boxes(Layout::horizontal, area, [Length((area.width / 3).min(36)), Fill(1)]);
    let (top, [theta, xi], positions) = if area.width >= 140 {
        let [middle, positions] = boxes(Layout::horizontal, rest, [Fill(1), Fill(1)]);
        let [top, tables] = stacked(middle, [Length(move_rows(middle.width)), Fill(1)]);
        (top, stacked(tables, [Fill(1), Fill(1)]), positions)
    } else {
        // A long move takes its rows from the tables first, so that the list of positions stays put.
        let (upper, top) = (area.height * 6 / 10, move_rows(rest.width));
        let sizes = [Length(top), Length(upper.saturating_sub(top).max(4)), Fill(1)];
        let [top, tables, positions] = boxes(Layout::vertical, rest, sizes);
        (top, boxes(Layout::horizontal, tables, [Fill(6), Fill(5)]), positions)
    };
    moves::draw(app, canvas, top);
    for (which, area) in
        [(Pane::Term, term), (Pane::Theta, theta), (Pane::Xi, xi), (Pane::Play, positions)]
    {
        pane(canvas, which, area);
    }
}

/// The rows to show of `count`, from `top` on if that shows `selected`. Otherwise the window jumps, to
/// leave room for some steps in which the rest of the screen can stay as it is.
fn window(top: &mut usize, selected: usize, count: usize, height: u16) -> std::ops::Range<usize> {
    let height = usize::from(height);
    if selected < *top {
        *top = selected.saturating_sub(height * 2 / 3);
    } else if selected >= *top + height {
        *top = selected.saturating_sub(height / 3);
    }
    *top = count.saturating_sub(height).min(*top);
    *top..count.min(*top + height)
}
