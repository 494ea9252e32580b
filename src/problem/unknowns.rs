//! Finds the unknowns of a file that does not declare them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::{Declared, Expr, ExprId, Fault, Statement, Syntax, Word};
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

    Ok(vec![implied(syntax, &declared)?])
}

/// The name that heads every left side, though some of the equations may be written backwards.
fn implied(syntax: &Syntax, declared: &FxHashMap<&Name, Declared>) -> Result<Word, Fault> {
    let heads = |equation: &Statement| {
        let sides = [equation.left, equation.right].into_iter();
        let heads: Vec<_> = sides.filter_map(|side| head(syntax, declared, side)).collect();
        if heads.is_empty() {
            let message = "cannot tell what the unknown is: no undeclared name heads this equation";
            let help = "declare it with `unknown NAME`, or write it as `?NAME`";
            return Err(Fault::new(message).at(equation.span).help(help));
        }
        Ok(heads)
    };
    let all = syntax.equations.iter().map(heads).collect::<Result<Vec<_>, _>>()?;
    let first = &all[0][0];
    let Some(other) = all.iter().map(|heads| &heads[0]).find(|word| word.name != first.name) else {
        return Ok(first.clone());
    };
    let is_common =
        |word: &&Word| all.iter().all(|heads| heads.iter().any(|w| w.name == word.name));
    if let [only] = all[0].iter().filter(is_common).collect::<Vec<_>>()[..]
        && all.iter().any(|heads| heads[0].name == only.name)
    {
        return Ok(only.clone());
    }

    let is_near = |keyword: &&str| {
        other.name.len() < 12
            && strsim::damerau_levenshtein(keyword, &other.name) <= keyword.len() / 4
    };
    let help = match ["candidate", "const", "unknown"].into_iter().find(is_near) {
        Some(keyword) => format!("did you mean `{keyword}`?"),
        None => format!(
            "declare the unknowns, as in {}",
            Fault::quote(&format!("unknown {}, {}", first.name, other.name))
        ),
    };
    let (first, second) = (Fault::quote(&first.name), Fault::quote(&other.name));
    let message =
        format!("cannot tell what the unknown is: {first} heads one left side, {second} another");
    Err(Fault::new(message).at(other.span).help(help))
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
