//! Names between TPTP and `.hom`. Distinct names stay distinct in both directions.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::hom::is_name;
use crate::term::Name;

/// One namespace that is being translated.
#[derive(Default)]
pub struct ThfNames {
    given: FxHashMap<String, Name>,
    taken: FxHashSet<Name>,
}

impl ThfNames {
    fn give(&mut self, key: &str, wish: impl FnOnce() -> String) -> Name {
        if let Some(name) = self.given.get(key) {
            return name.clone();
        }
        let (wish, mut copy) = (wish(), 1);
        let mut name = Name::from(&*wish);
        while !self.taken.insert(name.clone()) {
            copy += 1;
            name = format!("{wish}_{copy}").into();
        }
        self.given.insert(key.to_string(), name.clone());
        name
    }

    /// One more name for a variable, beside the one that it has.
    pub(super) fn another(&mut self, variable: &str) -> Name {
        self.give(&format!("{variable} {}", self.given.len()), || variable.into())
    }

    /// The `.hom` name for a TPTP word, quoted word or variable.
    pub(super) fn read(&mut self, word: &str) -> Name {
        let bare = unquote(word);
        // `'a'` is the word `a`, but `'X'` is not the variable `X`.
        let key = if is_lower_word(&bare) { &bare } else { word };
        self.give(key, || match (word, ThfNames::unescape(&bare)) {
            ("$i", _) => "o".into(),
            ("$o", _) => "prop".into(),
            (_, name) if is_name(&name) && name != "0" => name,
            (_, name) if name == "0" && word != name => name,
            (_, name) => name.replace(|c: char| !c.is_ascii_alphanumeric(), "_") + "_",
        })
    }

    /// The TPTP word for a constant or a base type. TPTP has only ASCII, even within quotes.
    pub fn word(name: &str) -> String {
        let escape = |c: char| match c {
            '\'' | '\\' => format!("\\{c}"),
            _ if c.is_ascii() => c.to_string(),
            _ => format!("{{{:x}}}", u32::from(c)),
        };
        match is_lower_word(name) {
            true => name.to_string(),
            false => format!("'{}'", name.chars().map(escape).collect::<String>()),
        }
    }

    /// Undoes the `{3b1}` that [`ThfNames::word`] writes for `α`.
    pub(super) fn unescape(word: &str) -> String {
        let mut parts = word.split('{');
        let mut name = parts.next().unwrap_or_default().to_string();
        for part in parts {
            let decoded = part.split_once('}').and_then(|(code, rest)| {
                Some(format!("{}{rest}", char::from_u32(u32::from_str_radix(code, 16).ok()?)?))
            });
            name += &decoded.unwrap_or_else(|| format!("{{{part}"));
        }
        name
    }

    /// The TPTP variable for an unknown or a bound variable.
    pub fn variable(&mut self, name: &str) -> Name {
        self.give(name, || {
            let mut word = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            match word.get_mut(..1).filter(|first| first.as_bytes()[0].is_ascii_alphabetic()) {
                Some(first) => first.make_ascii_uppercase(),
                None => word.insert(0, 'V'),
            }
            word
        })
    }
}

fn is_lower_word(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_lowercase())
        && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

pub(super) fn unquote(word: &str) -> String {
    let inner = word.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    let mut chars = inner.unwrap_or(word).chars();
    std::iter::from_fn(|| chars.next().and_then(|c| if c == '\\' { chars.next() } else { Some(c) }))
        .collect()
}
