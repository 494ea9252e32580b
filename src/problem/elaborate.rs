//! Resolves the names in a term and infers its type, giving a term that is ready to normalise.

use rustc_hash::FxHashMap;

use super::hints;
use super::infer::{Clash, Inference, Ty};
use crate::base::{IdVec, Limits, Span, deeper};
use crate::syntax::{
    Binder, Declaration, Declared, Expr, ExprId, Fault, Syntax, TypeExpr, TypeExprId,
};
use crate::term::{ConstId, Name, Raw, RawId, RawTerms, Role};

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
    meanings: FxHashMap<Name, Meaning<'a>>,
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
        Elaborator {
            file,
            context,
            inference: Inference::new(limits),
            terms: RawTerms::default(),
            globals: IdVec::default(),
            dummy: None,
            doubts: Vec::new(),
            meanings: file.declarations.iter().filter_map(waiting).collect(),
            scope: Scope::default(),
            dummies: Vec::new(),
            unknown: None,
        }
    }

    pub fn declare(&mut self, name: Name, role: Role, ty: Ty) -> ConstId {
        let id = self.globals.add(Global { name: name.clone(), role, ty });
        match role {
            Role::Dummy => self.dummy = Some(id),
            Role::Encoding => {}
            _ => drop(self.meanings.entry(name).or_insert(Meaning::Global(id))),
        }
        id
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

    pub fn written_type(&mut self, syntax: &Syntax, ty: TypeExprId) -> Ty {
        match &syntax.types[ty] {
            TypeExpr::Base(name) => self.inference.base(name),
            TypeExpr::Function(arguments, result) => deeper(|| {
                let result = self.written_type(syntax, *result);
                arguments.iter().rev().fold(result, |to, &from| {
                    let from = self.written_type(syntax, from);
                    self.inference.arrow(from, to)
                })
            }),
        }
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
        for declaration in declarations {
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
        let span = syntax.spans[expr];
        let (head, arguments) = match &syntax.exprs[expr] {
            Expr::Lambda(binders, body) => {
                return deeper(|| self.lambda(syntax, binders, *body, expected));
            }
            Expr::Apply(head, arguments) => (*head, &arguments[..]),
            _ => (expr, &[][..]),
        };
        let (function, whole) = self.head(syntax, head)?;
        let subject = || match &syntax.exprs[head] {
            Expr::Name(name) | Expr::Unknown(name) => Fault::quote(name),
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
        let mut term = function;
        for (&argument, parameter) in arguments.iter().zip(parameters) {
            let argument = deeper(|| self.check(syntax, argument, parameter))?;
            term = self.terms.apply(term, [argument]);
        }
        Ok(term)
    }

    fn mismatch(&mut self, clash: Clash, subject: &str, found: Ty, expected: Ty) -> Fault {
        match clash {
            Clash::Limit(limit) => limit.into(),
            Clash::Infinite => Fault::new(format!(
                "this term has no simple type: the type of {subject} would have to contain itself"
            )).help("look for an argument or a variable too many or too few; declared types will show where"),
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
            if let Some(written) = binder.ty.map(|written| self.written_type(syntax, written))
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
                self.constant(name, span)?
            }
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
                    Some(written) => self.written_type(self.file, written),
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
                let variables = hints::substrings(name).filter_map(bound).collect();
                self.doubts.push(Doubt {
                    constant: self.globals.end(),
                    name: name.clone(),
                    span,
                    variables,
                });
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
