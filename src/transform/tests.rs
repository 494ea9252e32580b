use super::*;
use crate::base::{Index, Limits};
use crate::game::Standing;
use crate::problem::{Candidate, EquationId, Measures};
use crate::testing::*;
use crate::tiles::{Detour, Tiles};

fn shrink(candidate: &Candidate, unfold: bool) -> Shrinking {
    Shrinking::of(candidate, unfold, &Limits::default()).ok().unwrap()
}

fn report(term: &Candidate, tile: usize) -> TileReport {
    TileReport::of(term, &Tiles::of(&term.tree), node(tile), &Limits::default()).unwrap()
}

#[test]
fn figures_1_and_4_shrink_as_in_section_7() {
    assert_eq!(
        shrink(&candidate("fourth-order", "good"), false).result.text(),
        r"\z. z (\x. f x) a"
    );
    assert_eq!(
        shrink(&candidate("third-order", "good"), false).result.text(),
        r"\y. f (\x z1 z2. x z2) a"
    );
}

#[test]
fn t2_removes_a_composite_tile_whose_leaf_is_not_its_roots() {
    let term = candidate(r"x (\y. y (\w. w)) = a", r"\z. z (\p. p a)");
    let shrinking = shrink(&term, false);
    assert_eq!(
        shrinking.steps.iter().map(|step| step.change).collect::<Vec<_>>(),
        [Change::T2 { tile: node(2), leaf: node(5) }]
    );
    assert_eq!(shrinking.result.text(), r"\z. a");
}

#[test]
fn t1_puts_a_dummy_that_the_problem_does_not_use() {
    let term = candidate(r"x (\y w. g y) = g d; x (\y w. f y) = f d", r"\z. z d (g (g d))");
    assert_eq!(shrink(&term, false).result.text(), r"\z. z d d'");
}

#[test]
fn example_9_3_unfolds_the_tile_at_12_at_18() {
    let term = candidate("fourth-order", "good");
    let step = report(&term, 12).steps.pop().unwrap();
    assert_eq!(step.change, Change::Unfold { tile: node(12), leaf: node(13), at: node(18) });
    assert_eq!(
        step.after().text(),
        r"\z. z (\x. f (z (\u. x) b)) (z (\y. z (\s. s) (z (\y1. y1) a)) a)"
    );
    assert!(step.refused.is_none());
    assert_eq!(
        report(&term, 14).steps.pop().unwrap().change,
        Change::Unfold { tile: node(14), leaf: node(15), at: node(16) }
    );
    let detour = Detour { equation: EquationId::new(0), branch: node(3), at: position(2) };
    let expected = [
        Obstacle::Visited,
        Obstacle::NotEnd(node(3)),
        Obstacle::NotDirected(node(11), Some(detour)),
        Obstacle::XSpecial(node(8)),
    ];
    assert_eq!(report(&term, 2).obstacles, expected);
}

#[test]
fn an_unfolding_that_breaks_the_solution_is_refused() {
    let shrinking = shrink(&candidate("unfolding", "good"), true);
    let [step] = &shrinking.steps[..] else { panic!("expected one step") };
    assert_eq!((step.change.site(), step.refused.is_some()), (node(8), true));
    assert!(step.after().tree.labels().eq(candidate("unfolding", "bad_unfolded").tree.labels()));
    assert_eq!(shrinking.result.text(), shrinking.start.text());
}

#[test]
fn unfolding_removes_a_tile_that_t1_and_t2_cannot() {
    let term = candidate(r"x (\y. y a) = f a", r"\z. z (\p. f p)");
    assert_eq!((shrink(&term, false).result.size(), shrink(&term, true).result.size()), (2, 2));
    let term = candidate(r"x (\y w. y w) = f a", r"\z. z (\p. f p) a");
    assert_eq!(
        (shrink(&term, false).result.size(), shrink(&term, true).result.text()),
        (2, r"\z. f a".into())
    );
}

#[test]
fn only_a_solution_is_shrunk() {
    let refused = |term| {
        Shrinking::of(&candidate("addition", term), false, &Limits::default())
            .err()
            .map(|r| r.0.standing())
    };
    assert_eq!(
        [refused("bad_product"), refused("sketch")],
        [Some(Standing::Fails), Some(Standing::Undecided)]
    );
}

#[test]
fn the_encoding_of_a_general_problem_is_left_whole() {
    let term = candidate("?F (?G a) = a", r"{ F := \p. a, G := \q. q }");
    assert_eq!(shrink(&term, true).result.text(), r"{ F := \p. a, G := \q. d }");
}

