//! A term that is put forward as a solution.

use std::sync::Arc;

use super::elaborate::{Context, Elaborator};
use super::problem::{EquationId, Form, Problem};
use crate::base::{Index, Limit, Limits, Span};
use crate::syntax::{self, Answer, Error, Expr, Fault, Sources, Syntax, Terms};
use crate::term::{
    Builder, ConstId, Edit, Label, Name, Naming, NodeId, Normaliser, Piece, Raw, RawId, RawTerms,
    Shape, Speller, Spelling, Tree, VarId,
};

#[derive(Clone, Debug)]
pub struct Candidate {
    pub problem: Arc<Problem>,
    /// Its name in the file, if it comes from there.
    pub name: Option<Name>,
    /// The name of the file's candidate that it is an edit of.
    pub edit_of: Option<Name>,
    /// The term t that is played.
    pub tree: Arc<Tree>,
    /// The texts that the tree's origins point into.
    pub sources: Sources,
    /// Its own text, if it has not been changed since a user wrote it.
    pub written: Option<Span>,
}

fn naming(problem: &Problem) -> Naming {
    Naming { stem: "z", tuple: problem.form == Form::General }
}

impl Candidate {
    /// Reads a candidate that is not in the file. Errors call the text `origin`.
    pub fn parse(
        problem: &Arc<Problem>,
        text: &str,
        origin: &str,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let mut sources = problem.sources.clone();
        let source = sources.add(origin, text.to_string());
        let read = || {
            let (syntax, answer) = syntax::parse_candidate(&source, &problem.syntax)?;
            let mut elaborator = Elaborator::over(problem, Context::Candidate, limits);
            let parts = elaborate(&mut elaborator, &problem.unknowns, &syntax, &answer)?;
            elaborator.settle(false)?;
            elaborator.finish(&[])?;
            let tree =
                normalise(problem, &mut elaborator.terms, &parts, &mut Normaliser::new(limits))?;
            Ok((Arc::new(tree), Some(answer.span)))
        };
        let (tree, written) = read().map_err(|fault: Fault| fault.locate(&sources))?;
        Ok(Candidate {
            problem: problem.clone(),
            name: None,
            edit_of: None,
            tree,
            sources,
            written,
        })
    }

    /// A hole for each unknown.
    pub fn blank(problem: &Arc<Problem>) -> Candidate {
        let (types, mut builder) = (&problem.signature.types, Builder::default());
        let root = builder.add_lambda(None, problem.ty, types);
        if problem.form == Form::General {
            let z = Label::Var(builder.shape().binder(root, 0));
            builder.fill(root.next(), z, problem.unknowns.len(), None);
            for (index, &unknown) in problem.unknowns.iter().enumerate() {
                builder.add_lambda(
                    Some((root.next(), index)),
                    problem.signature[unknown].ty,
                    types,
                );
            }
        }
        let tree = Arc::new(builder.finish(&problem.signature, naming(problem)));
        let (problem, sources) = (problem.clone(), problem.sources.clone());
        Candidate { problem, name: None, edit_of: None, tree, sources, written: None }
    }

    /// The copy of `shape` that `edit` describes. The shape is this tree, or has grown from it.
    pub fn rewrite(&self, shape: &Shape, edit: impl FnMut(NodeId, NodeId) -> Edit) -> Candidate {
        self.built(shape.rewrite(&self.tree, &self.problem.signature, edit))
    }

    /// Another candidate for the same problem, whose origins are in the same texts.
    pub fn built(&self, builder: Builder) -> Candidate {
        let tree = builder.finish(&self.problem.signature, naming(&self.problem));
        let edit_of = self.name.clone().or(self.edit_of.clone());
        Candidate { name: None, edit_of, tree: Arc::new(tree), written: None, ..self.clone() }
    }

    /// This candidate, with the names that `wish` gives to its variables.
    pub fn renamed(&self, wish: impl FnMut(VarId) -> Option<Name>) -> Candidate {
        let tree = self.tree.renamed(&self.problem.signature, naming(&self.problem), wish);
        Candidate { tree: Arc::new(tree), written: None, ..self.clone() }
    }

