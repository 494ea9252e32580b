//! Finds the matching problem in THF formulae, and refuses everything else by name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::formula::{Formula, FormulaId, Formulae, Token};
use super::terms::{SHAPE, TermReader, refuse};
use crate::base::{Span, deeper};
use crate::syntax::Fault;
use crate::syntax::ast::*;
use crate::term::Name;

/// What the file has said of a symbol. Each part is kept as its text too, to tell a repeat.
struct Symbol {
    /// Its place among the declarations.
    index: usize,
    ty: Option<(String, Result<(), Fault>)>,
    definition: Option<String>,
}

pub struct Reader {
    terms: TermReader,
    symbols: FxHashMap<Name, Symbol>,
}

/// A formula's tokens in order, without its brackets, spaces and comments.
fn outline(all: &Formulae, top: FormulaId) -> String {
    let (mut text, mut pending) = (String::new(), vec![top]);
    while let Some(id) = pending.pop() {
        let before = pending.len();
        match &all[id].0 {
            Formula::Chain(parts) => pending.extend(parts),
            Formula::Not(inner) | Formula::Typing(inner) => pending.push(*inner),
            Formula::Quantified(variables, body) => {
                variables.iter().for_each(|(variable, _)| text.extend([variable.text, ","]));
                pending.extend(variables.iter().filter_map(|(_, ty)| *ty).chain([*body]));
            }
            Formula::Word | Formula::Variable | Formula::Other(_) => {}
        }
        text += &format!("{} {} ", all[id].1.text, pending.len() - before);
    }
    text
}

/// The symbol that a definition is about: the first word of its formula.
fn defined<'a>(all: &Formulae<'a>, mut id: FormulaId) -> Option<Token<'a>> {
    loop {
        id = match &all[id].0 {
            Formula::Word => return Some(all[id].1),
            Formula::Chain(parts) => parts[0],
            Formula::Quantified(_, body) | Formula::Not(body) => *body,
            _ => return None,
        };
    }
}

impl Reader {
    pub fn new() -> Self {
        Reader { terms: TermReader::new(), symbols: FxHashMap::default() }
    }

    pub fn warn(&mut self, warning: Fault) {
        self.terms.syntax.warnings.push(warning);
    }

    pub fn take_warnings(&mut self) -> Vec<Fault> {
        std::mem::take(&mut self.terms.syntax.warnings)
    }

    /// A type that cannot be read refuses the file, unless its symbol is defined and never used.
    pub fn finish(self) -> Result<Syntax, Fault> {
        let (mut syntax, mut symbols) =
            (self.terms.syntax, Vec::from_iter(self.symbols.into_values()));
        symbols.sort_by_key(|symbol| symbol.index);
        for Symbol { index, ty, definition } in symbols {
            if let Some((_, Err(fault))) = ty {
                if definition.is_none() {
                    return Err(fault);
                }
                let refused = syntax.add(Expr::Refused(fault), Span::default());
                syntax.declarations[index].what = Declared::Abbreviation(refused);
            }
        }
        match syntax.equations.is_empty() {
            true => Err(Fault::new("the file has no conjecture").help(SHAPE)),
            false => Ok(syntax),
        }
    }

    pub fn annotated(&mut self, all: &Formulae, role: Token, id: FormulaId) -> Result<(), Fault> {
        let (formula, token, _) = &all[id];
        self.terms.leave_formula();
        match (role.text, formula) {
            ("type", Formula::Typing(kind)) if all[*kind].1.text == "$tType" => Ok(()),
            ("type", &Formula::Typing(ty)) => self.typing(all, *token, ty),
            ("type", _) => Err(refuse(all, id, "as a type declaration")),
            ("definition", _) => self.definition(all, id),
            ("conjecture", _) if self.terms.syntax.equations.is_empty() => self.conjecture(all, id),
            ("conjecture", _) => Err(Fault::new("a second conjecture").at(role.span).help(SHAPE)),
            (other, _) => {
                let message = format!("the role {} is not supported", Fault::quote(other));
                Err(Fault::new(message).at(role.span).help(SHAPE))
            }
        }
    }

    fn declare(&mut self, token: Token, what: Declared, ty: Option<TypeExprId>) -> usize {
        let word = Word { name: self.terms.name(token), span: token.span, is_marked: false };
        self.terms.syntax.declarations.push(Declaration { word, what, ty });
        self.terms.syntax.declarations.len() - 1
    }

    fn symbol(&mut self, token: Token) -> &mut Symbol {
        let name = self.terms.terms.read(token.text);
        let index = match self.symbols.get(&name) {
            Some(symbol) => symbol.index,
            None => self.declare(token, Declared::Constant, None),
        };
        self.symbols.entry(name).or_insert(Symbol { index, ty: None, definition: None })
    }

    fn typing(&mut self, all: &Formulae, token: Token, ty: FormulaId) -> Result<(), Fault> {
        let (text, read) = (outline(all, ty), self.terms.ty(all, ty));
        if let (Some(_), Ok(ty)) = (self.terms.operator(token.text), &read) {
            self.terms.instances.insert(token.text.into(), *ty);
        }
        let symbol = self.symbol(token);
        if symbol.ty.as_ref().is_some_and(|(earlier, _)| *earlier != text) {
            let message =
                format!("{} is declared twice, with different types", Fault::quote(token.text));
            return Err(Fault::new(message).at(token.span));
        }
        let index = symbol.index;
        symbol.ty = Some((text, read.clone().map(drop)));
        self.terms.syntax.declarations[index].ty = read.ok();
        Ok(())
    }

