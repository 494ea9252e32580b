//! How one file is to be read and answered: its notation, its operators, and how it spells them.

use rustc_hash::FxHashMap;

use super::notation::{DEFAULT, Habit, Notation};
use super::operators::{self, CONS, OPERATORS};
use crate::base::{IdVec, index};
use crate::term::{Fixity, LambdaForm, Name, Sign, Style};

index!(OperatorId);

/// Where a sign stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SignPlace {
    Infix,
    Prefix,
    Quantifier,
    /// In the place of a name: `⊤`, or Isabelle's `Cons`.
    Name,
}

#[derive(Clone, Debug)]
struct Operator {
    key: Name,
    fixity: Fixity,
    /// Its constant, once the file has used it.
    constant: Option<Name>,
}

#[derive(Clone, Debug)]
pub struct Lexicon {
    pub notation: &'static Notation,
    pub style: Style,
    /// The statements that set this up, as a file would have them.
    pub directives: Vec<String>,
    operators: IdVec<OperatorId, Operator>,
    /// One table for each `SignPlace`.
    spellings: [FxHashMap<Name, OperatorId>; 4],
    signs: FxHashMap<Name, Sign>,
    has_lambda: bool,
}

impl Default for Lexicon {
    fn default() -> Self {
        Lexicon::new(&DEFAULT)
    }
}

fn is_word(spelling: &str) -> bool {
    spelling.starts_with(char::is_alphabetic)
}

impl Lexicon {
    pub fn new(notation: &'static Notation) -> Lexicon {
        let directive = (!notation.is_default()).then(|| format!("notation {}", notation.name));
        let mut lexicon = Lexicon {
            notation,
            style: notation.style,
            directives: directive.into_iter().collect(),
            operators: IdVec::default(),
            spellings: Default::default(),
            signs: FxHashMap::default(),
            has_lambda: !notation.is_default(),
        };
        for &(spellings, fixity) in OPERATORS.iter().chain(notation.operators) {
            lexicon.declare(spellings, fixity);
        }
        lexicon
    }

    /// Adds an operator, or changes the one that has the first of these spellings.
    pub fn declare(&mut self, spellings: &str, fixity: Fixity) -> OperatorId {
        let position = match fixity {
            Fixity::Infix(..) | Fixity::Undeclared => SignPlace::Infix,
            Fixity::Prefix(_) => SignPlace::Prefix,
            Fixity::Quantifier => SignPlace::Quantifier,
            Fixity::Atom => SignPlace::Name,
        };
        let key = spellings.split(' ').next().unwrap_or_default();
        let known = self.find(key, position);
        let id = known.unwrap_or_else(|| {
            self.operators.add(Operator { key: key.into(), fixity, constant: None })
        });
        self.operators[id].fixity = fixity;
        // A notation's words for a quantifier or for `::` are ordinary functions.
        let has_functions = known.is_some() && (fixity == Fixity::Quantifier || key == CONS);
        for spelling in spellings.split(' ') {
            let position =
                if has_functions && is_word(spelling) { SignPlace::Name } else { position };
            self.spellings[position as usize].insert(spelling.into(), id);
        }
        id
    }

    pub fn find(&self, spelling: &str, position: SignPlace) -> Option<OperatorId> {
        self.spellings[position as usize].get(spelling).copied()
    }

    /// The operator that a sign in brackets stands for.
    pub fn section(&self, spelling: &str) -> Option<OperatorId> {
        let positions = [SignPlace::Infix, SignPlace::Quantifier, SignPlace::Prefix];
        positions.into_iter().find_map(|position| self.find(spelling, position))
    }

    pub fn fixity(&self, operator: OperatorId) -> Fixity {
        self.operators[operator].fixity
    }

    pub fn key(&self, operator: OperatorId) -> &str {
        &self.operators[operator].key
    }

    /// The constant for an operator. It is called after the spelling that is met first.
    pub fn constant(&mut self, operator: OperatorId, spelling: &str) -> Name {
        let Operator { key, fixity, constant } = self.operators[operator].clone();
        if let Some(name) = constant {
            return name;
        }
        // Isabelle reads `::` as a colon.
        let key = if &*key == CONS && self.find("#", SignPlace::Infix) == Some(operator) {
            "#".into()
        } else {
            key
        };
        let bracketed = |sign: &str| -> Name {
            match fixity {
                Fixity::Atom => sign.into(),
                _ if sign != "*" && (sign.starts_with('*') || sign.ends_with('*')) => {
                    format!("( {sign} )").into()
                }
                _ => format!("({sign})").into(),
            }
        };
        let is_function = fixity != Fixity::Atom && self.find(spelling, SignPlace::Name).is_some();
        let name = match &*key {
            _ if is_function => spelling.into(),
            "!" if is_word(spelling) => bracketed("∀"),
            "?" if is_word(spelling) => bracketed("∃"),
            _ if self.section(spelling) == Some(operator) && fixity != Fixity::Quantifier => {
                bracketed(spelling)
            }
            _ if fixity == Fixity::Atom || fixity == Fixity::Quantifier && !is_word(spelling) => {
                bracketed(spelling)
            }
            key => bracketed(key),
        };
        let sign = Sign {
            spelling: if spelling == "~-" { "-".into() } else { spelling.into() },
            plain: bracketed(&key),
            fixity: if is_function { Fixity::Atom } else { fixity },
            scheme: operators::scheme(&self.operators[operator].key, fixity),
        };
        self.signs.insert(name.clone(), sign);
        self.operators[operator].constant.insert(name).clone()
    }

    pub fn sign(&self, name: &str) -> Option<&Sign> {
        self.signs.get(name)
    }

    /// The value of a name that is read as a Church numeral, unless it is bound or declared.
    pub fn numeral(&self, name: &str) -> Option<u32> {
        let is_digits = self.style.numerals && name.bytes().all(|byte| byte.is_ascii_digit());
        is_digits.then(|| name.parse().unwrap_or(u32::MAX))
    }

    /// A comment for the end of a line, with a mark that is no operator.
    pub fn comment(&self, text: &str) -> String {
        let Notation { line_comments, block_comments, .. } = self.notation;
        // In a prover's notation, `#` is there only as the last resort.
        let has_own = !self.notation.has(Habit::Calls);
        let is_free = |mark: &&&str| {
            self.find(mark, SignPlace::Infix).is_none() && !(has_own && **mark == "#")
        };
        match (line_comments.iter().find(is_free), block_comments.first()) {
            (Some(mark), _) => format!("{mark} {text}"),
            (None, Some((open, close))) => format!("{open} {text} {close}"),
            (None, None) => String::new(),
        }
    }

    /// Where no notation says otherwise, answers have the first lambda of the file.
    pub fn meet_lambda(&mut self, form: LambdaForm) {
        if !std::mem::replace(&mut self.has_lambda, true) {
            self.style.lambda = form;
        }
    }

    pub fn meet_list(&mut self, comma: &'static str) {
        if !self.notation.has(Habit::SquareLambda) {
            self.style.comma.get_or_insert(comma);
        }
    }
}
