//! Tables and the term tree for pdflatex. Each is a whole document whose body can be copied out.

use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;

use super::drawing::jumps;
use crate::base::{IdVec, Index};
use crate::game::Play;
use crate::report::text::SUPERSCRIPTS;
use crate::report::text::{Line, UNLIMITED, node, text};
use crate::report::words::partition;
use crate::term::{Label, NodeId};
use crate::tiles::{Stage, StageId};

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

pub fn math(line: &Line) -> String {
    let mut math = String::new();
    for part in &line.0 {
        let (first, rest) = part.text.split_at(part.text.chars().next().map_or(0, char::len_utf8));
        let is_number = !rest.is_empty() && rest.bytes().all(|b| b.is_ascii_digit());
        math += &match first {
            _ if part.is_name() => name(&part.text),
            "θ" | "ξ" | "τ" if is_number => name(&part.text),
            _ if part.text.starts_with(|c: char| c.is_ascii_alphabetic())
                && part.text.len() > 1
                && !part.text.contains('=') =>
            {
                format!("\\mathrm{{{}}}", characters(&part.text))
            }
            _ => characters(&part.text),
        };
    }
    if math.is_empty() { math } else { format!("${math}$") }
}

/// The start of a document with a table of so many columns, under some lines of legend.
pub fn table_start(legend: &[Line], columns: usize) -> String {
    let legend: String =
        legend.iter().map(|line| format!("\\noindent {}\\par\n", math(line))).collect();
    format!(
        "\\documentclass{{article}}\n\\usepackage[a4paper,landscape,margin=1.5cm]{{geometry}}\n\
         \\usepackage{{longtable}}\n\\pagestyle{{empty}}\n\\begin{{document}}\n\\small\n{legend}\
         \\begin{{longtable}}[l]{{{}}}",
        "l".repeat(columns)
    )
}

pub fn table_row(cells: &[Line]) -> String {
    cells.iter().map(math).collect::<Vec<_>>().join(" & ") + " \\\\"
}

pub const TABLE_END: &str = "\\end{longtable}\n\\end{document}";

pub fn table<Rows: Iterator<Item = Vec<Line>>>(
    legend: &[Line],
    columns: usize,
    rows: Rows,
) -> impl Iterator<Item = String> + use<Rows> {
    let (start, rows) = (table_start(legend, columns), rows.map(|row| table_row(&row)));
    [start].into_iter().chain(rows).chain([TABLE_END.to_string()])
}

/// A p-partition, with the columns of Figure 10 and each stage's kind and repeats.
pub fn partition(play: &Play, stages: &IdVec<StageId, Stage>) -> impl Iterator<Item = String> {
    let rows = stages.entries().map(|(k, stage)| {
        let mut row = partition::row(play, k, stage, UNLIMITED);
        row[0] = text![row[0].clone(), " ="];
        row[4] = stage.below.map(|_| text![partition::tau(k), " ↪ ", row[4].clone()]).into();
        row
    });
    table(&[], partition::TITLES.len(), rows)
}

/// TeX cannot measure more than about 575 cm.
const LARGEST_CM: f64 = 450.0;

/// The term tree in TikZ: tiles shaded, binders dashed, and the jumps of the play in red.
pub fn tree(play: &Play) -> Result<String, &'static str> {
    let (term, tree) = (&play.candidate, &*play.candidate.tree);
    let label = |at: NodeId| text![node(at), " ", term.node_label(at, 24)];
    // Each subtree gets a strip as wide as its widest label or its branches together.
    let mut widths = IdVec::filled(0.0, tree.len());
    let mut branches: IdVec<NodeId, f64> = IdVec::filled(0.0, tree.len());
    for at in tree.nodes().rev() {
        widths[at] = branches[at].max(1.3 + 0.19 * label(at).width() as f64);
        tree.parent(at).into_iter().for_each(|parent| branches[parent] += widths[at]);
    }
    let mut places: IdVec<NodeId, (f64, f64)> = IdVec::default();
    let mut next: IdVec<NodeId, f64> = IdVec::default();
    for at in tree.nodes() {
        let (left, y) =
            tree.parent(at).map_or((0.0, 0.0), |parent| (next[parent], places[parent].1 - 1.3));
        tree.parent(at).into_iter().for_each(|parent| next[parent] += widths[at]);
        places.add((left + widths[at] / 2.0, y));
        next.add(left + (widths[at] - branches[at]) / 2.0);
    }
    if places.iter().any(|&(x, y)| x.max(-y) > LARGEST_CM) || tree.len() > 4000 {
        return Err("the term tree is too large for a LaTeX page; DOT can hold it");
    }

    let (mut body, mut shading) = (String::new(), String::new());
    for at in tree.nodes() {
        let (number, (x, y)) = (at.number(), places[at]);
        let _ = writeln!(body, "\\node (n{number}) at ({x:.2},{y:.2}) {{{}}};", math(&label(at)));
        if let Some(parent) = tree.parent(at) {
            let _ = writeln!(body, "\\draw[->] (n{}) -- (n{number});", parent.number());
        }
        if let Label::Var(y) = tree.label(at)
            && term.is_own(at)
        {
            let _ = writeln!(
                body,
                "\\draw[binder] (n{number}) to[bend left=35] (n{});",
                tree.variable(y).binder.number()
            );
        }
        if !tree.is_lambda(at) {
            let leaves: String = tree
                .successors(at)
                .iter()
                .map(|leaf| format!(" -- (n{}.center)", leaf.number()))
                .collect();
            let _ = writeln!(
                shading,
                "\\filldraw[tile] (n{number}.west) -- (n{number}.east) (n{number}.center){leaves} -- cycle;"
            );
        }
    }
    for ((from, to), positions) in jumps(play) {
        let (from, to, positions) = (from.number(), to.number(), math(&positions));
        let _ = writeln!(
            body,
            "\\draw[jump] (n{from}) to[bend right=30] node[positions] {{{positions}}} (n{to});"
        );
    }
    Ok(format!(
        "\\documentclass{{article}}\n\\usepackage{{tikz}}\n\\usetikzlibrary{{backgrounds}}\n\\begin{{document}}\n\
         \\setbox0=\\hbox{{%\n\\begin{{tikzpicture}}[every node/.style={{inner sep=2pt}},\n  \
         tile/.style={{black!10, line width=16pt, line join=round, line cap=round}},\n  \
         binder/.style={{->, dashed, blue!70!black}}, jump/.style={{->, red!75!black}},\n  \
         positions/.style={{font=\\scriptsize, fill=white, inner sep=1pt}}]\n{body}\
         \\begin{{scope}}[on background layer]\n{shading}\\end{{scope}}\n\\end{{tikzpicture}}}}\n\
         % The page is cut to the picture.\n\\pdfpagewidth=\\dimexpr\\wd0+2cm \\pdfpageheight=\\dimexpr\\ht0+\\dp0+2cm\n\
         \\hoffset=\\dimexpr1cm-1in \\voffset=\\hoffset \\shipout\\box0\n\\end{{document}}"
    ))
}
