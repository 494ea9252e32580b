//! Runs the methods side by side: the search on this thread, and each of the others on its own.

use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

use super::decide::{Decider, Decision, Precision, Reached};
use super::draft::{Draft, NEVER};
use super::outcome::{Reason, SolveOptions};
use super::pace::{Pace, StopHandle};
use super::plain;
use super::search;
use crate::base::{Limit, Limits};
use crate::problem::{Candidate, EquationId};

/// The work by which one method is preferred to another: 10 to 20 ms.
const LEAD: u64 = 1_000_000;
/// A method that is late to see the deadline is not waited for.
const GRACE: Duration = Duration::from_millis(20);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Method {
    Search,
    Exact,
    Rough,
    Plain,
}

const METHODS: [Method; 4] = [Method::Search, Method::Exact, Method::Rough, Method::Plain];

pub enum Answer {
    Smallest(Candidate),
    Any(Candidate),
    Refuted(Reason, Vec<EquationId>),
    Stopped(Limit),
}

pub struct Finish {
    pub answer: Answer,
    /// The work that the answer took.
    pub work: u64,
    /// No solution is smaller.
    pub below: usize,
    pub reached: Reached,
    /// A solution, though another answer was wanted.
    pub best: Option<Candidate>,
}

struct Entry {
    /// The least wins. An answer that settles nothing has none.
    score: Option<u64>,
    method: Method,
    work: u64,
    answer: Answer,
}

/// What the methods share.
#[derive(Clone)]
struct Shared {
    start: Candidate,
    equations: Arc<[EquationId]>,
    takes_any: bool,
    most: usize,
    is_finite: bool,
    stop_handles: [StopHandle; 4],
    reached: Arc<Mutex<Reached>>,
    entries: mpsc::Sender<Entry>,
}

impl Shared {
    /// The work that is added to a method's own, for an answer of this kind. `None` if the method
    /// has no such answer, or if it settles nothing.
    fn handicap(&self, method: Method, answer: &Answer) -> Option<u64> {
        match (answer, method) {
            (Answer::Smallest(term) | Answer::Any(term), _) if term.size() > self.most => None,
            (Answer::Any(_), _) if !self.takes_any => None,
            (Answer::Smallest(_) | Answer::Any(_), Method::Search) => Some(0),
            (Answer::Smallest(_) | Answer::Any(_), Method::Exact) => Some(LEAD),
            (Answer::Smallest(_) | Answer::Any(_), Method::Plain) if self.takes_any => Some(LEAD),
            // An exact refutation has the plainest proof. The search's needs none at the low orders.
            (Answer::Refuted(Reason::AlreadyFails(_), _), _) => {
                (method == Method::Search).then_some(0)
            }
            (Answer::Refuted(..), Method::Search) if self.is_finite => Some(0),
            (Answer::Refuted(..) | Answer::Stopped(Limit::Size), Method::Exact) => Some(0),
            (Answer::Refuted(..) | Answer::Stopped(Limit::Size), Method::Rough) => Some(LEAD / 4),
            (Answer::Refuted(..) | Answer::Stopped(Limit::Size), Method::Search) => Some(LEAD),
            _ => None,
        }
    }

    /// Takes a method's answer, and stops each rival where it could no longer give a better.
    fn enter(&self, method: Method, answer: Answer, work: u64) {
        let score = self.handicap(method, &answer).map(|handicap| work + handicap);
        for (rival, score) in METHODS.into_iter().filter_map(|rival| Some((rival, score?))) {
            let left =
                self.handicap(rival, &answer).map_or(0, |theirs| score.saturating_sub(theirs));
            self.stop_handles[rival as usize].stop_after(left);
        }
        let _ = self.entries.send(Entry { score, method, work, answer });
    }

    fn note(&self, change: impl FnOnce(&mut Reached)) {
        if let Ok(mut reached) = self.reached.lock() {
            change(&mut reached);
        }
    }

