//! The argument that there is no solution, goal by goal.

use rustc_hash::FxHashMap;

use crate::base::{Index, deeper};
use crate::problem::{Candidate, Relation};
use crate::report::text::superscript;
use crate::report::text::{Ink, Line, node, series, text};
use crate::solve::decide::{
    Because, Claim, ClaimId, Demand, Head, Pick, Precision, Proof, Sketch, Slot,
};
use crate::term::{Fixity, Label, NodeId, Role, Sign};

/// What the user calls the term that is wanted at a hole.
pub fn hole_name(start: &Candidate, hole: NodeId) -> Line {
    match start.parts().find(|&(_, top)| top.next() == hole) {
        Some((unknown, _)) => start.printer().head(Label::Const(unknown)),
        None => text!["the hole ", node(hole)],
    }
}

struct Writer<'a> {
    start: &'a Candidate,
    /// The names of the goal's variables.
    columns: Vec<String>,
    /// The constants that one of them stands for in this row.
    named: FxHashMap<Head, usize>,
}

impl Writer<'_> {
    fn unused(&self, name: String) -> String {
        let mut name = self.start.problem.signature.unused(name);
        while self.columns.contains(&name) {
            name.push('\'');
        }
        name
    }

    fn head(&self, head: Head, depth: u32) -> Line {
        match head {
            _ if let Some(&column) = self.named.get(&head) => {
                Ink::Variable.on(&self.columns[column])
            }
            Head::Const(constant) => self.start.printer().head(Label::Const(constant)),
            Head::Symbol(symbol) => Ink::Forbidden.on(self.unused(format!("c{}", symbol.0 + 1))),
            Head::Var(index) => Ink::Variable.on(self.unused(format!("v{}", depth - index))),
            Head::Junk => Ink::Dim.on("_"),
            Head::Any | Head::Slot(_) | Head::OneOf => Ink::Dim.on("…"),
        }
    }

    /// Writes the first term of `rest`, under `depth` binders, and leaves what follows it.
    fn term(&self, rest: &mut &[(u32, Head, usize)], depth: u32, is_argument: bool) -> Line {
        let is_compound =
            rest.first().is_some_and(|&(binders, _, count)| binders as usize + count > 0);
        let line = self.bound_by("λ", rest, depth);
        if is_argument && is_compound { text!["(", line, ")"] } else { line }
    }

    /// The same, with `binder` before the variables that it binds.
    fn bound_by(&self, binder: &str, rest: &mut &[(u32, Head, usize)], depth: u32) -> Line {
        let Some((&(binders, head, count), after)) = rest.split_first() else {
            return Line::default();
        };
        let run = 1 + after.iter().take_while(|&&next| count == 1 && next == (0, head, 1)).count();
        let run = if run < 3 { 1 } else { run };
        *rest = &rest[run..];
        let variables = (1..=binders).map(|number| self.head(Head::Var(0), depth + number));
        let lambda = (binders > 0).then(|| text![binder, Line::join(variables, " "), ". "]);
        let depth = depth + binders;
        let sign = match head {
            Head::Const(c) => self.start.problem.signature.sign(Label::Const(c)),
            _ => None,
        };
        if let (Some(Sign { fixity: Fixity::Quantifier, spelling, .. }), 1, [(1, ..), ..]) =
            (sign, count, *rest)
        {
            let space = if spelling.ends_with(char::is_alphabetic) { " " } else { "" };
            return text![
                lambda,
                deeper(|| self.bound_by(&format!("{spelling}{space}"), rest, depth))
            ];
        }
        let power = (run > 1).then(|| superscript(run as u32).into());
        let mut parts = vec![text![self.head(head, depth), power]];
        parts.extend((0..count).map(|_| deeper(|| self.term(rest, depth, true))));
        if let (Some(Sign { fixity: Fixity::Infix(..), spelling, .. }), 2) = (sign, count) {
            parts[0] = Ink::Constant.on(spelling);
            parts.swap(0, 1);
        }
        text![lambda, Line::join(parts, if head == Head::OneOf { ", " } else { " " })]
    }

    fn sketch(&self, sketch: &Sketch) -> Line {
        self.term(&mut &sketch[..], 0, false)
    }

    fn row(&mut self, row: &Demand) -> Line {
        let signature = &self.start.problem.signature;
        self.named.clear();
        let mut values = Vec::new();
        for (column, value) in row.values.iter().enumerate() {
            match value[..] {
                [(0, head @ Head::Symbol(_), 0)] if !self.named.contains_key(&head) => {
                    _ = self.named.insert(head, column)
                }
                [(0, head @ Head::Const(c), 0)]
                    if signature[c].role == Role::Fresh && !self.named.contains_key(&head) =>
                {
                    _ = self.named.insert(head, column)
                }
                _ => values.push((column, value)),
            }
        }
        let value = |(column, value): (usize, &Sketch)| match value[..] {
            [(_, Head::Junk, _)] => text![Ink::Variable.on(&self.columns[column]), " unused"],
            _ => text![Ink::Variable.on(&self.columns[column]), " = ", self.sketch(value)],
        };
        let with = (!values.is_empty())
            .then(|| text![", with ", Line::join(values.into_iter().map(value), ", ")]);
        let wanted = match (row.relation, row.right.split_first()) {
            (Relation::Unequal, Some((&(.., count), mut rest))) => {
                let avoided = (0..count).map(|_| self.term(&mut rest, 0, false));
                text!["not ", Line::join(avoided, ", nor ")]
            }
            _ => self.sketch(&row.right),
        };
        // To spoil a disequation in one way, a subterm may have to come to just this.
        let problem = &self.start.problem;
        let aim =
            if row.relation == problem.equations[row.equation].relation { "" } else { "for " };
        text![
            "  ",
            Ink::Dim.on(format!("{aim}{}", problem.equation_name(row.equation))),
            ": ",
            wanted,
            with
        ]
    }
}

