//! What every layer uses: indices, limits, and a heap of shared frames.

pub mod heap;
mod id;
mod limits;

pub(crate) use id::{IdVec, Index, index};
pub use limits::{Limit, Limits};
pub(crate) use limits::{MAX_DEPTH, MAX_FILE_BYTES, MAX_LIVE, MAX_NODES, Meter, Watch};

/// Runs one level of a recursion, on a new piece of stack if the present one is nearly used up.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// A range of bytes in the sources, which share one space of offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start: start as u32, end: end as u32 }
    }

    pub fn to(self, other: Span) -> Self {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}
