//! The one table of keys. It also feeds the commands, the help, the footer and `docs/keys.md`.

use std::sync::LazyLock;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::action::{Action, Effect};
use super::session::Way::{Back, Forward};
use super::session::{Command, Motion, Reach, Way};
use super::views;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Char(char),
    Control(char),
    Named(KeyCode),
}

use Key::{Char, Control, Named};

pub struct Binding {
    pub keys: Vec<Key>,
    /// The command that does the same.
    pub name: &'static str,
    pub action: Action,
}

/// One action, or a pair of opposites.
pub struct Row {
    pub bindings: Vec<Binding>,
    /// For a pair, `{this|that}` is where the two differ.
    help: &'static str,
}

macro_rules! rows {
    ($($($name:literal [$($key:expr),+] => $action:expr),+ ; $help:literal)*) => {
        vec![$(Row { bindings: vec![$(Binding { keys: vec![$($key),+], name: $name, action: $action }),+], help: $help }),*]
    };
}

pub static GROUPS: LazyLock<[(&str, Vec<Row>); 4]> = LazyLock::new(|| {
    use Action::*;
    use KeyCode::{
        BackTab, Backspace, Down, End, Esc, Home, Left, PageDown, PageUp, Right, Tab, Up,
    };
    let (step, jump) = (Action::step, Action::jump);
    let play = rows! {
        "step" [Named(Right), Char('l'), Char('s'), Char(' ')] => step(Forward),
        "back" [Named(Left), Char('h'), Char('S')] => step(Back); "{Step|Step back}"
        "branch" [Char('1')] => Do(Command::Branch(0)); "Take that branch at the next choice; there, ↑ ↓ move the marker"
        "first" [Char('g'), Named(Home)] => jump(Motion::End(Back)),
        "last" [Char('G'), Named(End)] => jump(Motion::End(Forward)); "{First|Last} position"
        "next-stage" [Char(']')] => jump(Motion::Stage(Forward)),
        "previous-stage" [Char('[')] => jump(Motion::Stage(Back)); "Start of the {next|previous} stage"
        "next-change" [Char('n')] => jump(Motion::Change(Forward)),
        "previous-change" [Char('N')] => jump(Motion::Change(Back)); "{Next|Previous} change of the right term"
        "next-visit" [Char('v')] => Visit(Forward),
        "previous-visit" [Char('V')] => Visit(Back); "{Next|Previous} visit to the selected node"
        "over" [Char('o')] => Do(Command::Leave(Reach::Over)),
        "out" [Char('O')] => Do(Command::Leave(Reach::Out)); "Run until {this|an earlier} visit to a tile reaches a leaf"
        "parent" [Char('u')] => jump(Motion::Parent); "Go to the parent position"
        "return" [Named(Backspace)] => Do(Command::Return); "Return from a jump"
        "break" [Char('b')] => Break; "Set or clear a breakpoint on the selected node"
        "continue" [Char('c')] => Do(Command::Continue(Forward)),
        "continue-back" [Char('C')] => Do(Command::Continue(Back)); "Continue to a breakpoint {forwards|backwards}"
        "next-equation" [Char('e')] => Do(Command::Equation(Forward)),
        "previous-equation" [Char('E')] => Do(Command::Equation(Back)); "{Next|Previous} equation"
        "next-candidate" [Char('t')] => Do(Command::Candidate(Forward)),
        "previous-candidate" [Char('T')] => Do(Command::Candidate(Back)); "{Next|Previous} candidate"
        "failure" [Char('f')] => Do(Command::Failure); "Go to where the candidate fails"
        "undo" [Char('U')] => Do(Command::Undo),
        "redo" [Char('R')] => Do(Command::Redo); "{Undo|Redo} an edit, a repair or a transformation"
    };
    let view = |view: &views::Opener| {
        let binding = Binding {
            keys: vec![Char(view.key?)],
            name: view.name,
            action: Action::open(view.name),
        };
        Some(Row { bindings: vec![binding], help: view.help })
    };
    let panes = rows! {
        "next-pane" [Named(Tab)] => NextPane(Forward),
        "previous-pane" [Named(BackTab)] => NextPane(Back); "Focus the {next|previous} pane"
        "down" [Named(Down), Char('j')] => Move(1), "up" [Named(Up), Char('k')] => Move(-1); "Move {down|up}"
        "page-down" [Named(PageDown)] => Page(Forward), "page-up" [Named(PageUp)] => Page(Back); "A page {down|up}"
        "open" [Named(KeyCode::Enter)] => Enter; "Go to the item, or open a table entry in place"
        "maker" [Char('m')] => Maker; "Go to the position that made the table entry"
        "arguments" [Char('A')] => Arguments; "The equation's arguments, beside the term"
        "zoom" [Char('z')] => Zoom; "Zoom the pane; the term becomes a tree"
    };
    let general = rows! {
        "" [Char(':')] => Prompt(String::new()); "List every action, and type one"
        "close" [Named(Esc)] => Close; "Close the view, or cancel"
        "quit" [Char('q')] => Cause(Effect::Quit); "Quit"
        "cancel" [Control('c')] => Interrupt; "Cancel the work in hand, or else quit"
        "suspend" [Control('z')] => Cause(Effect::Suspend); "Suspend"
        "redraw" [Control('l')] => Cause(Effect::Redraw); "Redraw"
    };
    [
        ("Play", play),
        ("Views", views::ALL.iter().filter_map(view).collect()),
        ("Panes", panes),
        ("General", general),
    ]
});

