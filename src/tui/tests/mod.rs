//! The debugger without a terminal: keys go in, jobs run at once, and the screen buffer comes out.

mod behaviour;
mod manual;
mod screens;
#[cfg(unix)]
#[path = "../../../tests/support/terminal.rs"]
mod terminal;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::app::{App, Start};
use super::draw::draw;
use crate::base::Limits;
use crate::files::Origin;
use crate::report::{Charset, Look};
use crate::samples::Sample;

fn open_with(origin: Origin, limits: &Limits) -> App {
    let document = origin.load(None, limits).unwrap();
    let start = Start::of(origin, document);
    App::new(start, Look { charset: Charset::Unicode, color: true }, (80, 24), limits)
}

fn sample(name: &str) -> App {
    open_with(Origin::Sample(Sample::named(name).unwrap()), &Limits::default()).keys("")
}

fn file(text: &str, limits: &Limits) -> (App, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("p.hom"), text).unwrap();
    (open_with(Origin::Path(folder.path().join("p.hom")), limits), folder)
}

/// `\n` is Enter, `\t` Tab, `⎋` Esc, `⌫` Backspace and `⌃` Ctrl-C.
fn key(c: char) -> KeyEvent {
    match c {
        '\n' => KeyCode::Enter.into(),
        '\t' => KeyCode::Tab.into(),
        '⎋' => KeyCode::Esc.into(),
        '⌫' => KeyCode::Backspace.into(),
        '↑' => KeyCode::Up.into(),
        '⌃' => KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL),
        _ => KeyCode::Char(c).into(),
    }
}

impl App {
    fn work(&mut self) {
        while !self.jobs.queued.is_empty() {
            let done = self.jobs.queued.remove(0).run();
            self.receive(done);
        }
    }

    fn keys(mut self, keys: &str) -> App {
        self.work();
        for c in keys.chars() {
            self.press(key(c));
            self.work();
            self.scroll = draw(&self).scroll;
        }
        self
    }

    fn sized(self, columns: u16, rows: u16) -> App {
        App { size: (columns, rows), scroll: Default::default(), ..self }
    }

    fn screen(&self) -> String {
        let buffer = draw(self).buffer;
        let rows = buffer.content.chunks(usize::from(self.size.0));
        rows.map(|row| {
            row.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_string() + "\n"
        })
        .collect()
    }

    #[track_caller]
    fn shows(self, text: &str) -> App {
        assert!(self.screen().contains(text), "no `{text}` in\n{}", self.screen());
        self
    }
}
