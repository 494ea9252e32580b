//! The panes that can be focused: the term tree, θ, ξ and the list of positions.

use ratatui::layout::Rect;

use super::canvas::Canvas;
use super::window;
use crate::base::Index;
use crate::game::PosId;
use crate::report::partition::tau;
use crate::report::{self, Ink, Line, text};
use crate::term::NodeId;
use crate::tui::action::Action;
use crate::tui::app::{App, Pane};
use crate::tui::breakpoints::Breakpoint;
use crate::tui::entries::Entry;

pub fn draw(app: &App, pane: Pane, canvas: &mut Canvas, area: Rect) {
    canvas.target(area, Action::Focus(pane));
    match pane {
        Pane::Term => term(app, canvas, area),
        Pane::Theta | Pane::Xi => table(app, pane, canvas, area),
        Pane::Play => positions(app, canvas, area),
    }
}

/// `left` and `right` at the two ends of a row. The right part gives way if they do not fit.
fn spread(canvas: &Canvas, left: Line, right: Line, width: usize) -> Line {
    let (left, right) = (canvas.look.charset.line(left), canvas.look.charset.line(right));
    match width.checked_sub(right.width() + 1).filter(|&room| room >= left.width().min(15)) {
        Some(room) if right.width() > 0 => text![left.clip(room).pad(room + 1), right],
        _ => left,
    }
}

fn digits(number: usize) -> usize {
    number.to_string().len()
}

fn term(app: &App, canvas: &mut Canvas, area: Rect) {
    let (session, play) = (&app.session, app.session.play());
    let (tree, here, from) =
        (&*play.candidate.tree, play[session.at].node, play[session.at.previous()].node);
    let rows = window(
        &mut canvas.screen.scroll.panes[Pane::Term as usize],
        app.selected.index(),
        tree.len(),
        area.height.saturating_sub(2),
    );
    let (width, digits) = (usize::from(area.width).saturating_sub(2), digits(rows.end));
    // A deep tree is shifted left, so that the selected node keeps room for its label.
    let levels = (width.saturating_sub(digits + 12) / 2).max(2);
    let hidden = (session.outline.indent(app.selected) + 1)
        .saturating_sub(levels)
        .next_multiple_of(levels / 2);
    let shifted = (hidden > 0).then(|| Ink::Dim.on(format!(" · {hidden} levels in")));
    let inside = canvas.frame(area, text!["Term", shifted], app.focus == Pane::Term);

    let tile = tree.tile_of(here);
    let stages = session.stages.as_ref().and_then(|stages| stages.as_ref().ok());
    for (row, node) in rows.map(NodeId::new).enumerate() {
        let visited =
            session.recording.first_visits.get(&node).is_some_and(|&first| first <= session.at);
        let cursor = match () {
            () if node == here => Ink::Open.on("▶"),
            () if node == from => Ink::Open.on("↷"),
            () if visited => Ink::Plain.on("·"),
            () => " ".into(),
        };
        let stop = if app.breakpoints.contains(&Breakpoint::Node(node)) {
            Ink::Bad.on("●")
        } else {
            " ".into()
        };
        let number = (if visited { Ink::Plain } else { Ink::Dim })
            .on(format!("{:>digits$} ", node.number()));
        let kin = match tile.zip(tree.tile_of(node)) {
            Some((tile, other)) if tile == other => Ink::Accent.on("┃"),
            Some((tile, other)) if session.tiles.family(tile) == session.tiles.family(other) => {
                Ink::Accent.on("│")
            }
            _ => " ".into(),
        };
        // The latest of the tile's stages that has begun, or else its first.
        let stage = stages.and_then(|stages| stages.of_tile.get(&node)).map(|all| {
            let k = all[all.partition_point(|&k| Some(k) <= session.stage()).saturating_sub(1)];
            (if Some(k) == session.stage() { Ink::Strong } else { Ink::Dim }).on(tau(k))
        });
        let label = text![
            cursor,
            stop,
            number,
            session.outline.guides(tree, node, hidden, levels),
            play.candidate.node_label(node, width)
        ];
        let line = spread(canvas, label, text![stage, kin], width);
        canvas.put(inside, row, line);
        canvas.target(canvas.row(inside, row), Action::SelectNode(node));
        if node == app.selected && (app.focus == Pane::Term || node != here) {
            canvas.highlight(Rect {
                width: inside.width.saturating_sub(1),
                ..canvas.row(inside, row)
            });
        }
    }
}