fn because(
    start: &Candidate,
    because: &Because,
    own: Option<ClaimId>,
    name: impl Fn(Slot) -> Line,
) -> Line {
    let goal = |&id: &ClaimId| text![id.number(), (Some(id) == own).then(|| " again".into())];
    match because {
        Because::Loses(equation) => text!["loses ", start.problem.equation_name(*equation)],
        Because::NoWay => "has no arguments that fit every use".into(),
        Because::Needs(needs) => {
            let need = |(&slot, goals): (&Slot, &std::collections::BTreeSet<ClaimId>)| {
                text![name(slot), " to meet goal ", series(goals.iter().map(goal).collect(), "or")]
            };
            text!["needs ", Line::join(needs.iter().map(need), ", or ")]
        }
    }
}

fn claim(start: &Candidate, id: ClaimId, claim: &Claim) -> Vec<Line> {
    let mut writer = Writer { start, columns: Vec::new(), named: FxHashMap::default() };
    let mut inner = 0;
    for column in &claim.columns {
        inner += usize::from(column.given.is_none());
        let name = column
            .given
            .map_or_else(|| writer.unused(format!("y{inner}")), |v| start.tree.name(v).to_string());
        writer.columns.push(name);
    }
    let names = writer.columns.iter().map(|name| Ink::Variable.on(name));
    let scope = (!claim.columns.is_empty()).then(|| text![" in ", Line::join(names, ", ")]);
    let base = (&*claim.base != "o").then(|| text![" of type ", &*claim.base]);
    let mut lines = vec![text![
        Ink::Strong.on(format!("Goal {}", id.number())),
        ": a term",
        base,
        scope,
        " that comes to"
    ]];
    lines.extend(claim.rows.iter().map(|row| writer.row(row)));

    let (mut losses, mut others) = (Vec::new(), Vec::new());
    for (pick, why) in &claim.heads {
        let head = match *pick {
            Pick::Column(column) => Ink::Variable.on(&writer.columns[column]),
            Pick::Constant(constant) => start.printer().head(Label::Const(constant)),
            Pick::Start => continue,
        };
        let line =
            text![head, " ", because(start, why, Some(id), |slot| text!["argument ", slot.0 + 1])];
        if matches!(why, Because::Loses(_)) { &mut losses } else { &mut others }.push(line);
    }
    lines.extend(claim.heads.is_empty().then(|| "  No head fits.".into()));
    let losses = (!losses.is_empty()).then(|| Line::join(losses, "; "));
    lines.extend(losses.into_iter().chain(others).map(|line| text!["  Head ", line, "."]));
    lines
}

/// `start` gives the names of the variables.
pub fn lines(start: &Candidate, proof: &Proof) -> Vec<Line> {
    let mut lines = vec![text![
        "Each goal below lists what one subterm must come to, each time that it is used. No term meets any of them: ",
        "every head either loses, or needs a smaller term to meet one of them, perhaps with fewer variables. ",
        "Heads that cannot help are left out. y1, y2, … are bound above the subterm.",
    ]];
    if proof.precision != Precision::EXACT {
        lines.push("… stands for any term.".into());
    }
    let need = because(start, &proof.start, None, |slot| hole_name(start, proof.holes[slot.0]));
    lines.push(text!["A solution ", need, "."]);
    for (id, one) in proof.claims.entries() {
        lines.extend(claim(start, id, one));
    }
    lines
}
