use super::*;
use crate::base::heap::Link;
use crate::base::{Index, Limits};
use crate::game::{Board, Play, Plays, PosId, State};
use crate::problem::Candidate;
use crate::report::{self, UNLIMITED};
use crate::testing::*;

fn partition(play: &Play) -> Partition {
    Partitioner::of(play, &Tiles::of(&play.candidate.tree), &mut Limits::default().meter()).unwrap()
}

/// Each stage as `tile:from-to<stage@leaf`, with `!` after an nri interval.
fn stages(play: &Play) -> String {
    let stage = |stage: &Stage| {
        let Interval { tile, from, to, kind } = stage.interval;
        let below = stage
            .below
            .map_or(String::new(), |(k, leaf)| format!("<{}@{}", k.number(), leaf.number()));
        format!(
            "{}:{}-{}{}{below}",
            tile.number(),
            from.number(),
            to.number(),
            if kind == Kind::Nri { "!" } else { "" }
        )
    };
    partition(play).stages.iter().map(stage).collect::<Vec<_>>().join(" ")
}

fn ranges(intervals: impl IntoIterator<Item = Interval>) -> Vec<(usize, usize)> {
    intervals.into_iter().map(|span| (span.from.number(), span.to.number())).collect()
}

fn directions(term: &Candidate) -> Directions {
    Directions::of(term, &Tiles::of(&term.tree), &mut Limits::default().meter()).unwrap()
}

#[test]
fn figure_10() {
    let expected = "2:2-3 4:4-5!<1@3 6:6-7<2@5 8:8-15!<3@7 12:16-17<1@11 14:18-19<5@13 16:20-23<6@15 18:24-33<6@17 20:34-34<5@19";
    assert_eq!(stages(&play(&candidate("fourth-order", "good"), 2, &[])), expected);
}

#[test]
fn figure_12_and_the_repeat_of_remark_8_11() {
    let play = play(&candidate("fifth-order", "good"), 1, &[]);
    let expected = "2:2-3 4:4-5<1@3 6:6-7<2@5 18:8-9!<1@17 20:10-15<4@19 8:16-17<3@7 14:18-19!<2@13 16:20-33!<7@15 10:34-43!<6@9 12:44-44<9@11";
    assert_eq!(stages(&play), expected);
    let repeat = partition(&play).stages[StageId::new(7)].repeats[0];
    assert_eq!((repeat.at, repeat.earlier, repeat.length), (position(21), position(5), 10));
}

#[test]
fn example_7_8() {
    let term = candidate("third-order", "good");
    assert_eq!(
        stages(&play(&term, 1, &[1])),
        "2:2-3 4:4-5<1@3 6:6-7!<2@5 8:8-9!<3@7 10:10-11<4@9 12:12-13<5@11"
    );
    assert_eq!(
        stages(&play(&term, 1, &[2])),
        "2:2-3 4:4-5<1@3 6:6-7!<2@5 14:8-9<3@13 16:10-10<4@15"
    );
    let tree = TileTree::of(&term, &Tiles::of(&term.tree), &mut Limits::default().meter()).unwrap();
    let special = tree
        .copies
        .iter()
        .filter(|copy| copy.is_special())
        .map(|c| (c.tile.number(), c.nri, c.last, c.separates));
    let expected = [
        (6, true, false, true),
        (8, true, false, false),
        (12, false, true, false),
        (16, false, true, false),
    ];
    assert_eq!(special.collect::<Vec<_>>(), expected);
}

#[test]
fn another_forbidden_constant_makes_the_partition_meet_a_tile_again() {
    let text = r"x (\y. y (y b)) = k (\u1. k (\u2. b))";
    let term = candidate(text, r"\z1. z1 (\z2. k (\z3. z1 (\z4. z2)))");
    assert_eq!(
        stages(&play(&term, 1, &[])),
        "2:2-3 4:4-5!<1@3 6:6-7<2@5 8:8-11!<3@7 6:12-13<2@5 8:14-15<5@7"
    );
}

#[test]
fn example_6_15_and_where_its_positions_vary() {
    let play = play(&candidate("fifth-order", "good"), 1, &[]);
    assert_eq!(ranges(b_partition(&play, position(15))), [(2, 3), (4, 5), (6, 15)]);
    assert_eq!(ranges(b_partition(&play, position(31))), [(2, 3), (4, 21), (22, 31)]);
    let variation = Variation { here: position(5), there: position(21), tile: node(4) };
    assert_eq!(vary(&play, position(15), position(31)), Some(variation));
}

