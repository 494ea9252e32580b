//! Editing at a node: the heads that fit, with what each would give. The node is the selected one,
//! or the hole that play waits at.

use super::edit::{self, head_of};
use super::frame::content::Content;
use super::frame::view::{Context, Next, Opener, Reply, View};
use crate::base::{Index, Limit, Limits};
use crate::diagnose::{EditKind, HeadOptions, Loss, Need, Pick, Repair, RepairEdit, Solvability};
use crate::game::{Ending, Outcome, Play, Standing, Verdict};
use crate::problem::{Candidate, Namer, Problem, Relation, respelled};
use crate::report::{self, Ink, Line, count, difference, repair, text};
use crate::syntax::plain_name;
use crate::term::{Label, NodeId, Spelling, VarId};
use crate::tui::action::Action;
use crate::tui::session::{Command, Place, Scope, Session, Way};

pub const VIEW: Opener = Opener {
    name: "head",
    key: Some('='),
    arguments: "[NAME]",
    help: "Edit the selected node: another head, a hole, a term",
    scope: Scope::Candidate,
    open,
};

pub const HOLE: Opener = Opener {
    name: "hole",
    key: Some('_'),
    arguments: "",
    help: "Pick a head for the hole that play waits at",
    open: open_hole,
    ..VIEW
};

/// The rows after the heads. A hole does not have the last.
const OTHERS: [(&str, &str); 3] = [
    (":replace", "type a term for it"),
    (":refill", "let the solver find this subterm"),
    ("_", "make it a hole"),
];

fn open(context: &Context, name: &str) -> Reply {
    let (term, node) = (context.session.candidate().clone(), head_of(context));
    if !term.is_own(node) {
        return edit::not_a_part();
    }
    if name.is_empty() {
        return Reply::later("trying heads", move |limits| list(&term, node, limits));
    }
    let is_named = |head: &Label| {
        [name, &format!("({name})"), &plain_name(name)]
            .contains(&&*term.printer().head(*head).plain())
    };
    match term
        .problem
        .heads(&term.tree, node.previous())
        .into_iter()
        .chain([Label::Hole])
        .find(is_named)
    {
        Some(head) => edit::apply(context, move |limits| {
            Ok(respelled(&term, term.with_head(node, head), limits))
        }),
        None => Reply::close([Action::refuse(format!(
            "No head `{name}` fits at ({}); = lists those that do.",
            node.number()
        ))]),
    }
}

/// Goes to where play waits: in the current play, if that does.
fn open_hole(context: &Context, _: &str) -> Reply {
    let (place, verdict, ending) =
        (context.session.cursor.place(), context.verdict(), context.session.play().ending);
    Reply::later("trying heads", move |limits| {
        let elsewhere = |verdict: Verdict| {
            verdict.outcomes.entries().find_map(|(equation, outcome)| match outcome {
                Outcome::Waiting { hole, .. } => {
                    Some((Place::end(&place.candidate, equation, &verdict), *hole))
                }
                _ => None,
            })
        };
        let waiting = match ending {
            Some(Ending::Hole(hole)) => {
                Some((Place { at: Way::Forward.end(), ..place.clone() }, hole))
            }
            _ => elsewhere(verdict(limits))
                .or_else(|| Some((place.clone(), place.candidate.tree.holes().next()?))),
        };
        let Some((place, hole)) = waiting else {
            return Ok(Reply::stay([Action::tell(
                "The term has no hole; = makes one, and :try _ starts from one.",
            )]));
        };
        Ok(list(&place.candidate, hole, limits)?
            .after([Action::Do(Command::Show(place)), Action::SelectNode(hole)]))
    })
}

/// The list shows at once, and the solver's marks when they come.
fn list(term: &Candidate, node: NodeId, limits: &Limits) -> Result<Reply, Limit> {
    let heads = HeadOptions::of(term, node, limits)?;
    let later = heads.has_open_picks().then(|| heads.clone()).and_then(|mut heads| {
        Reply::later("asking the solver", move |limits| {
            heads.ask_solver(limits).map(|()| Reply::new(Next::Update(Box::new(heads)), []))
        })
        .later
    });
    Ok(Reply { later, ..Reply::show(heads) })
}

fn need(problem: &Problem, need: &Need, width: usize) -> Line {
    let equation = &problem.equations[need.equation];
    let verb = if equation.relation == Relation::Equal { " needs " } else { " must avoid " };
    text![
        problem.equation_name(need.equation),
        verb,
        problem.right_term(equation, need.right, width)
    ]
}

