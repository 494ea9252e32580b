//! How a user writes things: operators, lambdas, lists and numerals. None of it changes a term.

use super::Name;

/// How tightly an operator binds, on the scale of Isabelle and Lean: `∧` has 35 and `+` has 65.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub u16);

/// How a chain of operators of one level is bracketed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Grouping {
    Left,
    Right,
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fixity {
    Infix(Level, Grouping),
    Prefix(Level),
    /// Nothing says how it binds, so it must be the only operator in its brackets.
    Undeclared,
    Quantifier,
    /// It takes no operand, as `⊤` and `[]`.
    Atom,
}

/// The constants that a file may use at several types, each by its most general type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    /// `A -> A -> P`
    Equality,
    /// `(A -> P) -> P`
    Quantifier,
    /// `A -> L -> L`
    Cons,
    /// `L`
    Nil,
}

/// A constant that is not written as a plain name.
#[derive(Clone, Debug)]
pub struct Sign {
    /// As the user first wrote it: `∧`.
    pub spelling: Name,
    /// As an ASCII name: `(/\)`.
    pub plain: Name,
    pub fixity: Fixity,
    pub scheme: Option<Scheme>,
}

/// What stands before and after the variables of a lambda.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LambdaForm {
    /// Around them all: `fun x y => t`.
    Shared(&'static str, &'static str),
    /// Around each: `[x] [y] t`.
    Each(&'static str, &'static str),
}

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub lambda: LambdaForm,
    /// What ends the variables of a quantifier.
    pub dot: &'static str,
    /// What stands between a term and its type.
    pub colon: &'static str,
    /// What stands between the members of a list, if lists are written in square brackets.
    pub comma: Option<&'static str>,
    /// Digits are Church numerals.
    pub numerals: bool,
}

impl Style {
    pub const PLAIN: Style = Style {
        lambda: LambdaForm::Shared("\\", ". "),
        dot: ". ",
        colon: " : ",
        comma: None,
        numerals: false,
    };
}

impl Default for Style {
    fn default() -> Self {
        Style::PLAIN
    }
}
