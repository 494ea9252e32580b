//! A program on a pseudo-terminal, and the screen that it draws. The benchmarks use it too.
#![allow(dead_code, clippy::unwrap_used, clippy::panic)]

use std::io::{Read, Write};
use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Terminal {
    /// All that the program has written.
    pub bytes: Vec<u8>,
    parser: vt100::Parser,
    child: Box<dyn Child + Send + Sync>,
    master: Option<(Box<dyn MasterPty + Send>, Box<dyn Write + Send>)>,
    output: mpsc::Receiver<Vec<u8>>,
    closing: Arc<AtomicBool>,
}

fn pty_size((cols, rows): (u16, u16)) -> PtySize {
    PtySize { rows, cols, pixel_width: 0, pixel_height: 0 }
}

impl Terminal {
    pub fn open(command: &[&str], environment: &[(&str, &str)], size: (u16, u16)) -> Terminal {
        let pty = native_pty_system().openpty(pty_size(size)).unwrap();
        let mut builder = CommandBuilder::from_argv(command.iter().map(Into::into).collect());
        builder.env_remove("NO_COLOR");
        [("TERM", "xterm"), ("LC_ALL", "C.UTF-8")]
            .iter()
            .chain(environment)
            .for_each(|(name, value)| builder.env(name, value));
        let child = pty.slave.spawn_command(builder).unwrap();

        let (mut reader, writer) =
            (pty.master.try_clone_reader().unwrap(), pty.master.take_writer().unwrap());
        let ((sender, output), closing) = (mpsc::channel(), Arc::new(AtomicBool::new(false)));
        let closed = closing.clone();
        std::thread::spawn(move || {
            let mut buffer = [0; 1 << 14];
            while let Ok(count @ 1..) = reader.read(&mut buffer)
                && !closed.load(SeqCst)
                && sender.send(buffer[..count].to_vec()).is_ok()
            {}
        });
        let parser =
            vt100::Parser::new(NonZero::new(size.1).unwrap(), NonZero::new(size.0).unwrap(), 0);
        Terminal {
            bytes: Vec::new(),
            parser,
            child,
            master: Some((pty.master, writer)),
            output,
            closing,
        }
    }

    pub fn pid(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.master.as_mut().unwrap().1.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn resize(&mut self, size: (u16, u16)) -> &mut Self {
        self.parser
            .screen_mut()
            .set_size(NonZero::new(size.1).unwrap(), NonZero::new(size.0).unwrap());
        self.master.as_ref().unwrap().0.resize(pty_size(size)).unwrap();
        self
    }

    /// Takes in the next output, if any comes within `time`.
    pub fn read(&mut self, time: Duration) -> bool {
        let Ok(bytes) = self.output.recv_timeout(time) else { return false };
        self.parser.process(&bytes);
        self.bytes.extend(bytes);
        true
    }

    /// Takes in output until it pauses.
    pub fn settle(&mut self) -> &mut Self {
        while self.read(Duration::from_millis(250)) {}
        self
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        let start = Instant::now();
        while !holds(self.screen()) {
            assert!(
                self.read(PATIENCE) && start.elapsed() < PATIENCE,
                "no {what} in\n{}",
                self.screen().contents()
            );
        }
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |screen| screen.contents().contains(text))
    }

    /// Waits for the program to end, and returns its status.
    pub fn end(&mut self) -> u32 {
        let start = Instant::now();
        loop {
            if let Some(status) = self.child.try_wait().unwrap() {
                self.settle();
                return status.exit_code();
            }
            assert!(start.elapsed() < PATIENCE, "the program does not end");
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    /// Closes the terminal, as a dropped connection does, and waits for the program to end.
    pub fn hang_up(&mut self) {
        self.closing.store(true, SeqCst);
        // The reading thread lets go of the terminal at the next output, which Ctrl-L provokes.
        // The program must be idle again by the time of the hang-up, or a failed write would tell it.
        self.send("\x0c");
        let master = self.master.take().map(|(master, _)| master);
        std::thread::sleep(Duration::from_millis(500));
        drop(master);
        self.end();
    }

    pub fn is_raw(&self) -> bool {
        let modes = self.master.as_ref().unwrap().0.get_termios().unwrap().local_flags;
        !format!("{modes:?}").contains("ICANON")
    }

    pub fn is_restored(&self) -> bool {
        let screen = self.screen();
        !(self.is_raw()
            || screen.alternate_screen()
            || screen.hide_cursor()
            || screen.bracketed_paste())
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}
