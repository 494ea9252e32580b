//! The `:` prompt: a line to type, its history, and above it the palette of all that could be meant.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::{Position, Rect};
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};

use super::action::{Action, moved};
use super::canvas::{Canvas, Scroll};
use super::commands::{self, Entry};
use super::session::{Session, Way};
use crate::report::{Ink, Line, text};

/// The palette shows so many entries at a time.
const LISTED: u16 = 8;

#[derive(Default)]
pub struct Prompt {
    /// `None` while it is closed.
    input: Option<Input>,
    browsing: Browsing,
    history: Vec<String>,
}

/// What Tab or the arrows are going through, from what the user had typed.
#[derive(Default)]
enum Browsing {
    #[default]
    Nothing,
    Completions {
        typed: String,
        index: usize,
    },
    History {
        typed: String,
        index: usize,
    },
}

/// The keys that a shell has for words.
pub fn word_edit(key: KeyEvent) -> Option<InputRequest> {
    match key.code {
        _ if key.modifiers != KeyModifiers::ALT => None,
        KeyCode::Char('b') | KeyCode::Left => Some(InputRequest::GoToPrevWord),
        KeyCode::Char('f') | KeyCode::Right => Some(InputRequest::GoToNextWord),
        KeyCode::Backspace => Some(InputRequest::DeletePrevWord),
        KeyCode::Char('d') | KeyCode::Delete => Some(InputRequest::DeleteNextWord),
        _ => None,
    }
}

impl Prompt {
    pub fn is_open(&self) -> bool {
        self.input.is_some()
    }

    pub fn open(&mut self, text: &str) {
        (self.input, self.browsing) = (Some(text.into()), Browsing::Nothing);
    }

    /// Returns the line, which the history keeps whether or not it is run.
    fn close(&mut self) -> Option<String> {
        let line = self.input.take().map(String::from).filter(|line| !line.trim().is_empty())?;
        self.history.retain(|earlier| *earlier != line);
        self.history.push(line.clone());
        Some(line)
    }

    /// Line ends stay, so that a comment ends where it does in a file.
    pub fn paste(&mut self, text: &str) {
        let Some(input) = &self.input else { return };
        let (text, value) =
            (text.trim_end().replace("\r\n", "\n").replace('\r', "\n"), input.value());
        let start: String = value.chars().take(input.cursor()).chain(text.chars()).collect();
        let (cursor, rest) =
            (start.chars().count(), value.chars().skip(input.cursor()).collect::<String>());
        (self.input, self.browsing) =
            (Some(Input::new(start + &rest).with_cursor(cursor)), Browsing::Nothing);
    }

    /// Returns an action once a line is entered.
    pub fn press(&mut self, key: KeyEvent, session: &Session) -> Option<Action> {
        let input = self.input.as_mut()?;
        match key.code {
            _ if let Some(request) = word_edit(key) => {
                input.handle(request);
                self.browsing = Browsing::Nothing;
            }
            KeyCode::Esc => _ = self.close(),
            KeyCode::Char('c') if key.modifiers.contains(KeyModifiers::CONTROL) => _ = self.close(),
            KeyCode::Backspace if input.value().is_empty() => _ = self.close(),
            KeyCode::Enter => {
                return Some(
                    commands::parse(session, &self.close()?).unwrap_or_else(Action::refuse),
                );
            }
            KeyCode::Tab => self.complete(Way::Forward, session),
            KeyCode::BackTab => self.complete(Way::Back, session),
            KeyCode::Up | KeyCode::Down => {
                let way = if key.code == KeyCode::Up { Way::Back } else { Way::Forward };
                // The history lies above the typed line, and the palette below it.
                match (&self.browsing, way) {
                    (Browsing::History { .. }, _) | (Browsing::Nothing, Way::Back) => {
                        self.recall(way)
                    }
                    _ => self.complete(way, session),
                }
            }
            _ => {
                input.handle_event(&Event::Key(key));
                self.browsing = Browsing::Nothing;
            }
        }
        None
    }

    /// The text that completions are for, and the one that is shown.
    fn completing(&self) -> (&str, Option<usize>) {
        match &self.browsing {
            Browsing::Completions { typed, index } => (typed, Some(*index)),
            _ => (self.input.as_ref().map_or("", Input::value), None),
        }
    }

