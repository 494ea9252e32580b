//! A term as a row of operands, operators and binders, and how such a row is bracketed.

use super::precedence::{self, Link, Operator};
use crate::base::{Limit, MAX_DEPTH, Span};
use crate::syntax::Fault;
use crate::syntax::ast::{Binder, Expr, ExprId, Syntax};
use crate::syntax::lexicon::{OperatorId, SignPlace};
use crate::syntax::notation::{Habit, LINE_COMMENTS};
use crate::term::{Fixity, Level, Name};

#[derive(Clone, Debug)]
pub enum Item<'a> {
    Operand(ExprId),
    Operator(&'a str),
    /// The variables of a lambda, or of the quantifier that is this constant.
    Binder(Vec<Binder>, Option<Name>),
    /// `^3` or `³`, after an operand.
    Power(u32),
}

pub type Row<'a> = Vec<(Item<'a>, Span)>;

/// The term that a row makes.
pub fn term(mut row: Row, syntax: &mut Syntax) -> Result<ExprId, Fault> {
    // A binder takes in all that follows it, so the last one is closed first.
    let mut depth = 0;
    while let Some(at) = row.iter().rposition(|(item, _)| matches!(item, Item::Binder(..))) {
        let (binder, start) = row.remove(at);
        let (mut body, end) = chain(&row[at..], start, syntax)?;
        let span = start.to(end);
        match binder {
            Item::Binder(variables, Some(quantifier)) => {
                depth += variables.len();
                for variable in variables.into_iter().rev() {
                    let lambda = syntax.add(Expr::Lambda([variable].into(), body), span);
                    let head = syntax.add(Expr::Name(quantifier.clone()), start);
                    body = syntax.add(Expr::Apply(head, [lambda].into()), span);
                }
            }
            Item::Binder(variables, None) => {
                depth += 1;
                body = syntax.add(Expr::Lambda(variables.into(), body), span);
            }
            _ => {}
        }
        if depth > MAX_DEPTH {
            return Err(Fault::from(Limit::Depth).at(start));
        }
        row.truncate(at);
        row.push((Item::Operand(body), span));
    }
    Ok(chain(&row, Span::default(), syntax)?.0)
}

/// A row without binders, which follows what is at `after`.
fn chain(row: &[(Item, Span)], after: Span, syntax: &mut Syntax) -> Result<(ExprId, Span), Fault> {
    let is_operator = |(item, _): &(Item, Span)| matches!(item, Item::Operator(_));
    let lacks = |span| Err(Fault::new("expected a term after this").at(span));
    match row.last() {
        None => return lacks(after),
        Some(last) if is_operator(last) => return lacks(last.1),
        Some(_) if !row.iter().any(is_operator) => return application(row, false, syntax),
        Some(_) => {}
    }
    let (mut links, is_arithmetic) =
        (Vec::new(), !row.iter().any(|(item, _)| matches!(item, Item::Operator("∘" | "o"))));
    for part in row.chunk_by(|a, b| !is_operator(a) && !is_operator(b)) {
        match *part {
            [(Item::Operator(spelling), span)] => operator(spelling, span, &mut links, syntax)?,
            _ => {
                let (operand, span) = application(part, is_arithmetic, syntax)?;
                links.push(Link::Operand(operand, span));
            }
        }
    }
    let operators = || {
        links.iter().filter_map(|link| if let Link::Operator(o) = link { Some(o) } else { None })
    };
    let is_undeclared = |operator: &&Operator| {
        matches!(operator.fixity, Fixity::Undeclared | Fixity::Prefix(Level(0)))
    };
    if let Some(Operator { spelling, span, .. }) = operators().find(is_undeclared)
        && operators().count() > 1
    {
        let message = format!("nothing says how tightly {} binds", Fault::quote(spelling));
        let help = format!(
            "add brackets, or a line such as `infixl 6 {spelling}`, which binds as `+` does"
        );
        return Err(Fault::new(message).at(*span).help(help));
    }
    precedence::bracket(&links, syntax).map_err(|fault| fault.at(row[0].1))
}

fn link<'a>(
    id: OperatorId,
    (spelling, span): (&'a str, Span),
    syntax: &mut Syntax,
) -> Operator<'a> {
    let name = syntax.lexicon.constant(id, spelling);
    let constant = syntax.add(Expr::Name(name), span);
    Operator { constant, fixity: syntax.lexicon.fixity(id), spelling, span }
}

