//! The syntax tree that both languages are read into. It is flat, so dropping it cannot overflow.

use rustc_hash::FxHashSet;

use super::Language;
use crate::base::{IdVec, Span, index};
use crate::term::Name;

index!(ExprId);
index!(TypeExprId);

#[derive(Debug)]
pub enum Expr {
    Name(Name),
    /// `?F`
    Unknown(Name),
    Hole,
    Apply(ExprId, Box<[ExprId]>),
    Lambda(Box<[Binder]>, ExprId),
}

#[derive(Clone, Debug)]
pub struct Binder {
    /// `None` for `_`.
    pub name: Option<Name>,
    pub ty: Option<TypeExprId>,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeExpr {
    Base(Name),
    /// The arguments, and the result.
    Function(Box<[TypeExprId]>, TypeExprId),
}

#[derive(Clone, Debug)]
pub struct Word {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Declared {
    Constant,
    Unknown,
    Abbreviation(ExprId),
}

#[derive(Debug)]
pub struct Declaration {
    pub word: Word,
    pub what: Declared,
    pub ty: Option<TypeExprId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
}

impl Relation {
    /// As both file formats write it.
    pub fn source(self) -> &'static str {
        if self == Relation::Equal { "=" } else { "!=" }
    }
}

#[derive(Debug)]
pub struct Statement {
    pub left: ExprId,
    pub right: ExprId,
    pub relation: Relation,
    pub span: Span,
}

#[derive(Debug)]
pub enum Answer {
    Term(ExprId),
    Assignments(Vec<(Word, ExprId)>, Span),
}

#[derive(Debug)]
pub struct Syntax {
    pub language: Language,
    pub declarations: Vec<Declaration>,
    pub equations: Vec<Statement>,
    pub candidates: Vec<(Word, Answer)>,
    pub exprs: IdVec<ExprId, Expr>,
    pub spans: IdVec<ExprId, Span>,
    pub types: IdVec<TypeExprId, TypeExpr>,
    /// Every name in the text, stored once.
    pub names: FxHashSet<Name>,
}

impl Syntax {
    pub(super) fn new(language: Language) -> Self {
        Syntax {
            language,
            declarations: Vec::new(),
            equations: Vec::new(),
            candidates: Vec::new(),
            exprs: IdVec::default(),
            spans: IdVec::default(),
            types: IdVec::default(),
            names: FxHashSet::default(),
        }
    }

    pub(super) fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.spans.add(span);
        self.exprs.add(expr)
    }

    /// The type `A1 -> … -> An`.
    pub(super) fn arrows(&mut self, mut parts: Vec<TypeExprId>) -> TypeExprId {
        let result = parts.pop().unwrap_or_default();
        if parts.is_empty() {
            result
        } else {
            self.types.add(TypeExpr::Function(parts.into(), result))
        }
    }

    pub(super) fn intern(&mut self, name: &str) -> Name {
        self.names.get(name).cloned().unwrap_or_else(|| {
            let name = Name::from(name);
            self.names.insert(name.clone());
            name
        })
    }
}
