//! Reads `.hom` files, by `grammar/hom.pest`.

use pest::Parser;
use unicode_normalization::UnicodeNormalization;

use super::ast::*;
use super::layout::lay_out;
use super::parsing::{self, with_stack};
use super::sources::Source;
use super::{Fault, Language};
use crate::base::{Span, deeper};
use crate::term::Name;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/hom.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub fn parse(source: &Source) -> Result<Syntax, Fault> {
    let layout = lay_out(source)?;
    with_stack(layout.depth, || {
        let mut reader = Reader { syntax: Syntax::new(Language::Hom), start: 0 };
        for range in layout.statements {
            reader.start = source.start + range.start;
            let statement = reader.parse(Rule::statement, &source.text[range])?;
            reader.statement(statement)?;
        }
        Ok(reader.syntax)
    })
}

pub fn parse_candidate(source: &Source) -> Result<(Syntax, Answer), Fault> {
    with_stack(lay_out(source)?.depth, || {
        let mut reader = Reader { syntax: Syntax::new(Language::Hom), start: source.start };
        let answer = reader.answer(reader.parse(Rule::lone_candidate, &source.text)?)?;
        Ok((reader.syntax, answer))
    })
}

/// Whether `.hom` files can use this as a name, just as it is.
pub fn is_name(text: &str) -> bool {
    let whole = Grammar::parse(Rule::name, text).is_ok_and(|pairs| pairs.as_str() == text);
    whole && plain_name(text) == text && Grammar::parse(Rule::keyword, text).is_err()
}

/// One spelling for each name: `y₁′` is `y1'`, `xᵢ` is `x_i`, and accents are composed.
pub fn plain_name(name: &str) -> String {
    let mut plain = String::new();
    for c in name.nfc() {
        match c {
            '′' | '’' => plain.push('\''),
            '₀'..='₉' => plain.extend(c.nfkc()),
            'ₐ'..='ₜ' | 'ᵢ'..='ᵥ' | 'ⱼ' => {
                plain.extend(['_'].into_iter().chain(c.nfkc()))
            }
            _ => plain.push(c),
        }
    }
    plain
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::term | Rule::group | Rule::abstraction | Rule::equation => "a term",
        Rule::name | Rule::assignment => "a name",
        Rule::binders | Rule::bare_binders => "a variable",
        Rule::simple_type | Rule::tuple => "a type",
        Rule::dot => "`.`",
        Rule::equal | Rule::defined_as => "`=`",
        Rule::unequal => "`!=`",
        Rule::colon => "`:`",
        Rule::close => "`)`",
        Rule::close_brace => "`}`",
        Rule::EOI => "the end of the statement",
        _ => return None,
    })
}

struct Reader {
    syntax: Syntax,
    /// The offset of the text that is being read.
    start: usize,
}