    /// A definition that cannot be read is refused only where it is used.
    fn definition(&mut self, all: &Formulae, id: FormulaId) -> Result<(), Fault> {
        let Some(token) = defined(all, id) else {
            let message = "this definition does not start with the name that it defines, so it is passed over";
            self.warn(Fault::new(message).at(all[id].2).help("write `name = term`"));
            return Ok(());
        };
        let (text, symbol) = (outline(all, id), self.symbol(token));
        let (index, earlier) = (symbol.index, symbol.definition.replace(text.clone()));
        let body = match earlier {
            Some(earlier) if earlier == text => return Ok(()),
            Some(_) => Err(Fault::new(format!("{} has two definitions", Fault::quote(token.text)))
                .at(token.span)),
            None => self.definiens(all, id),
        };
        let syntax = &mut self.terms.syntax;
        let body = body.unwrap_or_else(|fault| syntax.add(Expr::Refused(fault), token.span));
        syntax.declarations[index].what = Declared::Abbreviation(body);
        Ok(())
    }

    /// The t of `name = t`, and the `λX Y. t` of `! [X, Y] : (name @ X @ Y) = t`.
    fn definiens(&mut self, all: &Formulae, mut id: FormulaId) -> Result<ExprId, Fault> {
        const FORM: &str =
            "as a definition, which is `name = term` or `! [X] : ((name @ X) = term)`";
        let mut bound = Vec::new();
        while let (Formula::Quantified(variables, body), Token { text: "!", .. }, _) = &all[id] {
            bound.extend(self.terms.bind(all, variables)?);
            id = *body;
        }
        let (Formula::Chain(sides), Token { text: "=" | "<=>", .. }, span) = &all[id] else {
            return Err(refuse(all, id, FORM));
        };
        let (mut head, mut parameters) = (sides[0], Vec::new());
        while let (Formula::Chain(parts), Token { text: "@", .. }, _) = &all[head] {
            for &part in parts[1..].iter().rev() {
                let name =
                    matches!(all[part].0, Formula::Variable).then(|| self.terms.name(all[part].1));
                let at = bound.iter().rposition(|binder| binder.name == name);
                parameters.push(bound.remove(at.ok_or_else(|| {
                    refuse(all, part, "as a parameter, which is a variable that occurs once")
                })?));
            }
            head = parts[0];
        }
        if sides.len() > 2 || !matches!(all[head].0, Formula::Word) {
            return Err(refuse(all, head, FORM));
        }
        self.terms.unbind(&bound);
        parameters.reverse();
        let body = self.terms.term(all, sides[1])?;
        Ok(self.terms.lambda(&parameters, body, *span))
    }

    /// Universals outside the existentials are constants that a solution may use.
    fn conjecture(&mut self, all: &Formulae, mut id: FormulaId) -> Result<(), Fault> {
        let (whole, mut latest) = (all[id].2, FxHashMap::default());
        for (quantifier, what) in [("!", Declared::Constant), ("?", Declared::Unknown)] {
            while let (Formula::Quantified(variables, body), token, _) = &all[id]
                && token.text == quantifier
            {
                for (binder, (variable, _)) in
                    self.terms.bind(all, variables)?.into_iter().zip(variables)
                {
                    // The conjecture cannot mention a variable that is shadowed, but a solution can.
                    let index = self.declare(*variable, what, binder.ty);
                    if let Some(shadowed) = latest.insert(variable.text, index) {
                        let name = self.terms.terms.another(variable.text);
                        self.terms.syntax.declarations[shadowed].word.name = name;
                    }
                }
                id = *body;
            }
        }
        self.equations(all, id, &[])?;
        if !self.terms.syntax.declarations.iter().any(|d| matches!(d.what, Declared::Unknown)) {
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
                let binders = self.terms.bind(all, variables)?;
                deeper(|| self.equations(all, *body, &[bound, &binders].concat()))?;
                self.terms.unbind(&binders);
                Ok(())
            }
            (Formula::Chain(sides), token @ Token { text: "=" | "!=", .. }, span) => {
                let [left, right] =
                    [self.terms.term(all, sides[0])?, self.terms.term(all, sides[1])?];
                let relation = if (token.text == "=") != negated {
                    Relation::Equal
                } else {
                    Relation::Unequal
                };
                if relation == Relation::Unequal {
                    self.check_disequation([left, right], bound)
                        .map_err(|fault| fault.at(token.span))?;
                }
                let [left, right] = [left, right].map(|side| self.terms.lambda(bound, side, *span));
                self.terms.syntax.equations.push(Statement { left, right, relation, span: *span });
                Ok(())
            }
            _ => Err(refuse(all, id, "where an equation is expected")),
        }
    }

    /// Two lambdas differ if they differ for some argument, and `!` would say that they do for all.
    fn check_disequation(&self, sides: [ExprId; 2], bound: &[Binder]) -> Result<(), Fault> {
        let mut free = FxHashSet::default();
        sides
            .into_iter()
            .for_each(|side| self.terms.syntax.walk(side, |name, _, _| _ = free.insert(name)));
        match bound
            .iter()
            .filter_map(|binder| binder.name.as_ref())
            .find(|name| free.contains(name))
        {
            Some(name) => {
                let message = format!(
                    "`!=` under `!` is not supported: no disequation of terms says that the sides differ for every {}",
                    Fault::quote(name)
                );
                Err(Fault::new(message).help("to say that they differ as functions, write `(^ [X: T] : l) != (^ [X: T] : r)`"))
            }
            None => Ok(()),
        }
    }
}
