//! Finds where each event's bytes end. terminput says what they mean.

use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

const ESC: u8 = 0x1b;
const PASTE: (&[u8], &[u8]) = (b"\x1b[200~", b"\x1b[201~");

/// The bytes of an event that is not whole yet.
#[derive(Default)]
pub struct Decoder(Vec<u8>);

/// A key after an Esc has Alt.
fn with_alt(event: Event) -> Event {
    match event {
        Event::Key(key) => {
            Event::Key(KeyEvent { modifiers: key.modifiers | KeyModifiers::ALT, ..key })
        }
        other => other,
    }
}

/// `Ok(None)` if more bytes must come.
fn parse(bytes: &[u8]) -> Result<Option<Event>, ()> {
    Ok(match bytes {
        [ESC] | [ESC, ESC] => None,
        [ESC, next, ..] if !matches!(next, b'[' | b'O') => parse(&bytes[1..])?.map(with_alt),
        // What some terminals send for Backspace and Enter.
        [8] => Some(Event::Key(KeyCode::Backspace.into())),
        [b'\n'] => Some(Event::Key(KeyCode::Enter.into())),
        _ if bytes.starts_with(PASTE.0) => {
            let text = bytes[PASTE.0.len()..].strip_suffix(PASTE.1);
            text.map(|text| Event::Paste(String::from_utf8_lossy(text).into()))
        }
        _ => {
            let event = terminput::Event::parse_from(bytes).map_err(drop)?;
            event.map(terminput_crossterm::to_crossterm).transpose().map_err(drop)?
        }
    })
}

impl Decoder {
    pub fn push(&mut self, byte: u8) -> Option<Event> {
        if self.0 == [ESC, ESC] && byte == ESC {
            return Some(Event::Key(KeyCode::Esc.into()));
        }
        self.0.push(byte);
        let event = parse(&self.0).transpose()?;
        self.0.clear();
        event.ok()
    }

    /// How long to wait for the rest, if an event has begun.
    pub fn patience(&self) -> Option<Duration> {
        match self.0[..] {
            [] => None,
            [ESC] | [ESC, ESC] => Some(Duration::from_millis(80)),
            [_, _] => Some(Duration::from_millis(250)),
            _ => Some(Duration::from_secs(2)),
        }
    }

    /// The rest has not come. What could have been typed counts as keys, and a paste as far as it got.
    pub fn flush(&mut self) -> Vec<Event> {
        let key = |&byte: &u8| {
            Event::Key(if byte == ESC { KeyCode::Esc } else { KeyCode::Char(byte.into()) }.into())
        };
        match &std::mem::take(&mut self.0)[..] {
            typed @ ([ESC] | [ESC, ESC | b'[' | b'O']) => typed.iter().map(key).collect(),
            other => Vec::from_iter(
                other
                    .strip_prefix(PASTE.0)
                    .map(|text| Event::Paste(String::from_utf8_lossy(text).into())),
            ),
        }
    }
}
