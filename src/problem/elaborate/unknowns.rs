//! Finds the unknowns of a file that does not declare them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::{Declared, Expr, ExprId, Fault, Statement, Syntax, Unknowns, Word};
use crate::term::Name;

type Declarations<'a> = FxHashMap<&'a Name, Declared>;

fn declarations(syntax: &Syntax) -> Declarations<'_> {
    syntax.declarations.iter().map(|d| (&d.word.name, d.what)).collect()
}

fn word(syntax: &Syntax, name: &Name, expr: ExprId) -> Word {
    Word { name: name.clone(), span: syntax.spans[expr], is_marked: false }
}

/// Provers use `?x` and `x` side by side. Where `x` cannot be the unknown, that keeps its `?`.
pub fn set_apart(syntax: &mut Syntax, warnings: &mut Vec<Fault>) {
    let mut marked: Vec<(u32, &Name)> = Vec::new();
    for (id, expr) in syntax.exprs.entries() {
        marked.extend(if let Expr::Unknown(name) = expr {
            Some((syntax.spans[id].start, name))
        } else {
            None
        });
    }
    marked.sort_unstable();
    let within = |expr: ExprId| {
        let span = syntax.spans[expr];
        &marked[marked.partition_point(|(at, _)| *at < span.start)
            ..marked.partition_point(|(at, _)| *at < span.end)]
    };
    let names: FxHashSet<&Name> = marked.iter().map(|(_, name)| *name).collect();
    let bare =
        syntax.declarations.iter().filter(|d| !d.word.is_marked && names.contains(&d.word.name));
    let bare: Declarations = bare.map(|d| (&d.word.name, d.what)).collect();
    let is_constant = |(name, what): (&&Name, &Declared)| {
        matches!(what, Declared::Constant).then(|| (*name).clone())
    };
    let (mut apart, mut unclear): (FxHashSet<Name>, _) =
        (bare.iter().filter_map(is_constant).collect(), None);

    let always = syntax.lexicon.notation.unknowns == Unknowns::Marked;
    for Statement { left, right, .. } in syntax.equations.iter().filter(|_| !names.is_empty()) {
        for (side, other) in [(*left, *right), (*right, *left)] {
            let beside: FxHashSet<&Name> = within(side).iter().map(|(_, name)| *name).collect();
            syntax.walk(side, |name, expr, _| {
                match names.contains(name) && !bare.contains_key(name) {
                    true if always || !within(other).is_empty() => _ = apart.insert(name.clone()),
                    true if beside.contains(name) => {
                        _ = unclear.get_or_insert((name.clone(), syntax.spans[expr]))
                    }
                    _ => {}
                }
            });
        }
    }
    if let Some((name, span)) = unclear.filter(|(name, _)| !apart.contains(name)) {
        let help = format!(
            "for two names add the line `const {name}`; for one, write it the same way throughout"
        );
        warnings.push(
            Fault::new(format!("`{name}` and `?{name}` are read as the same unknown"))
                .at(span)
                .help(help),
        );
    }

    let declared =
        syntax.declarations.iter_mut().filter(|d| d.word.is_marked).map(|d| &mut d.word.name);
    let used = syntax
        .exprs
        .iter_mut()
        .filter_map(|expr| if let Expr::Unknown(name) = expr { Some(name) } else { None });
    for name in declared.chain(used).filter(|name| apart.contains(*name)) {
        *name = format!("?{name}").into();
    }
}

