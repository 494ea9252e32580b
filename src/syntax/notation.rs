//! The notations of provers and papers, a row each. A row settles what is ambiguous without one.

use super::operators::{Row, alone, left, prefix, right};
use crate::term::Fixity::{Atom, Quantifier};
use crate::term::{LambdaForm, Style};

/// Which names are unknowns, besides those that are declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unknowns {
    /// `?x`, and `x` is the same name. Where there is none, the name that heads the left sides.
    Guessed,
    /// `?x`, and `x` is another name.
    Marked,
    /// Those too that start with a capital.
    Capitals,
}

/// A form that has another meaning, or none, in other notations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habit {
    /// `%x. t`
    PercentLambda,
    /// `1%nat`
    Scopes,
    /// `x\ t`, whatever follows.
    TurnedLambda,
    /// `f [x] t` is `f (\x. t)`.
    SquareLambda,
    /// A full stop ends a statement within a line.
    FullStops,
    /// `f(a, b)` is `f a b`, and no pair or conjunction.
    Calls,
    /// `xy` is `x y`.
    Letters,
    /// `x^2` is a power of a number, unless an argument follows.
    Arithmetic,
    /// `x : A` is membership.
    ColonIsMember,
    /// `==` gives a truth value, so it is the relation only where no other sign can be.
    BooleanEquality,
}

#[derive(Debug)]
pub struct Notation {
    pub name: &'static str,
    /// The marks that start a comment after a term. At the start of a line, all four do.
    pub line_comments: &'static [&'static str],
    pub block_comments: &'static [(&'static str, &'static str)],
    pub unknowns: Unknowns,
    pub habits: &'static [Habit],
    /// Signs that are read as the grammar's own. None gets longer.
    pub respelled: &'static [(&'static str, &'static str)],
    /// More operators, more spellings, and other levels for the usual ones.
    pub operators: &'static [Row],
    /// How answers are written.
    pub style: Style,
}

pub const LINE_COMMENTS: &[&str] = &["#", "--", "//", "%"];
const ML_COMMENT: (&str, &str) = ("(*", "*)");
const FUN: LambdaForm = LambdaForm::Shared("fun ", " => ");

/// With nothing declared.
pub const DEFAULT: Notation = Notation {
    name: "",
    line_comments: LINE_COMMENTS,
    block_comments: &[ML_COMMENT, ("/*", "*/"), ("/-", "-/"), ("{-", "-}")],
    unknowns: Unknowns::Guessed,
    habits: &[Habit::PercentLambda, Habit::Scopes, Habit::Calls],
    respelled: &[],
    operators: &[],
    style: Style::PLAIN,
};