fn table(app: &App, pane: Pane, canvas: &mut Canvas, area: Rect) {
    let (play, (rows, selected)) = (app.session.play(), app.entry_rows(pane));
    let p = play[app.session.at];
    let shown = window(
        &mut canvas.screen.scroll.panes[pane as usize],
        selected,
        rows.len(),
        area.height.saturating_sub(2),
    );
    let name = if pane == Pane::Theta { play.theta_name(p.theta) } else { play.xi_name(p.xi) };
    let part = (shown.len() < rows.len())
        .then(|| Ink::Dim.on(format!(" · {}–{} of {}", shown.start + 1, shown.end, rows.len())));
    let inside = canvas.frame(area, text![name, part], app.focus == pane);
    let width = usize::from(inside.width);
    if rows.is_empty() {
        canvas.put(inside, 0, Ink::Dim.on("   empty"));
    }
    let outermost = rows.get(selected).map_or(0, |row| row.depth.saturating_sub(width / 8));
    for (row, index) in shown.enumerate() {
        let entry = &rows[index];
        let (variable, value, held) = match entry.entry {
            Entry::Theta(y, e) => (
                play.candidate.printer().variable(y),
                play.left_term((e.term, e.xi), width),
                play.xi_name(e.xi),
            ),
            Entry::Xi(e) => (
                play.left_printer().variable(e.variable),
                play.candidate.node_text(e.node),
                play.theta_name(e.theta),
            ),
        };
        let marks = text![
            if app.was_added(entry) { Ink::Good.on("+") } else { " ".into() },
            if app.was_looked_up(entry) { Ink::Open.on("◆") } else { " ".into() },
            Ink::Dim.on("│".repeat(entry.depth.saturating_sub(outermost).min(width))),
            if entry.is_open { "▾" } else { "" },
        ];
        let source = Ink::Dim.on(format!("{} @{}", held.plain(), entry.entry.maker().number()));
        let line = spread(canvas, text![marks, variable, " ↦ ", value], source, width);
        canvas.put(inside, row, line);
        canvas.target(canvas.row(inside, row), Action::Select(index));
        if index == selected && app.focus == pane {
            canvas.highlight(canvas.row(inside, row));
        }
    }
}

fn positions(app: &App, canvas: &mut Canvas, area: Rect) {
    let (session, play) = (&app.session, app.session.play());
    let ending = match (play.ending, session.recording.stopped) {
        (Some(ending), _) => ending.text(),
        (None, Some(_)) => Ink::Open.on("too long: only the start is recorded"),
        (None, None) => Ink::Dim.on("not all recorded yet"),
    };
    let choices = Line::list(play.forks.iter().map(|fork| (fork.taken + 1).into()), ",", 16);
    let choices = (!play.forks.is_empty()).then(|| text![" · choices ", choices]);
    let inside = canvas.frame(area, text!["Play · ", ending, choices], app.focus == Pane::Play);
    let rows = window(
        &mut canvas.screen.scroll.panes[Pane::Play as usize],
        session.at.index(),
        play.record.len(),
        inside.height,
    );
    let (width, number, node) = (
        usize::from(inside.width),
        digits(play.record.len()),
        digits(play.candidate.tree.len()) + 2,
    );
    for (row, j) in rows.map(PosId::new).enumerate() {
        let cursor = if j == session.at { Ink::Open.on("▶") } else { " ".into() };
        let rule = play[j].rule().map_or("  ".into(), |rule| Ink::Accent.on(rule));
        let start = text![
            cursor,
            format!(" {:>number$} ", j.number()),
            report::node(play[j].node).pad(node),
            " ",
            rule,
            " "
        ];
        let stage = session
            .partition()
            .and_then(|partition| partition.stage_at(j))
            .map(|k| Ink::Dim.on(tau(k) + " "));
        let stage = Line::from(stage);
        let state = play.state_text(j, width.saturating_sub(start.width() + stage.width() + 1));
        let line = spread(canvas, text![start, state], stage, width);
        canvas.put(inside, row, line);
        canvas.target(canvas.row(inside, row), Action::GoTo(j));
        if j == session.at && app.focus == Pane::Play {
            canvas.highlight(canvas.row(inside, row));
        }
    }
}
