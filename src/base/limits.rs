//! Limits on work. Reaching one is an outcome of its own, never a verdict.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

pub const MAX_FILE_BYTES: usize = 16 << 20;
pub const MAX_DEPTH: usize = 100_000;
pub const MAX_NODES: usize = 10_000_000;
pub const MAX_LIVE: usize = 8_000_000;

/// How much work an operation may do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Steps of one normalisation, verdict or analysis.
    pub max_steps: u64,
    /// Positions of one recorded play.
    pub max_positions: u32,
    pub(crate) watch: Arc<Watch>,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { max_steps: 1_000_000_000, max_positions: 100_000_000, watch: Arc::default() }
    }
}

impl Limits {
    pub(crate) fn meter(&self) -> Meter {
        Meter { limits: self.clone(), spent: 0, next_look: 0 }
    }

    /// The same limits with at most `steps` steps, for work that must be quick or is optional.
    pub(crate) fn at_most(&self, steps: u64) -> Limits {
        Limits { max_steps: self.max_steps.min(steps), ..self.clone() }
    }
}

/// The limit that stopped an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::max_steps`].
    #[error("the limit of {0} steps was reached (--max-steps raises it)")]
    Steps(u64),
    /// [`Limits::max_positions`].
    #[error("the limit of {0} recorded positions was reached (--max-positions raises it)")]
    Positions(u32),
    /// The size of a file.
    #[error("the file is larger than the limit of 16 MiB")]
    FileSize,
    /// The nesting of brackets and binders.
    #[error("the nesting is deeper than the limit of {MAX_DEPTH} levels")]
    Depth,
    /// The size of the normal forms.
    #[error("the normal forms are larger than the limit of {MAX_NODES} nodes")]
    Nodes,
    /// The size of the inferred types.
    #[error("the types are larger than the limit of {MAX_NODES} nodes")]
    Types,
    /// The bindings that an evaluation has in use at one time.
    #[error("evaluation needs more than the limit of {MAX_LIVE} bindings at once")]
    Tables,
    /// The memory that the system gives, or that a search allows itself.
    #[error("the limit on memory was reached")]
    Memory,
    /// The time given to a search.
    #[error("the time limit was reached (--timeout raises it)")]
    Time,
    /// The size of the solutions that a search may try.
    #[error("the size limit was reached (--max-size raises it)")]
    Size,
    /// The user's patience.
    #[error("cancelled")]
    Cancelled,
}

/// Lets another thread follow a piece of work, and cancel it.
#[derive(Debug, Default)]
pub struct Watch {
    cancelled: AtomicBool,
    progress: AtomicU64,
}

impl Watch {
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    pub fn progress(&self) -> u64 {
        self.progress.load(Relaxed)
    }

    pub fn report(&self, progress: u64) -> Result<(), Limit> {
        self.progress.store(progress, Relaxed);
        if self.is_cancelled() { Err(Limit::Cancelled) } else { Ok(()) }
    }
}

/// Counts the steps of one operation.
pub struct Meter {
    limits: Limits,
    spent: u64,
    next_look: u64,
}

impl Meter {
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.spent += steps as u64;
        if self.spent > self.next_look { self.look() } else { Ok(()) }
    }

    pub fn left(&self) -> u64 {
        self.limits.max_steps.saturating_sub(self.spent)
    }

    /// Ends work that is sure to take more steps than are left, as if it had taken them.
    pub fn exhaust(&mut self) -> Limit {
        // The count must have room to go on.
        self.spent = self.spent.max(self.limits.max_steps.min(u64::MAX / 2));
        Limit::Steps(self.limits.max_steps)
    }

    /// The limits for some optional work, which may have `steps`, but no more than are left.
    pub fn share(&self, steps: u64) -> Limits {
        self.limits.at_most(steps.min(self.left()))
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn max_positions(&self) -> u32 {
        self.limits.max_positions
    }

    #[cold]
    fn look(&mut self) -> Result<(), Limit> {
        if self.spent > self.limits.max_steps {
            return Err(Limit::Steps(self.limits.max_steps));
        }
        self.limits.watch.report(self.spent)?;
        self.next_look = self.limits.max_steps.min(self.spent + (1 << 16));
        Ok(())
    }
}