#[test]
fn plays_on_tiles_are_those_of_example_6_11() {
    let play = play(&candidate("fifth-order", "good"), 1, &[]);
    assert_eq!(
        ranges(plays_on(&play, node(2))),
        [(2, 3), (2, 7), (2, 11), (2, 23), (2, 27), (2, 35), (2, 39)]
    );
    assert_eq!(ranges(plays_on(&play, node(8))), [(16, 33)]);
    assert_eq!(plays_on(&play, node(10)).map(|span| span.kind).collect::<Vec<_>>(), [Kind::Nri]);
}

#[test]
fn tile_classes_are_those_of_section_6() {
    let classes = |sample, tile| {
        let (term, tile) = (candidate(sample, "good"), node(tile));
        report::tiles::classes(&term, &Tiles::of(&term.tree), tile, |leaf| {
            directions(&term).is_directed(tile, leaf)
        })
        .plain()
    };
    assert_eq!(classes("fourth-order", 2), "top, level 1, 2-end, 1-directed");
    assert_eq!(classes("fourth-order", 6), "top, level 1, embedded, end, 1-directed");
    assert_eq!(classes("fourth-order", 12), "top, level 1, embedded, 2-end, 1,2-directed");
    assert_eq!(classes("fourth-order", 14), "top, level 1, embedded, 2-end, 1,2-directed");
    assert_eq!(
        [6, 8, 12].map(|tile| classes("third-order", tile)),
        ["constant, 2-end", "constant, end", "constant, end"]
    );
    assert_eq!(classes("third-order", 2), "top, level 1, end, 1-directed");
    assert_eq!(classes("fifth-order", 4), "top, level 1, embedded, 1-directed");
    assert_eq!(
        [8, 10].map(|tile| classes("fifth-order", tile)),
        ["level 2, end", "level 2, embedded, end"]
    );

    let term = candidate("fifth-order", "good");
    let tiles = Tiles::of(&term.tree);
    assert_eq!(tiles.dependents(&term.tree, node(2)).collect::<Vec<_>>(), [6, 10, 20].map(node));
    assert_eq!(
        term.tree
            .heads()
            .filter(|&tile| tiles.family(tile) == tiles.family(node(16)))
            .collect::<Vec<_>>(),
        [4, 8, 16].map(node)
    );
}

#[test]
fn doubling_has_two_stages_for_each_level() {
    let play = play(&candidate(&workloads::doubling(10), "good"), 1, &[]);
    assert_eq!((play.record.len(), partition(&play).stages.len()), ((1 << 13) - 4, 22));
}

fn random_plays(count: u64) -> impl Iterator<Item = Play> {
    problems(count)
        .flat_map(|(_, document)| document.candidates)
        .flat_map(|candidate| some_plays(&candidate))
}

#[test]
fn the_stages_cover_the_play_and_each_hangs_from_a_leaf_of_its_tile() {
    for play in random_plays(300) {
        let stages = partition(&play).stages;
        let covered: Vec<_> = stages
            .iter()
            .flat_map(|stage| stage.interval.from.up_to(stage.interval.to.next()))
            .collect();
        assert!(covered.into_iter().eq(play.record.ids().skip(1)));
        for next in stages.iter().skip(1) {
            let (k, leaf) = next.below.unwrap();
            assert_eq!(
                (play.candidate.tree.parent(leaf), leaf.next()),
                (Some(stages[k].interval.tile), next.interval.tile)
            );
        }
    }
}

/// The inner clause of Definition 8.13, word for word and with no index or memo.
struct Literal<'a>(&'a Play, &'a Tiles);

