//! What counts as a name, and as the same name.

use pest::Parser;
use unicode_normalization::UnicodeNormalization;

use super::grammar::{Grammar, Rule};

/// Whether `.hom` files can use this as a name, just as it is.
pub fn is_name(text: &str) -> bool {
    let whole = Grammar::parse(Rule::name, text).is_ok_and(|pairs| pairs.as_str() == text);
    whole && plain_name(text) == text && !starts_statement(text)
}

/// Whether an equation that starts so would be taken for another kind of statement.
pub fn starts_statement(text: &str) -> bool {
    Grammar::parse(Rule::keyword, text).is_ok()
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

/// A word as a paper reads it: each letter is a name, with the digits, primes and `_i` after it.
pub fn letters(mut word: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let is_letter = |c: char| c.is_alphabetic() && !matches!(c, 'ₐ'..='ₜ' | 'ᵢ'..='ᵥ' | 'ⱼ');
        let starts =
            |&(at, c): &(usize, char)| at > 0 && is_letter(c) && !word[..at].ends_with('_');
        let (letter, rest) =
            word.split_at(word.char_indices().find(starts).map_or(word.len(), |(at, _)| at));
        word = rest;
        (!letter.is_empty()).then_some(letter)
    })
}
