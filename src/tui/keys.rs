//! The one table of keys. It also feeds the help, the footer and `docs/keys.md`.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::action::Action::{self, *};
use super::action::Way::{Back, Forward};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Char(char),
    Control(char),
    Named(KeyCode),
}

use Key::{Char, Control, Named};

pub struct Binding {
    /// One action, or a pair of opposites, each with its keys.
    pub actions: &'static [(&'static [Key], Action)],
    pub help: &'static str,
}

macro_rules! bindings {
    ($($group:literal { $($([$($key:expr),+] => $action:expr),+ ; $help:literal)* })*) => {
        &[$(($group, &[$(Binding { actions: &[$((&[$($key),+], $action)),+], help: $help }),*])),*]
    };
}

pub const GROUPS: &[(&str, &[Binding])] = bindings! {
    "Play" {
        [Named(KeyCode::Right), Char('l'), Char('s'), Char(' ')] => Step(Forward),
        [Named(KeyCode::Left), Char('h'), Char('S')] => Step(Back); "Step, step back"
        [Char('1')] => Branch(0); "Take that branch, here or at the next choice"
        [Char('g'), Named(KeyCode::Home)] => End(Back), [Char('G'), Named(KeyCode::End)] => End(Forward); "First, last position"
        [Char(']')] => Stage(Forward), [Char('[')] => Stage(Back); "Start of the next, previous stage"
        [Char('n')] => Change(Forward), [Char('N')] => Change(Back); "Next, previous change of the right term"
        [Char('v')] => Visit(Forward), [Char('V')] => Visit(Back); "Next, previous visit to the selected node"
        [Char('u')] => Parent; "Go to the parent position"
        [Named(KeyCode::Backspace)] => Return; "Return from a jump"
        [Char('b')] => Break(None); "Set or clear a breakpoint on the selected node"
        [Char('c')] => Continue(Forward), [Char('C')] => Continue(Back); "Continue to a breakpoint forwards, backwards"
        [Char('e')] => Equation(Forward), [Char('E')] => Equation(Back); "Next, previous equation"
        [Char('t')] => Candidate(Forward), [Char('T')] => Candidate(Back); "Next, previous candidate"
    }
    "Failures and edits" {
        [Char('f')] => Failure; "Go to where the candidate fails"
        [Char('d')] => Diagnosis; "Diagnosis: why it fails, and repairs"
        [Char('r')] => Repair; "Try a repair"
        [Char('_')] => Hole; "Pick a head for the hole that play waits at"
        [Char('U')] => Undo; "Undo a pick, repair or transformation"
    }
    "Views" {
        [Char('p')] => Partition; "The p-partition of this play"
        [Char('B')] => BranchPartition; "The b-partition for this position"
        [Char('a')] => Plays; "All the plays"
        [Char('i')] => Tile; "The selected tile: classes, plays, transformations"
        [Char('x')] => TileTree; "The tree of tiles, with its special tiles"
    }
    "Panes" {
        [Named(KeyCode::Tab)] => NextPane(Forward), [Named(KeyCode::BackTab)] => NextPane(Back); "Focus the next, previous pane"
        [Named(KeyCode::Down), Char('j')] => Move(1), [Named(KeyCode::Up), Char('k')] => Move(-1); "Move down, up"
        [Named(KeyCode::PageDown)] => Page(Forward), [Named(KeyCode::PageUp)] => Page(Back); "A page down, up"
        [Named(KeyCode::Enter)] => Enter; "Go to the item, or open a table entry in place"
        [Char('m')] => Maker; "Go to the position that made the table entry"
        [Char('z')] => Zoom; "Zoom the pane"
    }
    "General" {
        [Char(':')] => Prompt; "Type a command"
        [Char('?'), Named(KeyCode::F(1))] => Help; "Help"
        [Named(KeyCode::Esc)] => Close; "Close the view, or cancel"
        [Char('q')] => Quit; "Quit"
        [Control('c')] => Interrupt; "Cancel the work in hand, or else quit"
        [Control('z')] => Suspend; "Suspend"
        [Control('l')] => Redraw; "Redraw"
    }
};

fn all() -> impl Iterator<Item = &'static (&'static [Key], Action)> {
    GROUPS.iter().flat_map(|(_, bindings)| *bindings).flat_map(|binding| binding.actions)
}

pub fn action(event: KeyEvent) -> Option<Action> {
    let key = match event.code {
        KeyCode::Char(c) if event.modifiers.contains(KeyModifiers::CONTROL) => Control(c),
        KeyCode::Char(digit @ '1'..='9') => return Some(Branch(digit as usize - '1' as usize)),
        KeyCode::Char(c) => Char(c),
        code => Named(code),
    };
    all().find(|(keys, _)| keys.contains(&key)).map(|(_, action)| action.clone())
}

impl std::fmt::Display for Key {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&match self {
            Char(' ') => "Space".into(),
            Char('1') => "1-9".into(),
            Char(c) => c.to_string(),
            Control(c) => format!("Ctrl-{}", c.to_ascii_uppercase()),
            Named(KeyCode::Right) => "→".into(),
            Named(KeyCode::Left) => "←".into(),
            Named(KeyCode::Up) => "↑".into(),
            Named(KeyCode::Down) => "↓".into(),
            Named(KeyCode::PageUp) => "PgUp".into(),
            Named(KeyCode::PageDown) => "PgDn".into(),
            Named(KeyCode::BackTab) => "Shift-Tab".into(),
            Named(KeyCode::F(number)) => format!("F{number}"),
            Named(code) => format!("{code:?}"),
        })
    }
}

/// The first key of an action.
pub fn name(action: &Action) -> String {
    all()
        .find(|(_, other)| other == action)
        .map(|(keys, _)| keys[0].to_string())
        .unwrap_or_default()
}

impl Binding {
    /// Its keys, each written by `write`.
    pub fn keys(&self, write: impl Fn(String) -> String) -> String {
        let listed = |(keys, _): &(&[Key], Action)| {
            keys.iter().map(|key| write(key.to_string())).collect::<Vec<_>>().join(" ")
        };
        self.actions.iter().map(listed).collect::<Vec<_>>().join(" / ")
    }
}
