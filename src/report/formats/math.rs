//! A line as a formula for pdflatex.

use unicode_normalization::UnicodeNormalization;

use crate::report::text::{Line, Part, SUPERSCRIPTS};

const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];

/// The operators that LaTeX has without a package.
const SIGNS: &[(&str, &str)] = &[
    ("∧", "wedge"),
    ("∨", "vee"),
    ("¬", "neg"),
    ("⋀", "bigwedge"),
    ("→", "to"),
    ("⟶", "longrightarrow"),
    ("⇒", "Rightarrow"),
    ("⟹", "Longrightarrow"),
    ("←", "leftarrow"),
    ("↔⟷", "leftrightarrow"),
    ("⇔⟺", "Leftrightarrow"),
    ("⊃", "supset"),
    ("≡", "equiv"),
    ("≈", "approx"),
    ("≤", "leq"),
    ("≥", "geq"),
    ("∈", "in"),
    ("∉", "notin"),
    ("⊆", "subseteq"),
    ("⊂", "subset"),
    ("⊇", "supseteq"),
    ("∪", "cup"),
    ("∩", "cap"),
    ("×", "times"),
    ("·⋅", "cdot"),
    ("∘", "circ"),
    ("⊤", "top"),
    ("⊥", "bot"),
    ("∅", "emptyset"),
    ("∞", "infty"),
    ("⊕", "oplus"),
    ("⊗", "otimes"),
];

/// One character in math mode. None can end the formula or start a command.
fn character(c: char) -> String {
    let greek = |from: char| GREEK[c as usize - from as usize];
    match c {
        'α'..='ω' if c != 'ο' => format!("\\{} ", greek('α')),
        'Γ' | 'Δ' | 'Θ' | 'Λ' | 'Ξ' | 'Π' | 'Σ' | 'Υ' | 'Φ' | 'Ψ' | 'Ω' => {
            let name = greek('Α').trim_start_matches("var");
            format!("\\{}{} ", name[..1].to_uppercase(), &name[1..])
        }
        '_' | '{' | '}' | '#' | '%' | '&' | '$' => format!("\\{c}"),
        ' ' => "\\,".into(),
        '\'' => "{}'".into(),
        '.' | '@' | '-' | '[' | ']' | '*' | '+' | '<' | '>' | '|' | '!' | '?' | ';' => {
            format!("{{{c}}}")
        }
        '\\' => "\\backslash ".into(),
        '^' => "\\hat{\\ }".into(),
        _ if let Some(digit) = SUPERSCRIPTS.chars().position(|s| s == c) => format!("{{}}^{digit}"),
        _ if let Some((_, command)) = SIGNS.iter().find(|(signs, _)| signs.contains(c)) => {
            format!("{{\\{command}}}")
        }
        '~' => "\\sim ".into(),
        '↪' => "\\stackrel{\\pi}{\\longrightarrow}".into(),
        '…' => "\\ldots ".into(),
        '≠' => "\\neq ".into(),
        '∃' => "\\exists ".into(),
        '∀' => "\\forall ".into(),
        '(' | ')' | ',' | '/' | '=' | ':' | '0'..='9' | 'a'..='z' | 'A'..='Z' => c.to_string(),
        _ => match c.nfd().collect::<Vec<_>>()[..] {
            [letter @ ('a'..='z' | 'A'..='Z'), mark] if let Some(accent) = accent(mark) => {
                format!("\\{accent}{{{letter}}}")
            }
            _ => format!("\\langle\\mathtt{{{:X}}}\\rangle ", u32::from(c)),
        },
    }
}

fn accent(mark: char) -> Option<&'static str> {
    let accents = [
        ('\u{300}', "grave"),
        ('\u{301}', "acute"),
        ('\u{302}', "hat"),
        ('\u{303}', "tilde"),
        ('\u{308}', "ddot"),
    ];
    accents.into_iter().find_map(|(other, accent)| (other == mark).then_some(accent))
}

fn characters(text: &str) -> String {
    text.chars().map(character).collect()
}

/// A name's closing digits are its subscript, and so is all that follows `c_` in a forbidden constant.
fn name(name: &str) -> String {
    let bare = name.trim_end_matches('\'');
    let stem = bare.trim_end_matches(|c: char| c.is_ascii_digit());
    let (stem, subscript) = match bare.split_once('_') {
        Some(("c", variable)) if !variable.is_empty() && !variable.contains('_') => {
            ("c", self::name(variable))
        }
        _ if stem.is_empty() => (bare, String::new()),
        _ => (stem, bare[stem.len()..].to_string()),
    };
    let font = if stem.chars().count() > 1 && stem.is_ascii() { "\\mathit" } else { "" };
    let subscript = if subscript.is_empty() { subscript } else { format!("_{{{subscript}}}") };
    format!("{font}{{{}}}{subscript}{}", characters(stem), &name[bare.len()..])
}

fn part(part: &Part) -> String {
    let (first, rest) = part.text.split_at(part.text.chars().next().map_or(0, char::len_utf8));
    let is_number = !rest.is_empty() && rest.bytes().all(|b| b.is_ascii_digit());
    let is_word = part.text.starts_with(|c: char| c.is_ascii_alphabetic())
        && part.text.len() > 1
        && !part.text.contains('=');
    match first {
        _ if part.is_name() => name(&part.text),
        "θ" | "ξ" | "τ" if is_number => name(&part.text),
        _ if is_word => format!("\\mathrm{{{}}}", characters(&part.text)),
        _ => characters(&part.text),
    }
}

fn formula(math: String) -> String {
    if math.is_empty() { math } else { format!("${math}$") }
}

pub fn math(line: &Line) -> String {
    formula(line.0.iter().map(part).collect())
}

/// About how many letters wide it is set. One that is written as its code point takes several.
pub fn breadth(text: &str) -> usize {
    text.chars()
        .map(|c| {
            if character(c).starts_with("\\langle") {
                7
            } else {
                1 + usize::from(c.is_uppercase() || "mw".contains(c))
            }
        })
        .sum()
}

/// The same, but a long line may be broken: at a space, or else before it gets too wide for a column.
pub fn breakable(line: &Line) -> String {
    const SHORT: usize = 14;
    if breadth(&line.plain()) <= SHORT {
        return math(line);
    }
    let (mut math, mut unbroken) = (String::new(), 0);
    for whole in &line.0 {
        let mut rest = &*whole.text;
        while !rest.is_empty() {
            let overflows =
                |&(at, c): &(usize, char)| at > 0 && breadth(&rest[..at + c.len_utf8()]) > SHORT;
            let piece;
            (piece, rest) =
                rest.split_at(rest.char_indices().find(overflows).map_or(rest.len(), |(at, _)| at));
            if unbroken > 0 && unbroken + breadth(piece) > SHORT {
                (math, unbroken) = (math + "\\penalty9000 ", 0);
            }
            math += &part(&Part { text: piece.into(), ..whole.clone() });
            unbroken += breadth(piece);
            if piece.ends_with(' ') {
                (math, unbroken) = (math + "\\allowbreak ", 0);
            }
        }
    }
    formula(math)
}
