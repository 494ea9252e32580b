//! Loads a file: declarations, then types, then normal forms.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::candidate::{self, Candidate};
use super::elaborate::{Context, Elaborator, Ty, doubts, unknowns};
use super::problem::{Equation, Form, Problem};
use crate::base::{IdVec, Index, Limits};
use crate::syntax::{Declared, Fault, Sources, Statement, Syntax, Word};
use crate::term::{
    Builder, ConstId, Label, Naming, Normaliser, Raw, RawId, RawTerms, Role, Signature, Tree,
    TypeId, VarId, forbidden_variable,
};

const LEFT: Naming = Naming { stem: "y", tuple: true };
const RIGHT: Naming = Naming { stem: "u", tuple: false };

/// A (dis)equation with its unknowns on the left, not yet normalised.
struct Sides<'a, T> {
    left: RawId,
    right: RawId,
    ty: T,
    statement: &'a Statement,
}

pub fn load(
    mut syntax: Syntax,
    sources: &Sources,
    warnings: &mut Vec<Fault>,
    limits: &Limits,
) -> Result<(Arc<Problem>, Vec<Candidate>), Fault> {
    if syntax.equations.is_empty() {
        let empty = syntax.declarations.is_empty() && syntax.candidates.is_empty();
        let fault = Fault::new(if empty {
            "the file is empty: it has no equation"
        } else {
            "the file has no equation"
        });
        return Err(fault.help("a problem needs at least one, such as `x (\\y. y) = a`"));
    }
    unknowns::set_apart(&mut syntax, warnings);
    doubts::binders(&syntax, warnings);
    doubts::types(&syntax, warnings);
    let has_one_type =
        |word: &&Word| syntax.lexicon.sign(&word.name).is_none_or(|sign| sign.scheme.is_none());
    distinct(
        syntax.declarations.iter().map(|d| &d.word).filter(has_one_type),
        "is declared twice",
    )?;
    distinct(syntax.type_names.iter().map(|(word, _)| word), "names two types")?;
    distinct(syntax.candidates.iter().map(|(word, _)| word), "names two candidates")?;

    let mut elaborator = Elaborator::new(&syntax, Context::Equation, limits);
    let unknowns = declare(&mut elaborator, &syntax, warnings)?;
    let sides = syntax.equations.iter().map(|statement| sides(&mut elaborator, statement));
    let sides = sides.collect::<Result<Vec<_>, _>>();
    // `fa` for `f a` may be the cause of a type error, so it is reported first.
    doubts::constants(&mut elaborator, &syntax, warnings)?;
    let sides = sides?;

    // The candidates have a say in the types that the equations leave open.
    let arities = doubts::arities(&mut elaborator);
    let dummy = declare_dummy(&mut elaborator);
    elaborator.context = Context::Candidate;
    let answers = syntax.candidates.iter().map(|(word, answer)| {
        let parts = candidate::elaborate(&mut elaborator, &unknowns, &syntax, answer)?;
        Ok((word.clone(), answer.span, parts))
    });
    let answers = answers.collect::<Result<Vec<_>, Fault>>()?;
    warnings.extend(doubts::retyped(&mut elaborator, &arities));
    elaborator.settle(true)?;

    let Elaborator { inference, globals, .. } = &mut elaborator;
    let mut signature = Signature::default();
    for global in globals.iter() {
        let ty = inference.resolve(global.ty, &mut signature.types);
        let constant = signature.add(global.name.clone(), ty, global.role);
        if let Some(sign) = syntax.lexicon.sign(&global.name) {
            signature.give_sign(constant, sign.clone());
        }
    }
    signature.style = syntax.lexicon.style;
    let resolve = |Sides { left, right, ty, statement }| Sides {
        left,
        right,
        ty: inference.resolve(ty, &mut signature.types),
        statement,
    };
    let sides: Vec<_> = sides.into_iter().map(resolve).collect();

    // Only now, so that a `let` that nothing uses has no say in the types.
    elaborator.finish(&syntax.declarations)?;

    let terms = elaborator.terms;
    let mut forms = NormalForms { terms, signature, normaliser: Normaliser::new(limits) };
    let (equations, form, ty) = forms.equations(sides, &unknowns, limits)?;
    let NormalForms { mut terms, signature, mut normaliser } = forms;
    let (equations, sources) = (equations.into_iter().collect::<IdVec<_, _>>(), sources.clone());
    let problem =
        Arc::new(Problem { signature, unknowns, form, ty, equations, dummy, syntax, sources });
    let candidates = answers.into_iter().map(|(word, written, parts)| {
        let tree = candidate::normalise(&problem, &mut terms, &parts, &mut normaliser);
        let tree = Arc::new(tree.map_err(|limit| Fault::from(limit).at(word.span))?);
        let (problem, sources) = (problem.clone(), problem.sources.clone());
        Ok(Candidate {
            problem,
            name: Some(word.name),
            edit_of: None,
            tree,
            sources,
            written: Some(written),
        })
    });
    let candidates = candidates.collect::<Result<_, Fault>>()?;
    Ok((problem, candidates))
}

