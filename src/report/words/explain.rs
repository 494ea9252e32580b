//! Each move in a few sentences, with its own terms: what was bound, what was looked up, and which
//! saved table came back.

use rustc_hash::FxHashSet;

use crate::base::Index;
use crate::base::heap::Link;
use crate::game::{Atom, LeftTerm, Play, PosId, Rule, State};
use crate::problem::{Form, Relation};
use crate::report::text::{Ink, Line, count, node, position, text};
use crate::term::{NodeId, Spelling, VarId};

/// Terms in a sentence are cut to this width.
const TERM: usize = 40;
/// A sentence names so many things, and counts the rest.
const NAMED: usize = 4;

pub fn rule_name(rule: Rule) -> &'static str {
    match rule {
        Rule::A1 => "base constant",
        Rule::A2 => "constant",
        Rule::A3 => "look-up",
        Rule::B1 => "descent",
        Rule::C1 => "base value",
        Rule::C2 => "forbidden value",
        Rule::C3 => "constant value",
        Rule::C4 => "jump",
    }
}

/// `a, b and c`
fn series(items: impl Iterator<Item = Line>, count: usize) -> Line {
    let named = if count > NAMED { NAMED - 1 } else { count };
    let more = (count > named).then(|| format!("{} more", count - named).into());
    let mut items: Vec<_> = items.take(named).chain(more).collect();
    let last = items.pop();
    let and = (!items.is_empty()).then(|| " and ".into());
    text![Line::join(items, ", "), and, last]
}

/// What a table loses and gains when it gives way to another. Both list their newest entries first.
fn differences(
    old: impl Iterator<Item = (PosId, VarId)>,
    new: impl Iterator<Item = (PosId, VarId)>,
) -> [Vec<VarId>; 2] {
    let (mut tables, mut only) = ((old.peekable(), new.peekable()), [Vec::new(), Vec::new()]);
    // Beneath a frame that they share, they are the same.
    loop {
        match tables.0.peek().map(|entry| entry.0).cmp(&tables.1.peek().map(|entry| entry.0)) {
            std::cmp::Ordering::Greater => only[0].extend(tables.0.next().map(|entry| entry.1)),
            std::cmp::Ordering::Less => only[1].extend(tables.1.next().map(|entry| entry.1)),
            std::cmp::Ordering::Equal => break,
        }
    }
    only.iter_mut().for_each(|variables| variables.sort_unstable());
    only
}

/// The move from position `m` to position `j`.
#[derive(Clone, Copy)]
struct Explainer<'a> {
    play: &'a Play,
    m: PosId,
    j: PosId,
    detail: Detail,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// For a reader who does not see the tables.
    Brief,
    Whole,
}

