//! Reads THF formulae as terms and types. Connectives and quantifiers become constants.

use rustc_hash::FxHashMap;

use super::formula::{Formula, FormulaId, Formulae, Token};
use super::names::{ThfNames, unquote};
use crate::base::{Span, deeper};
use crate::syntax::Fault;
use crate::syntax::ast::*;
use crate::syntax::lexicon::{Lexicon, SignPlace};
use crate::term::{Fixity, Name};

pub const SHAPE: &str = "a matching problem has type declarations, definitions and one conjecture \
                     `? [F: T] : ((l = r) & (l != r) & ...)`, with any `!` outside or inside the `?`";

/// THF's binary connectives. `.hom` files spell them the same.
pub const CONNECTIVES: [&str; 8] = ["&", "|", "=>", "<=", "<=>", "<~>", "~|", "~&"];

pub struct TermReader {
    pub syntax: Syntax,
    pub terms: ThfNames,
    types: ThfNames,
    /// How many binders of each variable are in scope.
    scope: FxHashMap<Name, usize>,
    /// The type of each word that stands for an operator of `.hom` at one of its types.
    pub instances: FxHashMap<String, TypeExprId>,
}

pub fn refuse(formulae: &Formulae, id: FormulaId, place: &str) -> Fault {
    let (formula, token, _) = &formulae[id];
    let construct = match (formula, token.text) {
        (Formula::Other(construct), _) => construct,
        (Formula::Word | Formula::Variable, _) => "the atom",
        (Formula::Typing(_), _) => "the typing of",
        (_, "~") => "the negation",
        (_, "|") => "the disjunction",
        (_, "&") => "the conjunction",
        (_, "=>" | "<=") => "the implication",
        (_, "<=>") => "the equivalence",
        (_, "=" | "!=") => "the equality",
        (_, "@") => "the application",
        (_, "*") => "the product type",
        (_, "!") => "the universal quantifier",
        (_, "?") => "the existential quantifier",
        (_, "^") => "the lambda",
        (_, "!>" | "?*") => "the polymorphic quantifier",
        (_, "@+") => "the choice operator",
        (_, "@-") => "the description operator",
        _ => "the connective",
    };
    let message = format!("{construct} {} is not supported {place}", Fault::quote(token.text));
    Fault::new(message).at(token.span).help(SHAPE)
}

impl TermReader {
    pub fn new() -> Self {
        let mut types = ThfNames::default();
        types.read("$i");
        let (terms, scope, instances) = Default::default();
        let syntax = Syntax::new(Language::Thf, Lexicon::default());
        TermReader { syntax, terms, types, scope, instances }
    }

    /// The constant for a word such as `'(+)'` or `'(::) 2'`, which is how operators are written out.
    pub fn operator(&mut self, word: &str) -> Option<Name> {
        let bare = ThfNames::unescape(&unquote(word));
        let bare = bare.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end();
        let lexicon = &mut self.syntax.lexicon;
        if let Some(id) = lexicon.find(bare, SignPlace::Name).filter(|_| word.starts_with('\'')) {
            return Some(lexicon.constant(id, bare));
        }
        let sign = bare.strip_prefix('(')?.strip_suffix(')')?.trim();
        let is_symbol = |c: char| {
            !c.is_ascii() && !c.is_alphanumeric() && !c.is_control() && sign.chars().count() == 1
        };
        let is_sign =
            !sign.is_empty() && sign.chars().all(|c| "=+-*/<>!&|~^@".contains(c) || is_symbol(c));
        let id = lexicon.section(sign).or_else(|| {
            (is_sign && !sign.contains("--") && !sign.contains("//"))
                .then(|| lexicon.declare(sign, Fixity::Undeclared))
        })?;
        Some(lexicon.constant(id, sign))
    }

    pub fn name(&mut self, token: Token) -> Name {
        let operator = token.text.starts_with('\'').then(|| self.operator(token.text)).flatten();
        let name = operator.unwrap_or_else(|| self.terms.read(token.text));
        self.syntax.intern(&name)
    }

    pub fn lambda(&mut self, binders: &[Binder], body: ExprId, span: Span) -> ExprId {
        if binders.is_empty() {
            body
        } else {
            self.syntax.add(Expr::Lambda(binders.into(), body), span)
        }
    }

    pub fn bind(
        &mut self,
        all: &Formulae,
        variables: &[(Token, Option<FormulaId>)],
    ) -> Result<Vec<Binder>, Fault> {
        let binder = |&(variable, ty): &(Token, Option<FormulaId>)| {
            let name = self.name(variable);
            *self.scope.entry(name.clone()).or_default() += 1;
            let ty = ty.map(|ty| self.ty(all, ty)).transpose()?;
            Ok(Binder { name: Some(name), ty, span: variable.span })
        };
        variables.iter().map(binder).collect()
    }

    pub fn unbind(&mut self, binders: &[Binder]) {
        for name in binders.iter().filter_map(|binder| binder.name.clone()) {
            self.scope.entry(name).and_modify(|count| *count -= 1);
        }
    }

    /// No variable reaches from one annotated formula into the next.
    pub fn leave_formula(&mut self) {
        self.scope.clear();
    }

