//! Finds the matching problem in THF formulae, and refuses everything else by name.

use rustc_hash::FxHashMap;

use super::ThfNames;
use super::formula::{Formula, FormulaId, Formulae, Token};
use crate::base::{Span, deeper};
use crate::syntax::ast::*;
use crate::syntax::{Fault, Language};
use crate::term::Name;

const SHAPE: &str = "a matching problem has type declarations, definitions and one conjecture \
                     `? [F: T] : ((l = r) & (l != r) & ...)`, with any `!` outside or inside the `?`";

pub struct Reader {
    syntax: Syntax,
    terms: ThfNames,
    types: ThfNames,
    /// The place of each symbol among the declarations.
    declared: FxHashMap<Name, usize>,
    /// How many binders of each variable are in scope.
    scope: FxHashMap<Name, usize>,
}

fn refuse(formulae: &Formulae, id: FormulaId, place: &str) -> Fault {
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

impl Reader {
    pub fn new() -> Self {
        let mut types = ThfNames::default();
        types.read("$i");
        let (declared, scope) = Default::default();
        Reader {
            syntax: Syntax::new(Language::Thf),
            terms: ThfNames::default(),
            types,
            declared,
            scope,
        }
    }

    pub fn finish(self) -> Result<Syntax, Fault> {
        match self.syntax.equations.is_empty() {
            true => Err(Fault::new("the file has no conjecture").help(SHAPE)),
            false => Ok(self.syntax),
        }
    }

    pub fn annotated(&mut self, all: &Formulae, role: Token, id: FormulaId) -> Result<(), Fault> {
        let (formula, token, _) = &all[id];
        match (role.text, formula) {
            ("type", Formula::Typing(kind)) if all[*kind].1.text == "$tType" => {}
            ("type", &Formula::Typing(ty)) => {
                let ty = Some(self.ty(all, ty)?);
                self.declare(*token, Declared::Constant, ty);
            }
            ("type", _) => return Err(refuse(all, id, "as a type declaration")),
            ("definition", Formula::Chain(sides))
                if token.text == "=" && matches!(all[sides[0]].0, Formula::Word) =>
            {
                let body = Declared::Abbreviation(self.term(all, sides[1])?);
                let name = self.terms.read(all[sides[0]].1.text);
                match self.declared.remove(&name) {
                    Some(index) => self.syntax.declarations[index].what = body,
                    None => self.declare(all[sides[0]].1, body, None),
                }
            }
            ("definition", _) => {
                return Err(refuse(all, id, "as a definition, which is `name = term`"));
            }
            ("conjecture", _) if self.syntax.equations.is_empty() => self.conjecture(all, id)?,
            ("conjecture", _) => {
                return Err(Fault::new("a second conjecture").at(role.span).help(SHAPE));
            }
            (other, _) => {
                let message = format!("the role {} is not supported", Fault::quote(other));
                return Err(Fault::new(message).at(role.span).help(SHAPE));
            }
        }
        Ok(())
    }

    fn name(&mut self, token: Token) -> Name {
        let name = self.terms.read(token.text);
        self.syntax.intern(&name)
    }

    fn declare(&mut self, token: Token, what: Declared, ty: Option<TypeExprId>) {
        let word = Word { name: self.name(token), span: token.span };
        if matches!(what, Declared::Constant) {
            self.declared.insert(word.name.clone(), self.syntax.declarations.len());
        }
        self.syntax.declarations.push(Declaration { word, what, ty });
    }

    /// Universals outside the existentials are constants that a solution may use.
    fn conjecture(&mut self, all: &Formulae, mut id: FormulaId) -> Result<(), Fault> {
        let whole = all[id].2;
        for (quantifier, what) in [("!", Declared::Constant), ("?", Declared::Unknown)] {
            while let (Formula::Quantified(variables, body), token, _) = &all[id]
                && token.text == quantifier
            {
                for (binder, (variable, _)) in self.bind(all, variables)?.into_iter().zip(variables)
                {
                    self.declare(*variable, what, binder.ty);
                }
                id = *body;
            }
        }
        self.equations(all, id, &[])?;
        if !self.syntax.declarations.iter().any(|d| matches!(d.what, Declared::Unknown)) {
            let fault = Fault::new("the conjecture has no existential, so nothing is to be found");
            return Err(fault.at(whole).help(SHAPE));
        }
        Ok(())
    }

    /// Universals inside are bound on both sides, so that no solution can use them.
    fn equations(&mut self, all: &Formulae, id: FormulaId, bound: &[Binder]) -> Result<(), Fault> {
        let (id, negated) = match all[id].0 {
            Formula::Not(inner) if matches!(all[inner].1.text, "=" | "!=") => (inner, true),
            _ => (id, false),
        };
        match &all[id] {
            (Formula::Chain(parts), Token { text: "&", .. }, _) => {
                parts.iter().try_for_each(|&part| deeper(|| self.equations(all, part, bound)))
            }
            (Formula::Quantified(variables, body), Token { text: "!", .. }, _) => {
                let binders = self.bind(all, variables)?;
                deeper(|| self.equations(all, *body, &[bound, &binders].concat()))?;
                self.unbind(&binders);
                Ok(())
            }
            (Formula::Chain(sides), Token { text: sign @ ("=" | "!="), .. }, span) => {
                let left = self.side(all, sides[0], bound)?;
                let right = self.side(all, sides[1], bound)?;
                let relation =
                    if (*sign == "=") != negated { Relation::Equal } else { Relation::Unequal };
                self.syntax.equations.push(Statement { left, right, relation, span: *span });
                Ok(())
            }
            _ => Err(refuse(all, id, "where an equation is expected")),
        }
    }

    fn side(&mut self, all: &Formulae, id: FormulaId, bound: &[Binder]) -> Result<ExprId, Fault> {
        let body = self.term(all, id)?;
        Ok(self.lambda(bound, body, all[id].2))
    }

    fn lambda(&mut self, binders: &[Binder], body: ExprId, span: Span) -> ExprId {
        if binders.is_empty() {
            body
        } else {
            self.syntax.add(Expr::Lambda(binders.into(), body), span)
        }
    }

    fn bind(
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

    fn unbind(&mut self, binders: &[Binder]) {
        for name in binders.iter().filter_map(|binder| binder.name.clone()) {
            self.scope.entry(name).and_modify(|count| *count -= 1);
        }
    }

    fn term(&mut self, all: &Formulae, id: FormulaId) -> Result<ExprId, Fault> {
        let (formula, token, span) = &all[id];
        let expr = match (formula, token.text) {
            (Formula::Word, _) => Expr::Name(self.name(*token)),
            (Formula::Variable, text) => {
                let name = self.name(*token);
                if self.scope.get(&name).is_none_or(|&count| count == 0) {
                    let message = format!("the variable {} is not bound", Fault::quote(text));
                    return Err(Fault::new(message).at(*span));
                }
                Expr::Name(name)
            }
            (Formula::Chain(parts), "@") => {
                let parts = parts.iter().map(|&part| deeper(|| self.term(all, part)));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                Expr::Apply(parts[0], parts[1..].into())
            }
            (Formula::Quantified(variables, body), "^") => {
                let binders = self.bind(all, variables)?;
                let body = deeper(|| self.term(all, *body))?;
                self.unbind(&binders);
                return Ok(self.lambda(&binders, body, *span));
            }
            _ => return Err(refuse(all, id, "in a term")),
        };
        Ok(self.syntax.add(expr, *span))
    }

    fn ty(&mut self, all: &Formulae, id: FormulaId) -> Result<TypeExprId, Fault> {
        match (&all[id].0, all[id].1.text) {
            (Formula::Word, word) | (_, word @ ("$i" | "$o")) => {
                Ok(self.syntax.types.add(TypeExpr::Base(self.types.read(word))))
            }
            (Formula::Chain(parts), ">") => {
                let parts = parts.iter().map(|&part| deeper(|| self.ty(all, part)));
                let parts = parts.collect::<Result<_, _>>()?;
                Ok(self.syntax.arrows(parts))
            }
            _ => Err(refuse(all, id, "in a type")),
        }
    }
}
