//! Reads `.hom` files, by `grammar/hom.pest`.
//!
//! `directives` finds the notation, `scan` blanks the comments, and `layout` cuts out the statements.
//! The grammar makes a flat row of each term, which `terms` reads and `items` brackets.

mod directives;
mod grammar;
mod items;
mod layout;
mod messages;
mod names;
mod precedence;
mod prose;
mod scan;
mod statements;
mod terms;
mod types;

use std::ops::Range;

use grammar::{Rule, Text};
pub use names::{is_name, plain_name, starts_statement};
use rustc_hash::{FxHashMap, FxHashSet};
use scan::Extent;
use terms::TermReader;

use super::Fault;
use super::ast::*;
use super::lexicon::Lexicon;
use super::notation::{Habit, Notation};
use super::parsing::with_stack;
use super::sources::Source;
use crate::base::Span;
use crate::term::Name;

fn reader<'a>(lexicon: Lexicon, whole_words: FxHashSet<Name>) -> TermReader<'a> {
    let syntax = Syntax::new(Language::Hom, lexicon);
    TermReader { syntax, text: Text::default(), whole_words, singletons: Vec::new() }
}

fn text<'a>(source: &'a Source, code: &'a str, range: Range<usize>) -> Text<'a> {
    let written = source.text.get(range.clone()).unwrap_or(&code[range.clone()]);
    Text { written, start: source.start + range.start, code: &code[range] }
}

fn declared(syntax: &Syntax) -> FxHashSet<Name> {
    let has_letters = syntax.lexicon.notation.has(Habit::Letters);
    syntax.declarations.iter().filter(|_| has_letters).map(|d| d.word.name.clone()).collect()
}

/// Warnings are kept even if reading fails, since they may name the cause.
pub fn parse(
    source: &Source,
    notation: Option<&'static Notation>,
    warnings: &mut Vec<Fault>,
) -> Result<Syntax, Fault> {
    read_file(source, notation, warnings)
        .map_err(|fault| messages::fault(source, &fault).unwrap_or(fault))
}

fn read_file(
    source: &Source,
    notation: Option<&'static Notation>,
    warnings: &mut Vec<Fault>,
) -> Result<Syntax, Fault> {
    let (lexicon, directives) = directives::lexicon(source, notation)?;
    let mut code = scan::scan(source, &lexicon, Extent::File, warnings)?;
    // With the directives gone, what is pasted after one may be indented.
    for place in directives {
        let stop = usize::from(code.get(place.end..).is_some_and(|rest| rest.starts_with('.')));
        if code.get(place.clone()).is_some() {
            code.replace_range(place.start..place.end + stop, &" ".repeat(place.len() + stop));
        }
    }
    let layout = layout::lay_out(source, &code, lexicon.notation)?;
    let read = |whole_words, warnings: &mut Vec<Fault>| {
        let mut reader = reader(lexicon.clone(), whole_words);
        let read = layout.statements.iter().try_for_each(|range| {
            reader.text = text(source, &code, range.clone());
            let statement = reader.text.parse(Rule::statement)?;
            statements::statement(&mut reader, statement)
        });
        warnings.append(&mut reader.syntax.warnings);
        read.and_then(|()| check_singletons(&reader)).map(|()| reader.syntax)
    };
    with_stack(layout.depth, || {
        // Where each letter is a name, a first reading finds the longer names that are declared.
        let has_letters = lexicon.notation.has(Habit::Letters);
        let first = has_letters.then(|| read(FxHashSet::default(), &mut Vec::new())).transpose()?;
        let mut syntax = read(first.as_ref().map(declared).unwrap_or_default(), warnings)?;
        find_type_names(&mut syntax);
        Ok(syntax)
    })
}

/// Reads a candidate in the notation of `file`. There is no file here in which to settle a doubt,
/// so a doubt is an error.
pub fn parse_candidate(source: &Source, file: &Syntax) -> Result<(Syntax, Answer), Fault> {
    let mut doubts = Vec::new();
    let read = read_candidate(source, file, &mut doubts);
    doubts.into_iter().next().map_or(read, Err)
}