impl Literal<'_> {
    /// The left terms as text, with the forbidden constants that they carry.
    fn left(&self, j: PosId) -> Vec<(String, Vec<PosId>)> {
        let play = self.0;
        let carried = |xi: Link| {
            let frames = std::iter::successors(xi.frame(), |&m: &PosId| play[m].xi.frame());
            frames.filter(|&m| matches!(play[m].state(), State::Body(_))).collect()
        };
        let term = |(term, xi)| {
            let is_term = matches!(term, crate::game::LeftTerm::Term(_));
            (
                play.played_term((term, xi), crate::term::Spelling::Long, UNLIMITED).plain(),
                if is_term { carried(xi) } else { Vec::new() },
            )
        };
        play.board().left_terms(&play.record, j).map(term).collect()
    }

    fn similar_theta(&self, tau: crate::term::NodeId, a: Link, b: Link) -> bool {
        let (play, tree) = (self.0, &self.0.candidate.tree);
        let [left, right] =
            [a, b].map(|table| play.board().theta(&play.record, table).collect::<Vec<_>>());
        a == b
            || left.len() == right.len()
                && left.iter().zip(&right).all(|(&(y, e), &(other, f))| {
                    let (variable, tile) = (tree.variable(y), tree.parent(tree.variable(y).binder));
                    let left_out =
                        tile.is_some_and(|tile| tile == tau || self.1.is_dependent(tile, tau));
                    let term = |j| self.left(j).swap_remove(variable.address.index as usize);
                    y == other
                        && (left_out
                            || term(e.position) == term(f.position)
                                && self.similar_xi(tau, e.xi, f.xi))
                })
    }

    fn similar_xi(&self, tau: crate::term::NodeId, a: Link, b: Link) -> bool {
        let [left, right] =
            [a, b].map(|table| self.0.board().xi(&self.0.record, table).collect::<Vec<_>>());
        left.len() == right.len()
            && left.iter().zip(&right).all(|(e, f)| {
                (e.variable, e.node) == (f.variable, f.node)
                    && self.similar_theta(tau, e.theta, f.theta)
            })
    }

    fn longest(&self, j: PosId, tile: crate::term::NodeId) -> Option<usize> {
        let play = self.0;
        let length = |earlier: PosId| {
            let variation =
                vary(play, j, earlier).filter(|v| self.1.family(v.tile) == self.1.family(tile))?;
            let descends = |p| {
                std::iter::successors(Some(p), |&p| play.parent(p)).any(|p| p == variation.there)
            };
            let corresponds = |&(p, q): &(PosId, PosId)| {
                play[p].node == play[q].node && self.left(p) == self.left(q) && !descends(q)
            };
            let run = j
                .next()
                .up_to(play.last())
                .zip(earlier.next().up_to(play.last()))
                .take_while(corresponds)
                .count();
            self.similar_theta(variation.tile, play[j.next()].theta, play[earlier.next()].theta)
                .then_some(run)
        };
        position(1).up_to(j).filter_map(length).max()
    }
}

#[test]
fn the_indexed_search_for_repeats_agrees_with_the_literal_one() {
    let mut repeats = 0;
    for play in random_plays(500).filter(|play| play.record.len() < 150) {
        let tiles = Tiles::of(&play.candidate.tree);
        for Stage { interval, repeats: found, end, .. } in partition(&play).stages.iter() {
            for repeat in found {
                assert_eq!(
                    Literal(&play, &tiles).longest(repeat.at, interval.tile),
                    Some(repeat.length)
                );
                repeats += 1;
            }
            if matches!(end, End::NewLeaf | End::NoRepeat(_)) {
                assert_eq!(Literal(&play, &tiles).longest(interval.to, interval.tile), None);
            }
        }
    }
    assert!(repeats > 500, "only {repeats} repeats");
}

#[test]
fn a_partition_that_is_carried_over_from_the_last_play_is_the_same_as_a_fresh_one() {
    let (meter, mut carried) = (&mut Limits::default().meter(), 0);
    for (problem, document) in problems(700) {
        let (term, tiles) = (&document.candidates[0], Tiles::of(&document.candidates[0].tree));
        for (equation, sides) in document.problem.equations.entries() {
            let board = Board::new(term, equation);
            let (mut partitioner, mut plays) =
                (Partitioner::new(board, &sides.left, &tiles), Plays::recorded(term, equation));
            while plays.next(meter).unwrap().is_some() {
                carried += partitioner.take(&plays.record, plays.shared, meter).unwrap().index();
                let mut fresh = Partitioner::new(board, &sides.left, &tiles);
                fresh.take(&plays.record, 0, meter).unwrap();
                assert_eq!(
                    *partitioner.partition.stages,
                    *fresh.partition.stages,
                    "{}",
                    problem.text()
                );
            }
        }
    }
    assert!(carried > 1000, "only {carried} stages are carried over");
}

#[test]
fn the_plays_of_a_comb_share_their_work() {
    let teeth = "f a (".repeat(1999) + "a" + &")".repeat(1999);
    let in_the_argument = format!("x ({teeth}) = {teeth}; candidate good = \\z. z");
    for text in [workloads::comb(2000), in_the_argument] {
        let (term, mut meter) =
            (candidate(&text, "good"), Limits::default().at_most(500_000).meter());
        let (tree, _) =
            TileTree::with_directions(&term, &Tiles::of(&term.tree), &mut meter).unwrap();
        assert_eq!((tree.plays, tree.copies[CopyId::default()].plays), (2000, 2000));
    }
}

#[test]
fn a_play_that_is_too_long_for_tiles_is_refused_before_it_is_recorded() {
    let (term, limits) = (candidate(&workloads::doubling(40), "good"), Limits::default());
    let refusal =
        TileTree::of(&term, &Tiles::of(&term.tree), &mut limits.at_most(1_000_000).meter());
    assert_eq!(refusal.err(), Some(crate::base::Limit::Positions(limits.max_positions)));
}