/// The value that a variable has where the play ends.
fn value(play: &Play, y: VarId, width: usize) -> Option<Line> {
    let board = play.board();
    let (_, entry) = board
        .theta(&play.record, board.theta_after(&play.record, play.last()))
        .find(|&(other, _)| other == y)?;
    Some(play.left_term((entry.term, entry.xi), width))
}

/// Only a play that ends at this head is sure to be its fault.
fn outcome(problem: &Problem, pick: &Pick, has_other_fault: bool) -> Line {
    let name = |loss: &Loss| problem.equation_name(loss.equation);
    match (pick.standing, &pick.here, &pick.later, pick.beneath) {
        (Standing::Holds, ..) => pick.standing.of_candidate(),
        (_, Some(loss), ..) => Ink::Bad.on(format!("✗ loses {} here", name(loss))),
        (_, _, Some(loss), _) => text![
            Ink::Open.on("? goes on"),
            format!(", loses {} at ", name(loss)),
            report::node(loss.last.node)
        ],
        (Standing::Fails, ..) if has_other_fault => {
            text![Ink::Open.on("? goes on"), ", loses only elsewhere"]
        }
        (Standing::Fails, ..) => {
            text![Ink::Bad.on("✗ fails "), repair::equations(problem, &pick.failing)]
        }
        (.., Solvability::Solution) => Ink::Good.on("✓ a solution lies beneath"),
        (.., Solvability::Nothing) => Ink::Bad.on("✗ no solution beneath"),
        (.., Solvability::Unknown | Solvability::NotAsked) => Ink::Open.on("? play goes on"),
    }
}

impl HeadOptions {
    /// What the best repair does at this node, if one is known.
    fn repaired<'a>(&self, context: &Context<'a>) -> Option<(&'a Repair, Option<RepairEdit>)> {
        let repair = context.session.study.diagnosis.as_ref()?.repairs.as_ref()?.found.first()?;
        Some((repair, repair.changes.iter().copied().find(|change| change.node == self.node)))
    }

    fn advice(&self, context: &Context) -> Option<Line> {
        let ((repair, change), term) = (self.repaired(context)?, context.session.candidate());
        let nodes =
            Line::join(repair.changes.iter().map(|change| term.node_text(change.node)), ", ");
        change.is_none().then(|| {
            text![
                Ink::Strong.on("This may not be the fault:"),
                " the best edits found are at ",
                nodes,
                "."
            ]
        })
    }

    fn detail(&self, term: &Candidate, selected: usize, width: usize) -> Vec<Line> {
        let (problem, pick) = (&*term.problem, self.picks.get(selected));
        let mut detail = vec![text!["now   ", term.show(Some(self.node), width - 6)]];
        detail.extend(pick.map(|pick| {
            text![
                "gives ",
                difference(
                    &term.spelled(Spelling::Given),
                    &pick.result.spelled(Spelling::Given),
                    width - 6
                )
            ]
        }));
        detail.extend(pick.filter(|pick| pick.standing == Standing::Fails).map(|pick| {
            let matched = pick
                .matched
                .map(|share| format!(", with {share}% of the right sides matched").into());
            text!["which fails ", repair::equations(problem, &pick.failing), matched]
        }));
        detail.extend(self.elsewhere.as_ref().map(|loss| {
            let (name, at) = (problem.equation_name(loss.equation), term.node_text(loss.last.node));
            text![Ink::Strong.on("Whatever stands here, "), name, " is lost at ", at, "."]
        }));
        detail.extend(self.needs.iter().take(1000).map(|wanted| need(problem, wanted, width / 2)));
        detail
    }
}

