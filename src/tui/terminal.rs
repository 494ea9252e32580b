//! Takes the terminal over, and gives it back on every way out: return, error, panic, signal, hang-up.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc;
use std::time::Duration;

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
        std::thread::sleep(Duration::from_millis(500));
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
fn restore() {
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

/// Ends the process from any thread. The main one may be stuck writing to a link that has stalled,
/// so the wait for the terminal is short.
fn leave(status: i32) -> ! {
    let (done, wait) = mpsc::channel();
    std::thread::spawn(move || {
        restore();
        done.send(())
    });
    let _ = wait.recv_timeout(Duration::from_millis(300));
    std::process::exit(status)
}

/// Ends the process on a signal or a hang-up, and calls `resumed` when it goes on after a stop.
#[cfg(unix)]
pub fn listen(resumed: impl Fn() + Send + 'static) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGCONT])?;
    std::thread::spawn(move || {
        for signal in &mut signals {
            match signal {
                SIGCONT => resumed(),
                _ => leave(128 + signal),
            }
        }
    });
    // A hang-up need not come with SIGHUP, and crossterm spins on a dead terminal.
    std::thread::spawn(|| {
        let out = io::stdout();
        let mut watched = [PollFd::new(&out, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR) {
            leave(128 + SIGHUP);
        }
    });
    Ok(())
}

/// Stops the whole job, as Ctrl-Z does in a terminal that is not raw, and returns when it goes on.
#[cfg(unix)]
pub fn suspend() -> io::Result<()> {
    use rustix::process::{Signal, kill_current_process_group};
    restore();
    // The others in the job, such as `cargo run`, must stop too, or the shell never gets its prompt.
    kill_current_process_group(Signal::TSTP)?;
    enter()
}

#[cfg(not(unix))]
pub fn listen(_: impl Fn() + Send + 'static) -> io::Result<()> {
    Ok(())
}

#[cfg(not(unix))]
pub fn suspend() -> io::Result<()> {
    Ok(())
}
