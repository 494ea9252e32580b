//! The normal form of any term that is written with a file's names.

use super::candidate::Candidate;
use super::elaborate::{Context, Elaborator};
use super::problem::{Form, Problem};
use crate::base::{Index, Limit, Limits, MAX_FILE_BYTES};
use crate::syntax::{self, Error, Fault, Terms};
use crate::term::{
    ConstId, Name, Naming, Normaliser, Raw, RawId, RawTerms, Role, Signature, Speller, Spelling,
    Tree, TypeId,
};

pub struct NormalForm {
    /// The problem's, and then the names that are new.
    pub signature: Signature,
    pub tree: Tree,
    pub new_names: Vec<Name>,
}

/// Puts the candidate's terms for the unknowns.
fn substitute(candidate: &Candidate, terms: &mut RawTerms) {
    let (whole, unknowns) =
        (terms.add_tree(&candidate.tree, |_| None), &candidate.problem.unknowns);
    for (&unknown, index) in unknowns.iter().zip((0..unknowns.len() as u32).rev()) {
        let part = match candidate.problem.form {
            Form::Interpolation => terms[whole].clone(),
            Form::General => {
                let chosen = terms.add(Raw::Var(index), None);
                Raw::Apply(
                    whole,
                    unknowns
                        .iter()
                        .fold(chosen, |body, _| terms.add(Raw::Lambda(None, body), None)),
                )
            }
        };
        terms.replace_constant(unknown, &part);
    }
}

fn normalise(
    (mut terms, signature): (RawTerms, &Signature),
    typed: (RawId, TypeId),
    candidate: Option<&Candidate>,
    limits: &Limits,
) -> Result<Tree, Limit> {
    candidate.into_iter().for_each(|candidate| substitute(candidate, &mut terms));
    Normaliser::new(limits).tree((&terms, signature), typed, Naming { stem: "x", tuple: false })
}

impl NormalForm {
    pub fn text(&self, spelling: Spelling) -> String {
        Speller::new(&self.tree, &self.signature, spelling).text(self.tree.root())
    }

    pub fn ty(&self) -> String {
        self.signature.types.text(self.tree.ty(self.tree.root()), MAX_FILE_BYTES)
    }

    /// Without a candidate, the unknowns stay as they are. Errors call the text `origin`.
    pub fn of(
        problem: &Problem,
        candidate: Option<&Candidate>,
        (text, origin): (&str, &str),
        limits: &Limits,
    ) -> Result<NormalForm, Error> {
        let mut sources = problem.sources.clone();
        let source = sources.add(origin, text.to_string());
        let read = || {
            let (syntax, answer) = syntax::parse_candidate(&source, &problem.syntax)?;
            let Terms::One(expr) = answer.terms else {
                return Err(Fault::new("expected one term").at(answer.span));
            };
            let mut elaborator = Elaborator::over(problem, Context::Equation, limits);
            let ty = elaborator.inference.global();
            let term = elaborator.closed(&syntax, expr, ty)?.raw;
            elaborator.settle(true)?;

            let (mut signature, mut new_names) = (problem.signature.clone(), Vec::new());
            for id in ConstId::new(signature.count()).up_to(elaborator.globals.end()) {
                let global = &elaborator.globals[id];
                let ty = elaborator.inference.resolve(global.ty, &mut signature.types);
                signature.add(global.name.clone(), ty, Role::Constant);
                match syntax.lexicon.sign(&global.name) {
                    Some(sign) => signature.give_sign(id, sign.clone()),
                    None => new_names.push(global.name.clone()),
                }
            }
            let ty = elaborator.inference.resolve(ty, &mut signature.types);
            let tree = normalise((elaborator.terms, &signature), (term, ty), candidate, limits)?;
            Ok(NormalForm { signature, tree, new_names })
        };
        read().map_err(|fault: Fault| fault.locate(&sources))
    }
}
