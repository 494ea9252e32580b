//! Reads statements: declarations, definitions, equations and candidates.

use super::grammar::{Pair, Rule};
use super::items::{self, Item, Row};
use super::terms::TermReader;
use super::types;
use crate::base::Span;
use crate::syntax::Fault;
use crate::syntax::ast::*;
use crate::syntax::lexicon::SignPlace;
use crate::syntax::notation::Habit;

/// The signs that can be an equation's relation, by their first spelling. The first row that a
/// statement has outside brackets is its relation, and those below it are operators there.
const RELATIONS: &[&[&str]] = &[&["=?="], &["≡"], &["=="], &["=", "!="], &["=?"]];
/// What the provers declare a type to be.
const KINDS: [&str; 3] = ["type", "Type", "Set"];

pub fn statement<'a>(reader: &mut TermReader<'a>, pair: Pair<'a>) -> Result<(), Fault> {
    let (rule, span) = (pair.as_rule(), reader.text.span(&pair));
    let mut parts = pair.into_inner();
    match rule {
        Rule::constants | Rule::unknowns | Rule::typing => declaration(reader, rule, parts),
        Rule::abbreviation | Rule::definition => definition(reader, parts, span)?,
        Rule::equation => parts.try_for_each(|term| equation(reader, term))?,
        Rule::type_name => {
            if let (Some(name), Some(ty)) = (parts.nth(1), parts.next_back()) {
                let (word, ty) = (word(reader, &name), types::read(ty, &mut reader.syntax));
                reader.syntax.type_names.push((word, ty));
            }
        }
        Rule::candidate => {
            let name = parts.clone().find(|part| part.as_rule() == Rule::name);
            let number = reader.syntax.candidates.len() + 1;
            let name = name.map_or_else(
                || format!("candidate{number}").into(),
                |name| reader.name(name.as_str()),
            );
            let at = parts
                .clone()
                .find(|part| part.as_rule() == Rule::name)
                .map_or(span, |n| reader.text.span(&n));
            if let Some(answer) =
                parts.next_back().map(|part| answer(reader, part, Some(span))).transpose()?
            {
                reader.syntax.candidates.push((Word { name, span: at, is_marked: false }, answer));
            }
        }
        _ => {
            return Err(Fault::new("this statement needs a line of its own, not indented").at(span));
        }
    }
    Ok(())
}

fn word(reader: &mut TermReader, pair: &Pair) -> Word {
    let (name, span) = (reader.constant(pair), reader.text.span(pair));
    Word { name, span, is_marked: pair.as_rule() == Rule::unknown }
}

fn is_declarable(pair: &Pair) -> bool {
    matches!(pair.as_rule(), Rule::name | Rule::word | Rule::unknown | Rule::section | Rule::nil)
}

fn declaration<'a>(reader: &mut TermReader<'a>, rule: Rule, parts: impl Iterator<Item = Pair<'a>>) {
    let (names, others): (Vec<_>, Vec<_>) = parts.partition(is_declarable);
    let ty = others.into_iter().find(|part| part.as_rule() == Rule::simple_type);
    // Any name can be a base type, so none needs declaring.
    let is_kind = |ty: &Pair| {
        KINDS.iter().any(|kind| ty.as_str().split_whitespace().next_back() == Some(kind))
    };
    if rule == Rule::typing
        && ty.as_ref().is_some_and(|ty| is_kind(ty) && !ty.as_str().contains(['>', '→']))
    {
        return;
    }
    let ty = ty.map(|ty| types::read(ty, &mut reader.syntax));
    for name in names {
        let word = word(reader, &name);
        let is_unknown = rule == Rule::unknowns || rule == Rule::typing && word.is_marked;
        let what = if is_unknown { Declared::Unknown } else { Declared::Constant };
        reader.syntax.declarations.push(Declaration { word, what, ty });
    }
}

fn definition<'a>(
    reader: &mut TermReader<'a>,
    parts: impl Iterator<Item = Pair<'a>>,
    span: Span,
) -> Result<(), Fault> {
    let (mut name, mut binders, mut result) = (None, Vec::new(), None);
    for part in parts {
        match part.as_rule() {
            Rule::name | Rule::section if name.is_none() => name = Some(word(reader, &part)),
            Rule::name => binders.push(Binder {
                name: Some(reader.name(part.as_str())),
                ty: None,
                span: reader.text.span(&part),
            }),
            Rule::binders => reader.binders(part, &mut binders),
            Rule::result => {
                result = part.into_inner().next_back().map(|ty| types::read(ty, &mut reader.syntax))
            }
            Rule::term => {
                let mut body = own_term(reader, part, Some(span))?;
                let syntax = &mut reader.syntax;
                body = result.map_or(body, |ty| syntax.add(Expr::Typed(body, ty), span));
                if !binders.is_empty() {
                    body =
                        syntax.add(Expr::Lambda(std::mem::take(&mut binders).into(), body), span);
                }
                let what = Declared::Abbreviation(body);
                syntax.declarations.extend(name.take().map(|word| Declaration {
                    word,
                    what,
                    ty: None,
                }));
            }
            _ => {}
        }
    }
    Ok(())
}

/// The row of `RELATIONS` that an item is in.
fn rank(reader: &TermReader, (item, _): &(Item, Span)) -> Option<usize> {
    let (Item::Operator(sign), lexicon) = (item, &reader.syntax.lexicon) else { return None };
    let key = lexicon.key(lexicon.find(sign, SignPlace::Infix)?);
    let is_last = key == "==" && lexicon.notation.has(Habit::BooleanEquality);
    RELATIONS
        .iter()
        .position(|row| row.contains(&key))
        .map(|rank| if is_last { RELATIONS.len() } else { rank })
}

