use super::tally::Law;
use super::*;
use crate::base::Index;
use crate::testing::*;

/// `PROBLEMS` asks for more of them.
#[test]
fn the_laws_hold_on_random_games_but_for_the_companions() {
    let count = std::env::var("PROBLEMS").map_or(500, |count| count.parse().unwrap());
    let mut totals = Evidence::default();
    for (problem, document) in problems(count) {
        for candidate in &document.candidates {
            let (evidence, stopped) = test(candidate, &Limits::default());
            assert!(stopped.is_none() || count > 500, "{}", problem.text());
            for (total, tally) in totals.0.iter_mut().zip(evidence.0) {
                if tally.failures > 0 && total.failures == 0 && tally.law != Law("9.7") {
                    println!(
                        "{:?} at {:?} of {}\n{}",
                        tally.law,
                        tally.first_failure,
                        candidate.label(),
                        problem.text()
                    );
                }
                (total.instances, total.failures) =
                    (total.instances + tally.instances, total.failures + tally.failures);
            }
        }
    }
    totals
        .0
        .iter()
        .for_each(|it| println!("{}: {} of {} fail", it.law.0, it.failures, it.instances));
    assert!(
        totals.0.iter().all(|it| it.instances > 10 && (it.failures == 0 || it.law == Law("9.7")))
    );
}

#[test]
fn a_law_that_fails_has_its_place_and_one_with_no_instance_has_none() {
    let (evidence, _) = test(&candidate("unfolding", "good"), &Limits::default());
    let failing: Vec<_> = evidence.0.iter().filter(|it| it.failures > 0).collect();
    assert_eq!(failing.iter().map(|it| it.law.0).collect::<Vec<_>>(), ["9.7"]);
    assert!(failing[0].first_failure.as_ref().unwrap().at.index() > 0);
    assert!(evidence.0.iter().any(|it| it.instances == 0));
}
