//! A way for an arrow between two labels of a picture, around the others and with few bends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::picture::Placed;

/// So many cells are looked at, which is more than a window has.
const EFFORT: usize = 30_000;
const BEND: usize = 4;

type Cell = (usize, usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Heading {
    Left,
    Right,
    Up,
    Down,
}

use Heading::{Down, Left, Right, Up};

fn sign(arrives: Heading, leaves: Heading) -> &'static str {
    match (arrives, leaves) {
        (Right, Down) | (Up, Left) => "╮",
        (Right, Up) | (Down, Left) => "╯",
        (Left, Down) | (Up, Right) => "╭",
        (Left, Up) | (Down, Right) => "╰",
        (Up | Down, _) => "┆",
        (Left | Right, _) => "╌",
    }
}

/// The cells of the arrow, each with its sign. It may cross the `branches`, but does not run along them.
pub fn route(
    from: Placed,
    to: Placed,
    labels: &[Placed],
    branches: &FxHashSet<Cell>,
) -> Vec<(Cell, &'static str)> {
    let taken: FxHashSet<Cell> = labels
        .iter()
        .flat_map(|label| (label.left()..label.right()).map(|x| (x, label.row)))
        .collect();
    let sides = |label: Placed| {
        [
            Some(((label.right(), label.row), Right)),
            label.left().checked_sub(1).map(|x| ((x, label.row), Left)),
        ]
    };
    let estimate =
        |(x, y): Cell| x.abs_diff(to.middle).saturating_sub(to.width) + 2 * y.abs_diff(to.row);
    let mut open: BinaryHeap<_> =
        sides(from).into_iter().flatten().map(|state| Reverse((0, 0, state, None))).collect();
    let mut came_from = FxHashMap::default();
    while let Some(Reverse((_, cost, state @ ((x, y), heading), before))) =
        open.pop().filter(|_| came_from.len() < EFFORT)
    {
        if came_from.contains_key(&state) || taken.contains(&(x, y)) {
            continue;
        }
        came_from.insert(state, before);
        let arrives = |(cell, outward): (Cell, Heading)| {
            cell == (x, y) && heading == if outward == Left { Right } else { Left }
        };
        if sides(to).into_iter().flatten().any(arrives) {
            let states: Vec<_> =
                std::iter::successors(Some(state), |state| came_from[state]).collect();
            let shaft = states.windows(2).map(|pair| (pair[1].0, sign(pair[1].1, pair[0].1)));
            return shaft.chain([((x, y), if heading == Left { "◀" } else { "▸" })]).collect();
        }
        let steps = [
            (Left, x.checked_sub(1).zip(Some(y)), Right),
            (Right, Some((x + 1, y)), Left),
            (Up, Some(x).zip(y.checked_sub(1)), Down),
            (Down, Some((x, y + 1)), Up),
        ];
        for (next, cell, _) in steps.into_iter().filter(|(.., back)| *back != heading) {
            let Some(cell) = cell else { continue };
            let cost = cost
                + 1
                + usize::from(cell.1 != y)
                + BEND * (usize::from(next != heading) + 2 * usize::from(branches.contains(&cell)));
            open.push(Reverse((cost + estimate(cell), cost, (cell, next), Some(state))));
        }
    }
    Vec::new()
}
