//! Carries a change of a term into the text that the user wrote, so that the rest of it stays.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::candidate::Candidate;
use crate::base::{Limits, Span, deeper};
use crate::syntax::{self, Expr, Sources};
use crate::term::{Context, Fixity, Grouping, Label, NodeId, Piece, Speller, Spelling, Tree};

/// A longer text is not read again just to keep its spelling.
const LONGEST_KEPT: usize = 1 << 16;

/// `result`, an edit of `start`, in the text of `start`. Failing that, it keeps the user's lambdas.
pub fn respelled(start: &Candidate, result: Candidate, limits: &Limits) -> Candidate {
    let given = || {
        let is_short = result.tree.len() < LONGEST_KEPT / 8;
        read_as(&result, &is_short.then(|| result.spelled(Spelling::Given))?, limits)
    };
    patched(start, &result, Spelling::Given, limits).or_else(given).unwrap_or(result)
}

/// `result` in the text of `start`, with the subterms that differ in `spelling`.
pub(super) fn patched(
    start: &Candidate,
    result: &Candidate,
    spelling: Spelling,
    limits: &Limits,
) -> Option<Candidate> {
    let whole = start.written?;
    let text = start.sources.text(whole).filter(|text| text.len() < LONGEST_KEPT)?;
    let applications = applications(text, start)?;
    let speller = Speller::new(&result.tree, &result.problem.signature, spelling);
    [Cut::Fine, Cut::Coarse].into_iter().find_map(|cut| {
        let (old, applications, speller) = (&*start.tree, &applications, &speller);
        let mut patcher =
            Patcher { start, old, whole, text, applications, speller, cut, patches: Vec::new() };
        patcher.compare(old.root(), result.tree.root())?;
        read_as(result, &patcher.finish()?, limits)
    })
}

/// One piece of text may stand for many nodes, as under a `let` or a power, so each text is tried.
fn read_as(result: &Candidate, text: &str, limits: &Limits) -> Option<Candidate> {
    let read = Candidate::parse(&result.problem, text, "the edited term", limits).ok()?;
    let edit_of = result.edit_of.clone();
    read.tree.is_alpha_equal(&result.tree).then_some(Candidate { edit_of, ..read })
}

/// For the start of each head in a text, the whole application that it heads.
fn applications(text: &str, start: &Candidate) -> Option<FxHashMap<usize, Range<usize>>> {
    let source = Sources::default().add("", text.to_string());
    let (syntax, _) = syntax::parse_candidate(&source, &start.problem.syntax).ok()?;
    let (mut heads, mut applications) = (FxHashMap::default(), FxHashMap::default());
    // A function comes before its application, so the last one of a head is the whole.
    for id in syntax.exprs.ids() {
        if let Expr::Apply(function, _) = syntax.exprs[id] {
            let head = heads.get(&function).copied().unwrap_or(syntax.spans[function].start);
            let Span { start, end } = syntax.spans[id];
            heads.insert(id, head);
            applications.insert(head as usize, start as usize..end as usize);
        }
    }
    Some(applications)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cut {
    /// Only a head's name where that will do, and no more brackets than the term itself needs.
    Fine,
    /// Whole subterms, with the brackets that an argument needs.
    Coarse,
}

struct Patcher<'a> {
    start: &'a Candidate,
    old: &'a Tree,
    whole: Span,
    text: &'a str,
    applications: &'a FxHashMap<usize, Range<usize>>,
    /// That of the result.
    speller: &'a Speller<'a>,
    cut: Cut,
    patches: Vec<(Range<usize>, String)>,
}

