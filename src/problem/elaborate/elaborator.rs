//! Resolves the names in a term and infers its type, giving a term that is ready to normalise.

use rustc_hash::{FxHashMap, FxHashSet};

use super::hints;
use super::infer::{Clash, Inference, Leeway, Ty};
use super::overloads::{self, Overloads, Use};
use crate::base::{IdVec, Index, Limit, Limits, MAX_NODES, Span, deeper};
use crate::problem::problem::Problem;
use crate::syntax::{
    Binder, Declaration, Declared, Expr, ExprId, Fault, Language, Syntax, TypeExpr, TypeExprId,
};
use crate::term::{ConstId, Name, Raw, RawId, RawTerms, Role, Scheme};

/// Where a term stands, which decides what a name that the file does not know means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    /// It is a constant.
    Equation,
    /// It is the dummy constant, or an error.
    Candidate,
    /// Nothing: the term is a `let` that nothing uses.
    Unused,
}

pub struct Global {
    pub name: Name,
    pub role: Role,
    pub ty: Ty,
}

#[derive(Clone, Copy)]
enum Meaning<'a> {
    Global(ConstId),
    /// A `let` that has not been needed yet.
    Waiting(&'a Declaration, ExprId),
    /// A `let` whose body is being elaborated.
    Entered,
    Abbreviation(Term, Ty),
}

/// An abbreviation for a type.
#[derive(Clone, Copy)]
enum TypeName {
    Waiting(TypeExprId, Span),
    Entered(Span),
    Known(Ty),
}

/// An elaborated term, and the first place where it mentions an unknown.
#[derive(Clone, Copy)]
pub struct Term {
    pub raw: RawId,
    pub unknown: Option<Span>,
}

/// The variables in scope. Each name has a stack of levels and types, the innermost last.
#[derive(Default)]
struct Scope {
    names: FxHashMap<Name, Vec<(u32, Ty)>>,
    depth: u32,
}

/// An undeclared name that became a constant, though it may have been meant otherwise.
pub struct Doubt {
    pub constant: ConstId,
    pub name: Name,
    pub span: Span,
    /// The variables among its parts, with their types.
    pub variables: Vec<(Name, Ty)>,
}

pub struct Elaborator<'a> {
    /// The file that holds the `let`s.
    file: &'a Syntax,
    pub context: Context,
    pub inference: Inference,
    pub terms: RawTerms,
    pub globals: IdVec<ConstId, Global>,
    pub dummy: Option<ConstId>,
    pub doubts: Vec<Doubt>,
    pub overloads: Overloads,
    meanings: FxHashMap<Name, Meaning<'a>>,
    type_names: FxHashMap<Name, TypeName>,
    monomorphic: FxHashSet<&'a Name>,
    scope: Scope,
    dummies: Vec<(Ty, Span)>,
    unknown: Option<Span>,
}