fn read_candidate(
    source: &Source,
    file: &Syntax,
    warnings: &mut Vec<Fault>,
) -> Result<(Syntax, Answer), Fault> {
    let code = scan::scan(source, &file.lexicon, Extent::Term, warnings)?;
    with_stack(layout::lay_out(source, &code, file.lexicon.notation)?.depth, || {
        let mut reader = reader(file.lexicon.clone(), declared(file));
        reader.text = text(source, &code, 0..code.len());
        let answer = reader.text.parse(Rule::lone_candidate)?;
        let answer = statements::answer(&mut reader, answer, None)?;
        warnings.append(&mut reader.syntax.warnings);
        Ok((reader.syntax, answer))
    })
}

/// A term as it was written, but on one line and without comments.
pub fn one_line(text: &str, lexicon: &Lexicon) -> Option<String> {
    let source = super::Sources::default().add("", text.to_string());
    let code = scan::scan(&source, lexicon, Extent::Term, &mut Vec::new()).ok()?;
    let has_comment =
        |line: &str| prose::before_comment(line).len() < line.len() && line.contains("  ");
    let kept = if text.contains('\n') || has_comment(text) { &code } else { text };
    Some(kept.replace('\u{1}', "\\").split_whitespace().collect::<Vec<_>>().join(" "))
}

/// In `f [x] t`, the list is a binder in Twelf. It is taken for a list if `x` is known elsewhere.
fn check_singletons(TermReader { syntax, singletons, .. }: &TermReader) -> Result<(), Fault> {
    let mut covered: FxHashMap<&Name, Vec<Span>> = FxHashMap::default();
    for (name, span) in singletons {
        let spans = covered.entry(name).or_default();
        spans.extend(spans.last().is_none_or(|last| last.end < span.end).then_some(*span));
    }
    if covered.is_empty() {
        return Ok(());
    }
    let mut meet = |name: &Name, at: Span| {
        let covers = |spans: &Vec<Span>| {
            spans
                .get(spans.partition_point(|span| span.end <= at.start))
                .is_some_and(|span| span.start <= at.start)
        };
        if covered.get(name).is_some_and(|spans| !covers(spans)) {
            covered.remove(name);
        }
    };
    syntax.declarations.iter().for_each(|d| meet(&d.word.name, d.word.span));
    for (id, expr) in syntax.exprs.entries() {
        match expr {
            Expr::Name(name) => meet(name, syntax.spans[id]),
            Expr::Lambda(binders, _) => {
                binders.iter().for_each(|b| b.name.iter().for_each(|name| meet(name, b.span)))
            }
            _ => {}
        }
    }
    match singletons.iter().find(|(name, _)| covered.contains_key(name)) {
        Some((name, span)) => {
            let fault = Fault::new(format!(
                "{} could be a list, or bind a variable",
                Fault::quote(&format!("[{name}]"))
            ));
            let help =
                "for a binder add the line `notation twelf`; for a list put it in round brackets";
            Err(fault.at(Span { end: span.start + 1, ..*span }).help(help))
        }
        None => Ok(()),
    }
}

/// `type a = b` is also an equation. It names a type unless `type` is a name of the problem.
fn find_type_names(syntax: &mut Syntax) {
    let is_word = |expr: &Expr| matches!(expr, Expr::Name(name) if &**name == "type");
    let parts = |equation: &Statement| match (
        &syntax.exprs[equation.left],
        &syntax.exprs[equation.right],
    ) {
        (Expr::Apply(head, arguments), Expr::Name(ty))
            if is_word(&syntax.exprs[*head]) && equation.relation == Relation::Equal =>
        {
            let ([name], span) = (&arguments[..], equation.span) else { return None };
            let Expr::Name(name) = &syntax.exprs[*name] else { return None };
            Some((Word { name: name.clone(), span, is_marked: false }, ty.clone()))
        }
        _ => None,
    };
    if !syntax.names.contains("type") {
        return;
    }
    let found: Vec<_> = syntax.equations.iter().map(parts).collect();
    let count = found.iter().flatten().count();
    let is_name = syntax.exprs.iter().filter(|expr| is_word(expr)).count() > count
        || syntax.declarations.iter().any(|d| &*d.word.name == "type");
    if is_name || count == found.len() {
        return;
    }
    let mut is_equation = found.iter().map(Option::is_none);
    syntax.equations.retain(|_| is_equation.next().unwrap_or(true));
    for (word, ty) in found.into_iter().flatten() {
        let ty = syntax.types.add(TypeExpr::Base(if &*ty == "0" { "o".into() } else { ty }));
        syntax.type_names.push((word, ty));
    }
}
