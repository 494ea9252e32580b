//! Typing at the `:` prompt, with completion and history.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use tui_input::Input;
use tui_input::backend::crossterm::EventHandler;

use super::app::{App, Mode};
use super::commands;

#[derive(Default)]
pub struct Prompt {
    pub input: Input,
    browsing: Browsing,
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

impl Prompt {
    /// The text that completions are for, and the one that is shown.
    pub fn completing(&self) -> (&str, Option<usize>) {
        match &self.browsing {
            Browsing::Completions { typed, index } => (typed, Some(*index)),
            _ => (self.input.value(), None),
        }
    }
}

impl App {
    pub fn paste(&mut self, text: &str) {
        match &mut self.mode {
            Mode::Prompt(prompt) => {
                let (value, cursor) = (prompt.input.value(), prompt.input.cursor());
                let pasted = text.trim_end().chars().map(|c| if c.is_control() { ' ' } else { c });
                let start: String = value.chars().take(cursor).chain(pasted).collect();
                let (moved, rest) =
                    (start.chars().count(), value.chars().skip(cursor).collect::<String>());
                *prompt = Prompt {
                    input: Input::new(start + &rest).with_cursor(moved),
                    ..Prompt::default()
                };
            }
            _ => self.tell("To play a pasted term, type :try first."),
        }
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        let Mode::Prompt(mut prompt) = std::mem::replace(&mut self.mode, Mode::Play) else {
            return;
        };
        let (line, control) =
            (prompt.input.value().to_string(), key.modifiers.contains(KeyModifiers::CONTROL));
        match key.code {
            KeyCode::Esc => return,
            KeyCode::Char('c') if control => return,
            KeyCode::Backspace if line.is_empty() => return,
            KeyCode::Enter => return self.submit(line),
            KeyCode::Tab | KeyCode::BackTab => {
                let (typed, index) = prompt.completing();
                let (typed, all) = (typed.to_string(), commands::completions(self, typed));
                let way = if key.code == KeyCode::Tab {
                    super::action::Way::Forward
                } else {
                    super::action::Way::Back
                };
                let index =
                    index.filter(|_| !all.is_empty()).map_or(0, |index| way.turn(index, all.len()));
                if let Some(completion) = all.get(index) {
                    let browsing = if all.len() > 1 {
                        Browsing::Completions { typed, index }
                    } else {
                        Browsing::Nothing
                    };
                    prompt = Prompt { input: completion.as_str().into(), browsing };
                }
            }
            KeyCode::Up | KeyCode::Down => {
                let (typed, index) = match prompt.browsing {
                    Browsing::History { typed, index } => (typed, index),
                    _ => (line, self.history.len()),
                };
                let index = super::update::moved(
                    index,
                    if key.code == KeyCode::Up { -1 } else { 1 },
                    self.history.len() + 1,
                );
                let input = self.history.get(index).unwrap_or(&typed).as_str().into();
                prompt = Prompt { input, browsing: Browsing::History { typed, index } };
            }
            _ => {
                prompt.input.handle_event(&Event::Key(key));
                prompt.browsing = Browsing::Nothing;
            }
        }
        self.mode = Mode::Prompt(prompt);
    }

    fn submit(&mut self, line: String) {
        if line.trim().is_empty() {
            return;
        }
        match commands::parse(self, &line) {
            Ok(action) => self.update(action),
            Err(why) => self.refuse(why),
        }
        self.history.retain(|earlier| *earlier != line);
        self.history.push(line);
    }
}