fn distinct<'a>(mut words: impl Iterator<Item = &'a Word>, complaint: &str) -> Result<(), Fault> {
    let mut seen = FxHashSet::default();
    match words.find(|word| !seen.insert(&word.name)) {
        Some(word) => {
            Err(Fault::new(format!("{} {complaint}", Fault::quote(&word.name))).at(word.span))
        }
        None => Ok(()),
    }
}

/// Declares the constants and the unknowns, and returns the unknowns.
fn declare(
    elaborator: &mut Elaborator,
    syntax: &Syntax,
    warnings: &mut Vec<Fault>,
) -> Result<Vec<ConstId>, Fault> {
    let written = syntax.declarations.iter().filter_map(|declaration| match declaration.what {
        Declared::Constant => Some((declaration.word.clone(), Role::Constant, declaration.ty)),
        Declared::Unknown => Some((declaration.word.clone(), Role::Unknown, declaration.ty)),
        Declared::Abbreviation(_) => None,
    });
    let implied =
        unknowns::undeclared(syntax, warnings)?.into_iter().map(|word| (word, Role::Unknown, None));
    let mut unknowns = Vec::new();
    for (word, role, ty) in written.chain(implied) {
        let ty = match ty {
            Some(written) => elaborator.written_type(syntax, written)?,
            None => elaborator.inference.global(),
        };
        let id = elaborator.declare(word.name, role, ty);
        unknowns.extend((role == Role::Unknown).then_some(id));
    }
    Ok(unknowns)
}

fn declare_dummy(elaborator: &mut Elaborator) -> ConstId {
    let mut name = "d".to_string();
    while elaborator.knows(&name) {
        name.push('\'');
    }
    let ty = elaborator.inference.global();
    elaborator.declare(name.into(), Role::Dummy, ty)
}

fn sides<'a>(
    elaborator: &mut Elaborator,
    statement: &'a Statement,
) -> Result<Sides<'a, Ty>, Fault> {
    let ([left, right], ty) = elaborator.sides(statement.left, statement.right)?;
    match (left.unknown, right.unknown) {
        (Some(_), Some(span)) => {
            let message = "unknowns on both sides make this unification, which Refuter does not do";
            Err(Fault::new(message).at(span).help("in a matching problem, one side has no unknown"))
        }
        (None, Some(_)) => Ok(Sides { left: right.raw, right: left.raw, ty, statement }),
        (_, None) => Ok(Sides { left: left.raw, right: right.raw, ty, statement }),
    }
}

struct NormalForms {
    terms: RawTerms,
    signature: Signature,
    normaliser: Normaliser,
}