impl Patcher<'_> {
    /// Patches the subterm at `old` to be that at `new`. `None` if it has no text of its own.
    fn compare(&mut self, old: NodeId, new: NodeId) -> Option<()> {
        let before = self.patches.len();
        if deeper(|| self.compare_parts(old, new)).is_none() {
            self.patches.truncate(before);
            self.replace(old, new)?;
        }
        let (tree, written) = (self.speller.tree, |&(v, _): &_| self.old.is_written(v));
        let mut binders = self.old.binders(old).zip(tree.binders(new)).filter(written);
        // A patch uses the result's names, so the text around it must bind those.
        (self.patches.len() == before || binders.all(|(v, w)| self.old.name(v) == tree.name(w)))
            .then_some(())
    }

    fn compare_parts(&mut self, old: NodeId, new: NodeId) -> Option<()> {
        let (tree, signature) = (self.speller.tree, self.speller.signature);
        let (these, those) =
            (self.old.successors(self.old.body(old)), tree.successors(tree.body(new)));
        let (was, is) = (self.old.head(old), tree.head(new));
        let is_same = match (was, is) {
            (Label::Var(_), Label::Var(_)) => self.old.address(old) == tree.address(new),
            _ => was == is,
        };
        if !is_same {
            let fits = these.iter().map(|&a| self.old.ty(a)).eq(those.iter().map(|&a| tree.ty(a)));
            let place = self.place(old).filter(|_| self.cut == Cut::Fine && fits)?;
            let piece = match (signature.sign(was), signature.sign(is)) {
                _ if these.is_empty() => return None,
                (None, None) => Piece::Head(is),
                (Some(_), Some(_)) => Piece::Sign(is),
                _ => return None,
            };
            self.patches.push((place, self.speller.spell(piece).into()));
        }
        these.iter().zip(those).try_for_each(|(&old, &new)| self.compare(old, new))
    }

    /// Where the head beneath a lambda is in the text.
    fn place(&self, lambda: NodeId) -> Option<Range<usize>> {
        let is_implied = matches!(self.old.head(lambda), Label::Var(v) if !self.old.is_written(v));
        let span = self.old.origin(self.old.body(lambda)).filter(|_| !is_implied)?;
        let [start, end] = [span.start, span.end].map(|at| at.checked_sub(self.whole.start));
        Some(start? as usize..end? as usize).filter(|place| self.text.get(place.clone()).is_some())
    }

    /// How many variables of a lambda the text binds.
    fn written(&self, lambda: NodeId) -> usize {
        self.old.binders(lambda).take_while(|&v| self.old.is_written(v)).count()
    }

    fn replace(&mut self, old: NodeId, new: NodeId) -> Option<()> {
        let head = self.place(old)?;
        let mut place = self.applications.get(&head.start).cloned().unwrap_or(head);
        let (before, after) = (self.text.get(..place.start)?, self.text.get(place.end..)?);
        let is_bracketed = before.ends_with('(') && after.starts_with(')');
        let context = if is_bracketed { Context::Alone } else { self.context(old) };
        let speller = Speller { context, bound_outside: self.written(old), ..self.speller.clone() };
        let text = speller.text(new);
        if is_bracketed && before.ends_with(" (") && syntax::is_name(&text) {
            place = place.start - 1..place.end + 1;
        }
        self.patches.push((place, text));
        Some(())
    }

    /// What surrounds the text beneath a lambda.
    fn context(&self, lambda: NodeId) -> Context {
        let above = self.old.parent(lambda).filter(|&head| self.start.is_own(head));
        let sign = above.map(|head| self.speller.signature.sign(self.old.label(head)));
        match sign.map(|sign| sign.map(|sign| sign.fixity)) {
            _ if self.cut == Cut::Coarse => Context::Argument,
            _ if self.written(lambda) > 0 => Context::Alone,
            None => Context::Alone,
            Some(Some(Fixity::Infix(level, _) | Fixity::Prefix(level))) => {
                Context::Operand(level, Grouping::Never)
            }
            Some(_) => Context::Argument,
        }
    }

    fn finish(mut self) -> Option<String> {
        self.patches.sort_by_key(|(place, _)| place.start);
        self.patches.dedup_by_key(|(place, _)| place.start);
        let (mut patched, mut done) = (String::new(), 0);
        for (place, text) in &self.patches {
            patched.extend([self.text.get(done..place.start)?, text]);
            done = place.end;
        }
        Some(patched + self.text.get(done..)?)
    }
}
