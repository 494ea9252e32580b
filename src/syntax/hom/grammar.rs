//! The parser that pest makes of `grammar/hom.pest`, and its errors in the user's terms.

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use crate::base::Span;
use crate::syntax::{Fault, parsing};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/hom.pest"]
pub struct Grammar;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// A part of a source, as the user wrote it and as the grammar is to see it.
#[derive(Clone, Copy, Default)]
pub struct Text<'a> {
    pub written: &'a str,
    pub code: &'a str,
    /// The offset of its first byte, in the space that all sources share.
    pub start: usize,
}

/// Constructs of other systems, by the signs at which reading stops: what each is, and what to do.
const REFUSED: &[(&str, &str, &str)] = &[
    (
        "\"`‹›“”",
        "quotation marks are not read",
        "leave them out; for an infix name add a line such as `infixl 7 mod`",
    ),
    ("⟦⟧", "a list of premises is not read", "write `A ⟹ B ⟹ C` for `⟦A; B⟧ ⟹ C`"),
    ("⟨⟩", "a tuple is not read", "write a constant for it, as in `pair a b`"),
    (
        "{⦃",
        "braces are not read here, whether of a set, an implicit binder, a dependent type or TeX",
        "leave the braces out, or write a constant for it, as in `Collect (\\x. p x)`",
    ),
    (
        "∀∃⋀",
        "this quantifier is not read",
        "write `∀x. t` or `∀x : T, t`; for `∀x ∈ A. t`, write `∀x. x ∈ A → t`",
    ),
    (
        "'",
        "a type variable cannot stand in a term",
        "if `::` gives a type here, add the line `notation isabelle`",
    ),
    (
        ":",
        "a type cannot stand here",
        "a term with its type needs brackets, as in `(t : T)`; for membership write `∈`",
    ),
    (
        ",",
        "a comma cannot stand here",
        "write `&` for a conjunction, a new line for another equation, and `Sum A (\\i. t)` for a binder such as `∑ i ∈ A, t`",
    ),
    (
        ".",
        "a full stop cannot stand here",
        "write a binder as a constant before a lambda, as in `The (\\x y. t)`, and `f (g a)` for `(g a).f`",
    ),
    (
        "?",
        "this `?` starts no unknown",
        "write an unknown as `?F`, and a quantifier as `?x. t`, with a space after the stop",
    ),
];

const PLAIN: &str = "a lambda is `\\x y. t` and a declaration `const f : o -> o`; write any other construct as a constant";

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::term | Rule::group | Rule::binder | Rule::equation => "a term",
        Rule::name | Rule::word | Rule::assignment => "a name",
        Rule::binders | Rule::bare_binders | Rule::quantified => "a variable",
        Rule::simple_type | Rule::factor | Rule::tuple => "a type",
        Rule::dot | Rule::stop => "`.`",
        Rule::defined_as => "`=`",
        Rule::colon | Rule::colons => "`:`",
        Rule::close => "`)`",
        Rule::close_list => "`]`",
        Rule::close_brace => "`}`",
        Rule::EOI => "the end of the statement",
        _ => return None,
    })
}

impl<'a> Text<'a> {
    pub fn span(&self, pair: &Pair) -> Span {
        parsing::span(pair, self.start)
    }

    /// What the user wrote from the start of a span on.
    pub fn written_from(&self, span: Span) -> &'a str {
        self.written.get(span.start as usize - self.start..).unwrap_or_default()
    }

    pub fn code(&self, span: Span) -> &'a str {
        &self.code[span.start as usize - self.start..span.end as usize - self.start]
    }

    pub fn parse(&self, rule: Rule) -> Result<Pair<'a>, Fault> {
        let mut pairs = Grammar::parse(rule, self.code).map_err(|error| self.fault(error))?;
        pairs.next().ok_or_else(|| Fault::new("expected a statement"))
    }

    fn fault(&self, mut error: pest::error::Error<Rule>) -> Fault {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let mut in_term = false;
        if let ErrorVariant::ParsingError { positives, .. } = &mut error.variant {
            // Where a term could go on, "a term" says all that "a name" would.
            let says_more =
                |rule: &Rule| matches!(describe(*rule), Some("a term" | "a type" | "a variable"));
            if positives.iter().any(says_more) {
                positives.retain(|rule| !matches!(rule, Rule::name | Rule::word));
            }
            in_term = positives.iter().any(|&rule| describe(rule) == Some("a term"));
            positives.sort_by_key(|&rule| rule == Rule::EOI);
        }
        // Reading may have got past the start of what it cannot read.
        let binder = self.code[..at].rfind(|c: char| !c.is_alphanumeric() && c != ' ');
        let quantifier = binder.filter(|&start| self.code[start..].starts_with(['∀', '∃', '⋀']));
        let refused = quantifier.into_iter().chain([at]).find_map(|at| {
            let sign = self.code[at..].chars().next()?;
            let (_, what, help) = REFUSED.iter().find(|(signs, ..)| signs.contains(sign))?;
            let span = Span::new(self.start + at, self.start + at + sign.len_utf8());
            (in_term || !":,?'.".contains(sign)).then(|| Fault::new(*what).at(span).help(*help))
        });
        let plain = || {
            let text = if self.code[at..].starts_with('\u{2}') { self.written } else { self.code };
            parsing::fault(&error, (text, self.start), describe, "the end of the statement")
                .help(PLAIN)
        };
        refused.unwrap_or_else(plain)
    }
}