impl Explainer<'_> {
    fn label(&self, at: PosId) -> Line {
        self.play.candidate.node_label(self.play[at].node, 24)
    }

    fn right(&self) -> Line {
        self.play.right_term(self.play[self.j].right, TERM)
    }

    fn left(&self, at: PosId) -> Line {
        let (play, board) = (self.play, self.play.board());
        let count = if play[at].at_lambda() { board.term.arity(play[at].node) } else { 1 };
        series(board.left_terms(&play.record, at).map(|term| play.left_term(term, TERM)), count)
    }

    /// With its variables in sight, even if it is a numeral.
    fn value(&self, lambda: NodeId) -> Line {
        let term = (LeftTerm::Term(lambda), self.play[self.m].xi);
        let shown = self.play.left_term(term, TERM);
        if shown.plain().starts_with('λ') {
            shown
        } else {
            self.play.played_term(term, Spelling::Plain, TERM)
        }
    }

    fn with_arguments(&self) -> Line {
        match self.play.candidate.tree.arity(self.play[self.j].node) {
            0 => Line::default(),
            1 => text![" with the argument ", self.left(self.j)],
            _ => text![" with the arguments ", self.left(self.j)],
        }
    }

    fn start(&self) -> Line {
        let (opening, subject) = match self.play.problem().form {
            Form::Interpolation => {
                (text!["Play starts at the root of the term", self.with_arguments()], "the result")
            }
            Form::General => (text!["Play starts with the left side ", self.left(self.j)], "it"),
        };
        let aim = match self.play.sides().relation {
            Relation::Equal => "The term needs her to lose every play.",
            Relation::Unequal => "For this disequation, the term needs her to win one play.",
        };
        let fresh = &self.play.sides().fresh;
        let names = series(fresh.iter().map(|&c| self.play.atom(Atom::Constant(c))), fresh.len());
        let fresh = (!fresh.is_empty()).then(|| {
            text![
                ", where ",
                names,
                if fresh.len() == 1 { " stands" } else { " stand" },
                " for what both sides bind"
            ]
        });
        text![
            opening,
            fresh,
            ". The refuter tries to show that ",
            subject,
            " is not ",
            self.right(),
            ". ",
            aim
        ]
    }

    /// The saved table that takes the place of the one before, unless they are the same.
    fn restored(
        &self,
        names: [Line; 2],
        [old, new]: [Vec<VarId>; 2],
        name: impl Fn(VarId) -> Line,
    ) -> Option<Line> {
        // Two variables of one name are one to the reader.
        let [old, new] = [old, new].map(|all| all.into_iter().map(&name).collect::<Vec<_>>());
        let [was, is] =
            [&old, &new].map(|all| all.iter().map(Line::plain).collect::<FxHashSet<_>>());
        let (both, gone): (Vec<_>, Vec<_>) =
            old.iter().partition(|name| is.contains(&name.plain()));
        let back: Vec<_> = new.iter().filter(|name| !was.contains(&name.plain())).collect();
        let parts = [
            (gone, " drops out", " drop out"),
            (back, " is back", " are back"),
            (both, " is as it was then", " are as they were then"),
        ];
        let part = |(variables, one, many): &(Vec<&Line>, &str, &str)| {
            let listed = series(variables.iter().copied().cloned(), variables.len());
            (!variables.is_empty())
                .then(|| text![listed, if variables.len() == 1 { *one } else { *many }])
        };
        let ([before, after], parts) = (names, Line::join(parts.iter().filter_map(part), "; "));
        (parts.width() > 0 && self.detail == Detail::Whole).then(|| {
            text![" That entry saved ", after, ", which now replaces ", before, ": ", parts, "."]
        })
    }

    /// Group A: the lambda binds its variables, and play goes down to the head beneath it.
    fn descend(&self, rule: Rule) -> Line {
        let (Explainer { play, m, j, .. }, board) = (*self, self.play.board());
        let (lambda, printer) = (play[m].node, play.candidate.printer());
        if !play.candidate.is_own(play[j].node) {
            return "The root only holds the unknowns' terms, and passes control to the left side."
                .into();
        }
        let entry = |(y, term)| text![printer.variable(y), " ↦ ", play.left_term(term, TERM)];
        let entries = board.term.binders(lambda).zip(board.left_terms(&play.record, m)).map(entry);
        let opening = match board.term.arity(lambda) {
            0 => text!["Beneath ", node(lambda), ", which binds nothing, is "],
            all => text![
                printer.label(lambda, 24),
                " binds ",
                series(entries, all),
                " in θ. Beneath it is "
            ],
        };
        if rule != Rule::A3 {
            return text![
                opening,
                "the constant ",
                self.label(j),
                self.compared(", which also heads the right term ")
            ];
        }
        let looked_up = match play.parent(j).filter(|&maker| maker != m) {
            Some(maker) => text![", which θ bound to ", self.left(j), " at ", position(maker), "."],
            None => ", so play looks that up.".into(),
        };
        let entries =
            |xi: Link| board.xi(&play.record, xi).map(|entry| (entry.position, entry.variable));
        let (old, new) = (play[m].xi, play[j].xi);
        let restored = self.restored(
            [old, new].map(|xi| play.xi_name(xi)),
            differences(entries(old), entries(new)),
            |z| play.left_printer().variable(z),
        );
        text![opening, self.label(j), looked_up, restored]
    }

    /// How a constant that play has met compares with the right term. `agrees` leads to that term.
    fn compared(&self, agrees: &str) -> Line {
        let (loses, wins) = (
            Ink::Strong.on("The refuter loses this play."),
            Ink::Strong.on("The refuter wins this play."),
        );
        match (self.play[self.j].state(), self.play.sides().relation) {
            (State::Exists, Relation::Equal) => text![", just as wanted. ", loses],
            (State::Exists, Relation::Unequal) => {
                text![", and so is the right term: this branch shows no difference. ", loses]
            }
            (State::Forall, Relation::Equal) => {
                text![", but the right term is ", self.right(), ". ", wins]
            }
            (State::Forall, Relation::Unequal) => {
                text![", and the right term is ", self.right(), ": the sides differ. ", wins]
            }
            (State::Empty, _) => text![agrees, self.right(), "."],
            _ => text![agrees, self.pick()],
        }
    }

    fn pick(&self) -> Line {
        let (Explainer { play, m, j, .. }, right) = (*self, &self.play.sides().right);
        let picked = match right.arity(play[m].right.next()) {
            1 => "Both go into its argument".into(),
            all => {
                format!("The refuter picks argument {} of {all}", right.leaf_number(play[j].right))
            }
        };
        let names = right.binders(play[j].right).map(|x| play.atom(Atom::Forbidden(x)));
        let names = match right.arity(play[j].right) {
            0 => None,
            1 => Some(text![", with the new constant ", series(names, 1), " for its variable"]),
            all => {
                Some(text![", with the new constants ", series(names, all), " for its variables"])
            }
        };
        let next = match play[j].state() {
            State::Body(_) => text![self.left(j), " is next compared with "],
            _ => text!["the subterm at ", node(play[j].node), " is next compared with "],
        };
        text![picked, names, ": ", next, self.right(), "."]
    }

    /// Group C: the value binds its variables, and its head decides.
    fn consult(&self, rule: Rule) -> Line {
        let (Explainer { play, m, j, .. }, board) = (*self, self.play.board());
        let (at, printer) = (play[m].node, play.left_printer());
        let is_own = play.candidate.is_own(at);
        let subject = match play[m].state() {
            State::Body(_) => "The left term".into(),
            _ if is_own => text!["The value of ", self.label(m)],
            _ => "The left side".into(),
        };
        let is_bare = |lambda: NodeId| board.left.arity(lambda.next()) == 0;
        let entry = |(z, &child)| text![printer.variable(z), " ↦ ", node(child)];
        let opening = match play[m].state() {
            State::Value(lambda) if !is_own && lambda < play.problem().written_left() => {
                let entries = board.left.binders(lambda).zip(board.term.successors(at)).map(entry);
                text![
                    "ξ binds each unknown to its term: ",
                    series(entries, board.left.arity(lambda)),
                    ". The left side is ",
                    self.left(m),
                    ". Its head is "
                ]
            }
            State::Value(lambda) if board.left.binds(lambda) => {
                let (all, entries) = (
                    board.left.arity(lambda),
                    board.left.binders(lambda).zip(board.term.successors(at)).map(entry),
                );
                let children = is_own.then(|| {
                    text![
                        if all == 1 { ", the child of " } else { ", the children of " },
                        self.label(m),
                        ","
                    ]
                });
                text![
                    subject,
                    ", ",
                    self.value(lambda),
                    ", binds ",
                    series(entries, all),
                    children,
                    " in ξ. The value's head is "
                ]
            }
            State::Value(lambda) | State::Body(lambda) if !is_bare(lambda) => {
                text![subject, " is ", self.left(m), ". Its head is "]
            }
            _ => text![subject, " is "],
        };
        let (Rule::C4, State::Arguments(w)) = (rule, play[j].state()) else {
            let found = board.found(&play.record, j).map(|atom| play.atom(atom));
            return text![
                opening,
                "the constant ",
                found,
                self.compared(", which also heads the right term. ")
            ];
        };
        let (to, made_here) = (play[j].node, board.term.parent(play[j].node) == Some(at));
        let jump = match play.parent(j).filter(|&maker| maker != m) {
            // It looks like a step down, but it answers another visit to this node.
            Some(maker) if made_here => text![
                ", which ξ bound to ",
                node(to),
                " on an earlier visit, at ",
                position(maker),
                ", so play resumes that one"
            ],
            Some(maker) => text![
                ", which ξ bound to ",
                node(play[j].node),
                " at ",
                position(maker),
                ", so play jumps there"
            ],
            None => text![", so play jumps to ", node(play[j].node)],
        };
        let entries =
            |theta: Link| board.theta(&play.record, theta).map(|(y, entry)| (entry.position, y));
        let (old, new) = (play[m].theta, play[j].theta);
        let restored = self.restored(
            [old, new].map(|theta| play.theta_name(theta)),
            differences(entries(old), entries(new)),
            |y| play.candidate.printer().variable(y),
        );
        text![opening, printer.label(w, TERM), jump, self.with_arguments(), ".", restored]
    }
}

/// The move that produced position `j`.
pub fn sentence(play: &Play, j: PosId, detail: Detail) -> Line {
    let told = Explainer { play, m: j.previous(), j, detail };
    match play[j].rule() {
        None => told.start(),
        Some(rule @ (Rule::A1 | Rule::A2 | Rule::A3)) => told.descend(rule),
        Some(Rule::B1) => {
            text!["Both sides have ", told.label(told.m), " at the head. ", told.pick()]
        }
        Some(rule) => told.consult(rule),
    }
}

/// Where position `j` is, and whose child it is.
pub fn place(play: &Play, j: PosId) -> Line {
    let parent = play.parent(j).map(|parent| text![", parent ", position(parent)]);
    text!["at ", play.candidate.node_text(play[j].node), parent]
}

/// How a whole play ends.
pub fn ending(play: &Play) -> Option<Line> {
    Some(text![play.ending?.text(), " after ", count(play.record.len(), "position"), "."])
}