    fn complete(&mut self, way: Way, session: &Session) {
        let (typed, index) = self.completing();
        let (typed, all) = (typed.to_string(), commands::completions(session, typed));
        let index = index.filter(|_| !all.is_empty()).map_or(0, |index| way.turn(index, all.len()));
        if let Some(completion) = all.get(index) {
            self.open(completion);
            if all.len() > 1 {
                self.browsing = Browsing::Completions { typed, index };
            }
        }
    }

    fn recall(&mut self, way: Way) {
        let (typed, index) = match std::mem::take(&mut self.browsing) {
            Browsing::History { typed, index } => (typed, index),
            _ => (self.completing().0.to_string(), self.history.len()),
        };
        let index = moved(index, way.times(1), self.history.len() + 1);
        self.input = Some(self.history.get(index).unwrap_or(&typed).as_str().into());
        self.browsing = Browsing::History { typed, index };
    }

    /// The line goes in `footer`, and the palette in `status` and the rows above that.
    pub fn draw(&self, session: &Session, canvas: &mut Canvas, [status, footer]: [Rect; 2]) {
        let Some(input) = &self.input else { return };
        let (typed, chosen) = self.completing();
        let (word, width) = (commands::split(typed).0, usize::from(footer.width));
        match typed.find(char::is_whitespace) {
            _ if commands::is_position(word) => {
                canvas.overlay(
                    status,
                    vec![text![
                        " ",
                        Ink::Accent.on(commands::POSITION.0),
                        "  ",
                        commands::POSITION.1
                    ]],
                );
            }
            None => palette(word, chosen, canvas, status),
            Some(_) if chosen.is_none() => {
                let usage = commands::named(word)
                    .map(|entry| text![" ", Ink::Accent.on(entry.usage()), "  ", &*entry.help]);
                canvas.overlay(status, vec![usage.into()]);
            }
            Some(_) => {
                let all = commands::completions(session, typed);
                let shown = |(index, line): (usize, &String)| {
                    (if chosen == Some(index) { Ink::Strong } else { Ink::Dim })
                        .on(commands::split(line).1)
                };
                let words =
                    all.iter().enumerate().skip(chosen.unwrap_or(0).saturating_sub(4)).map(shown);
                canvas.overlay(status, vec![text![" ", Line::list(words, "  ", width)]]);
            }
        }

        let shown = input.value().replace('\n', "↵");
        let (before, after) = shown
            .split_at(shown.char_indices().nth(input.cursor()).map_or(shown.len(), |(at, _)| at));
        let before = canvas.look.charset.line(text![":", before]);
        let hidden = (before.width() + 2).saturating_sub(width);
        let before = before.split(hidden).1;
        let x = footer.x + before.width().min(width.saturating_sub(1)) as u16;
        canvas.screen.cursor = (!footer.is_empty()).then_some(Position::new(x, footer.y));
        canvas.put(footer, 0, text![before, after]);
    }
}

/// The entry that Enter would run is highlighted.
fn palette(word: &str, chosen: Option<usize>, canvas: &mut Canvas, area: Rect) {
    let all = commands::matching(word);
    let chosen = chosen.or(commands::named(word).filter(|_| !word.is_empty()).map(|_| 0));
    let shown = Scroll::default().showing(chosen.unwrap_or(0), all.len(), LISTED.min(area.y / 2));
    let row = |entry: &&Entry| {
        let key = canvas.look.charset.line(Ink::Accent.on(&entry.key)).pad(10);
        text![" ", key, Ink::Strong.on(entry.usage()).pad(19), " ", &*entry.help]
    };
    let heading = match all.len() {
        0 => "── no action matches ".into(),
        count => format!(
            "── {}–{} of {count} · type to filter · ↓ picks · ↑ history ",
            shown.start + 1,
            shown.end
        ),
    };
    let heading = Ink::Dim.on(heading + &"─".repeat(area.width.into())).split(area.width.into()).0;
    let area = canvas
        .overlay(area, [heading].into_iter().chain(all[shown.clone()].iter().map(row)).collect());
    if let Some(chosen) = chosen.filter(|chosen| shown.contains(chosen)) {
        canvas.highlight(canvas.row(area, 1 + chosen - shown.start));
    }
}