    /// The left side of a (dis)equation with this term for its head, η-reduced.
    pub fn left_side(&self, equation: EquationId) -> (RawTerms, RawId) {
        let (left, signature) = (&self.problem.equations[equation].left, &self.problem.signature);
        let (mut terms, eta) =
            (RawTerms::default(), |tree: &Tree, node| tree.fold(node, signature).eta as usize);
        let t = terms.add_reduced(&self.tree, |node| eta(&self.tree, node), |_| None);
        let is_x = |label| label == left.head(left.root());
        let whole =
            terms.add_reduced(left, |node| eta(left, node), |label| is_x(label).then_some(t));
        (terms, whole)
    }

    /// The node that a user means by `7` or `(7)`.
    pub fn node_numbered(&self, text: &str) -> Result<NodeId, String> {
        match text.trim_matches(['(', ')']).parse::<usize>() {
            Ok(0) | Err(_) => Err("expected a number from 1 up".into()),
            Ok(number) if number <= self.tree.len() => Ok(NodeId::new(number - 1)),
            Ok(_) => Err(format!("the term has {} nodes", self.tree.len())),
        }
    }

    /// This candidate with one head changed.
    pub fn edited(&self, at: NodeId, edit: &Edit) -> Candidate {
        let mut edit = Some(edit.clone());
        self.rewrite(&self.tree, |node, _| edit.take_if(|_| node == at).unwrap_or(Edit::Copy(node)))
    }

    /// This candidate with another head, over the old arguments that it takes and otherwise holes.
    pub fn with_head(&self, at: NodeId, head: Label) -> Candidate {
        let types = self.tree.argument_types(head, &self.problem.signature);
        self.edited(at, &Edit::Head(head, self.tree.arguments_for(at, types)))
    }

    /// This candidate with a written term in place of the subterm at a head, or at a lambda.
    pub fn replaced(
        &self,
        at: NodeId,
        text: &str,
        origin: &str,
        limits: &Limits,
    ) -> Result<Candidate, Error> {
        let (head, is_lambda) =
            (if self.tree.is_lambda(at) { at.next() } else { at }, self.tree.is_lambda(at));
        let variables: String = self
            .tree
            .binders(head.previous())
            .filter(|_| is_lambda)
            .map(|v| format!(" {}", self.tree.name(v)))
            .collect();
        // The term is read within the text of the rest, so that it has that scope and that type.
        let end = if text.contains(['\n', '#', '%']) || text.contains("--") { "\n  " } else { "" };
        let term = if variables.is_empty() {
            format!("({text}{end})")
        } else {
            format!("(({text}{end}){variables})")
        };
        let rest = self.with_head(head, Label::Hole);
        let whole = rest.spelled_with(Spelling::Given, Some((head, &term)));
        let read = Candidate::parse(&self.problem, &whole, origin, limits)?;
        Ok(Candidate { edit_of: rest.edit_of, ..read })
    }

    pub fn is_blank(&self) -> bool {
        self.parts().all(|(_, top)| self.tree.head(top) == Label::Hole)
    }

