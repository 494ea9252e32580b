//! Brackets a chain of operators and operands, by pest's Pratt parser.

use std::cell::RefCell;

use pest::iterators::{Pair, PairsBuilder};
use pest::pratt_parser::{Assoc, Op, PrattParser};

use crate::base::{Limit, MAX_DEPTH, Span};
use crate::syntax::Fault;
use crate::syntax::ast::{Expr, ExprId, Syntax};
use crate::term::{Fixity, Grouping, Level};

#[derive(Clone, Copy)]
pub struct Operator<'a> {
    pub constant: ExprId,
    pub fixity: Fixity,
    pub spelling: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Link<'a> {
    Operand(ExprId, Span),
    Operator(Operator<'a>),
}

/// The Pratt parser's rule for a link: its fixity if it is an operator, which a file may declare.
type Kind = Option<Fixity>;

/// A term, and the operator at its top if that is one of this chain.
type Built<'a> = Result<(ExprId, Span, Option<Operator<'a>>), Fault>;

fn level(fixity: Fixity) -> Level {
    match fixity {
        Fixity::Infix(level, _) | Fixity::Prefix(level) => level,
        Fixity::Undeclared | Fixity::Quantifier | Fixity::Atom => Level(0),
    }
}

/// One level of the parser for each level that the chain has, from the loosest up.
fn parser(mut fixities: Vec<Fixity>) -> PrattParser<Kind> {
    // A prefix operator is tighter than the infix ones of its level.
    let rank = |&fixity: &Fixity| (level(fixity), matches!(fixity, Fixity::Prefix(_)));
    fixities.sort_by_key(|fixity| (rank(fixity), *fixity));
    fixities.dedup();
    let op = |&fixity: &Fixity| match fixity {
        Fixity::Prefix(_) => Op::prefix(Some(fixity)),
        Fixity::Infix(_, Grouping::Right) => Op::infix(Some(fixity), Assoc::Right),
        _ => Op::infix(Some(fixity), Assoc::Left),
    };
    let levels = fixities.chunk_by(|a, b| rank(a) == rank(b));
    levels
        .filter_map(|same| same.iter().map(op).reduce(|a, b| a | b))
        .fold(PrattParser::new(), PrattParser::op)
}

/// Two operators of one level may follow each other only if both group the same way.
fn check_neighbours(inner: Option<Operator>, outer: Operator) -> Result<(), Fault> {
    let Some(inner) = inner else { return Ok(()) };
    match (inner.fixity, outer.fixity) {
        (Fixity::Infix(a, one), Fixity::Infix(b, other))
            if a == b && (one != other || one == Grouping::Never) =>
        {
            let (first, second) =
                if inner.span.start < outer.span.start { (inner, outer) } else { (outer, inner) };
            let message = format!(
                "`{}` and `{}` need brackets between them",
                first.spelling, second.spelling
            );
            let help = "they bind equally tightly; a `notation` line, or one such as `infixr 2 ->`, can change that";
            Err(Fault::new(message).at(second.span).help(help))
        }
        _ => Ok(()),
    }
}

/// The links are in an order that makes a term: no operator lacks an operand.
pub fn bracket(links: &[Link], syntax: &mut Syntax) -> Result<(ExprId, Span), Fault> {
    let kind = |link: &Link| {
        if let Link::Operator(operator) = link { Some(operator.fixity) } else { None }
    };
    let fixities: Vec<_> = links.iter().filter_map(kind).collect();
    if fixities.len() > MAX_DEPTH {
        return Err(Limit::Depth.into());
    }
    // The parser recurses along a chain that groups to the right.
    let stack =
        (64 << 10) + fixities.len() * if cfg!(debug_assertions) { 8 << 10 } else { 1 << 10 };

    // A pair finds its link by its place in a text that has one byte for each.
    let places = " ".repeat(links.len());
    let pairs = links.iter().enumerate();
    let pairs =
        pairs.fold(PairsBuilder::new(&places), |pairs, (at, link)| pairs.rule(kind(link), at, at));
    let link = |pair: Pair<Kind>| links[pair.as_span().start()];
    let syntax = RefCell::new(syntax);
    let apply = |link: Link<'_>, operands: &[(ExprId, Span)]| match link {
        Link::Operand(expr, span) => (expr, span),
        Link::Operator(operator) => {
            let span = operands.iter().fold(operator.span, |span, (_, other)| span.to(*other));
            let operands = operands.iter().map(|(operand, _)| *operand).collect();
            (syntax.borrow_mut().add(Expr::Apply(operator.constant, operands), span), span)
        }
    };
    let build = |pair, operands: &[Built]| -> Built {
        let (link, mut inner) = (link(pair), Vec::new());
        let top = if let Link::Operator(operator) = link { Some(operator) } else { None };
        for operand in operands {
            let (expr, span, below) = operand.clone()?;
            top.map_or(Ok(()), |top| check_neighbours(below, top))?;
            inner.push((expr, span));
        }
        let (expr, span) = apply(link, &inner);
        Ok((expr, span, top))
    };
    let (expr, span, _) = stacker::maybe_grow(stack, stack, || {
        parser(fixities)
            .map_primary(|pair| build(pair, &[]))
            .map_prefix(|pair, operand| build(pair, &[operand]))
            .map_infix(|left, pair, right| build(pair, &[left, right]))
            .parse(pairs.build())
    })?;
    Ok((expr, span))
}
