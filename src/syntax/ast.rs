//! The syntax tree that both languages are read into. It is flat, so dropping it cannot overflow.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Fault;
use super::lexicon::Lexicon;
use crate::base::{IdVec, Span, index};
use crate::term::Name;

index!(ExprId);
index!(TypeExprId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Hom,
    Thf,
}

#[derive(Debug)]
pub enum Expr {
    Name(Name),
    /// `?F`
    Unknown(Name),
    Hole,
    Apply(ExprId, Box<[ExprId]>),
    Lambda(Box<[Binder]>, ExprId),
    /// `(t : T)`
    Typed(ExprId, TypeExprId),
    /// A Church numeral that no name stands for: the 3 of `f³`.
    Numeral(u32),
    /// A THF definition that cannot be read, which matters only if it is used.
    Refused(Fault),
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
    /// It is written with a `?`.
    pub is_marked: bool,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
pub enum Terms {
    One(ExprId),
    Assigned(Vec<(Word, ExprId)>),
}

/// What a candidate says.
#[derive(Debug)]
pub struct Answer {
    pub terms: Terms,
    pub span: Span,
}

/// The binders around a place in a term: for each name, those that have it, the innermost last.
pub type Binders<'a> = FxHashMap<&'a Name, Vec<&'a Binder>>;

#[derive(Debug)]
pub struct Syntax {
    pub language: Language,
    pub lexicon: Lexicon,
    pub declarations: Vec<Declaration>,
    /// The abbreviations for types.
    pub type_names: Vec<(Word, TypeExprId)>,
    /// The base type that THF's `$o` has become.
    pub truth: Option<Name>,
    pub equations: Vec<Statement>,
    pub candidates: Vec<(Word, Answer)>,
    pub exprs: IdVec<ExprId, Expr>,
    pub spans: IdVec<ExprId, Span>,
    pub types: IdVec<TypeExprId, TypeExpr>,
    /// Every name in the text, stored once.
    pub names: FxHashSet<Name>,
    /// What the reader has found and not yet handed on.
    pub(super) warnings: Vec<Fault>,
}

impl Syntax {
    pub(super) fn new(language: Language, lexicon: Lexicon) -> Self {
        Syntax {
            language,
            lexicon,
            declarations: Vec::new(),
            type_names: Vec::new(),
            truth: None,
            warnings: Vec::new(),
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

    /// Calls `free` at each name in a term that none of the term's binders binds, in reading order.
    pub fn walk<'a>(&'a self, top: ExprId, mut free: impl FnMut(&'a Name, ExprId, &Binders<'a>)) {
        self.walk_all(top, |name, expr, around| {
            if around.get(name).is_none_or(Vec::is_empty) {
                free(name, expr, around);
            }
        });
    }

    /// The same for every name, bound or not.
    pub fn walk_all<'a>(
        &'a self,
        top: ExprId,
        mut meet: impl FnMut(&'a Name, ExprId, &Binders<'a>),
    ) {
        let (mut around, mut pending) = (Binders::default(), vec![Ok(top)]);
        while let Some(next) = pending.pop() {
            let expr = match next {
                Ok(expr) => expr,
                Err(name) => {
                    around.get_mut(name).map(Vec::pop);
                    continue;
                }
            };
            match &self.exprs[expr] {
                Expr::Name(name) => meet(name, expr, &around),
                Expr::Apply(head, arguments) => {
                    pending.extend(arguments.iter().rev().chain([head]).copied().map(Ok));
                }
                Expr::Lambda(binders, body) => {
                    for (binder, name) in binders.iter().filter_map(|b| Some((b, b.name.as_ref()?)))
                    {
                        around.entry(name).or_default().push(binder);
                        pending.push(Err(name));
                    }
                    pending.push(Ok(*body));
                }
                Expr::Typed(term, _) => pending.push(Ok(*term)),
                Expr::Unknown(_) | Expr::Hole | Expr::Numeral(_) | Expr::Refused(_) => {}
            }
        }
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
