//! The operators that every file knows.

use crate::term::Fixity::{Atom, Infix, Prefix, Quantifier};
use crate::term::{Fixity, Grouping, Level, Scheme};

/// One constant. Its spellings are set apart by spaces, and the first, in ASCII if it has such a
/// one, identifies it.
pub type Row = (&'static str, Fixity);

pub const fn left(level: u16) -> Fixity {
    Infix(Level(level), Grouping::Left)
}

pub const fn right(level: u16) -> Fixity {
    Infix(Level(level), Grouping::Right)
}

pub const fn alone(level: u16) -> Fixity {
    Infix(Level(level), Grouping::Never)
}

pub const fn prefix(level: u16) -> Fixity {
    Prefix(Level(level))
}

pub const CONS: &str = "::";
pub const NIL: &str = "[]";

pub const OPERATORS: &[Row] = &[
    ("! ∀ forall ALL", Quantifier),
    ("? ∃ exists EX", Quantifier),
    ("?! ∃! EX!", Quantifier),
    ("!! ⋀", Quantifier),
    ("[]", Atom),
    ("$true ⊤", Atom),
    ("$false ⊥", Atom),
    ("=?= ≟ ≐ =^?", alone(1)),
    ("≡", alone(2)),
    (":-", alone(3)),
    ("==> ⟹", right(10)),
    // The systems disagree on whether `↔` or `→` binds tighter, so the two need brackets.
    ("<-> ↔ ⟷ <-->", alone(25)),
    ("<=> ⇔ ⟺", alone(25)),
    ("<~>", alone(25)),
    ("--> ⟶", right(25)),
    ("-> →", right(25)),
    ("=> ⇒", right(25)),
    ("⊃", right(25)),
    ("<- ←", left(25)),
    ("\\/ ∨ |", right(30)),
    ("||", right(30)),
    ("~|", alone(30)),
    ("/\\ ∧ &", right(35)),
    ("&&", right(35)),
    ("~&", alone(35)),
    ("~ ¬", prefix(40)),
    ("=", alone(50)),
    ("==", alone(50)),
    ("!= ≠ /= <> ~=", alone(50)),
    ("=?", alone(50)),
    ("<?", alone(50)),
    ("<=?", alone(50)),
    ("<", alone(50)),
    (">", alone(50)),
    ("<= ≤ =<", alone(50)),
    (">= ≥", alone(50)),
    ("∈", alone(50)),
    ("∉", alone(50)),
    ("⊆", alone(50)),
    ("⊂", alone(50)),
    ("⊇", alone(50)),
    ("≈", alone(50)),
    (":: ∷", right(60)),
    ("++", right(60)),
    ("@", right(60)),
    ("+", left(65)),
    ("- −", left(65)),
    ("∪", left(65)),
    ("*", left(70)),
    ("×", left(70)),
    ("· ⋅", left(70)),
    ("/", left(70)),
    ("∩", left(70)),
    ("~- - −", prefix(75)),
    ("^", right(80)),
    ("**", right(80)),
    ("∘", right(90)),
    ("↑", prefix(100)),
    ("√", prefix(100)),
];

/// How the operator with this first spelling may be typed, if at more than one type.
pub fn scheme(key: &str, fixity: Fixity) -> Option<Scheme> {
    match key {
        _ if fixity == Quantifier => Some(Scheme::Quantifier),
        "=" | "==" | "!=" | "≡" => Some(Scheme::Equality),
        CONS => Some(Scheme::Cons),
        NIL => Some(Scheme::Nil),
        _ => None,
    }
}

/// The ASCII spelling of an operator's sign.
pub fn ascii_sign(sign: char) -> Option<&'static str> {
    let is_sign = |spelling: &str| spelling.strip_prefix(sign) == Some("");
    let (spellings, _) =
        OPERATORS.iter().find(|(spellings, _)| spellings.split(' ').any(is_sign))?;
    spellings.split(' ').next().filter(|first| first.is_ascii())
}

/// Isabelle's `\<name>` for a sign.
pub const ESCAPES: &[(&str, &str)] = &[
    ("lambda", "λ"),
    ("forall", "∀"),
    ("exists", "∃"),
    ("And", "⋀"),
    ("and", "∧"),
    ("or", "∨"),
    ("not", "¬"),
    ("longrightarrow", "⟶"),
    ("Longrightarrow", "⟹"),
    ("longleftrightarrow", "⟷"),
    ("rightarrow", "→"),
    ("Rightarrow", "⇒"),
    ("equiv", "≡"),
    ("noteq", "≠"),
    ("le", "≤"),
    ("ge", "≥"),
    ("in", "∈"),
    ("notin", "∉"),
    ("subseteq", "⊆"),
    ("subset", "⊂"),
    ("union", "∪"),
    ("inter", "∩"),
    ("times", "×"),
    ("cdot", "⋅"),
    ("circ", "∘"),
    ("top", "⊤"),
    ("bottom", "⊥"),
];
