//! θ or ξ at the current position. An entry opens in place into the table that it holds.

use std::collections::BTreeMap;

use ratatui::layout::Rect;

use super::pane::{Focus, Pane};
use crate::base::heap::Link;
use crate::base::{Index, deeper};
use crate::game::{Binding, Closure, Play, PosId, Rule, Side, State, ThetaEntry};
use crate::report::{self, Ink, Line, text};
use crate::term::{Label, NodeId, VarId};
use crate::tui::action::{Action, Offer, moved};
use crate::tui::canvas::{Canvas, Scroll};
use crate::tui::session::{Cursor, Motion, Session};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Theta,
    Xi,
}

type Table = (Kind, Link);

#[derive(Clone, Copy)]
enum Entry {
    Theta(VarId, ThetaEntry),
    Xi(Binding),
}

impl Entry {
    fn maker(self) -> PosId {
        match self {
            Entry::Theta(_, entry) => entry.position,
            Entry::Xi(entry) => entry.position,
        }
    }

    fn held(self) -> Table {
        match self {
            Entry::Theta(_, entry) => (Kind::Xi, entry.xi),
            Entry::Xi(entry) => (Kind::Theta, entry.theta),
        }
    }

    fn variable(self, play: &Play) -> Line {
        match self {
            Entry::Theta(y, _) => play.candidate.printer().variable(y),
            Entry::Xi(entry) => play.left_printer().variable(entry.variable),
        }
    }

    /// Its value, and the node of t that a left term leads to.
    fn value(self, play: &Play, width: usize) -> (Line, Option<NodeId>) {
        match self {
            Entry::Theta(_, e) => {
                (play.left_term((e.term, e.xi), width), play.leads_to((e.term, e.xi)))
            }
            Entry::Xi(e) => (
                text![report::node(e.node), " ", play.candidate.printer().term(e.node, width)],
                None,
            ),
        }
    }
}

fn name(play: &Play, (kind, link): Table) -> Line {
    if kind == Kind::Theta { play.theta_name(link) } else { play.xi_name(link) }
}

/// Oldest first.
fn entries(play: &Play, (kind, link): Table) -> Vec<Entry> {
    let (board, record) = (play.board(), &play.record);
    let shown =
        |(_, entry): &(VarId, ThetaEntry)| play.theta_frame(Link::to(entry.position)).is_some();
    let mut entries: Vec<_> = match kind {
        Kind::Theta => board
            .theta(record, link)
            .filter(shown)
            .map(|(y, entry)| Entry::Theta(y, entry))
            .collect(),
        Kind::Xi => board.xi(record, link).map(Entry::Xi).collect(),
    };
    entries.reverse();
    entries
}

struct Row {
    entry: Entry,
    depth: usize,
    /// Its place in its own table.
    index: usize,
    /// The row of the entry that holds it.
    holder: Option<usize>,
    is_open: bool,
}

impl Row {
    /// Whether the move to a position reads this entry's variable.
    fn is_read_at(&self, play: &Play, at: PosId) -> bool {
        let p = play[at];
        let (head, variable) = match (self.entry, p.rule(), p.state()) {
            (Entry::Theta(y, _), Some(Rule::A3), _) => (play.candidate.tree.label(p.node), y),
            (Entry::Xi(entry), Some(Rule::C4), State::Arguments(w)) => {
                (play.sides().left.label(w), entry.variable)
            }
            _ => return false,
        };
        self.depth == 0 && head == Label::Var(variable)
    }

    fn was_added(&self, cursor: &Cursor) -> bool {
        self.depth == 0 && self.entry.maker().next() == cursor.at
    }
}

/// The entries of a table that are open, and those within them.
#[derive(Default)]
struct Opened(BTreeMap<usize, Opened>);

impl Opened {
    fn list(&self, play: &Play, table: Table, holder: Option<usize>, rows: &mut Vec<Row>) {
        let depth = holder.map_or(0, |holder| rows[holder].depth + 1);
        for (index, entry) in entries(play, table).into_iter().enumerate() {
            let within = self.0.get(&index);
            rows.push(Row { entry, depth, index, holder, is_open: within.is_some() });
            if let Some(within) = within {
                deeper(|| within.list(play, entry.held(), Some(rows.len() - 1), rows));
            }
        }
    }

    fn toggle(&mut self, rows: &[Row], row: &Row) {
        let holders: Vec<_> =
            std::iter::successors(row.holder, |&holder| rows[holder].holder).collect();
        let opened = holders
            .iter()
            .rev()
            .fold(self, |opened, &h| opened.0.entry(rows[h].index).or_default());
        if opened.0.remove(&row.index).is_none() {
            opened.0.insert(row.index, Opened::default());
        }
    }
}

pub struct TablePane {
    kind: Kind,
    opened: Opened,
    /// `None` until the user moves, so that the selection follows the marked entry.
    selected: Option<usize>,
    scroll: Scroll,
}

impl TablePane {
    pub fn new(kind: Kind) -> TablePane {
        TablePane { kind, opened: Opened::default(), selected: None, scroll: Scroll::default() }
    }

    fn table(&self, cursor: &Cursor) -> Table {
        (
            self.kind,
            if self.kind == Kind::Theta { cursor.position().theta } else { cursor.position().xi },
        )
    }

