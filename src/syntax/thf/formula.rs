//! THF formulae as they are written, before it is known what part each plays.

use pest::iterators::Pairs;

use super::grammar::Rule;
use super::names::unquote;
use crate::base::{IdVec, Span, deeper, index};
use crate::syntax::{Fault, parsing};

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

index!(FormulaId);

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub enum Formula<'a> {
    /// A word or a quoted word.
    Word,
    Variable,
    /// The operands of one connective, or of `=` or `!=`.
    Chain(Vec<FormulaId>),
    Quantified(Vec<(Token<'a>, Option<FormulaId>)>, FormulaId),
    Not(FormulaId),
    Typing(FormulaId),
    /// A construct that no matching problem has, and what it is called.
    Other(&'static str),
}

/// Each formula with its main token: its word, connective or quantifier.
pub type Formulae<'a> = IdVec<FormulaId, (Formula<'a>, Token<'a>, Span)>;

pub enum Input<'a> {
    Annotated { name: String, role: Token<'a>, formula: FormulaId },
    Include { path: String, selection: Option<Vec<(String, Span)>>, span: Span },
}

pub fn inputs(pairs: Pairs<Rule>, start: usize) -> Result<(Formulae, Vec<Input>), Fault> {
    let mut builder = Builder { formulae: IdVec::default(), start };
    let mut inputs = Vec::new();
    for pair in pairs {
        match (pair.as_rule(), &parts(pair)[..]) {
            (Rule::include, [path, selection @ ..]) => {
                let name = |name: &Pair| (unquote(name.as_str()), parsing::span(name, start));
                let names = |list: &Pair| parts(list.clone()).iter().map(name).collect();
                let (selection, span) = (selection.first().map(names), builder.token(path).span);
                inputs.push(Input::Include { path: unquote(path.as_str()), selection, span });
            }
            (Rule::annotated, [name, role, formula]) => {
                let (role, formula) = (builder.token(role), builder.formula(formula.clone())?);
                inputs.push(Input::Annotated { name: unquote(name.as_str()), role, formula });
            }
            (Rule::other_language, [language]) => {
                let Token { text, span } = builder.token(language);
                return Err(Fault::new(format!(
                    "a `{text}` formula cannot be read: only `thf` can"
                ))
                .at(span));
            }
            _ => {}
        }
    }
    Ok((builder.formulae, inputs))
}

/// The parts of a rule that carry meaning.
fn parts(pair: Pair) -> Vec<Pair> {
    use Rule::{close, close_list, colon, comma, general_terms, open, open_list, stop};
    let is_mark = |rule| {
        matches!(rule, open | open_list | close | close_list | comma | colon | stop | general_terms)
    };
    pair.into_inner().filter(|part| !is_mark(part.as_rule())).collect()
}

struct Builder<'a> {
    formulae: Formulae<'a>,
    start: usize,
}

impl<'a> Builder<'a> {
    fn token(&self, pair: &Pair<'a>) -> Token<'a> {
        Token { text: parsing::text(pair), span: parsing::span(pair, self.start) }
    }

    fn inner(&mut self, pair: &Pair<'a>) -> Result<FormulaId, Fault> {
        deeper(|| self.formula(pair.clone()))
    }

    fn formula(&mut self, pair: Pair<'a>) -> Result<FormulaId, Fault> {
        let (rule, whole) = (pair.as_rule(), self.token(&pair));
        let parts = parts(pair);
        let (formula, token) = match (rule, &parts[..]) {
            (Rule::call, [function]) => {
                (Formula::Other("the first-order call of"), self.token(function))
            }
            (Rule::formula | Rule::infix, [only]) => return self.inner(only),
            (Rule::formula | Rule::infix, [_, first, ..]) => {
                let mut connectives = parts.iter().skip(1).step_by(2);
                if let Some(other) = connectives.find(|other| other.as_str() != first.as_str()) {
                    let (first, Token { text, span }) = (first.as_str(), self.token(other));
                    let message = format!("`{first}` and `{text}` need brackets between them");
                    return Err(Fault::new(message).at(span));
                }
                let operands = parts.iter().step_by(2).map(|operand| self.inner(operand));
                (Formula::Chain(operands.collect::<Result<_, _>>()?), self.token(first))
            }
            (Rule::quantified, [quantifier, variables @ .., body]) => {
                let mut bound = Vec::new();
                for mut parts in variables.iter().cloned().map(Pair::into_inner) {
                    let variable = parts.next().map_or(whole, |variable| self.token(&variable));
                    bound.push((variable, parts.next().map(|ty| self.inner(&ty)).transpose()?));
                }
                (Formula::Quantified(bound, self.inner(body)?), self.token(quantifier))
            }
            (Rule::negation, [body]) => {
                let span = Span { end: whole.span.start + 1, ..whole.span };
                (Formula::Not(self.inner(body)?), Token { text: "~", span })
            }
            (Rule::atom_typing, [name, ty]) => (Formula::Typing(self.inner(ty)?), self.token(name)),
            (Rule::lower_word | Rule::single_quoted, ..) => (Formula::Word, whole),
            (Rule::variable, ..) => (Formula::Variable, whole),
            (Rule::defined_word, ..) => (Formula::Other("the defined symbol"), whole),
            (Rule::number, ..) => (Formula::Other("the number"), whole),
            (Rule::distinct_object, ..) => (Formula::Other("the distinct object"), whole),
            (Rule::tuple, ..) => (Formula::Other("the tuple"), whole),
            _ => (Formula::Other("the logical operator"), whole),
        };
        Ok(self.formulae.add((formula, token, whole.span)))
    }
}