impl Reader {
    fn parse<'a>(&self, rule: Rule, text: &'a str) -> Result<Pair<'a>, Fault> {
        let mut pairs = Grammar::parse(rule, text).map_err(|mut error| {
            // Where a term could go on, "a term" says all that "a name" would.
            if let pest::error::ErrorVariant::ParsingError { positives, .. } = &mut error.variant {
                if positives
                    .iter()
                    .any(|rule| matches!(rule, Rule::group | Rule::tuple | Rule::bare_binders))
                {
                    positives.retain(|&rule| rule != Rule::name);
                }
                positives.sort_by_key(|&rule| rule == Rule::EOI);
            }
            parsing::fault(&error, (text, self.start), describe, "the end of the statement")
        })?;
        pairs.next().ok_or_else(|| Fault::new("expected a statement"))
    }

    fn span(&self, pair: &Pair) -> Span {
        parsing::span(pair, self.start)
    }

    fn name(&mut self, pair: &Pair) -> Name {
        let text = pair.as_str().trim_start_matches('?');
        if text.is_ascii() {
            self.syntax.intern(text)
        } else {
            self.syntax.intern(&plain_name(text))
        }
    }

    fn word(&mut self, pair: &Pair) -> Word {
        Word { name: self.name(pair), span: self.span(pair) }
    }

    fn statement(&mut self, pair: Pair) -> Result<(), Fault> {
        let (rule, span) = (pair.as_rule(), self.span(&pair));
        let (mut words, mut binders, mut answers) = (Vec::new(), Vec::new(), Vec::new());
        let (mut ty, mut relation) = (None, Relation::Equal);
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::name | Rule::unknown => words.push(self.word(&part)),
                Rule::simple_type => ty = Some(self.ty(part)),
                Rule::binders => self.binders(part, &mut binders),
                Rule::term | Rule::assignments => answers.push(self.answer(part)?),
                Rule::unequal => relation = Relation::Unequal,
                _ => {}
            }
        }
        let what = match (rule, &answers[..]) {
            (_, &[Answer::Term(left), Answer::Term(right)]) => {
                self.syntax.equations.push(Statement { left, right, relation, span });
                return Ok(());
            }
            (Rule::candidate, _) => {
                let name = format!("candidate{}", self.syntax.candidates.len() + 1).into();
                let word = words.pop().unwrap_or(Word { name, span });
                self.syntax.candidates.extend(answers.pop().map(|answer| (word, answer)));
                return Ok(());
            }
            (_, &[Answer::Term(body)]) if binders.is_empty() => Declared::Abbreviation(body),
            (_, &[Answer::Term(body)]) => {
                Declared::Abbreviation(self.syntax.add(Expr::Lambda(binders.into(), body), span))
            }
            (Rule::unknowns, _) => Declared::Unknown,
            _ => Declared::Constant,
        };
        self.syntax.declarations.extend(words.into_iter().map(|word| Declaration {
            word,
            what,
            ty,
        }));
        Ok(())
    }

    fn answer(&mut self, pair: Pair) -> Result<Answer, Fault> {
        if pair.as_rule() == Rule::term {
            return Ok(Answer::Term(self.term(pair)?));
        }
        let (span, mut assignments) = (self.span(&pair), Vec::new());
        for mut parts in pair.into_inner().map(Pair::into_inner) {
            if let (Some(name), Some(term)) = (parts.next(), parts.next_back()) {
                assignments.push((self.word(&name), self.term(term)?));
            }
        }
        Ok(Answer::Assignments(assignments, span))
    }

    fn term(&mut self, pair: Pair) -> Result<ExprId, Fault> {
        let (mut parts, mut whole) = (Vec::new(), None);
        for part in pair.into_inner() {
            let span = self.span(&part);
            whole = Some(span.to(whole.unwrap_or(span)));
            let expr = match part.as_rule() {
                Rule::name => Expr::Name(self.name(&part)),
                Rule::unknown => Expr::Unknown(self.name(&part)),
                Rule::abstraction => self.abstraction(part)?,
                Rule::group => {
                    let is_head = parts.is_empty();
                    for term in part.into_inner().filter(|inner| inner.as_rule() == Rule::term) {
                        parts.push(deeper(|| self.term(term))?);
                    }
                    if is_head && parts.len() > 1 {
                        let fault = Fault::new("a list of arguments needs a function before it");
                        return Err(fault
                            .at(span)
                            .help("there are no pairs: `f(a, b)` means `f a b`"));
                    }
                    continue;
                }
                _ => Expr::Hole,
            };
            parts.push(self.syntax.add(expr, span));
        }
        Ok(match parts.split_first() {
            Some((&head, arguments)) if !arguments.is_empty() => {
                self.syntax.add(Expr::Apply(head, arguments.into()), whole.unwrap_or_default())
            }
            _ => parts.pop().unwrap_or_default(),
        })
    }

    fn abstraction(&mut self, pair: Pair) -> Result<Expr, Fault> {
        let (mut binders, mut body) = (Vec::new(), ExprId::default());
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::binders | Rule::bare_binders => self.binders(part, &mut binders),
                Rule::term => body = deeper(|| self.term(part))?,
                _ => {}
            }
        }
        Ok(Expr::Lambda(binders.into(), body))
    }

    fn binders(&mut self, pair: Pair, binders: &mut Vec<Binder>) {
        let (first, mut parts) = (binders.len(), pair.into_inner());
        for part in parts.by_ref().take_while(|part| part.as_rule() != Rule::colon) {
            let name = (part.as_rule() == Rule::name).then(|| self.name(&part));
            binders.push(Binder { name, ty: None, span: self.span(&part) });
        }
        let ty = parts.next().map(|ty| self.ty(ty));
        binders[first..].iter_mut().for_each(|binder| binder.ty = ty);
    }

    fn ty(&mut self, pair: Pair) -> TypeExprId {
        if pair.as_rule() == Rule::name {
            let name =
                if pair.as_str() == "0" { self.syntax.intern("o") } else { self.name(&pair) };
            return self.syntax.types.add(TypeExpr::Base(name));
        }
        let parts = pair.into_inner().filter(|part| part.as_rule() != Rule::close);
        let parts = parts.map(|part| deeper(|| self.ty(part))).collect();
        self.syntax.arrows(parts)
    }
}
