//! The rows of the θ and ξ panes. An entry opens in place into the table that it holds.

use std::collections::BTreeMap;

use super::app::{App, Pane};
use crate::base::Index;
use crate::base::heap::Link;
use crate::game::{Binding, Play, PosId, Rule, State, ThetaEntry};
use crate::term::{Label, VarId};

#[derive(Clone, Copy)]
pub enum Entry {
    Theta(VarId, ThetaEntry),
    Xi(Binding),
}

impl Entry {
    pub fn maker(self) -> PosId {
        match self {
            Entry::Theta(_, entry) => entry.position,
            Entry::Xi(entry) => entry.position,
        }
    }

    pub fn variable(self) -> VarId {
        match self {
            Entry::Theta(variable, _) | Entry::Xi(Binding { variable, .. }) => variable,
        }
    }

    /// The table within it, and its kind.
    fn held(self) -> (Pane, Link) {
        match self {
            Entry::Theta(_, entry) => (Pane::Xi, entry.xi),
            Entry::Xi(entry) => (Pane::Theta, entry.theta),
        }
    }
}

pub struct Row {
    pub entry: Entry,
    pub depth: usize,
    /// Its place in its own table.
    index: usize,
    /// The row of the entry that holds it.
    holder: Option<usize>,
    pub is_open: bool,
}

/// The entries of a table that are open, and those within them.
#[derive(Default)]
struct Opened(BTreeMap<usize, Opened>);

#[derive(Default)]
pub struct Table {
    opened: Opened,
    /// `None` until the user moves, so that the selection follows the marked entry.
    selected: Option<usize>,
}

#[derive(Default)]
pub struct Tables {
    theta: Table,
    xi: Table,
}

/// Oldest first.
fn entries(play: &Play, (pane, link): (Pane, Link)) -> Vec<Entry> {
    let (board, record) = (play.board(), &play.record);
    let shown =
        |(_, entry): &(VarId, ThetaEntry)| play.theta_frame(Link::to(entry.position)).is_some();
    let mut entries: Vec<_> = match pane {
        Pane::Theta => board
            .theta(record, link)
            .filter(shown)
            .map(|(y, entry)| Entry::Theta(y, entry))
            .collect(),
        _ => board.xi(record, link).map(Entry::Xi).collect(),
    };
    entries.reverse();
    entries
}

fn list(
    play: &Play,
    table: (Pane, Link),
    opened: &Opened,
    holder: Option<usize>,
    rows: &mut Vec<Row>,
) {
    let depth = holder.map_or(0, |holder| rows[holder].depth + 1);
    for (index, entry) in entries(play, table).into_iter().enumerate() {
        let within = opened.0.get(&index);
        rows.push(Row { entry, depth, index, holder, is_open: within.is_some() });
        if let Some(within) = within {
            crate::base::deeper(|| list(play, entry.held(), within, Some(rows.len() - 1), rows));
        }
    }
}

impl App {
    fn table(&mut self) -> &mut Table {
        if self.focus == Pane::Theta { &mut self.tables.theta } else { &mut self.tables.xi }
    }

    /// The rows of a table at the current position, and the selected one.
    pub fn entry_rows(&self, pane: Pane) -> (Vec<Row>, usize) {
        let (play, mut rows) = (self.session.play(), Vec::new());
        let p = play[self.session.at];
        let (table, link) = if pane == Pane::Theta {
            (&self.tables.theta, p.theta)
        } else {
            (&self.tables.xi, p.xi)
        };
        list(play, (pane, link), &table.opened, None, &mut rows);
        let marked = || rows.iter().position(|row| self.was_looked_up(row));
        let selected =
            table.selected.or_else(marked).unwrap_or(usize::MAX).min(rows.len().saturating_sub(1));
        (rows, selected)
    }

    /// Whether the move to the current position read this entry.
    pub fn was_looked_up(&self, row: &Row) -> bool {
        let (play, p) = (self.session.play(), self.session.play()[self.session.at]);
        let head = match (row.entry, p.rule(), p.state()) {
            (Entry::Theta(..), Some(Rule::A3), _) => play.candidate.tree.label(p.node),
            (Entry::Xi(_), Some(Rule::C4), State::Arguments(w)) => play.sides().left.label(w),
            _ => return false,
        };
        row.depth == 0 && head == Label::Var(row.entry.variable())
    }

    pub fn was_added(&self, row: &Row) -> bool {
        row.depth == 0 && row.entry.maker().next() == self.session.at
    }

    /// `choose` gets the selected row and the number of rows.
    pub fn select_entry(&mut self, choose: impl FnOnce(usize, usize) -> usize) {
        let (rows, selected) = self.entry_rows(self.focus);
        self.table().selected = Some(choose(selected, rows.len()));
    }

    pub fn toggle_entry(&mut self) {
        let (rows, selected) = self.entry_rows(self.focus);
        let Some(row) = rows.get(selected) else { return self.tell("This table is empty.") };
        if entries(self.session.play(), row.entry.held()).is_empty() {
            return self.tell("The table that this entry holds is empty.");
        }
        let holders: Vec<_> =
            std::iter::successors(row.holder, |&holder| rows[holder].holder).collect();
        let table = self.table();
        table.selected = Some(selected);
        let opened = holders
            .iter()
            .rev()
            .fold(&mut table.opened, |opened, &h| opened.0.entry(rows[h].index).or_default());
        if opened.0.remove(&row.index).is_none() {
            opened.0.insert(row.index, Opened::default());
        }
    }

    pub fn go_to_maker(&mut self) {
        let selected =
            matches!(self.focus, Pane::Theta | Pane::Xi).then(|| self.entry_rows(self.focus));
        match selected.as_ref().and_then(|(rows, selected)| rows.get(*selected)) {
            Some(row) => self.jump(row.entry.maker()),
            None => self.tell("First select an entry of θ or ξ, with Tab."),
        }
    }
}