#[test]
fn t1_and_t2_keep_a_solution_at_every_step_and_reach_the_third_order_bound() {
    let mut steps = 0;
    for (problem, document) in problems(500) {
        let shrinking = shrink(&document.candidates[0], false);
        let mut term = shrinking.start.clone();
        for step in &shrinking.steps {
            assert!(
                step.refused.is_none() && step.before().tree.labels().eq(term.tree.labels()),
                "{}",
                problem.text()
            );
            let (tile, leaf) = (
                step.renumber(step.change.tile()),
                step.change.leaf().map(|leaf| step.renumber(leaf)),
            );
            term = leaf.map_or(Change::T1 { tile }, |leaf| Change::T2 { tile, leaf }).apply(&term);
            assert_eq!(
                (standing(&term), term.size()),
                (Standing::Holds, step.size_after),
                "{}",
                problem.text()
            );
            steps += 1;
        }
        assert!(
            term.tree.labels().eq(shrinking.result.tree.labels())
                && term.size() <= shrinking.start.size()
        );
        let bound =
            Measures::of(&document.problem).third_order_bound().and_then(|bound| bound.value);
        assert!(bound.is_none_or(|bound| term.size() as u128 <= bound), "{}", problem.text());
    }
    assert!(steps > 500);
}

#[test]
fn unfolding_ends_with_a_solution_no_larger_than_t1_and_t2_give() {
    let mut smaller = 0;
    for (problem, document) in problems(500) {
        let [plain, unfolded] = [false, true].map(|unfold| shrink(&document.candidates[0], unfold));
        assert_eq!(
            (standing(&unfolded.result), unfolded.stopped),
            (Standing::Holds, None),
            "{}",
            problem.text()
        );
        assert!(unfolded.result.size() <= plain.result.size());
        smaller += usize::from(unfolded.result.size() < plain.result.size());
    }
    assert!(smaller > 0);
}

#[test]
fn padding_goes_in_one_batch() {
    let shrinking = shrink(&candidate(&workloads::padded(2000), "good"), false);
    assert_eq!((shrinking.steps.len(), shrinking.result.size()), (2000, 2));
    assert!(
        shrinking
            .steps
            .iter()
            .all(|step| std::sync::Arc::ptr_eq(&step.base.tree, &shrinking.start.tree))
    );
}

fn run(term: &Candidate) -> UnfoldingRun {
    UnfoldingRun::of(term, &Limits::default()).unwrap().ok().unwrap()
}

/// The figure has the play of the second equation alone.
#[test]
fn example_9_3_on_the_tree_of_tiles() {
    let term = candidate(
        r"x (\y3 y4. y3 (y3 y4)) = f (f a); const b",
        r"\z. z (\x. f (z (\u. x) b)) (z (\y. z (\s. s) y) a)",
    );
    let (run, edges) = (run(&term), |tree: &BasicTree| {
        Vec::from_iter(tree.tiles.iter().filter_map(|tile| Some(tile.edge?.piece.tile.number())))
    });
    let special: Vec<_> = run
        .start
        .tiles
        .ids()
        .filter(|&id| run.start.tiles[id].is_x_special)
        .map(BasicId::number)
        .collect();
    assert_eq!((edges(&run.start), special), (vec![1, 2, 3, 1, 5, 6, 6, 5], vec![2, 4, 9]));
    let steps: Vec<_> = run
        .steps
        .iter()
        .map(|step| (step.k.number(), step.m.number(), step.breach.is_none()))
        .collect();
    assert_eq!(steps, [(5, 8, true), (6, 7, true)]);
    assert_eq!(edges(&run.steps[0].tree), [1, 2, 3, 1, 5, 6, 6, 8]);
    assert_eq!(run.result().0.text(), r"\z. z (\x. f x) a");
    let lines = crate::report::unfold::text(&run, (200, crate::report::Charset::Unicode));
    insta::assert_snapshot!(lines.iter().map(|line| line.plain() + "\n").collect::<String>());
}

#[test]
fn an_extraction_is_a_solution_whatever_steps_are_refused() {
    let count = std::env::var("PROBLEMS").map_or(500, |count| count.parse().unwrap());
    let (mut taken, mut refused, mut games) = (0, std::collections::BTreeMap::<_, usize>::new(), 0);
    for seed in 0..count {
        // With few constants many stages are ri, and so many tiles are unfoldable.
        let recipe = random::Recipe {
            order: 4 + seed as u32 % 4,
            size: 4 + seed as usize % 9,
            constants: 2,
            equations: 1 + seed as usize % 2,
            disequations: 0,
        };
        let problem = random::Planted::random(seed, recipe);
        let run = run(&load(&problem.text()).candidates[0]);
        assert!(run.result().1, "{}", problem.text());
        games += usize::from(run.steps.iter().any(|step| step.breach.is_some()));
        for step in run.steps {
            let is_top = Tiles::of(&run.candidate.tree).is_top(step.tree.tiles[step.k].pieces[0].0);
            match step.breach {
                Some(breach) => {
                    *refused.entry((format!("{:?}", breach.clause), is_top)).or_default() += 1
                }
                None => taken += 1,
            }
        }
    }
    println!(
        "{taken} taken; refused in {games} games, by clause and whether the tile is top: {refused:?}"
    );
    assert!(taken > 50 && 20 * refused.values().sum::<usize>() < taken);
}

#[test]
fn a_tile_is_below_the_unfolded_one_by_the_revised_edges() {
    let term = candidate(
        r"x (\a h. h (\p q. q (p a) (h (\r s. a)))) = g (g a); const g : o -> o",
        r"\z. z (g a) (\y. y (\u. g u) (\v w. v))",
    );
    let steps = run(&term).steps;
    assert!(steps.len() >= 2 && steps.iter().all(|step| step.breach.is_none()));
}
