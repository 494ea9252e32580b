//! The line that a terminal shows while a command is at work and has nothing to print.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressState, ProgressStyle};

const QUIET_MS: u64 = 700;

#[derive(Clone)]
pub struct Progress {
    bar: ProgressBar,
    start: Instant,
    /// Milliseconds from the start to the last output.
    last_output: Arc<AtomicU64>,
}

impl Progress {
    pub fn new() -> Progress {
        let bar = ProgressBar::new_spinner();
        let progress = Progress { bar, start: Instant::now(), last_output: Arc::default() };
        progress.hide();
        progress
    }

    /// From now on, the line says what `doing` gives.
    pub fn show(&self, doing: impl Fn() -> String + Clone + Send + Sync + 'static) {
        let (start, last_output) = (self.start, self.last_output.clone());
        self.set_line(move || {
            let time = start.elapsed();
            (time.as_millis() as u64 > last_output.load(Relaxed) + QUIET_MS)
                .then(|| format!("{} ({} s)", doing(), time.as_secs()))
        });
        if !self.bar.is_hidden() {
            self.bar.enable_steady_tick(Duration::from_millis(200));
        }
    }

    /// For when the terminal is the user's or the debugger's, or the work is over.
    pub fn hide(&self) {
        self.bar.disable_steady_tick();
        self.set_line(|| None);
        self.bar.suspend(|| {});
    }

    /// Takes the line away for some output.
    pub fn make_way<T>(&self, output: impl FnOnce() -> T) -> T {
        self.bar.suspend(|| {
            let written = output();
            self.last_output.store(self.start.elapsed().as_millis() as u64, Relaxed);
            written
        })
    }

    fn set_line(&self, line: impl Fn() -> Option<String> + Clone + Send + Sync + 'static) {
        let write = move |_: &ProgressState, text: &mut dyn std::fmt::Write| {
            let _ = text.write_str(&line().unwrap_or_default());
        };
        if let Ok(style) = ProgressStyle::with_template("{line}") {
            self.bar.set_style(style.with_key("line", write));
        }
    }
}

/// Standard output, for which the line makes way.
pub struct Output(pub Progress);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.make_way(|| io::stdout().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.make_way(|| io::stdout().flush())
    }
}
