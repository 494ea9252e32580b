//! Work that may take long. It is only queued here; the runtime runs it on a worker, and its result
//! comes back as a message.

use std::sync::Arc;
use std::time::Instant;

use crate::base::{Limits, Watch};

/// What a job is for. A new job cancels the one in its slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Recording,
    Partition,
    Verdict,
    Endings,
    Diagnosis,
    Reload,
    /// What the user has asked for and is waiting on.
    Task,
    /// The same, but it goes on whatever else they ask for.
    Export,
}

impl Slot {
    pub fn is_awaited(self) -> bool {
        matches!(self, Slot::Task | Slot::Export)
    }
}

pub type Job<Result> = Box<dyn FnOnce() -> Result + Send>;

pub struct Done<Message> {
    watch: Arc<Watch>,
    message: Option<Message>,
}

pub struct Running {
    pub slot: Slot,
    pub label: &'static str,
    pub since: Instant,
    pub watch: Arc<Watch>,
}

pub struct Jobs<Message> {
    pub limits: Limits,
    queued: Vec<Job<Done<Message>>>,
    running: Vec<Running>,
}

impl<Message: Send + 'static> Jobs<Message> {
    pub fn new(limits: &Limits) -> Self {
        Jobs { limits: limits.clone(), queued: Vec::new(), running: Vec::new() }
    }

    pub fn start(
        &mut self,
        slot: Slot,
        label: &'static str,
        work: impl FnOnce(&Limits) -> Message + Send + 'static,
    ) {
        self.cancel(slot);
        let limits = Limits { watch: Arc::default(), ..self.limits.clone() };
        self.running.push(Running {
            slot,
            label,
            since: Instant::now(),
            watch: limits.watch.clone(),
        });
        self.queued
            .push(Box::new(move || Done { message: Some(work(&limits)), watch: limits.watch }));
    }

    /// Frees something large on a worker, since that can take longer than a frame.
    pub fn discard(&mut self, large: impl Send + 'static) {
        self.queued.push(Box::new(move || {
            drop(large);
            Done { watch: Arc::default(), message: None }
        }));
    }

    pub fn take_queued(&mut self) -> Vec<Job<Done<Message>>> {
        std::mem::take(&mut self.queued)
    }

    /// A job's message, unless the job was cancelled meanwhile.
    pub fn accept(&mut self, done: Done<Message>) -> Option<Message> {
        if self.running.extract_if(.., |job| Arc::ptr_eq(&job.watch, &done.watch)).count() > 0 {
            return done.message;
        }
        if done.watch.progress() > 1 << 20 {
            self.discard(done);
        }
        None
    }

    pub fn running(&self) -> &[Running] {
        &self.running
    }

    pub fn is_running(&self, slot: Slot) -> bool {
        self.running.iter().any(|job| job.slot == slot)
    }

    /// Returns whether there was a job to cancel.
    pub fn cancel(&mut self, slot: Slot) -> bool {
        self.running.extract_if(.., |job| job.slot == slot).map(|job| job.watch.cancel()).count()
            > 0
    }

    pub fn cancel_all(&mut self) -> bool {
        self.running.drain(..).map(|job| job.watch.cancel()).count() > 0
    }
}