    fn base(&mut self, word: &str) -> TypeExprId {
        let name = self.types.read(word);
        if word == "$o" {
            self.syntax.truth = Some(name.clone());
        }
        self.syntax.types.add(TypeExpr::Base(name))
    }

    /// A logical constant, applied. Each of its operands that is a formula has the type `$o`.
    fn logic(&mut self, (sign, at): (&str, Span), operands: &[ExprId], span: Span) -> ExprId {
        let truth = self.base("$o");
        let lexicon = &mut self.syntax.lexicon;
        let id = lexicon.section(sign).or(lexicon.find(sign, SignPlace::Name));
        let head = id.map_or(Expr::Hole, |id| Expr::Name(lexicon.constant(id, sign)));
        let mut head = self.syntax.add(head, at);
        if sign == "~" || CONNECTIVES.contains(&sign) {
            let ty = self.syntax.arrows(vec![truth; 1 + operands.len()]);
            head = self.syntax.add(Expr::Typed(head, ty), at);
        }
        let applied = if operands.is_empty() {
            head
        } else {
            self.syntax.add(Expr::Apply(head, operands.into()), span)
        };
        self.syntax.add(Expr::Typed(applied, truth), span)
    }

    /// A logical constant on its own, as `(&)` and `!!` are: the lambda that applies it.
    fn unapplied(&mut self, sign: &str, span: Span) -> ExprId {
        let names = &["P", "Q"][..if matches!(sign, "~" | "!" | "?") { 1 } else { 2 }];
        let binders: Vec<_> =
            names.iter().map(|&name| Binder { name: Some(name.into()), ty: None, span }).collect();
        let operands: Vec<_> =
            names.iter().map(|&name| self.syntax.add(Expr::Name(name.into()), span)).collect();
        let body = self.logic((sign, span), &operands, span);
        self.lambda(&binders, body, span)
    }

    fn terms(&mut self, all: &Formulae, parts: &[FormulaId]) -> Result<Vec<ExprId>, Fault> {
        parts.iter().map(|&part| deeper(|| self.term(all, part))).collect()
    }

    pub fn term(&mut self, all: &Formulae, id: FormulaId) -> Result<ExprId, Fault> {
        let (formula, token, span) = &all[id];
        let (sign, span) = ((token.text, token.span), *span);
        let expr = match (formula, token.text) {
            (Formula::Word, word) => {
                let name = Expr::Name(self.name(*token));
                match self.instances.get(word) {
                    Some(&ty) => Expr::Typed(self.syntax.add(name, span), ty),
                    None => name,
                }
            }
            (Formula::Variable, text) => {
                let name = self.name(*token);
                if self.scope.get(&name).is_none_or(|&count| count == 0) {
                    let message = format!("the variable {} is not bound", Fault::quote(text));
                    return Err(Fault::new(message).at(span));
                }
                Expr::Name(name)
            }
            (Formula::Chain(parts), "@") => {
                let parts = self.terms(all, parts)?;
                Expr::Apply(parts[0], parts[1..].into())
            }
            (Formula::Chain(parts), text)
                if matches!(text, "&" | "|")
                    || parts.len() == 2
                        && (CONNECTIVES.contains(&text) || matches!(text, "=" | "!=")) =>
            {
                let parts = self.terms(all, parts)?;
                return Ok(parts[1..]
                    .iter()
                    .fold(parts[0], |left, &right| self.logic(sign, &[left, right], span)));
            }
            (Formula::Chain(_), text) if CONNECTIVES.contains(&text) => {
                return Err(
                    Fault::new(format!("a chain of `{text}` needs brackets")).at(token.span)
                );
            }
            (Formula::Not(inner), _) => {
                let operands = self.terms(all, &[*inner])?;
                return Ok(self.logic(sign, &operands, span));
            }
            (Formula::Quantified(variables, body), "^" | "!" | "?") => {
                let binders = self.bind(all, variables)?;
                let body = deeper(|| self.term(all, *body))?;
                self.unbind(&binders);
                if token.text == "^" {
                    return Ok(self.lambda(&binders, body, span));
                }
                return Ok(binders.chunks(1).rev().fold(body, |body, binder| {
                    let lambda = self.lambda(binder, body, span);
                    self.logic(sign, &[lambda], span)
                }));
            }
            (Formula::Other(_), "$true" | "$false") => return Ok(self.logic(sign, &[], span)),
            (Formula::Other(_), "!!" | "??") => return Ok(self.unapplied(&token.text[1..], span)),
            (Formula::Other(_), text)
                if matches!(text, "~" | "=" | "!=") || CONNECTIVES.contains(&text) =>
            {
                return Ok(self.unapplied(text, span));
            }
            _ => return Err(refuse(all, id, "in a term")),
        };
        Ok(self.syntax.add(expr, span))
    }

    pub fn ty(&mut self, all: &Formulae, id: FormulaId) -> Result<TypeExprId, Fault> {
        match (&all[id].0, all[id].1.text) {
            (Formula::Word, word) | (_, word @ ("$i" | "$o")) => Ok(self.base(word)),
            (Formula::Chain(parts), ">") => {
                let parts = parts.iter().map(|&part| deeper(|| self.ty(all, part)));
                let parts = parts.collect::<Result<_, _>>()?;
                Ok(self.syntax.arrows(parts))
            }
            _ => Err(refuse(all, id, "in a type")),
        }
    }
}
