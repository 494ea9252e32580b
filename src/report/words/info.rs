//! What a problem is: its types, normal forms, measures and bounds.

use serde_json::{Map, Value, json};

use crate::base::Index;
use crate::problem::{
    Bound, Candidate, Document, Equation, EquationId, Form, Listing, Measures, Problem,
};
use crate::report::text::{Charset, Columns, Ink, Line, Printer, UNLIMITED, count, text};
use crate::term::{ConstId, Label, Role, Speller, Spelling};

const WIDTH: usize = 200;
/// So many members of L and of R are shown as text.
const SHOWN: usize = 40;

fn encoded(problem: &Problem, equation: &Equation, spelling: Spelling, width: usize) -> Line {
    Printer::new(problem, &equation.left).spelling(spelling).term(equation.left.root(), width)
}

fn bound(bound: &Bound) -> String {
    bound.value.map_or(bound.expression.clone(), |value| format!("{value} = {}", bound.expression))
}

fn set(name: &str, listing: Listing) -> Vec<Line> {
    let size = format!(
        "{}{}",
        if listing.complete { "" } else { "more than " },
        count(listing.terms.len(), "term")
    );
    let term = |term: &String| text!["  ", term.replace('\\', "λ")].clip(WIDTH);
    let more = (listing.terms.len() > SHOWN || !listing.complete).then(|| "  …".into());
    let heading = [Line::default(), text![Ink::Strong.on(name), ": ", size]];
    heading.into_iter().chain(listing.terms.iter().take(SHOWN).map(term)).chain(more).collect()
}

pub fn text(document: &Document, candidates: &[Candidate], charset: Charset) -> Vec<Line> {
    let (problem, mut lines) = (&*document.problem, Vec::new());
    let (signature, measures) = (&problem.signature, Measures::of(problem));
    let mut section = |title: &str, rows: Vec<Vec<Line>>| {
        lines.extend((!lines.is_empty() && !rows.is_empty()).then(Line::default));
        lines.extend((!rows.is_empty()).then(|| Ink::Strong.on(title)));
        lines.extend(Columns::table(&[], rows, charset).map(|row| text!["  ", row]));
    };
    let typed = |c: ConstId| {
        let name = Printer::new(problem, &problem.equations[EquationId::new(0)].left)
            .head(Label::Const(c));
        vec![name, text![": ", signature.types.text(signature[c].ty, 2 * WIDTH)]]
    };
    section("Unknowns", signature.with_role(Role::Unknown).map(typed).collect());
    section("Constants", signature.with_role(Role::Constant).map(typed).collect());
    let numbered = |line: &dyn Fn(&Equation) -> Line| -> Vec<Vec<Line>> {
        problem
            .equations
            .entries()
            .map(|(id, equation)| vec![id.number().into(), line(equation)])
            .collect()
    };
    section(
        "Equations, in η-long normal form",
        numbered(&|equation| problem.equation_text(equation, Spelling::Long, WIDTH)),
    );
    let fresh = problem.equations.iter().flat_map(|equation| &equation.fresh).copied().map(typed);
    section(
        "Fresh constants, which bring equations to base type and which no solution may use",
        fresh.collect(),
    );
    let candidate = |c: &Candidate| {
        vec![c.label().into(), format!("size {}", c.size()).into(), c.show(None, WIDTH)]
    };
    section("Candidates", candidates.iter().map(candidate).collect());

    if problem.form == Form::General {
        let mut rows = numbered(&|equation| {
            let right = problem.right_term(equation, equation.right.root(), WIDTH);
            text![
                encoded(problem, equation, Spelling::Long, WIDTH),
                " ",
                Problem::sign(equation),
                " ",
                right
            ]
        });
        let blank = Candidate::blank(&document.problem);
        rows.push(vec!["t".into(), blank.printer().term(blank.tree.root(), WIDTH)]);
        section("Encoding as interpolation, with a hole for each unknown's term", rows);
    }

    let order = match problem.form {
        Form::Interpolation => measures.order.to_string(),
        Form::General => format!("{}, and {} as encoded", problem.order(), measures.order),
    };
    let third = measures
        .third_order_bound()
        .map_or("holds only up to order 3".into(), |b| format!("size ≤ {}", bound(&b)));
    let rows = [
        ("order", order),
        ("arity α", measures.arity.to_string()),
        ("right size δ", measures.right_size.to_string()),
        ("plays p", format!("at most {}", measures.branches)),
        ("Fact 7.10", third),
        ("Theorem 9.11", format!("tiles on a branch ≤ {}", bound(&measures.general_bound()))),
    ];
    section(
        "Measures, and bounds on a smallest solution",
        rows.map(|(name, value)| vec![name.into(), value.into()]).into(),
    );
    lines.extend(set("Left subterms L", problem.left_subterms()));
    lines.extend(set("Right subterms R", problem.right_subterms()));
    lines
}

pub fn json(file: &str, problem: &Problem, candidates: &[Candidate]) -> Value {
    let (signature, measures) = (&problem.signature, Measures::of(problem));
    let typed = |c: ConstId| {
        let ty = signature.types.text(signature[c].ty, 1 << 20);
        let name = signature.sign(Label::Const(c)).map_or(&signature[c].name, |sign| &sign.plain);
        // A key must be unique, so `=` at one of several types is written as it is in terms.
        let key =
            if signature.is_overloaded(c) { format!("({name} : {ty})") } else { name.to_string() };
        (key, ty.into())
    };
    let equation = |(id, equation): (EquationId, &Equation)| {
        json!({
            "number": id.number(),
            "left": Speller::new(&equation.left, signature, Spelling::Plain).text(problem.written_left()),
            "relation": equation.relation.source(),
            "right": Speller::new(&equation.right, signature, Spelling::Plain).text(equation.right.root()),
            "fresh": equation.fresh.iter().copied().map(typed).collect::<Map<_, _>>(),
            "encoded": (problem.form == Form::General).then(|| encoded(problem, equation, Spelling::Plain, UNLIMITED).source()),
        })
    };
    let candidate =
        |c: &Candidate| json!({ "name": c.name.as_deref(), "term": c.text(), "size": c.size() });
    let bound = |bound: Bound| json!({ "value": bound.value.and_then(|v| u64::try_from(v).ok()), "expression": bound.expression });
    let (left, right) = (problem.left_subterms(), problem.right_subterms());
    json!({
        "file": file,
        "form": if problem.form == Form::General { "general" } else { "interpolation" },
        "unknowns": signature.with_role(Role::Unknown).map(typed).collect::<Map<_, _>>(),
        "constants": signature.with_role(Role::Constant).map(typed).collect::<Map<_, _>>(),
        "equations": problem.equations.entries().map(equation).collect::<Vec<_>>(),
        "candidates": candidates.iter().map(candidate).collect::<Vec<_>>(),
        "order": problem.order(),
        "played_order": measures.order,
        "alpha": measures.arity,
        "delta": measures.right_size,
        "plays": measures.branches,
        "L": left.terms,
        "R": right.terms,
        "sets_complete": left.complete && right.complete,
        "third_order_bound": measures.third_order_bound().map(bound),
        "general_bound": bound(measures.general_bound()),
    })
}
