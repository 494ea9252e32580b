//! Work that may take long. `update` only queues it; the runtime runs it on a worker.

use std::sync::Arc;
use std::time::Instant;

use super::app::App;
use crate::base::{Limits, Watch};

/// What a job is for. A new job cancels the one in its slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Recording,
    Partition,
    Verdict,
    Endings,
    Reload,
    /// What the user has asked for and is waiting on.
    Task,
}

/// Puts a job's result into the state.
type Finish = Box<dyn FnOnce(&mut App) + Send>;

pub struct Job(Box<dyn FnOnce() -> Done + Send>);

pub struct Done {
    watch: Arc<Watch>,
    finish: Finish,
}

pub struct Running {
    pub slot: Slot,
    pub label: &'static str,
    pub since: Instant,
    pub watch: Arc<Watch>,
}

pub struct Jobs {
    pub limits: Limits,
    pub queued: Vec<Job>,
    pub running: Vec<Running>,
}

impl Job {
    pub fn run(self) -> Done {
        (self.0)()
    }
}

impl Jobs {
    pub fn new(limits: &Limits) -> Jobs {
        Jobs { limits: limits.clone(), queued: Vec::new(), running: Vec::new() }
    }

    pub fn start<T: Send + 'static>(
        &mut self,
        (slot, label): (Slot, &'static str),
        work: impl FnOnce(&Limits) -> T + Send + 'static,
        finish: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        self.cancel(slot);
        let limits = Limits { watch: Arc::default(), ..self.limits.clone() };
        self.running.push(Running {
            slot,
            label,
            since: Instant::now(),
            watch: limits.watch.clone(),
        });
        self.queued.push(Job(Box::new(move || {
            let result = work(&limits);
            Done { watch: limits.watch, finish: Box::new(move |app| finish(app, result)) }
        })));
    }

    /// Frees something large on a worker, since that can take longer than a frame.
    pub fn discard(&mut self, large: impl Send + 'static) {
        self.queued.push(Job(Box::new(move || {
            drop(large);
            Done { watch: Arc::default(), finish: Box::new(|_| {}) }
        })));
    }

    pub fn is_running(&self, slot: Slot) -> bool {
        self.running.iter().any(|job| job.slot == slot)
    }

    /// Returns whether there was a job to cancel.
    pub fn cancel(&mut self, slot: Slot) -> bool {
        self.running.extract_if(.., |job| job.slot == slot).map(|job| job.watch.cancel()).count()
            > 0
    }
}

impl App {
    /// Takes a job's result, unless the job was cancelled meanwhile.
    pub fn receive(&mut self, done: Done) {
        match self.jobs.running.iter().position(|job| Arc::ptr_eq(&job.watch, &done.watch)) {
            Some(index) => {
                self.jobs.running.remove(index);
                (done.finish)(self);
            }
            None if Arc::strong_count(&done.watch) == 1 && done.watch.progress() > 1 << 20 => {
                self.jobs.discard(done)
            }
            None => {}
        }
    }
}
