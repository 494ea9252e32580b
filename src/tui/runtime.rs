//! The event loop. It sleeps until something happens, takes in all that has, and draws once.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use crossterm::Command as _;
use crossterm::clipboard::CopyToClipboard;
use crossterm::event;

use super::action::{Action, Effect};
use super::app::{App, Finished};
use super::session::{Command, Start};
use super::terminal::{self, Guard, Screen, Signal};
use crate::base::Limits;
use crate::files;
use crate::problem::Candidate;
use crate::report::Look;

/// A frame waits this long for new jobs, so that quick ones never show as unfinished.
const SETTLE: Duration = Duration::from_millis(6);
/// A key that is typed ahead waits this long for the task before it.
const TYPE_AHEAD: Duration = Duration::from_millis(250);
/// An editor's save is several events, and the file is whole only after the last.
const QUIET: Duration = Duration::from_millis(60);
/// How often progress is redrawn, while there is any.
const TICK: Duration = Duration::from_millis(200);
/// Larger windows are drawn in their top left corner.
const LARGEST: u16 = 1000;

enum Event {
    Input(io::Result<event::Event>),
    Signal(Signal),
    Done(Finished),
    Saved,
}

struct Runtime {
    app: App,
    shown: Option<Screen>,
    sender: Sender<Event>,
    receiver: Receiver<Event>,
    waiting: VecDeque<Event>,
    watcher: Option<notify::RecommendedWatcher>,
    reload_at: Option<Instant>,
}

fn size() -> (u16, u16) {
    match crossterm::terminal::size() {
        Ok((columns, rows)) if columns > 0 && rows > 0 => (columns.min(LARGEST), rows.min(LARGEST)),
        _ => (80, 24),
    }
}

/// Returns the last candidate that was tried and not written to the file, with a name that is free there.
pub fn run(
    start: Start,
    look: Look,
    mouse: bool,
    limits: &Limits,
) -> io::Result<Option<(String, Candidate)>> {
    let (sender, receiver) = mpsc::channel();
    let (signals, inputs) = (sender.clone(), sender.clone());
    terminal::listen(move |signal| drop(signals.send(Event::Signal(signal))), files::abandon)?;
    let _guard = Guard::take(mouse)?;
    terminal::read(move |input| inputs.send(Event::Input(input)).is_ok())?;
    let (app, (shown, waiting, watcher, reload_at)) =
        (App::new(start, look, size(), limits), Default::default());
    let ended = Runtime { app, shown, sender, receiver, waiting, watcher, reload_at }.run();
    files::abandon();
    ended
}

impl Runtime {
    fn run(&mut self) -> io::Result<Option<(String, Candidate)>> {
        loop {
            // The files are watched before a job reads them, so that no save falls between.
            for effect in self.app.take_effects() {
                match effect {
                    Effect::Quit => {
                        let file = &self.app.session().file;
                        return Ok(file.scratch.clone().map(|term| (file.free_name(), term)));
                    }
                    Effect::Copy(text) => {
                        let mut bytes = String::new();
                        let _ = CopyToClipboard::to_clipboard_from(text).write_ansi(&mut bytes);
                        terminal::write(&bytes)?;
                    }
                    Effect::Suspend => terminal::suspend()?,
                    Effect::Watch => self.watch(),
                    Effect::Redraw => self.forget_screen(),
                }
            }
            if self.settle() {
                continue;
            }
            // Held keys are all taken in before one frame is drawn.
            self.waiting.extend(self.receiver.try_iter());
            match self.waiting.pop_front() {
                Some(event) => self.handle(event)?,
                None => {
                    let screen = self.app.draw();
                    terminal::write(&terminal::changes(self.shown.as_ref(), &screen))?;
                    self.shown = Some(screen);
                    self.sleep();
                }
            }
        }
    }

    fn watch(&mut self) {
        let (paths, saves) = (self.app.session().file.paths(), self.sender.clone());
        let watcher = (!paths.is_empty())
            .then(|| terminal::watch(&paths, move || drop(saves.send(Event::Saved))));
        self.watcher = watcher.transpose().unwrap_or_else(|_| {
            self.app
                .perform(Action::refuse("Saves cannot be watched; :reload loads the file again."));
            None
        });
    }

    fn forget_screen(&mut self) {
        self.shown = None;
        self.app.resize(size());
    }

    /// Starts the queued jobs, and gives them a moment. Returns whether there were any.
    fn settle(&mut self) -> bool {
        let (start, mut started) = (Instant::now(), false);
        loop {
            for job in self.app.take_jobs() {
                let sender = self.sender.clone();
                std::thread::spawn(move || drop(sender.send(Event::Done(job()))));
                started = true;
            }
            if !started || self.app.running().next().is_none() {
                return started;
            }
            let patience =
                if self.app.is_busy() && !self.waiting.is_empty() { TYPE_AHEAD } else { SETTLE };
            match self.receiver.recv_timeout(patience.saturating_sub(start.elapsed())) {
                Ok(Event::Done(done)) => self.app.receive(done),
                Ok(other) => self.waiting.push_back(other),
                Err(_) => return true,
            }
        }
    }

    fn sleep(&mut self) {
        let tick = self.app.running().next().map(|_| Instant::now() + TICK);
        let woken = match tick.into_iter().chain(self.reload_at).min() {
            Some(time) => {
                self.receiver.recv_timeout(time.saturating_duration_since(Instant::now()))
            }
            None => self.receiver.recv().map_err(RecvTimeoutError::from),
        };
        self.waiting.extend(woken);
        if self.reload_at.take_if(|time| *time <= Instant::now()).is_some()
            && self.watcher.is_some()
        {
            self.app.perform(Action::Do(Command::Reload));
        }
    }

    fn handle(&mut self, event: Event) -> io::Result<()> {
        match event {
            Event::Done(done) => self.app.receive(done),
            Event::Saved => self.reload_at = Some(Instant::now() + QUIET),
            Event::Signal(Signal::Resumed) => terminal::enter().map(|()| self.forget_screen())?,
            Event::Signal(Signal::Resized) => self.forget_screen(),
            Event::Input(input) => match input? {
                event::Event::Key(key) => self.app.press(key),
                event::Event::Paste(text) => self.app.paste(&text),
                event::Event::Mouse(mouse) => self.app.click(mouse),
                event::Event::Resize(..) => self.forget_screen(),
                event::Event::FocusGained | event::Event::FocusLost => {}
            },
        }
        Ok(())
    }
}
