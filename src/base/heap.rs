//! Environments as chains of frames in one vector, for the game and for normalisation.
//!
//! A frame links only to older frames. So chains are shared and never copied, and one sweep
//! finds the frames that are still in use.

use super::{IdVec, Index, Limit, MAX_LIVE};

/// The newest frame of a chain, or the empty chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Link(u32);

impl Link {
    pub const EMPTY: Link = Link(u32::MAX);

    #[inline]
    pub fn to(frame: impl Index) -> Link {
        Link(frame.index() as u32)
    }

    pub fn frame<I: Index>(self) -> Option<I> {
        (self != Link::EMPTY).then(|| self.id())
    }

    /// The frame of a link that is known not to be empty.
    #[inline]
    pub fn id<I: Index>(self) -> I {
        I::new(self.0 as usize)
    }
}

/// Follows a chain of `depth` frames down to its frame at depth `wanted`, in O(log² depth) hops.
/// `links` gives a frame's older neighbour and its [`skip`].
#[inline(always)]
pub(crate) fn descend(
    mut link: Link,
    mut depth: u32,
    wanted: u32,
    links: impl Fn(Link) -> (Link, Link),
) -> Link {
    while depth > wanted {
        let (older, skip) = links(link);
        let far = far(depth);
        (link, depth) = if far >= wanted { (skip, far) } else { (older, depth - 1) };
    }
    link
}

/// Where the short cut from a depth leads: as in a Fenwick tree, its lowest bit is cleared. From a
/// power of two it leads half way, so that the outermost frames are only O(log depth) hops off.
#[inline(always)]
fn far(depth: u32) -> u32 {
    (depth & depth.wrapping_sub(1)).max(depth / 2)
}

/// The short cut for a new frame at `depth` on top of `older`.
#[inline(always)]
pub(crate) fn skip(older: Link, depth: u32, links: impl Fn(Link) -> (Link, Link)) -> Link {
    match far(depth) {
        0 => Link::EMPTY,
        far => descend(older, depth - 1, far, links),
    }
}

pub(crate) trait Frame: Copy {
    fn links(&mut self) -> [&mut Link; 3];
}

/// The first collection comes while the heap still fits in the processor's cache.
pub(crate) const NURSERY: usize = 1 << 13;

/// Drops the frames that no root reaches, keeping the order of the rest.
/// Returns the length at which to collect again.
pub(crate) fn collect<I: Index, T: Frame>(
    frames: &mut IdVec<I, T>,
    roots: &mut [&mut Link],
) -> Result<usize, Limit> {
    let mut live = vec![0u64; frames.len().div_ceil(64)];
    let mut pending: Vec<Link> = roots.iter().map(|root| **root).collect();
    while let Some(link) = pending.pop() {
        let (word, bit) = (link.0 as usize / 64, 1 << (link.0 % 64));
        if link != Link::EMPTY && live[word] & bit == 0 {
            live[word] |= bit;
            let [one, two, three] = frames[link.id()].links();
            pending.extend([*one, *two, *three]);
        }
    }

    let running_total = |total: &mut u32, word: &u64| {
        *total += word.count_ones();
        Some(*total - word.count_ones())
    };
    let before: Vec<u32> = live.iter().scan(0, running_total).collect();
    let relink = |link: &mut Link| {
        if *link != Link::EMPTY {
            let (word, bit) = (link.0 as usize / 64, 1u64 << (link.0 % 64));
            link.0 = before[word] + (live[word] & (bit - 1)).count_ones();
        }
    };

    let mut kept = 0;
    for (index, mut word) in live.iter().copied().enumerate() {
        while word != 0 {
            let mut frame = frames[I::new(index * 64 + word.trailing_zeros() as usize)];
            frame.links().into_iter().for_each(relink);
            frames[I::new(kept)] = frame;
            kept += 1;
            word &= word - 1;
        }
    }
    frames.truncate(kept);
    roots.iter_mut().for_each(|root| relink(root));
    if kept + roots.len() > MAX_LIVE {
        return Err(Limit::Tables);
    }
    Ok(NURSERY + kept + (kept + roots.len()).min(MAX_LIVE / 4))
}
