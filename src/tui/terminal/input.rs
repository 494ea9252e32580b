//! Reads keys, pastes and clicks. Over a slow link the bytes of one key come apart, so an Esc counts
//! as a key only once nothing has followed it for a moment. crossterm's own reader does not wait.

use std::io;

use crossterm::event::Event;

/// Hands each event to `take` from another thread, until that returns false.
#[cfg(unix)]
pub fn read(take: impl Fn(io::Result<Event>) -> bool + Send + 'static) -> io::Result<()> {
    use std::io::{IsTerminal, Read};
    use std::sync::mpsc::{RecvTimeoutError, channel};

    let mut terminal: Box<dyn Read + Send> = match io::stdin().is_terminal() {
        true => Box::new(io::stdin()),
        false => Box::new(std::fs::File::open("/dev/tty")?),
    };
    let (sender, chunks) = channel();
    // The end of the input is a hang-up, which `signals` deals with.
    std::thread::spawn(move || {
        let mut buffer = [0; 4096];
        loop {
            match terminal.read(&mut buffer) {
                Ok(count @ 1..) if sender.send(buffer[..count].to_vec()).is_ok() => {}
                Err(why) if why.kind() == io::ErrorKind::Interrupted => {}
                _ => return,
            }
        }
    });
    std::thread::spawn(move || {
        let mut decoder = super::decoder::Decoder::default();
        loop {
            let chunk = match decoder.patience() {
                Some(time) => chunks.recv_timeout(time),
                None => chunks.recv().map_err(RecvTimeoutError::from),
            };
            let events: Vec<_> = match chunk {
                Ok(bytes) => {
                    bytes.into_iter().filter_map(|byte| decoder.push(byte)).map(Ok).collect()
                }
                Err(RecvTimeoutError::Timeout) => decoder.flush().into_iter().map(Ok).collect(),
                Err(RecvTimeoutError::Disconnected) => {
                    std::thread::sleep(std::time::Duration::from_secs(1));
                    return take(Err(io::ErrorKind::UnexpectedEof.into()));
                }
            };
            if !events.into_iter().all(&take) {
                return false;
            }
        }
    });
    Ok(())
}

#[cfg(not(unix))]
pub fn read(take: impl Fn(io::Result<Event>) -> bool + Send + 'static) -> io::Result<()> {
    std::thread::spawn(move || while take(crossterm::event::read()) {});
    Ok(())
}