pub fn rows() -> impl Iterator<Item = &'static Row> {
    GROUPS.iter().flat_map(|(_, rows)| rows)
}

pub fn bindings() -> impl Iterator<Item = &'static Binding> {
    rows().flat_map(|row| &row.bindings)
}

pub fn action(event: KeyEvent) -> Option<Action> {
    let key = match event.code {
        KeyCode::Char(c) if event.modifiers.contains(KeyModifiers::CONTROL) => Control(c),
        KeyCode::Char(digit @ '1'..='9') => {
            return Some(Action::Do(Command::Branch(digit as usize - '1' as usize)));
        }
        KeyCode::Char(c) => Char(c),
        KeyCode::F(1) => Char('?'),
        code => Named(code),
    };
    bindings().find(|binding| binding.keys.contains(&key)).map(|binding| binding.action.clone())
}

/// At a choice these move the branch marker, while `j` and `k` go on moving the selection.
pub fn arrow(event: KeyEvent) -> Option<Way> {
    match event.code {
        KeyCode::Down => Some(Forward),
        KeyCode::Up => Some(Back),
        _ => None,
    }
}

/// The first key of an action.
pub fn name(action: &Action) -> String {
    bindings()
        .find(|binding| binding.action == *action)
        .map(|binding| binding.keys[0].to_string())
        .unwrap_or_default()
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
            Named(code) => format!("{code:?}"),
        })
    }
}

impl Row {
    /// Its keys, each written by `write`.
    pub fn keys(&self, write: impl Fn(&Key) -> String) -> String {
        let listed =
            |binding: &Binding| binding.keys.iter().map(&write).collect::<Vec<_>>().join(" ");
        self.bindings.iter().map(listed).collect::<Vec<_>>().join(" / ")
    }

    /// The help for one of its bindings, or else for both.
    pub fn help(&self, binding: Option<usize>) -> String {
        match (&self.help.split(['{', '|', '}']).collect::<Vec<_>>()[..], binding) {
            ([start, this, that, end], None) => {
                format!("{start}{this}, {}{end}", that.to_lowercase())
            }
            ([start, words @ .., end], Some(index)) => format!("{start}{}{end}", words[index]),
            _ => self.help.into(),
        }
    }
}