impl View for HeadOptions {
    fn content<'a>(&'a self, context: &'a Context, selected: usize) -> Content<'a> {
        let (play, width) = (context.session.play(), context.width());
        let (term, problem, now) =
            (&play.candidate, play.problem(), play.candidate.tree.label(self.node));
        let waits_here = play.ending == Some(Ending::Hole(self.node));
        let row = move |index: usize| {
            let Some(pick) = self.picks.get(index) else {
                let (name, what) = OTHERS[index - self.picks.len()];
                return vec![Ink::Accent.on(name), Ink::Dim.on(what)];
            };
            let text = |ty| problem.signature.types.text(ty, width);
            let (ty, value) = match pick.head {
                Label::Var(y) => (
                    text(term.tree.variable(y).ty),
                    waits_here.then(|| value(play, y, width / 4)).flatten(),
                ),
                Label::Const(constant) if constant != problem.dummy => {
                    (text(problem.signature[constant].ty), None)
                }
                _ => ("dummy".into(), None),
            };
            let head = text![
                term.printer().head(pick.head),
                Ink::Dim.on(match pick.kind {
                    EditKind::Swap(i, j) => format!(" swap {},{}", i + 1, j + 1),
                    EditKind::Insert => " put above".into(),
                    _ => (if pick.head == now { " (now)" } else { "" }).into(),
                })
            ];
            let last = if now == Label::Hole {
                value
            } else {
                pick.matched.map(|share| format!("{share}%").into())
            };
            vec![
                head,
                outcome(problem, pick, self.elsewhere.is_some()),
                Line::from(ty).clip(width / 5),
                last.into(),
            ]
        };
        let cut = (self.fitting > self.picks.len()).then(|| {
            text![format!(
                " · {} of {} heads; :head NAME takes any",
                self.picks.len(),
                self.fitting
            )]
        });
        let (title, titles): (_, &[_]) = match now {
            Label::Hole => (
                text![
                    "Hole at ",
                    report::node(self.node),
                    format!(" · {} waiting", count(self.needs.len(), "play"))
                ],
                &["head", "outcome", "type", "value in this play"],
            ),
            _ => {
                (text!["Edit ", term.node_text(self.node)], &["head", "outcome", "type", "matched"])
            }
        };
        Content::table(
            text![title, cut],
            (titles, self.picks.len() + OTHERS.len() - usize::from(now == Label::Hole)),
            row,
            "pick",
        )
        .with_detail(
            self.advice(context).into_iter().chain(self.detail(term, selected, width)).collect(),
            6,
        )
        .offering(context.session.trail.can_undo(term), Action::Do(Command::Undo), "undo")
    }

    fn start(&self, context: &Context) -> usize {
        let Some((repair, Some(change))) = self.repaired(context) else { return 0 };
        let name = |term: &Candidate, node| term.node_label(node, 200).plain();
        let is_it = |pick: &Pick| {
            pick.kind == change.kind
                && name(&pick.result, self.node) == name(&repair.result, change.result)
        };
        self.picks.iter().position(is_it).unwrap_or(0)
    }

    /// The list at a hole opens in the midst of stepping, so there the keys stay keys.
    fn takes_names(&self, session: &Session) -> Option<&'static str> {
        (session.candidate().tree.label(self.node) != Label::Hole).then_some(VIEW.name)
    }

    fn enter(&self, context: &Context, item: usize) -> Reply {
        let (term, node) = (context.session.candidate().clone(), self.node);
        let Some(result) = self.picks.get(item).map(|pick| pick.result.clone()) else {
            let action = match OTHERS[item - self.picks.len()].0 {
                "_" => Action::Open(VIEW.name, "_".into()),
                ":replace" => Action::open(edit::REPLACE.name),
                _ => Action::open(edit::REFILL.name),
            };
            return Reply::close([Action::SelectNode(node), action]);
        };
        if term.tree.label(node) != Label::Hole {
            return edit::apply(context, move |limits| Ok(respelled(&term, result, limits)));
        }
        // A hole that is filled is played on, to the next hole or to the verdict.
        let (place, pick) = (context.session.cursor.place(), self.picks[item].clone());
        let namer = Namer::new(&term.problem, &context.session.file.document.candidates);
        Reply::later("trying heads", move |limits| {
            let place = Place { candidate: namer.filled(&term, &result, limits), ..place };
            let (verdict, show) =
                (Verdict::of(&place.candidate, limits), |place| Action::Do(Command::Show(place)));
            Ok(match (verdict.standing(), place.obstacle(&verdict)) {
                (Standing::Holds, _) => Reply::close([
                    show(place),
                    Action::tell("This is a solution. :write saves it, U undoes the last pick."),
                ]),
                (Standing::Fails, Some(lost)) if pick.here.is_some() => {
                    Reply::close([show(lost), Action::refuse("That pick loses. U undoes it.")])
                }
                (Standing::Fails, Some(lost)) if place.candidate.tree.holes().next().is_none() => {
                    Reply::close([
                        show(lost),
                        Action::tell(
                            "This play is lost, though not at that head. d says why, U undoes.",
                        ),
                    ])
                }
                _ => Reply::close([show(place), Action::open(HOLE.name)]),
            })
        })
    }

    fn act(&mut self, action: &Action, context: &Context, _: Option<usize>) -> Option<Reply> {
        match action {
            _ if context.session.candidate().tree.label(self.node) != Label::Hole => None,
            Action::Do(Command::Return) => Some(Reply::close([Action::Do(Command::Undo)])),
            // A held key that ran into a hole must not close the list that it opened.
            Action::Do(Command::Step(Way::Forward)) => Some(Reply::stay([])),
            _ => None,
        }
    }
}