/// Adds an operator to a chain: as infix after an operand, and else as prefix.
fn operator<'a>(
    spelling: &'a str,
    span: Span,
    links: &mut Vec<Link<'a>>,
    syntax: &mut Syntax,
) -> Result<(), Fault> {
    let (lexicon, quoted) = (&syntax.lexicon, Fault::quote(spelling));
    let follows = matches!(links.last(), Some(Link::Operand(..)));
    let known = lexicon.find(spelling, if follows { SignPlace::Infix } else { SignPlace::Prefix });
    let is_other = |id| lexicon.fixity(id) != Fixity::Undeclared;
    let is_known_elsewhere = lexicon.section(spelling).is_some_and(is_other);
    let (message, help) = match known {
        Some(id) => {
            links.push(Link::Operator(link(id, (spelling, span), syntax)));
            return Ok(());
        }
        None if LINE_COMMENTS.iter().any(|mark| spelling.starts_with(mark)) => (
            format!("{quoted} is neither an operator nor a comment in this notation"),
            format!(
                "write a comment as `{}`, or add a line such as `infixl 7 {spelling}`",
                lexicon.comment("…")
            ),
        ),
        None if spelling == "⊢" => (
            "a sequent is not read".into(),
            "leave out `⊢` and what stands before it, or add the line `notation lean`".into(),
        ),
        None if spelling == "$" => {
            ("`$` is not read as application".into(), "write `f (g a)` for `f $ g a`".into())
        }
        None if follows && lexicon.find(spelling, SignPlace::Prefix).is_some() => (
            format!("{quoted} cannot follow a term"),
            format!("put it in brackets with its operand, as in `f ({spelling}a)`"),
        ),
        None if lexicon.find(spelling, SignPlace::Quantifier).is_some() => (
            format!("{quoted} is a quantifier, and lacks its variables"),
            format!("write `{spelling}x. t`; for any other meaning use a name"),
        ),
        None if !follows && (is_known_elsewhere || spelling.is_ascii()) => (
            format!("expected a term before {quoted}"),
            format!(
                "on its own it is written `({spelling})`; for any other use of the sign, write a constant or a lambda"
            ),
        ),
        None => {
            let id = lexicon
                .section(spelling)
                .unwrap_or_else(|| syntax.lexicon.declare(spelling, Fixity::Undeclared));
            let link = link(id, (spelling, span), syntax);
            let fixity = if follows { link.fixity } else { Fixity::Prefix(Level(0)) };
            links.push(Link::Operator(Operator { fixity, ..link }));
            return Ok(());
        }
    };
    Err(Fault::new(message).at(span).help(help))
}

/// Operands side by side, each perhaps with a power.
fn application(
    row: &[(Item, Span)],
    in_chain: bool,
    syntax: &mut Syntax,
) -> Result<(ExprId, Span), Fault> {
    if let [(Item::Operand(only), span)] = *row {
        return Ok((only, span));
    }
    let mut parts: Vec<ExprId> = Vec::with_capacity(row.len());
    for (index, (item, span)) in row.iter().enumerate() {
        match *item {
            Item::Operand(operand) => parts.push(operand),
            Item::Power(count) => {
                let base = parts
                    .pop()
                    .ok_or_else(|| Fault::new("expected a term before this").at(*span))?;
                let is_applied = parts.is_empty() && index + 1 < row.len();
                let is_alone = parts.is_empty() && in_chain;
                let powered = power((base, count, *span), is_applied, is_alone, syntax)?;
                // In `f x^2` the provers take the power of `f x`.
                if !parts.is_empty() && syntax.lexicon.notation.has(Habit::Arithmetic) {
                    let fault = Fault::new("it is not clear what this is a power of").at(*span);
                    return Err(fault
                        .help("write `f (x ^ 2)` or `(f x) ^ 2`; for iteration, `(\\y. g^2 y)`"));
                }
                parts.push(powered);
            }
            Item::Operator(_) | Item::Binder(..) => {}
        }
    }
    let span = row[0].1.to(row[row.len() - 1].1);
    Ok(match parts[..] {
        [only] => (only, span),
        _ => (syntax.add(Expr::Apply(parts[0], parts[1..].into()), span), span),
    })
}

/// `f³` is the numeral 3 applied to `f`, and `x²` the operator `^`. What stands around them tells which.
fn power(
    (base, count, span): (ExprId, u32, Span),
    is_applied: bool,
    is_operand: bool,
    syntax: &mut Syntax,
) -> Result<ExprId, Fault> {
    let (lexicon, whole) = (&syntax.lexicon, syntax.spans[base].to(span));
    if is_applied || !is_operand && (lexicon.notation.has(Habit::Letters) || lexicon.style.numerals)
    {
        let numeral = syntax.add(Expr::Numeral(count), span);
        return Ok(syntax.add(Expr::Apply(numeral, [base].into()), whole));
    }
    let is_number = matches!(&syntax.exprs[base], Expr::Name(name) if name.parse::<u64>().is_ok());
    let is_arithmetic = is_operand || is_number || lexicon.notation.has(Habit::Arithmetic);
    let Some(id) = lexicon.find("^", SignPlace::Infix).filter(|_| is_arithmetic) else {
        let help = "write `x ^ 2` for the operator; for iteration write `\\y. f^2 y`, or add the line `notation paper`";
        return Err(Fault::new("this could be a power of a number, or a function iterated")
            .at(whole)
            .help(help));
    };
    let exponent = syntax.intern(&count.to_string());
    let (head, exponent) =
        (link(id, ("^", span), syntax).constant, syntax.add(Expr::Name(exponent), span));
    Ok(syntax.add(Expr::Apply(head, [base, exponent].into()), whole))
}
