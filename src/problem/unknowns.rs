//! Finds the unknowns of a file that does not declare them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::{Declared, Expr, ExprId, Fault, Syntax, Word};
use crate::term::Name;

/// The names written `?F`. Where there are none, and none is declared: the one name that heads
/// every left side.
pub fn undeclared(syntax: &Syntax) -> Result<Vec<Word>, Fault> {
    let declared: FxHashMap<&Name, Declared> =
        syntax.declarations.iter().map(|d| (&d.word.name, d.what)).collect();
    let (mut words, mut seen) = (Vec::new(), FxHashSet::default());
    for (id, expr) in syntax.exprs.entries() {
        let (Expr::Unknown(name), span) = (expr, syntax.spans[id]) else { continue };
        match declared.get(name) {
            None if seen.insert(name) => words.push(Word { name: name.clone(), span }),
            None | Some(Declared::Unknown) => {}
            Some(_) => {
                let message = format!("{} is declared, but not as an unknown", Fault::quote(name));
                return Err(Fault::new(message).at(span));
            }
        }
    }
    if !words.is_empty() || declared.values().any(|what| matches!(what, Declared::Unknown)) {
        return Ok(words);
    }

    for equation in &syntax.equations {
        let head = |side| head(syntax, &declared, side);
        let Some(word) = head(equation.left).or_else(|| head(equation.right)) else {
            let fault = Fault::new(
                "cannot tell what the unknown is: no undeclared name heads this equation",
            );
            return Err(fault
                .at(equation.span)
                .help("declare it with `unknown NAME`, or write it as `?NAME`"));
        };
        match words.first() {
            None => words.push(word),
            Some(first) if first.name == word.name => {}
            Some(first) if head(equation.right).is_some_and(|right| right.name == first.name) => {}
            Some(first) => {
                let is_near = |keyword: &&str| {
                    word.name.len() < 12
                        && strsim::damerau_levenshtein(keyword, &word.name) <= keyword.len() / 4
                };
                let help = match ["candidate", "const", "unknown"].into_iter().find(is_near) {
                    Some(keyword) => format!("did you mean `{keyword}`?"),
                    None => format!(
                        "declare the unknowns, as in {}",
                        Fault::quote(&format!("unknown {}, {}", first.name, word.name))
                    ),
                };
                let (first, second) = (Fault::quote(&first.name), Fault::quote(&word.name));
                let message = format!(
                    "cannot tell what the unknown is: {first} heads one left side, {second} another"
                );
                return Err(Fault::new(message).at(word.span).help(help));
            }
        }
    }
    Ok(words)
}

/// The name at the head of a term, unless it is bound or declared.
fn head(syntax: &Syntax, declared: &FxHashMap<&Name, Declared>, mut expr: ExprId) -> Option<Word> {
    let mut bound: Vec<&Name> = Vec::new();
    // A recursive `let` would lead round for ever. It gets its error later.
    for _ in 0..=syntax.exprs.len() {
        expr = match &syntax.exprs[expr] {
            Expr::Apply(head, _) => *head,
            Expr::Lambda(binders, body) => {
                bound.extend(binders.iter().filter_map(|binder| binder.name.as_ref()));
                *body
            }
            Expr::Name(name) if !bound.contains(&name) => match declared.get(name) {
                None => return Some(Word { name: name.clone(), span: syntax.spans[expr] }),
                Some(&Declared::Abbreviation(body)) => {
                    bound.clear();
                    body
                }
                Some(_) => return None,
            },
            _ => return None,
        };
    }
    None
}
