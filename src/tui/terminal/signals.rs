//! Gives the terminal back on a signal or a hang-up, and says when it must be drawn again.

use std::io;

#[cfg_attr(not(unix), allow(dead_code))]
pub enum Signal {
    /// The process goes on after a stop.
    Resumed,
    Resized,
}

/// Ends the process from any thread. The main one may be stuck writing to a link that has stalled,
/// so the wait for the terminal is short.
#[cfg(unix)]
fn leave(signal: i32, tidy: fn()) -> ! {
    let (done, wait) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        super::guard::restore();
        done.send(())
    });
    let _ = wait.recv_timeout(std::time::Duration::from_millis(300));
    tidy();
    std::process::exit(128 + signal)
}

/// `tidy` runs before a signal or a hang-up ends the process.
#[cfg(unix)]
pub fn listen(report: impl Fn(Signal) + Send + 'static, tidy: fn()) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{
        SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGSTOP, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ,
    };

    let heard = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGCONT, SIGTSTP, SIGWINCH, SIGXFSZ];
    let mut signals = signal_hook::iterator::Signals::new(heard)?;
    std::thread::spawn(move || {
        for signal in &mut signals {
            match signal {
                SIGCONT => report(Signal::Resumed),
                SIGWINCH => report(Signal::Resized),
                SIGTSTP => {
                    super::guard::restore();
                    let _ = signal_hook::low_level::raise(SIGSTOP);
                }
                // The write that met the limit on a file's size fails, and is taken back.
                SIGXFSZ => {}
                _ => leave(signal, tidy),
            }
        }
    });
    // A hang-up need not come with SIGHUP.
    std::thread::spawn(move || {
        let out = io::stdout();
        let mut watched = [PollFd::new(&out, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR) {
            leave(SIGHUP, tidy);
        }
    });
    Ok(())
}

/// Stops the whole job, as Ctrl-Z does in a terminal that is not raw.
#[cfg(unix)]
pub fn suspend() -> io::Result<()> {
    use rustix::process::{self, getpgrp, getsid, kill_current_process_group};
    // In the group that leads its session, as under `ssh -t`, no shell could bring it back.
    if getsid(None)? != getpgrp() {
        super::guard::restore();
        // The others in the job, such as `cargo run`, must stop too, or the shell never gets its prompt.
        kill_current_process_group(process::Signal::TSTP)?;
    }
    Ok(())
}

#[cfg(not(unix))]
pub fn listen(_: impl Fn(Signal) + Send + 'static, _: fn()) -> io::Result<()> {
    Ok(())
}

#[cfg(not(unix))]
pub fn suspend() -> io::Result<()> {
    Ok(())
}