    /// Runs a method on a thread, which is not waited for while it frees its tables. If there is no
    /// thread to be had, the other methods go on without it.
    fn spawn(&self, method: Method, mut pace: Pace) {
        let shared = self.clone();
        let _ = std::thread::Builder::new().spawn(move || {
            let (start, equations) = (shared.start.clone(), shared.equations.clone());
            let mut decider = Decider::new(&start, &equations);
            // Most problems are settled at once, and more threads than cores would slow that down.
            if method == Method::Plain || method == Method::Rough && start.problem.order() <= 4 {
                pace.wait_for_rivals(Duration::from_millis(if method == Method::Plain {
                    30
                } else {
                    10
                }));
            }
            let answer = |decision| match decision {
                Decision::Smallest(term) if term.size() > shared.most => {
                    Some(Answer::Stopped(Limit::Size))
                }
                Decision::Smallest(term) => Some(Answer::Smallest(term)),
                Decision::Refuted(conflict, precision) => {
                    Some(Answer::Refuted(Reason::NoGoalIsMet(precision), conflict))
                }
                Decision::Pass => None,
            };
            let solved = |some: &[EquationId], size| {
                shared.note(|reached| reached.solved = Some((some.to_vec(), size)))
            };
            let passed =
                |precision: Precision| shared.note(|reached| reached.passed.push(precision));
            let answer = pace.look().and_then(|()| match method {
                Method::Exact => decider.exactly(&mut pace, solved).map(answer),
                Method::Rough => decider.roughly(&mut pace, passed).map(answer),
                _ => plain::find(&mut Draft::new(&start, &mut pace), &equations)
                    .map(|term| term.map(Answer::Any)),
            });
            if let Ok(Some(answer)) = answer {
                shared.enter(method, answer, pace.work());
            }
            drop(shared);
        });
    }
}

pub fn run(
    start: &Candidate,
    options: &SolveOptions,
    deadline: Option<Instant>,
    limits: &Limits,
) -> Finish {
    let paces = METHODS.map(|_| Pace::new(deadline, &limits.watch, u64::MAX));
    let (stop_handles, (entries, answers)) =
        (paces.each_ref().map(Pace::stop_handle), mpsc::channel());
    let (order, reached) = (start.problem.order(), Arc::<Mutex<Reached>>::default());
    let shared = Shared {
        start: start.clone(),
        equations: start.problem.equations.ids().collect(),
        takes_any: options.any && !options.all,
        most: options.max_size.unwrap_or(NEVER),
        is_finite: start.problem.has_finite_search(),
        stop_handles: stop_handles.clone(),
        reached: reached.clone(),
        entries,
    };
    let [mut searching, exact, rough, plain] = paces;
    // Unless any solution will do, a plain one is only a fallback, and does not get a whole share.
    plain.stop_handle().stop_after(if shared.takes_any { u64::MAX } else { 20 * LEAD });
    let rivals = [
        (Method::Exact, exact, order <= 4),
        (Method::Rough, rough, order >= 4),
        (Method::Plain, plain, order >= 4),
    ];
    rivals
        .into_iter()
        .filter(|(.., applies)| *applies)
        .for_each(|(method, pace, _)| shared.spawn(method, pace));

    let (found, own_bound) =
        search::smallest(start, &shared.equations, shared.most, &mut searching);
    let answer = match found {
        Ok(Ok(term)) => Answer::Smallest(term),
        Ok(Err(reason @ Reason::AlreadyFails(equation))) => Answer::Refuted(reason, vec![equation]),
        Ok(Err(reason)) => Answer::Refuted(reason, shared.equations.to_vec()),
        Err(limit) => Answer::Stopped(limit),
    };
    shared.enter(Method::Search, answer, searching.work());
    drop(shared);

    let wait = || {
        deadline.map_or(Duration::MAX, |deadline| {
            (deadline + GRACE).saturating_duration_since(Instant::now())
        })
    };
    let mut all: Vec<Entry> = std::iter::from_fn(|| answers.recv_timeout(wait()).ok()).collect();
    stop_handles.iter().for_each(|stop_handle| stop_handle.stop_after(0));
    all.sort_by_key(|entry| (entry.score.is_none(), entry.score, entry.method));

    let reached = reached.lock().map(|reached| reached.clone()).unwrap_or_default();
    let below =
        reached.solved.as_ref().map_or(own_bound, |(_, size)| own_bound.max(start.size() + size));
    let solutions = all.iter().filter_map(|entry| {
        if let Answer::Smallest(term) | Answer::Any(term) = &entry.answer {
            Some(term)
        } else {
            None
        }
    });
    let best = solutions.min_by_key(|term| term.size()).cloned();
    let (answer, work) = all
        .into_iter()
        .next()
        .map_or((Answer::Stopped(Limit::Time), 0), |first| (first.answer, first.work));
    // What a rival has found out by then depends on its speed, which only a time limit may show.
    match answer {
        Answer::Stopped(Limit::Size) => {
            Finish { answer, work, below: own_bound, reached: Reached::default(), best: None }
        }
        _ => Finish { answer, work, below, reached, best },
    }
}
