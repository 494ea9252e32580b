//! The event loop. It sleeps until something happens, takes in all that has, and draws once.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use crossterm::Command;
use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{self, MouseButton, MouseEvent, MouseEventKind};

use super::action::Action;
use super::app::{App, Effect, Mode, Start};
use super::draw::{Screen, draw};
use super::jobs::{Done, Slot};
use super::terminal::{self, Guard};
use super::{input, paint, watch};
use crate::base::Limits;
use crate::files::Origin;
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
    Resumed,
    Done(Done),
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

/// Returns the last candidate that was tried and not written to the file.
pub fn run(
    start: Start,
    look: Look,
    mouse: bool,
    limits: &Limits,
) -> io::Result<Option<Candidate>> {
    let (sender, receiver) = mpsc::channel();
    let (signals, inputs) = (sender.clone(), sender.clone());
    terminal::listen(move || drop(signals.send(Event::Resumed)))?;
    let _guard = Guard::take(mouse)?;
    // crossterm listens for resizes from its first poll on, so that must come before the first size.
    event::poll(Duration::ZERO)?;
    let mut app = App::new(start, look, size(), limits);
    std::thread::spawn(move || {
        loop {
            match input::read() {
                Ok(events) => {
                    events.into_iter().try_for_each(|event| inputs.send(Event::Input(Ok(event))))?
                }
                Err(why) => return inputs.send(Event::Input(Err(why))),
            }
        }
    });

    app.effects.push(Effect::Watch);
    Runtime {
        app,
        shown: None,
        sender,
        receiver,
        waiting: VecDeque::new(),
        watcher: None,
        reload_at: None,
    }
    .run()
}

impl Runtime {
    fn run(&mut self) -> io::Result<Option<Candidate>> {
        loop {
            self.settle();
            for effect in std::mem::take(&mut self.app.effects) {
                match effect {
                    Effect::Quit => return Ok(self.app.scratch.take()),
                    Effect::Copy(text) => {
                        let mut bytes = String::new();
                        let _ = CopyToClipboard::to_clipboard_from(text).write_ansi(&mut bytes);
                        terminal::write(&bytes)?;
                    }
                    Effect::Suspend => terminal::suspend().map(|()| self.forget_screen())?,
                    Effect::Watch => self.watch(),
                    Effect::Redraw => self.forget_screen(),
                }
            }
            // Held keys are all taken in before one frame is drawn.
            self.waiting.extend(self.receiver.try_iter());
            match self.waiting.pop_front() {
                Some(event) => self.handle(event)?,
                None => {
                    let screen = draw(&self.app);
                    terminal::write(&paint::changes(self.shown.as_ref(), &screen))?;
                    (self.app.scroll, self.shown) = (screen.scroll, Some(screen));
                    self.sleep();
                }
            }
        }
    }

    fn watch(&mut self) {
        let (Origin::Path(path), saves) = (&self.app.origin, self.sender.clone()) else { return };
        let included = self.app.document.problem.sources.names().skip(1).map(Into::into);
        let files: Vec<_> = [path.clone()].into_iter().chain(included).collect();
        self.watcher = watch::watch(&files, move || drop(saves.send(Event::Saved))).ok();
        if self.watcher.is_none() {
            self.app.refuse("Saves cannot be watched; :reload loads the file again.");
        }
    }

    fn forget_screen(&mut self) {
        (self.shown, self.app.size) = (None, size());
    }

    /// Starts the queued jobs, and gives them a moment.
    fn settle(&mut self) {
        let (start, mut started) = (Instant::now(), false);
        loop {
            for job in self.app.jobs.queued.drain(..) {
                let sender = self.sender.clone();
                std::thread::spawn(move || drop(sender.send(Event::Done(job.run()))));
                started = true;
            }
            let typed_ahead = self.app.jobs.is_running(Slot::Task) && !self.waiting.is_empty();
            let patience = if typed_ahead { TYPE_AHEAD } else { SETTLE };
            if !started || self.app.jobs.running.is_empty() {
                return;
            }
            match self.receiver.recv_timeout(patience.saturating_sub(start.elapsed())) {
                Ok(Event::Done(done)) => self.app.receive(done),
                Ok(other) => self.waiting.push_back(other),
                Err(_) => return,
            }
        }
    }

    fn sleep(&mut self) {
        let tick = (!self.app.jobs.running.is_empty()).then(|| Instant::now() + TICK);
        let woken = match tick.into_iter().chain(self.reload_at).min() {
            Some(time) => {
                self.receiver.recv_timeout(time.saturating_duration_since(Instant::now()))
            }
            None => self.receiver.recv().map_err(RecvTimeoutError::from),
        };
        self.waiting.extend(woken);
        if self.reload_at.take_if(|time| *time <= Instant::now()).is_some()
            && matches!(self.app.origin, Origin::Path(_))
        {
            self.app.reload();
        }
    }

    fn handle(&mut self, event: Event) -> io::Result<()> {
        match event {
            Event::Done(done) => self.app.receive(done),
            Event::Saved => self.reload_at = Some(Instant::now() + QUIET),
            Event::Resumed => terminal::enter().map(|()| self.forget_screen())?,
            Event::Input(input) => match input? {
                event::Event::Key(key) => self.app.press(key),
                event::Event::Paste(text) => self.app.paste(&text),
                event::Event::Mouse(mouse) => click(&mut self.app, mouse),
                event::Event::Resize(..) => self.forget_screen(),
                event::Event::FocusGained | event::Event::FocusLost => {}
            },
        }
        Ok(())
    }
}

/// A click does what its areas say, and a click on what is selected opens it. The wheel moves in the
/// pane beneath it.
pub(super) fn click(app: &mut App, mouse: MouseEvent) {
    let wheel = match mouse.kind {
        _ if matches!(app.mode, Mode::Prompt(_)) => return,
        MouseEventKind::Down(MouseButton::Left) => None,
        MouseEventKind::ScrollDown => Some(Action::Move(3)),
        MouseEventKind::ScrollUp => Some(Action::Move(-3)),
        _ => return,
    };
    let targets = draw(app)
        .targets
        .into_iter()
        .filter(|(area, _)| area.contains((mouse.column, mouse.row).into()));
    for (_, action) in
        targets.filter(|(_, action)| wheel.is_none() || matches!(action, Action::Focus(_)))
    {
        let is_selected = match (&action, &app.mode) {
            (Action::Select(row), Mode::View(sheet)) => sheet.selected == *row,
            (Action::Select(row), _) => app.entry_rows(app.focus).1 == *row,
            (Action::SelectNode(node), _) => app.selected == *node,
            _ => false,
        };
        app.update(if is_selected { Action::Enter } else { action });
    }
    wheel.into_iter().for_each(|action| app.update(action));
}