    pub fn has_dummy(&self) -> bool {
        self.tree.labels().any(|label| label == Label::Const(self.problem.dummy))
    }

    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or("(unnamed)")
    }

    /// Each unknown, and the node at which its term starts.
    pub fn parts(&self) -> impl Iterator<Item = (ConstId, NodeId)> {
        let root = self.tree.root();
        self.problem.unknowns.iter().enumerate().map(move |(index, &unknown)| {
            match self.problem.form {
                Form::Interpolation => (unknown, root),
                Form::General => (unknown, self.tree.successor(root.next(), index)),
            }
        })
    }

    pub fn is_own(&self, node: NodeId) -> bool {
        self.problem.is_own(node)
    }

    /// The number of simple tiles with leaves (Definition 7.9), summed over the unknowns.
    pub fn size(&self) -> usize {
        self.parts().map(|(_, top)| self.tree.size(top)).sum()
    }

    /// The candidate for programs to read.
    pub fn text(&self) -> String {
        self.spelled(Spelling::Plain)
    }

    /// The candidate for the user's file: as it was written, or else in the file's notation.
    pub fn source(&self) -> String {
        let written = self.written.and_then(|span| self.sources.text(span));
        let kept = written.and_then(|text| syntax::one_line(text, &self.problem.syntax.lexicon));
        kept.unwrap_or_else(|| self.spelled(Spelling::Short))
    }

    pub fn spelled(&self, spelling: Spelling) -> String {
        self.spelled_with(spelling, None)
    }

    /// The same, with a text in the place of one hole.
    fn spelled_with(&self, spelling: Spelling, filling: Option<(NodeId, &str)>) -> String {
        let signature = &self.problem.signature;
        let speller = Speller::new(&self.tree, signature, spelling);
        let text = |top| {
            let mut text = String::new();
            let _ = speller.pieces(top, top, |node, piece| {
                match (filling, piece) {
                    (Some((hole, filling)), Piece::Head(Label::Hole)) if hole == node => {
                        text += filling
                    }
                    _ => text += &speller.spell(piece),
                }
                std::ops::ControlFlow::Continue(())
            });
            text
        };
        let mut parts = self.parts().map(|(unknown, top)| (unknown, text(top)));
        if self.problem.unknowns.len() == 1 {
            return parts.next().unwrap_or_default().1;
        }
        let parts: Vec<_> =
            parts.map(|(x, term)| format!("{} := {term}", signature[x].name)).collect();
        format!("{{ {} }}", parts.join(", "))
    }
}

/// The term for each unknown.
pub(super) fn elaborate(
    elaborator: &mut Elaborator,
    unknowns: &[ConstId],
    syntax: &Syntax,
    answer: &Answer,
) -> Result<Vec<RawId>, Fault> {
    let name = |unknown: ConstId| elaborator.globals[unknown].name.clone();
    let form = || {
        let parts: Vec<_> =
            unknowns.iter().take(4).map(|&x| format!("{} := ...", name(x))).collect();
        format!("write `{{ {} }}`, with `_` for a term that is still open", parts.join(", "))
    };
    let mut exprs = vec![None; unknowns.len()];
    let span = match answer.terms {
        Terms::One(expr) => {
            if unknowns.len() == 1 || matches!(syntax.exprs[expr], Expr::Hole) {
                exprs.fill(Some(expr));
            }
            syntax.spans[expr]
        }
        Terms::Assigned(ref assignments) => {
            for (word, expr) in assignments {
                let id =
                    elaborator.global(&format!("?{}", word.name)).or(elaborator.global(&word.name));
                let index = id.and_then(|id| unknowns.binary_search(&id).ok());
                let complaint = match index.map(|index| exprs[index].replace(*expr)) {
                    Some(None) => continue,
                    Some(Some(_)) => "is given two terms",
                    None => "is not an unknown",
                };
                let fault = Fault::new(format!("{} {complaint}", Fault::quote(&word.name)));
                return Err(fault.at(word.span).help(form()));
            }
            answer.span
        }
    };
    if let Some(missing) = exprs.iter().position(Option::is_none) {
        let message = format!(
            "this gives no term for the unknown {}",
            Fault::quote(&name(unknowns[missing]))
        );
        return Err(Fault::new(message).at(span).help(form()));
    }
    let term = |(&unknown, expr): (&ConstId, _)| {
        let ty = elaborator.globals[unknown].ty;
        Ok(elaborator.closed(syntax, expr, ty)?.raw)
    };
    unknowns.iter().zip(exprs.into_iter().flatten()).map(term).collect()
}

/// The term that is played, given the term for each unknown.
pub(super) fn normalise(
    problem: &Problem,
    terms: &mut RawTerms,
    parts: &[RawId],
    normaliser: &mut Normaliser,
) -> Result<Tree, Limit> {
    let term = match (problem.form, parts) {
        (Form::Interpolation, &[term]) => term,
        _ => {
            let z = terms.add(Raw::Var(0), None);
            let tuple = terms.apply(z, parts.iter().copied());
            terms.add(Raw::Lambda(None, tuple), None)
        }
    };
    normaliser.tree((terms, &problem.signature), (term, problem.ty), naming(problem))
}