impl<'a> Elaborator<'a> {
    /// Knows the file's `let`s, and no constant yet.
    pub fn new(file: &'a Syntax, context: Context, limits: &Limits) -> Self {
        let waiting = |declaration: &'a Declaration| match declaration.what {
            Declared::Abbreviation(body) => {
                Some((declaration.word.name.clone(), Meaning::Waiting(declaration, body)))
            }
            Declared::Constant | Declared::Unknown => None,
        };
        let mut signs: FxHashMap<&Name, usize> = FxHashMap::default();
        for name in file
            .declarations
            .iter()
            .map(|d| &d.word.name)
            .filter(|name| file.lexicon.sign(name).is_some())
        {
            *signs.entry(name).or_default() += 1;
        }
        Elaborator {
            monomorphic: signs
                .into_iter()
                .filter_map(|(name, count)| (count == 1).then_some(name))
                .collect(),
            file,
            context,
            inference: Inference::new(limits),
            terms: RawTerms::default(),
            globals: IdVec::default(),
            dummy: None,
            doubts: Vec::new(),
            meanings: file.declarations.iter().filter_map(waiting).collect(),
            overloads: Overloads::default(),
            type_names: file
                .type_names
                .iter()
                .map(|(word, ty)| (word.name.clone(), TypeName::Waiting(*ty, word.span)))
                .collect(),
            scope: Scope::default(),
            dummies: Vec::new(),
            unknown: None,
        }
    }

    /// Knows all the names of a problem that has been loaded.
    pub fn over(problem: &'a Problem, context: Context, limits: &Limits) -> Self {
        let (mut elaborator, signature) =
            (Elaborator::new(&problem.syntax, context, limits), &problem.signature);
        for constant in (0..signature.count()).map(|id| &signature[ConstId::new(id)]) {
            let ty = elaborator.inference.import(constant.ty, &signature.types);
            elaborator.declare(constant.name.clone(), constant.role, ty);
        }
        elaborator
    }

    pub fn declare(&mut self, name: Name, role: Role, ty: Ty) -> ConstId {
        let id = self.globals.add(Global { name: name.clone(), role, ty });
        match role {
            Role::Dummy => self.dummy = Some(id),
            Role::Encoding => {}
            _ if self.scheme(self.file, &name).is_some() => {
                self.overloads.instances.entry(name).or_default().push((id, ty))
            }
            _ => drop(self.meanings.entry(name).or_insert(Meaning::Global(id))),
        }
        id
    }

    /// How a name is typed, if at several types. One that is declared just once has that type only.
    fn scheme(&self, syntax: &Syntax, name: &Name) -> Option<Scheme> {
        let scheme = syntax.lexicon.sign(name)?.scheme?;
        (!self.monomorphic.contains(name)).then_some(scheme)
    }

    pub fn knows(&self, name: &str) -> bool {
        self.meanings.contains_key(name)
    }

    pub fn global(&self, name: &str) -> Option<ConstId> {
        match self.meanings.get(name)? {
            Meaning::Global(id) => Some(*id),
            _ => None,
        }
    }

    pub fn written_type(&mut self, syntax: &Syntax, ty: TypeExprId) -> Result<Ty, Fault> {
        deeper(|| match &syntax.types[ty] {
            TypeExpr::Base(name) => self.named_type(name),
            TypeExpr::Function(arguments, result) => {
                let result = self.written_type(syntax, *result)?;
                arguments.iter().rev().try_fold(result, |to, &from| {
                    let from = self.written_type(syntax, from)?;
                    Ok(self.inference.arrow(from, to))
                })
            }
        })
    }

    fn named_type(&mut self, name: &Name) -> Result<Ty, Fault> {
        match self.type_names.get(name).copied() {
            None => Ok(self.inference.base(name)),
            Some(TypeName::Known(ty)) => Ok(ty),
            Some(TypeName::Waiting(written, span)) => {
                self.type_names.insert(name.clone(), TypeName::Entered(span));
                let ty = self.written_type(self.file, written)?;
                self.type_names.insert(name.clone(), TypeName::Known(ty));
                Ok(ty)
            }
            Some(TypeName::Entered(span)) => Err(Fault::new(format!(
                "the type {} is defined in terms of itself",
                Fault::quote(name)
            ))
            .at(span)),
        }
    }

    /// Gives each use of a quantifier, `=` or a list its constant. Only a file can bring a new one.
    pub fn settle(&mut self, is_file: bool) -> Result<(), Fault> {
        for it in self.overloads.take_uses(&mut self.inference)? {
            let constant = match self.overloads.find(&it, &mut self.inference)? {
                Some(constant) => constant,
                None if is_file => self.declare(it.name, Role::Constant, it.ty),
                None => {
                    let (name, ty) = (Fault::quote(&it.name), self.inference.show(it.ty));
                    return Err(Fault::new(format!(
                        "the problem does not use {name} at the type {ty}"
                    ))
                    .at(it.span));
                }
            };
            self.terms.replace(it.raw, Raw::Const(constant));
        }
        Ok(())
    }

    /// Elaborates the two sides of an equation, and returns them with their type.
    pub fn sides(&mut self, left: ExprId, right: ExprId) -> Result<([Term; 2], Ty), Fault> {
        let (ty, first) = (self.inference.open(), self.overloads.uses.len());
        let mut side = |expr| {
            let first = self.overloads.uses.len();
            let term = self.closed(self.file, expr, ty)?;
            // Beside an unknown, less is known of the types.
            let beside_unknown =
                self.overloads.uses[first..].iter_mut().filter(|_| term.unknown.is_some());
            beside_unknown.for_each(|it| it.leeway = Leeway::AnyType);
            Ok::<_, Fault>(term)
        };
        let terms = [side(left)?, side(right)?];
        let is_rigid = |name: &Name| match self.meanings.get(name) {
            Some(Meaning::Global(id)) => self.globals[*id].role != Role::Unknown,
            meaning => meaning.is_none(),
        };
        self.overloads.align(first, (self.file, (left, right)), is_rigid, &mut self.inference);
        Ok((terms, ty))
    }

    /// Elaborates a closed term of type `ty`.
    pub fn closed(&mut self, syntax: &Syntax, expr: ExprId, ty: Ty) -> Result<Term, Fault> {
        let outer = (std::mem::take(&mut self.scope), self.unknown.take());
        let term = Term { raw: self.check(syntax, expr, ty)?, unknown: self.unknown };
        (self.scope, self.unknown) = outer;
        Ok(term)
    }

    /// Types the `let`s that nothing uses, and makes sure that each dummy is of base type.
    pub fn finish(&mut self, declarations: &[Declaration]) -> Result<(), Fault> {
        self.context = Context::Unused;
        // A THF file may include a whole library for the sake of one definition.
        for declaration in declarations.iter().filter(|_| self.file.language == Language::Hom) {
            self.abbreviation(&declaration.word.name, declaration.word.span)?;
        }
        for (ty, span) in std::mem::take(&mut self.dummies) {
            if self.inference.arity(ty) > 0 {
                let ty = self.inference.show(ty);
                let fault =
                    Fault::new(format!("the dummy constant is of base type, but {ty} is needed"));
                return Err(fault.at(span).help("put it under a lambda, as in `\\y. d`"));
            }
        }
        Ok(())
    }

    fn check(&mut self, syntax: &Syntax, expr: ExprId, expected: Ty) -> Result<RawId, Fault> {
        let (head, arguments) = match &syntax.exprs[expr] {
            Expr::Lambda(binders, body) => {
                return deeper(|| self.lambda(syntax, binders, *body, expected));
            }
            Expr::Apply(head, arguments) => (*head, &arguments[..]),
            _ => (expr, &[][..]),
        };
        let (mut term, parameters) = self.function(syntax, (expr, head, arguments), expected)?;
        for (&argument, parameter) in arguments.iter().zip(parameters) {
            let argument = deeper(|| self.check(syntax, argument, parameter))?;
            term = self.terms.apply(term, [argument]);
        }
        Ok(term)
    }

    /// The head of an application, and the types that its arguments must have. A deep term has a
    /// frame of `check` for each level, so this is kept out of it.
    #[inline(never)]
    fn function(
        &mut self,
        syntax: &Syntax,
        (expr, head, arguments): (ExprId, ExprId, &[ExprId]),
        expected: Ty,
    ) -> Result<(RawId, Vec<Ty>), Fault> {
        let (span, (function, whole)) = (syntax.spans[expr], self.head(syntax, head)?);
        let subject = || match &syntax.exprs[head] {
            Expr::Name(name) | Expr::Unknown(name) => Fault::quote(name),
            Expr::Typed(..) => "this term".to_string(),
            Expr::Numeral(_) => "this power".to_string(),
            _ => "this function".to_string(),
        };

        let (mut result, mut parameters) = (whole, Vec::with_capacity(arguments.len()));
        for &argument in arguments {
            let Some((parameter, rest)) = self.inference.split(result) else {
                let (ty, takes) = (self.inference.show(whole), hints::arguments(parameters.len()));
                let message =
                    format!("one argument too many: {} has type {ty} and takes {takes}", subject());
                return Err(Fault::new(message).at(syntax.spans[argument]).help(hints::BRACKETS));
            };
            parameters.push(parameter);
            result = rest;
        }
        if let Err(clash) = self.inference.unify(result, expected) {
            let given = if arguments.is_empty() {
                String::new()
            } else {
                format!(" with {}", hints::arguments(arguments.len()))
            };
            return Err(self.mismatch(clash, &(subject() + &given), result, expected).at(span));
        }
        Ok((function, parameters))
    }

    fn mismatch(&mut self, clash: Clash, subject: &str, found: Ty, expected: Ty) -> Fault {
        match clash {
            Clash::Limit(limit) => limit.into(),
            Clash::Infinite => Fault::new(format!(
                "this term has no simple type: the type of {subject} would have to contain itself"
            )).help("look for an argument or a variable too many or too few; declared types will show where"),
            Clash::Defaulted => self
                .mismatch(Clash::Different, subject, found, expected)
                .help("a type that the file leaves open is `o`; declare it there"),
            Clash::Different => {
                let (found, expected) = (self.inference.show(found), self.inference.show(expected));
                Fault::new(format!(
                    "expected a term of type {expected}, but {subject} has type {found}"
                ))
            }
        }
    }

    fn lambda(
        &mut self,
        syntax: &Syntax,
        binders: &[Binder],
        body: ExprId,
        expected: Ty,
    ) -> Result<RawId, Fault> {
        let mut rest = expected;
        for (count, binder) in binders.iter().enumerate() {
            let Some((ty, result)) = self.inference.split(rest) else {
                let (ty, takes) = (self.inference.show(expected), hints::arguments(count));
                let message = format!(
                    "one variable too many: expected a term of type {ty}, which takes {takes}"
                );
                return Err(Fault::new(message).at(binder.span));
            };
            if let Some(written) =
                binder.ty.map(|written| self.written_type(syntax, written)).transpose()?
                && let Err(clash) = self.inference.unify(written, ty)
            {
                return Err(self.mismatch(clash, "this variable", written, ty).at(binder.span));
            }
            if let Some(name) = &binder.name {
                self.scope.names.entry(name.clone()).or_default().push((self.scope.depth, ty));
            }
            self.scope.depth += 1;
            rest = result;
        }
        let mut term = self.check(syntax, body, rest)?;
        for binder in binders.iter().rev() {
            binder.name.as_ref().and_then(|name| self.scope.names.get_mut(name)?.pop());
            self.scope.depth -= 1;
            term = self.terms.add(Raw::Lambda(binder.name.clone(), term), None);
        }
        Ok(term)
    }

    fn variable(&self, name: &str) -> Option<(u32, Ty)> {
        self.scope.names.get(name)?.last().copied()
    }

    fn head(&mut self, syntax: &Syntax, expr: ExprId) -> Result<(RawId, Ty), Fault> {
        let span = syntax.spans[expr];
        let (raw, ty) = match &syntax.exprs[expr] {
            Expr::Name(name) if let Some((level, ty)) = self.variable(name) => {
                (Raw::Var(self.scope.depth - 1 - level), ty)
            }
            Expr::Name(name) | Expr::Unknown(name) => {
                if let Some((term, ty)) = self.abbreviation(name, span)? {
                    self.mention(term.unknown.map(|_| span))?;
                    let ty = self.inference.instantiate(ty).map_err(|l| Fault::from(l).at(span))?;
                    return Ok((term.raw, ty));
                }
                match (self.scheme(syntax, name), self.file.lexicon.numeral(name)) {
                    (Some(scheme), _) => return self.overloaded(name, scheme, (expr, span)),
                    (_, Some(count)) if !self.knows(name) => return self.numeral(count, span),
                    _ => self.constant(name, span)?,
                }
            }
            &Expr::Numeral(count) => return self.numeral(count, span),
            &Expr::Typed(term, ty) => {
                let ty = self.written_type(syntax, ty)?;
                return Ok((deeper(|| self.check(syntax, term, ty))?, ty));
            }
            Expr::Refused(fault) => return Err(fault.clone()),
            Expr::Hole if self.context == Context::Equation => {
                let fault = Fault::new("a hole `_` may stand only in a candidate");
                return Err(fault.at(span).help("write an unknown as `?F`"));
            }
            Expr::Hole => (Raw::Hole, self.inference.open()),
            Expr::Apply(..) | Expr::Lambda(..) => {
                let ty = self.inference.open();
                return Ok((deeper(|| self.check(syntax, expr, ty))?, ty));
            }
        };
        Ok((self.terms.add(raw, Some(span)), ty))
    }

    fn numeral(&mut self, count: u32, span: Span) -> Result<(RawId, Ty), Fault> {
        if count as usize > MAX_NODES {
            return Err(Fault::from(Limit::Nodes).at(span));
        }
        let any = self.inference.open();
        let step = self.inference.arrow(any, any);
        Ok((self.terms.numeral(count), self.inference.arrow(step, step)))
    }

    fn overloaded(
        &mut self,
        name: &Name,
        scheme: Scheme,
        (expr, span): (ExprId, Span),
    ) -> Result<(RawId, Ty), Fault> {
        let leeway = match self.context {
            Context::Candidate if !self.overloads.instances.contains_key(name) => {
                return Err(self.unknown_name(name).at(span));
            }
            Context::Candidate => Leeway::AnyType,
            Context::Equation | Context::Unused => Leeway::BaseTypes,
        };
        let (raw, ty) = (
            self.terms.add(Raw::Hole, Some(span)),
            overloads::instantiate(scheme, &mut self.inference),
        );
        self.overloads.instances.entry(name.clone()).or_default();
        self.overloads.uses.push(Use { name: name.clone(), scheme, ty, raw, expr, span, leeway });
        Ok((raw, ty))
    }

    fn mention(&mut self, unknown: Option<Span>) -> Result<(), Fault> {
        self.unknown = self.unknown.or(unknown);
        match unknown.filter(|_| self.context == Context::Candidate) {
            Some(span) => Err(Fault::new("a candidate is a closed term: it cannot use an unknown")
                .at(span)
                .help(
                    "without an `unknown` line, the name that heads the left sides is the unknown",
                )),
            None => Ok(()),
        }
    }

    /// The term and the most general type of a `let`, if that is what `name` is.
    fn abbreviation(&mut self, name: &Name, span: Span) -> Result<Option<(Term, Ty)>, Fault> {
        match self.meanings.get(name).copied() {
            Some(Meaning::Abbreviation(term, ty)) => Ok(Some((term, ty))),
            Some(Meaning::Waiting(declaration, body)) => {
                self.meanings.insert(name.clone(), Meaning::Entered);
                let ty = match declaration.ty {
                    Some(written) => self.written_type(self.file, written)?,
                    None => self.inference.open(),
                };
                let term = deeper(|| self.closed(self.file, body, ty))?;
                self.meanings.insert(name.clone(), Meaning::Abbreviation(term, ty));
                Ok(Some((term, ty)))
            }
            Some(Meaning::Entered) => {
                let message = format!("{} is defined in terms of itself", Fault::quote(name));
                Err(Fault::new(message).at(span).help("an abbreviation cannot be recursive"))
            }
            Some(Meaning::Global(_)) | None => Ok(None),
        }
    }

    fn constant(&mut self, name: &Name, span: Span) -> Result<(Raw, Ty), Fault> {
        let id = match (self.global(name), self.context, self.dummy) {
            (Some(id), ..) => id,
            (None, Context::Unused, _) => return Ok((Raw::Hole, self.inference.open())),
            (None, Context::Candidate, Some(dummy)) if name.trim_end_matches('\'') == "d" => {
                // One type for all uses of a `let`, so that `finish` sees what it came to.
                let ty = self.inference.global();
                self.dummies.push((ty, span));
                return Ok((Raw::Const(dummy), ty));
            }
            (None, Context::Candidate, _) => return Err(self.unknown_name(name).at(span)),
            (None, Context::Equation, _) => {
                let bound = |part: &str| Some((Name::from(part), self.variable(part)?.1));
                let parts = hints::substrings(name).chain(name.split('.').next());
                let (constant, variables) = (self.globals.end(), parts.filter_map(bound).collect());
                let doubt = Doubt { constant, name: name.clone(), span, variables };
                self.doubts.extend(self.file.lexicon.sign(name).is_none().then_some(doubt));
                let ty = self.inference.global();
                self.declare(name.clone(), Role::Constant, ty)
            }
        };
        match self.globals[id].role {
            Role::Unknown => self.mention(Some(span))?,
            Role::Fresh => {
                let message =
                    format!("{} stands for a variable that an equation binds", Fault::quote(name));
                return Err(Fault::new(message).at(span).help("no solution may mention it"));
            }
            Role::Constant | Role::Dummy | Role::Encoding => {}
        }
        Ok((Raw::Const(id), self.globals[id].ty))
    }

    fn unknown_name(&self, name: &str) -> Fault {
        let variables = self.scope.names.iter().filter(|(_, levels)| !levels.is_empty());
        let usable = |name: &&Name| {
            self.global(name).is_none_or(|id| self.globals[id].role == Role::Constant)
        };
        let known = variables.map(|(name, _)| name).chain(self.meanings.keys().filter(usable));
        hints::unknown_name(name, known.map(|name| &**name).collect())
    }
}