    /// The rows, and the selected one.
    fn rows(&self, cursor: &Cursor) -> (Vec<Row>, usize) {
        let mut rows = Vec::new();
        self.opened.list(cursor.play(), self.table(cursor), None, &mut rows);
        let read = |at| rows.iter().position(|row| row.is_read_at(cursor.play(), at));
        let marked = || {
            read(cursor.at)
                .or(rows.iter().position(|row| row.was_added(cursor)))
                .or_else(|| read(cursor.at.next().min(cursor.play().last())))
        };
        let selected =
            self.selected.or_else(marked).unwrap_or(usize::MAX).min(rows.len().saturating_sub(1));
        (rows, selected)
    }
}

impl Pane for TablePane {
    fn follow(&mut self, _: &Session) {
        (self.opened, self.selected) = Default::default();
    }

    fn subject(&self, session: &Session) -> Option<(Line, Closure)> {
        let (rows, selected) = self.rows(&session.cursor);
        let entry = rows.get(selected)?.entry;
        let closure = match entry {
            Entry::Theta(_, entry) => Closure::left((entry.term, entry.xi)),
            Entry::Xi(entry) => Closure::at(Side::Term, entry.node, entry.theta),
        };
        Some((entry.variable(session.play()), closure))
    }

    fn offers(&self, _: &Session) -> Vec<Offer> {
        vec![(vec![Action::Enter], "open"), (vec![Action::Maker], "maker")]
    }

    fn act(&mut self, action: Action, session: &Session) -> Option<Action> {
        if !matches!(action, Action::Move(_) | Action::Select(_) | Action::Enter | Action::Maker) {
            return Some(action);
        }
        let (rows, selected) = self.rows(&session.cursor);
        let Some(row) = rows.get(selected) else {
            return Some(Action::tell("This table is empty."));
        };
        self.selected = Some(selected);
        match action {
            Action::Move(by) => self.selected = Some(moved(selected, by, rows.len())),
            Action::Select(other) if other != selected => self.selected = Some(other),
            Action::Maker => return Some(Action::jump(Motion::To(row.entry.maker()))),
            _ if entries(session.play(), row.entry.held()).is_empty() => {
                return Some(Action::tell("The table that this entry holds is empty."));
            }
            _ => self.opened.toggle(&rows, row),
        }
        None
    }

    fn draw(&mut self, session: &Session, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let (cursor, play, (rows, selected)) =
            (&session.cursor, session.play(), self.rows(&session.cursor));
        // With the selected entry goes what it has opened, or else what the move has added.
        let is_open = |row: &Row| {
            rows.get(selected).is_some_and(|chosen| row.holder == Some(selected) && chosen.is_open)
        };
        let also =
            rows.iter().rposition(is_open).or(rows.iter().rposition(|row| row.was_added(cursor)));
        let height = area.height.saturating_sub(2);
        let near = also
            .filter(|also| *also > selected)
            .map(|also| also.min(selected + usize::from(height.saturating_sub(1))));
        let shown =
            self.scroll.spanning(selected..near.unwrap_or(selected) + 1, rows.len(), height);
        let whose = match (self.kind, area.width > 42) {
            (Kind::Theta, true) => " · values of the term's variables",
            (Kind::Theta, false) => " · for the term",
            (Kind::Xi, true) => " · nodes for the arguments' variables",
            (Kind::Xi, false) => " · for the arguments",
        };
        let inside = canvas.frame(
            area,
            text![name(play, self.table(cursor)), Ink::Dim.on(whose)],
            focus.is_here(),
        );
        canvas.overflow(inside, &shown, rows.len());
        if rows.is_empty() {
            canvas.put(inside, 0, Ink::Dim.on("   empty"));
        }
        let width = usize::from(inside.width);
        let outermost = rows.get(selected).map_or(0, |row| row.depth.saturating_sub(width / 8));
        for (line, index) in shown.enumerate() {
            let row = &rows[index];
            let marks = text![
                if row.was_added(cursor) { Ink::Good.on("+") } else { " ".into() },
                if row.is_read_at(play, cursor.at) { Ink::Open.on("◆") } else { " ".into() },
                Ink::Dim.on("│".repeat(row.depth.saturating_sub(outermost).min(width))),
                if row.is_open { "▾" } else { "" },
            ];
            let (value, lead) = row.entry.value(play, width);
            let lead = lead.map(|node| text![" ⇒ ", report::node(node)]);
            let start = text![marks, row.entry.variable(play), " ↦ "];
            let source = Ink::Dim.on(format!(
                "{} @{}",
                name(play, row.entry.held()).plain(),
                row.entry.maker().number()
            ));
            // The term gives way first, and then the saved table.
            let rest = width.saturating_sub(start.width() + lead.as_ref().map_or(0, Line::width));
            let fits = rest > source.width() + value.width().min(7);
            let room = if fits { rest - source.width() - 1 } else { rest };
            canvas.spread(
                inside,
                line,
                text![start, value.clip(room.max(2)), lead],
                if fits { source } else { Line::default() },
            );
            canvas.target(canvas.row(inside, line), Action::Select(index));
            if index == selected && focus.is_here() {
                canvas.highlight(canvas.row(inside, line));
            }
        }
    }
}