/// The term of a definition or a candidate. It must not take in an equation that is indented by a slip.
fn own_term<'a>(
    reader: &mut TermReader<'a>,
    term: Pair<'a>,
    statement: Option<Span>,
) -> Result<ExprId, Fault> {
    let row = reader.row(term)?;
    let relation = row.iter().rfind(|item| rank(reader, item).is_some()).map(|(_, span)| *span);
    if let (Some(statement), Some(relation), Some((_, first))) = (statement, relation, row.first())
        && reader
            .text
            .code(statement.to(relation))
            .get(
                (first.start - statement.start) as usize
                    ..(relation.start - statement.start) as usize,
            )
            .is_some_and(|text| text.contains('\n'))
    {
        let help = "an equation must start a statement, so indent it less; for the operator, put the term in brackets";
        return Err(Fault::new("this line is indented, so it goes on with the term above")
            .at(relation)
            .help(help));
    }
    items::term(row, &mut reader.syntax)
}

/// `statement` is the one that the answer is part of, if it is in a file.
pub fn answer<'a>(
    reader: &mut TermReader<'a>,
    pair: Pair<'a>,
    statement: Option<Span>,
) -> Result<Answer, Fault> {
    let span = reader.text.span(&pair);
    if pair.as_rule() == Rule::term {
        return Ok(Answer { terms: Terms::One(own_term(reader, pair, statement)?), span });
    }
    let mut assignments = Vec::new();
    for mut parts in pair.into_inner().map(Pair::into_inner) {
        if let (Some(name), Some(term)) = (parts.next(), parts.next_back()) {
            assignments.push((word(reader, &name), reader.term(term)?));
        }
    }
    Ok(Answer { terms: Terms::Assigned(assignments), span })
}

fn equation<'a>(reader: &mut TermReader<'a>, term: Pair<'a>) -> Result<(), Fault> {
    let span = reader.text.span(&term);
    let mut left = reader.row(term)?;
    let ranks = || left.iter().enumerate().filter_map(|(at, item)| Some((rank(reader, item)?, at)));
    let Some((best, at)) = ranks().min() else {
        let fault = Fault::new("this statement has no relation: expected `=` or `!=`");
        return Err(fault.at(span).help("the relation must stand outside all brackets; a line that goes on with the one above must be indented"));
    };
    if let Some((_, second)) = ranks().find(|&(rank, other)| rank == best && other != at) {
        let fault =
            Fault::new("it is not clear which sign is the equation's relation").at(left[second].1);
        return Err(fault.help("write the relation as `=?=`, or put brackets around each side"));
    }
    let right = left.split_off(at + 1);
    let Some((Item::Operator(sign), sign_span)) = left.pop().filter(|_| at > 0) else {
        return Err(Fault::new("expected a term before the relation").at(span));
    };
    if right.is_empty() {
        return Err(Fault::new("expected a term after the relation").at(sign_span));
    }
    let lexicon = &reader.syntax.lexicon;
    let is_unequal = lexicon.find(sign, SignPlace::Infix).is_some_and(|id| lexicon.key(id) == "!=");
    let relation = if is_unequal { Relation::Unequal } else { Relation::Equal };

    if let Some(&(_, last)) = right.last().filter(|_| right.len() > 1) {
        let (before, number) = reader.text.code(span).split_at((last.start - span.start) as usize);
        let digits = number.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        if (before.ends_with("  ") || before.ends_with('\t'))
            && digits.is_some_and(|digits| digits.parse::<f64>().is_ok())
        {
            let fault =
                Fault::new("this is read as one more argument, not as the equation's number")
                    .at(last);
            reader.syntax.warnings.push(fault.help("put `#` before a number of an equation"));
        }
    }
    let open = open_binders(&left);
    let left = items::term(left, &mut reader.syntax).map_err(|fault| fault.at(sign_span))?;
    let right = items::term(right, &mut reader.syntax)?;
    if !open.is_empty() {
        check_reach(&mut reader.syntax, &open, right, sign)?;
    }
    reader.syntax.equations.push(Statement { left, right, relation, span });
    Ok(())
}

/// The variables whose binders end only at the relation, each with its quantifier if it has one.
fn open_binders(row: &Row) -> Vec<(Binder, Option<crate::term::Name>)> {
    let mut open = Vec::new();
    for (item, _) in row {
        if let Item::Binder(variables, quantifier) = item {
            open.extend(variables.iter().map(|variable| (variable.clone(), quantifier.clone())));
        }
    }
    open
}

/// In `∀x. ?F x = g x` the quantifier is meant to cover both sides, and it does not.
fn check_reach(
    syntax: &mut Syntax,
    open: &[(Binder, Option<crate::term::Name>)],
    right: ExprId,
    sign: &str,
) -> Result<(), Fault> {
    let mut free = rustc_hash::FxHashSet::default();
    syntax.walk(right, |name, _, _| _ = free.insert(name.clone()));
    let help = format!(
        "for an equation that holds for all x, write `\\x. … {sign} \\x. …`; otherwise put the left side in brackets"
    );
    for (Binder { name, span, .. }, quantifier) in open {
        let is_used = name.as_ref().is_some_and(|name| free.contains(name));
        let fault = |help| {
            let name = Fault::quote(name.as_deref().unwrap_or("_"));
            Fault::new(format!(
                "the binder of {name} ends at `{sign}`, and does not cover the right side"
            ))
            .at(*span)
            .help(help)
        };
        match quantifier {
            Some(quantifier) if is_used || !free.contains(quantifier) => return Err(fault(help)),
            None if is_used => {
                syntax.warnings.push(fault(help));
                break;
            }
            _ => {}
        }
    }
    Ok(())
}
