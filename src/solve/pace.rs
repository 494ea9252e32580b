//! Lets several methods run side by side, with a winner that does not depend on their speed.
//!
//! Each counts its own work, in units that take about as long in all of them. The answer that took
//! the least work wins, so a method stops once it has done more than a rival's answer took.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::base::{Limit, Watch};

/// The work between two looks at the clock.
const AT_ONCE: u64 = 1 << 13;
/// What one method may hold, by its own estimate.
const MOST_BYTES: usize = 250 << 20;

pub struct Pace {
    deadline: Option<Instant>,
    watch: Arc<Watch>,
    /// The work after which this method can no longer win.
    allowance: Arc<AtomicU64>,
    work: u64,
    next_look: u64,
    held: usize,
    set_aside: usize,
}

/// Tells a method when to stop.
#[derive(Clone)]
pub struct StopHandle(Arc<AtomicU64>);

impl StopHandle {
    pub fn stop_after(&self, work: u64) {
        self.0.fetch_min(work, Relaxed);
    }
}

impl Pace {
    pub fn new(deadline: Option<Instant>, watch: &Arc<Watch>, allowance: u64) -> Pace {
        let (watch, allowance) = (watch.clone(), Arc::new(allowance.into()));
        Pace { deadline, watch, allowance, work: 0, next_look: AT_ONCE, held: 0, set_aside: 0 }
    }

    pub fn stop_handle(&self) -> StopHandle {
        StopHandle(self.allowance.clone())
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn watch(&self) -> &Watch {
        &self.watch
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Limit> {
        self.work += work as u64;
        if self.work >= self.next_look { self.look() } else { Ok(()) }
    }

    /// Lets other methods go first for a while, unless one of them has an answer sooner.
    pub fn wait_for_rivals(&self, time: Duration) {
        let (allowance, until) = (self.allowance.load(Relaxed), Instant::now() + time);
        while allowance > 0
            && self.allowance.load(Relaxed) == allowance
            && Instant::now() < self.deadline.map_or(until, |end| end.min(until))
        {
            std::thread::park_timeout(Duration::from_micros(250));
        }
    }

    pub fn look(&mut self) -> Result<(), Limit> {
        self.next_look = self.work + AT_ONCE;
        match self.allowance.load(Relaxed) {
            _ if self.watch.is_cancelled() => Err(Limit::Cancelled),
            _ if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) => {
                Err(Limit::Time)
            }
            allowance if self.work > allowance || allowance == 0 => Err(Limit::Steps(allowance)),
            _ => Ok(()),
        }
    }

    /// Notes the memory that the work in hand takes.
    pub fn hold(&mut self, bytes: usize) -> Result<(), Limit> {
        self.held = bytes;
        if bytes + self.set_aside > MOST_BYTES { Err(Limit::Memory) } else { Ok(()) }
    }

    pub fn held(&self) -> usize {
        self.held
    }

    /// Notes the memory of work that waits for its turn.
    pub fn set_aside(&mut self, bytes: usize) {
        self.set_aside = bytes;
    }
}
