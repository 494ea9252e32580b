//! Takes the terminal over, and gives it back on return, error or panic.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{
    self, DisableLineWrap, EnableLineWrap, EnterAlternateScreen, LeaveAlternateScreen,
};
use crossterm::{cursor, execute, style};

/// Clicks and the wheel, in SGR coordinates. crossterm's own command also reports every movement,
/// which would keep an idle link busy.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1000l";

static TAKEN: AtomicBool = AtomicBool::new(false);
static MOUSE: AtomicBool = AtomicBool::new(false);

/// Restores the terminal when it is dropped.
pub struct Guard(());

impl Guard {
    pub fn take(mouse: bool) -> io::Result<Guard> {
        MOUSE.store(mouse, SeqCst);
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
            std::process::exit(101);
        }));
        let guard = Guard(());
        enter().map(|()| guard)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        restore();
    }
}

pub fn enter() -> io::Result<()> {
    // `kill %1` wakes a stopped job to end it. Touching the terminal from the background would stop
    // it again, so the signal gets a head start.
    #[cfg(unix)]
    if rustix::termios::tcgetpgrp(io::stdout())
        .is_ok_and(|group| group != rustix::process::getpgrp())
    {
        std::thread::sleep(std::time::Duration::from_millis(500));
    }
    // crossterm does nothing if it believes that the terminal is raw already, but a shell may have
    // changed that while the process was stopped.
    terminal::disable_raw_mode()?;
    terminal::enable_raw_mode()?;
    TAKEN.store(true, SeqCst);
    let mouse = style::Print(if MOUSE.load(SeqCst) { MOUSE_ON } else { "" });
    execute!(io::stdout(), EnterAlternateScreen, DisableLineWrap, EnableBracketedPaste, mouse)
}

/// Says nothing if it fails, since there may be no terminal left to say it on.
pub(super) fn restore() {
    if TAKEN.swap(false, SeqCst) {
        let _ = terminal::disable_raw_mode();
        let (mouse, plain) = (
            style::Print(if MOUSE.load(SeqCst) { MOUSE_OFF } else { "" }),
            style::SetAttribute(style::Attribute::Reset),
        );
        let _ = execute!(
            io::stdout(),
            mouse,
            DisableBracketedPaste,
            EnableLineWrap,
            plain,
            // Where there is no alternate screen, what comes next must start below the last frame.
            cursor::MoveTo(0, terminal::size().map_or(0, |(_, rows)| rows.saturating_sub(1))),
            style::Print("\r\n"),
            LeaveAlternateScreen,
            cursor::Show
        );
    }
}

/// Writes nothing once the terminal has been given back.
pub fn write(bytes: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if TAKEN.load(SeqCst) {
        out.write_all(bytes.as_bytes()).and_then(|()| out.flush())
    } else {
        Ok(())
    }
}