/// The names written `?F`, and the capitals where the notation says so. Where there are none, and
/// none is declared: the one name that heads every left side.
pub fn undeclared(syntax: &Syntax, warnings: &mut Vec<Fault>) -> Result<Vec<Word>, Fault> {
    let declared = declarations(syntax);
    let (mut words, mut seen) = (Vec::new(), FxHashSet::default());
    for (id, expr) in syntax.exprs.entries() {
        let (Expr::Unknown(name), span) = (expr, syntax.spans[id]) else { continue };
        match declared.get(name) {
            None if seen.insert(name) => words.push(word(syntax, name, id)),
            None | Some(Declared::Unknown) => {}
            Some(_) => {
                let message = format!("{} is declared, but not as an unknown", Fault::quote(name));
                return Err(Fault::new(message).at(span));
            }
        }
    }
    if syntax.lexicon.notation.unknowns == Unknowns::Capitals {
        let all = syntax
            .equations
            .iter()
            .flat_map(|equation| capitals(syntax, &declared, equation))
            .flatten();
        words.extend(
            all.filter(|(name, _)| seen.insert(name)).map(|(name, id)| word(syntax, name, id)),
        );
    }
    if !words.is_empty() || declared.values().any(|what| matches!(what, Declared::Unknown)) {
        return Ok(words);
    }

    let implied = implied(syntax, &declared);
    let likely = likely_unknowns(syntax, &declared, implied.as_ref().ok());
    let Some(first) = likely.first() else { return Ok(vec![implied?]) };
    let listed = |quote: fn(&str) -> String| {
        likely.iter().take(6).map(|word| quote(&word.name)).collect::<Vec<_>>().join(", ")
    };
    let looks = format!(
        "{} {}",
        listed(Fault::quote),
        if likely.len() == 1 { "looks like one" } else { "look like unknowns" }
    );
    let help = format!(
        "add the line `unknown {}`; in `notation lambda-prolog` and `notation twelf` every capital is one",
        listed(str::to_string)
    );
    match implied {
        Ok(word) if !is_on_both_sides(syntax, &word.name) => {
            let message =
                format!("the unknown is taken to be {}, but {looks}", Fault::quote(&word.name));
            warnings.push(Fault::new(message).at(first.span).help(help));
            Ok(vec![word])
        }
        _ => Err(Fault::new(format!("nothing is marked as an unknown, but {looks}"))
            .at(first.span)
            .help(help)),
    }
}

/// The undeclared names with a capital that are free on each side.
fn capitals<'a>(
    syntax: &'a Syntax,
    declared: &Declarations,
    equation: &Statement,
) -> [Vec<(&'a Name, ExprId)>; 2] {
    [equation.left, equation.right].map(|side| {
        let mut found = Vec::new();
        syntax.walk(side, |name, expr, _| {
            let is_capital = name.starts_with(char::is_uppercase) && !name.contains('.');
            found.extend(
                (is_capital && !declared.contains_key(name) && syntax.lexicon.sign(name).is_none())
                    .then_some((name, expr)),
            );
        });
        found
    })
}

fn is_on_both_sides(syntax: &Syntax, name: &Name) -> bool {
    let has_it = |side| {
        let mut found = false;
        syntax.walk(side, |other, _, _| found |= other == name);
        found
    };
    syntax.equations.iter().any(|equation| has_it(equation.left) && has_it(equation.right))
}

/// The capitals that stand on left sides only. Beside an unknown that will do, only short ones count.
fn likely_unknowns(syntax: &Syntax, declared: &Declarations, implied: Option<&Word>) -> Vec<Word> {
    if !syntax.names.iter().any(|name| name.starts_with(char::is_uppercase)) {
        return Vec::new();
    }
    let implied = implied.filter(|word| !is_on_both_sides(syntax, &word.name));
    if implied.is_some_and(|word| word.name.starts_with(char::is_uppercase)) {
        return Vec::new();
    }
    let (left, right): (Vec<_>, Vec<_>) =
        syntax.equations.iter().map(|equation| capitals(syntax, declared, equation).into()).unzip();
    let mut seen: FxHashSet<&Name> = right.iter().flatten().map(|(name, _)| *name).collect();
    let is_short = |name: &str| name.chars().filter(|c| c.is_alphabetic()).count() == 1;
    let likely = left
        .into_iter()
        .flatten()
        .filter(|(name, _)| (implied.is_none() || is_short(name)) && seen.insert(name));
    likely.map(|(name, expr)| word(syntax, name, expr)).collect()
}

/// The name that heads every left side, though some of the equations may be written backwards.
fn implied(syntax: &Syntax, declared: &Declarations) -> Result<Word, Fault> {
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
fn head(syntax: &Syntax, declared: &Declarations, mut expr: ExprId) -> Option<Word> {
    let mut bound: Vec<&Name> = Vec::new();
    // A recursive `let` would lead round for ever. It gets its error later.
    for _ in 0..=syntax.exprs.len() {
        expr = match &syntax.exprs[expr] {
            Expr::Apply(head, function) if matches!(syntax.exprs[*head], Expr::Numeral(_)) => {
                function[0]
            }
            Expr::Apply(head, _) | Expr::Typed(head, _) => *head,
            Expr::Lambda(binders, body) => {
                bound.extend(binders.iter().filter_map(|binder| binder.name.as_ref()));
                *body
            }
            Expr::Name(name) if !bound.contains(&name) => match declared.get(name) {
                None if syntax.lexicon.sign(name).is_some()
                    || syntax.lexicon.numeral(name).is_some() =>
                {
                    return None;
                }
                None => return Some(word(syntax, name, expr)),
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
