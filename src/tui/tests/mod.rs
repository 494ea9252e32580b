//! The debugger without a terminal: keys go in, jobs run at once, and the screen buffer comes out.

mod editing;
mod files;
mod input;
mod manual;
mod reviewing;
mod screens;
mod stepping;
#[cfg(unix)]
#[path = "../../../tests/support/terminal.rs"]
mod terminal;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::app::App;
use super::session::{Session, Start};
use crate::base::{Index, Limits};
use crate::files::Origin;
use crate::report::{Charset, Look};
use crate::samples::Sample;

const UNICODE: Look = Look { charset: Charset::Unicode, color: true };

/// A user at a debugger.
struct User(App);

fn open_with(origin: Origin, look: Look, size: (u16, u16), limits: &Limits) -> User {
    let document = origin.load(None, limits).unwrap();
    User(App::new(Start::of(origin, document), look, size, limits))
}

fn sample_with(name: &str, look: Look, size: (u16, u16)) -> User {
    open_with(Origin::Sample(Sample::named(name).unwrap()), look, size, &Limits::default()).keys("")
}

fn sample(name: &str) -> User {
    sample_with(name, UNICODE, (80, 24))
}

fn file(text: &str, limits: &Limits) -> (User, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("p.hom"), text).unwrap();
    (open_with(Origin::Path(folder.path().join("p.hom")), UNICODE, (80, 24), limits), folder)
}

/// `\n` is Enter, `\t` Tab, `⇤` Shift-Tab, `⎋` Esc, `⌫` Backspace and `⌃` Ctrl-C.
fn key(c: char) -> KeyEvent {
    match c {
        '\n' => KeyCode::Enter.into(),
        '\t' => KeyCode::Tab.into(),
        '⎋' => KeyCode::Esc.into(),
        '⌫' => KeyCode::Backspace.into(),
        '↑' => KeyCode::Up.into(),
        '↓' => KeyCode::Down.into(),
        '⇤' => KeyCode::BackTab.into(),
        '⌃' => KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL),
        _ => KeyCode::Char(c).into(),
    }
}

impl User {
    fn session(&self) -> &Session {
        self.0.session()
    }

    fn work(&mut self) {
        while let jobs = self.0.take_jobs()
            && !jobs.is_empty()
        {
            jobs.into_iter().for_each(|job| self.0.receive(job()));
        }
    }

    /// Leaves the jobs waiting.
    fn press(&mut self, keys: &str) {
        keys.chars().for_each(|c| self.0.press(key(c)));
    }

    fn keys(mut self, keys: &str) -> User {
        self.work();
        for c in keys.chars() {
            self.0.press(key(c));
            self.work();
            self.0.draw();
        }
        self
    }

    fn screen(&mut self) -> String {
        let buffer = self.0.draw().buffer;
        let rows = buffer.content.chunks(usize::from(buffer.area.width));
        rows.map(|row| {
            row.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_string() + "\n"
        })
        .collect()
    }

    #[track_caller]
    fn shows(mut self, text: &str) -> User {
        assert!(self.screen().contains(text), "no `{text}` in\n{}", self.screen());
        self
    }
}

/// The position after each group of keys.
fn positions(mut app: User, groups: &[&str]) -> Vec<usize> {
    let mut positions = Vec::new();
    for group in groups {
        app = app.keys(group);
        positions.push(app.session().cursor.at.number());
    }
    positions
}

fn figure_8() -> User {
    sample("fourth-order").keys("e")
}