impl NormalForms {
    /// The equations as they are played, their form, and the type of the term that is played.
    fn equations(
        &mut self,
        mut sides: Vec<Sides<TypeId>>,
        unknowns: &[ConstId],
        limits: &Limits,
    ) -> Result<(Vec<Equation>, Form, TypeId), Fault> {
        let fresh: Vec<_> = self.apply_to_fresh_constants(&mut sides);
        let mut equations = Vec::new();
        for (sides, fresh) in sides.iter().zip(fresh) {
            let Statement { relation, span, .. } = *sides.statement;
            let left = self.tree(sides.left, sides.ty, LEFT).map_err(|fault| fault.at(span))?;
            let right = self.tree(sides.right, sides.ty, RIGHT).map_err(|fault| fault.at(span))?;
            equations.push(Equation { left, right, relation, fresh });
        }
        if let &[x] = unknowns
            && equations.iter().all(|equation| is_interpolation(&equation.left, x))
        {
            return Ok((equations, Form::Interpolation, self.signature[x].ty));
        }

        // The left sides are normalised again, with the unknowns bound. Their size is known to fit.
        let mut normaliser = Normaliser::new(limits);
        let variables: FxHashMap<_, _> = unknowns.iter().zip((0..).map(VarId::new)).collect();
        let types: Vec<_> = unknowns.iter().map(|&unknown| self.signature[unknown].ty).collect();
        let base = self.signature.types.base(sides[0].ty).clone();
        let tuple = self.signature.types.function(types.clone(), base.clone());
        let ty = self.signature.types.function(vec![tuple], base);
        let x = self.signature.add(self.signature.unused("x".into()).into(), ty, Role::Encoding);
        for (equation, sides) in equations.iter_mut().zip(&sides) {
            let base = self.signature.types.base(sides.ty).clone();
            let tuple = self.signature.types.function(types.clone(), base);
            let abstraction = unknowns.iter().rev().fold(sides.left, |body, &unknown| {
                self.terms.add(Raw::Lambda(Some(self.signature[unknown].name.clone()), body), None)
            });
            let mut builder = Builder::default();
            let head = builder.add_lambda(None, sides.ty, &self.signature.types).next();
            builder.fill(head, Label::Const(x), 1, None);
            let (context, bound) = ((&self.terms, &self.signature), |c| variables.get(&c).copied());
            normaliser.build(
                context,
                (abstraction, tuple),
                &mut builder,
                Some((head, 0)),
                &bound,
            )?;
            equation.left = builder.finish(&self.signature, LEFT);
        }
        Ok((equations, Form::General, ty))
    }

    /// Brings each equation to base type (Section 2). The constants are named after its binders.
    fn apply_to_fresh_constants(&mut self, all: &mut [Sides<TypeId>]) -> Vec<Vec<ConstId>> {
        let declared = self.signature.clone();
        let apply = |sides: &mut Sides<TypeId>| {
            let (mut taken, mut fresh) = (FxHashSet::default(), Vec::new());
            let mut on_right = self.terms.binder_names(sides.right);
            let mut on_left = self.terms.binder_names(sides.left);
            for (&ty, number) in declared.types.arguments(sides.ty).iter().zip(1..) {
                let written = on_right.next().flatten().or(on_left.next().flatten());
                let stem = written.map_or(number.to_string(), |n| forbidden_variable(n).into());
                let mut name = declared.forbidden(&stem);
                while !taken.insert(name.clone()) {
                    name = declared.unused(format!("{name}_{number}"));
                }
                fresh.push(self.signature.add(name.into(), ty, Role::Fresh));
            }
            drop((on_right, on_left));
            let constants: Vec<_> =
                fresh.iter().map(|&c| self.terms.add(Raw::Const(c), None)).collect();
            sides.left = self.terms.apply(sides.left, constants.iter().copied());
            sides.right = self.terms.apply(sides.right, constants);
            sides.ty =
                self.signature.types.function(Vec::new(), declared.types.base(sides.ty).clone());
            fresh
        };
        all.iter_mut().map(apply).collect()
    }

    fn tree(&mut self, term: RawId, ty: TypeId, naming: Naming) -> Result<Tree, Fault> {
        Ok(self.normaliser.tree((&self.terms, &self.signature), (term, ty), naming)?)
    }
}

fn is_interpolation(left: &Tree, x: ConstId) -> bool {
    left.labels().enumerate().all(|(index, label)| (label == Label::Const(x)) == (index == 0))
}