pub const NOTATIONS: &[Notation] = &[
    Notation {
        name: "isabelle",
        line_comments: &[],
        block_comments: &[ML_COMMENT],
        unknowns: Unknowns::Marked,
        habits: &[Habit::PercentLambda, Habit::Arithmetic, Habit::ColonIsMember],
        respelled: &[("::", ":")],
        operators: &[
            ("! All", Quantifier),
            ("? Ex", Quantifier),
            ("[] Nil", Atom),
            ("$true True", Atom),
            ("$false False", Atom),
            ("==> ⟹", right(1)),
            ("<->", right(25)),
            ("=", left(50)),
            ("dvd", alone(50)),
            ("∘ o", left(55)),
            (":: # Cons", right(65)),
            ("@", right(65)),
            ("∪ Un", left(65)),
            ("∩ Int", left(70)),
            ("div", left(70)),
            ("mod", left(70)),
            ("^^", right(80)),
            ("~-", prefix(80)),
        ],
        style: Style { lambda: LambdaForm::Shared("λ", ". "), colon: " :: ", ..Style::PLAIN },
    },
    Notation {
        name: "hol",
        line_comments: &["#", "//"],
        block_comments: &[ML_COMMENT],
        unknowns: Unknowns::Marked,
        habits: &[Habit::Arithmetic],
        respelled: &[],
        operators: &[
            ("[] NIL", Atom),
            ("<=>", right(5)),
            ("∈ IN", alone(50)),
            ("⊆ SUBSET", alone(50)),
            (":: CONS", right(60)),
            ("INSERT", right(60)),
            ("DIFF", left(65)),
            ("pow", left(80)),
            ("∪ UNION", left(65)),
            ("∩ INTER", left(70)),
            ("DIV", left(70)),
            ("MOD", left(70)),
            ("EXP", right(80)),
            ("∘ o", right(90)),
            ("~", prefix(95)),
        ],
        style: Style { comma: Some("; "), ..Style::PLAIN },
    },
    Notation {
        name: "rocq",
        line_comments: &["#"],
        block_comments: &[ML_COMMENT],
        unknowns: Unknowns::Marked,
        habits: &[Habit::Scopes, Habit::Arithmetic],
        respelled: &[],
        operators: &[
            ("[] nil", Atom),
            ("<->", alone(27)),
            (":: cons", right(60)),
            ("||", left(65)),
            ("&&", left(70)),
            ("mod", left(70)),
        ],
        style: Style { lambda: FUN, dot: ", ", comma: Some("; "), ..Style::PLAIN },
    },
    Notation {
        name: "lean",
        line_comments: &["#", "--"],
        block_comments: &[("/-", "-/")],
        unknowns: Unknowns::Marked,
        habits: &[Habit::Arithmetic, Habit::BooleanEquality],
        respelled: &[("⊢", "")],
        operators: &[
            ("<->", alone(20)),
            ("||", left(30)),
            ("&&", left(35)),
            ("∣", alone(50)),
            ("++", left(65)),
            ("::", right(67)),
            ("%", left(70)),
        ],
        style: Style { lambda: FUN, dot: ", ", comma: Some(", "), ..Style::PLAIN },
    },
    Notation {
        name: "lambda-prolog",
        line_comments: &["#", "%"],
        block_comments: &[("/*", "*/")],
        unknowns: Unknowns::Capitals,
        habits: &[Habit::TurnedLambda, Habit::FullStops, Habit::Arithmetic],
        respelled: &[],
        operators: &[("[] nil", Atom), ("=>", right(37)), ("div", left(70)), ("mod", left(70))],
        style: Style { lambda: LambdaForm::Each("", "\\ "), ..Style::PLAIN },
    },
    Notation {
        name: "twelf",
        line_comments: &["#", "%"],
        block_comments: &[("%{", "}%")],
        unknowns: Unknowns::Capitals,
        habits: &[Habit::SquareLambda, Habit::FullStops, Habit::Arithmetic],
        respelled: &[],
        operators: &[],
        style: Style { lambda: LambdaForm::Each("[", "] "), ..Style::PLAIN },
    },
    Notation {
        name: "paper",
        habits: &[Habit::Letters, Habit::Calls],
        respelled: &[
            ("\\lambda", "λ"),
            ("\\forall", "∀"),
            ("\\exists", "∃"),
            ("\\land", "∧"),
            ("\\wedge", "∧"),
            ("\\lor", "∨"),
            ("\\vee", "∨"),
            ("\\neg", "¬"),
            ("\\neq", "≠"),
            ("\\rightarrow", "→"),
            ("\\to", "→"),
            ("\\cdot", "·"),
            ("\\doteq", "≐"),
            ("\\stackrel{?}{=}", "≐"),
            ("&=", "="),
            ("\\left", ""),
            ("\\right", ""),
            ("\\\\", ""),
            ("$", ""),
            ("\\ ", ""),
            ("\\,", ""),
            ("\\;", ""),
        ],
        style: Style { lambda: LambdaForm::Shared("λ", ". "), ..Style::PLAIN },
        ..DEFAULT
    },
];

impl Notation {
    pub fn named(name: &str) -> Option<&'static Notation> {
        let name = match &*name.to_lowercase() {
            "coq" => "rocq".to_string(),
            "λprolog" | "lambdaprolog" | "elpi" => "lambda-prolog".to_string(),
            other => other.to_string(),
        };
        NOTATIONS.iter().find(|notation| notation.name == name)
    }

    pub fn is_default(&self) -> bool {
        self.name.is_empty()
    }

    pub fn has(&self, habit: Habit) -> bool {
        self.habits.contains(&habit)
    }

    /// The first notation in which this word is an infix operator.
    pub fn with_operator(word: &str) -> Option<&'static Notation> {
        if word.len() > 6 || !word.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            return None;
        }
        let is_word = |&(spellings, fixity): &Row| {
            let infix = matches!(fixity, crate::term::Fixity::Infix(..));
            infix && !spellings.starts_with("::") && spellings.split(' ').any(|other| other == word)
        };
        NOTATIONS.iter().find(|notation| notation.operators.iter().any(is_word))
    }
}
