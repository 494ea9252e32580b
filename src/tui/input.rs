//! Reads the terminal's events, and untangles an Esc from the key that came with it.
//!
//! On a slow link the two arrive together. crossterm then reports Alt and the key, or, where the
//! key is an arrow, Esc and the rest of the arrow's bytes as letters.

use std::io;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};

/// Waits for the next events.
pub fn read() -> io::Result<Vec<Event>> {
    let mut events = vec![event::read()?];
    // With a zero timeout, crossterm's poll on /dev/tty never reports an event.
    while code(&events[0]) == Some(KeyCode::Esc)
        && events.len() < 3
        && event::poll(Duration::from_millis(1))?
    {
        events.push(event::read()?);
    }
    Ok(untangle(events))
}

fn code(event: &Event) -> Option<KeyCode> {
    event.as_key_event().map(|key| key.code)
}

pub(super) fn untangle(events: Vec<Event>) -> Vec<Event> {
    let key = |code: KeyCode| Event::Key(code.into());
    if let [
        Some(KeyCode::Esc),
        Some(KeyCode::Char('[' | 'O')),
        Some(KeyCode::Char(letter @ 'A'..='D')),
    ] = events.iter().map(code).collect::<Vec<_>>()[..]
    {
        let arrows = [KeyCode::Up, KeyCode::Down, KeyCode::Right, KeyCode::Left];
        return vec![key(KeyCode::Esc), key(arrows[letter as usize - 'A' as usize])];
    }
    // On Windows, Alt is a real modifier, and part of AltGr.
    let split = |event: Event| match event {
        Event::Key(alt) if cfg!(unix) && alt.modifiers.contains(KeyModifiers::ALT) => {
            vec![
                key(KeyCode::Esc),
                Event::Key(KeyEvent { modifiers: alt.modifiers - KeyModifiers::ALT, ..alt }),
            ]
        }
        // What some terminals send for Backspace and Enter.
        Event::Key(KeyEvent {
            code: KeyCode::Char(c @ ('h' | 'j')),
            modifiers: KeyModifiers::CONTROL,
            ..
        }) => {
            vec![key(if c == 'h' { KeyCode::Backspace } else { KeyCode::Enter })]
        }
        other => vec![other],
    };
    events.into_iter().flat_map(split).collect()
}
