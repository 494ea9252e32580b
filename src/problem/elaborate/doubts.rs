//! Looks for signs that a file was read as another problem than was meant.

use rustc_hash::{FxHashMap, FxHashSet};

use super::elaborator::{Doubt, Elaborator};
use super::hints::{self, arguments, split};
use crate::syntax::{
    Binder, Declared, Expr, ExprId, Fault, Habit, Language, Notation, Syntax, TypeExpr, TypeExprId,
};
use crate::term::Name;

/// Constructs that are read as applications, by words that must all occur: what each is, and what to write.
const CONSTRUCTS: &[(&[&str], &str, &str)] = &[
    (&["if", "then", "else"], "a conditional", "write a constant for it, as in `ite (c) (t) (e)`"),
    (
        &["match", "with"],
        "a case analysis",
        "write a constant for it, applied to the term and to a lambda for each case",
    ),
    (
        &["case", "of"],
        "a case analysis",
        "write a constant for it, applied to the term and to a lambda for each case",
    ),
    (&["let", "in"], "a local definition", "write `(\\x. body) value`, or a `let` line of its own"),
    (&["Goal"], "a command", "leave it out"),
    (&["lemma"], "a command", "leave it out"),
    (&["theorem"], "a command", "leave it out"),
];
/// The commands of TeX that look like a lambda and its first variable.
const TEX: [&str; 3] = ["lambda", "forall", "exists"];

/// Looks at each undeclared constant. One that is almost surely a slip is an error.
pub fn constants(
    elaborator: &mut Elaborator,
    syntax: &Syntax,
    warnings: &mut Vec<Fault>,
) -> Result<(), Fault> {
    let doubts = std::mem::take(&mut elaborator.doubts);
    let undeclared: FxHashMap<&str, &Doubt> =
        doubts.iter().map(|doubt| (&*doubt.name, doubt)).collect();
    for doubt in &doubts {
        if syntax.language == Language::Thf {
            let known = syntax.declarations.iter().map(|declaration| &*declaration.word.name);
            warnings.extend(
                (warnings.len() < 100)
                    .then(|| hints::undeclared(&doubt.name, known.collect()).at(doubt.span)),
            );
            continue;
        }
        dot_notation(elaborator, doubt)?;
        warnings.extend(run_together(elaborator, doubt, &undeclared)?);
        warnings.extend(infix_word(elaborator, syntax, doubt));
    }
    for (words, construct, help) in CONSTRUCTS.iter().filter(|_| syntax.language == Language::Hom) {
        if let Some(found) =
            words.iter().map(|word| undeclared.get(word)).collect::<Option<Vec<_>>>()
        {
            let message = format!("`{}` is read as a constant, not as {construct}", words[0]);
            warnings.push(
                Fault::new(message)
                    .at(found[0].span)
                    .help(format!("{help}; or declare it with `const`")),
            );
        }
    }
    if let (Some(nil), true) = (undeclared.get("nil"), syntax.lexicon.sign("[]").is_some()) {
        let fault = Fault::new("`nil` and `[]` are read as two constants").at(nil.span);
        warnings.push(fault.help("write one of them throughout, or name a notation that has both"));
    }
    elaborator.doubts = doubts;
    Ok(())
}

/// Lean's `xs.length` applies a function to `xs`.
fn dot_notation(
    elaborator: &Elaborator,
    Doubt { name, span, variables, .. }: &Doubt,
) -> Result<(), Fault> {
    let Some((first, rest)) = name.split_once('.').filter(|_| name.parse::<f64>().is_err()) else {
        return Ok(());
    };
    let is_term = variables.iter().any(|(variable, _)| &**variable == first)
        || elaborator.knows(first) && first.starts_with(char::is_lowercase);
    let help = match first.chars().next() {
        _ if is_term => {
            format!("write the function first, as in {}", Fault::quote(&format!("{rest} {first}")))
        }
        Some(sign @ ('ι' | 'ε' | 'μ' | 'ν' | 'Λ' | 'Π' | 'Σ')) => {
            format!("write a binder as a constant before a lambda, as in `{sign} (\\x. t)`")
        }
        _ => return Ok(()),
    };
    Err(Fault::new(format!("{} would be read as one name", Fault::quote(name)))
        .at(*span)
        .help(help))
}

/// Warns of a type that has a term's name in it: `(x:xs)` and `∀v : vec n`.
pub fn types(syntax: &Syntax, warnings: &mut Vec<Fault>) {
    let base = |ty: TypeExprId| {
        if let TypeExpr::Base(name) = &syntax.types[ty] { Some(name) } else { None }
    };
    let mut suspects = Vec::new();
    for (id, expr) in syntax.exprs.entries().filter(|_| syntax.language == Language::Hom) {
        match expr {
            Expr::Typed(_, ty) => suspects.extend(base(*ty).map(|name| (name, syntax.spans[id]))),
            Expr::Lambda(binders, _) => {
                suspects.extend(binders.iter().filter_map(|binder| {
                    Some((base(binder.ty?).filter(|name| name.contains(' '))?, binder.span))
                }));
            }
            _ => {}
        }
    }
    let names = syntax
        .exprs
        .iter()
        .filter(|_| !suspects.is_empty())
        .filter_map(|expr| if let Expr::Name(name) = expr { Some(&**name) } else { None });
    let mut terms: FxHashSet<&str> = names.chain(["xs", "ys"]).collect();
    // A declaration shows that a name is meant as a type.
    syntax.type_names.iter().for_each(|(word, _)| _ = terms.remove(&*word.name));
    let named = syntax.type_names.iter().map(|(_, ty)| *ty);
    let mut declared: Vec<_> =
        syntax.declarations.iter().filter_map(|declaration| declaration.ty).chain(named).collect();
    while let Some(ty) = declared.pop().filter(|_| !suspects.is_empty()) {
        match &syntax.types[ty] {
            TypeExpr::Base(name) => name.split(' ').for_each(|word| _ = terms.remove(word)),
            TypeExpr::Function(arguments, result) => {
                declared.extend(arguments.iter().chain([result]))
            }
        }
    }
    for (ty, span) in suspects {
        if let Some(word) = ty.split([' ', '(', ')']).find(|word| terms.contains(word)) {
            let message = format!(
                "{} is read as a plain type, though {} is a term",
                Fault::quote(ty),
                Fault::quote(word)
            );
            warnings.push(Fault::new(message).at(span).help(
                "types cannot depend on terms; write `::` for a list, and `∈` for membership",
            ));
        }
    }
}

/// `fa` for `f a` is an error where the parts are all declared or bound, and else a warning.
fn run_together(
    elaborator: &mut Elaborator,
    Doubt { name, span, variables, .. }: &Doubt,
    undeclared: &FxHashMap<&str, &Doubt>,
) -> Result<Option<Fault>, Fault> {
    let bound = |part: &str| variables.iter().find(|(name, _)| &**name == part).map(|v| v.1);
    let type_of =
        |part: &str| bound(part).or_else(|| Some(elaborator.globals[elaborator.global(part)?].ty));
    let parts =
        split(name, &|part| type_of(part).is_some()).filter(|_| name.parse::<u64>().is_err());
    let Some((parts, head)) = parts.and_then(|parts| type_of(parts[0]).map(|head| (parts, head)))
    else {
        return Ok(None);
    };
    let applies = elaborator.inference.arity(head) >= parts.len() - 1;
    let meant = parts.join(" ");
    let paper = if parts.iter().all(|part| part.chars().count() == 1) {
        "; `notation paper` makes each letter a name"
    } else {
        ""
    };
    let fault =
        Fault::new(format!("`{name}` is read as one name, not as the application `{meant}`"))
            .at(*span)
            .help(format!("write `{meant}`, or declare the constant with `const {name}`{paper}"));
    if applies && parts.iter().all(|part| bound(part).is_some() || !undeclared.contains_key(part)) {
        return Err(fault);
    }
    Ok((applies || parts.iter().all(|part| bound(part).is_some())).then_some(fault))
}

/// In `a mod b`, the function is `a`.
fn infix_word(elaborator: &mut Elaborator, syntax: &Syntax, doubt: &Doubt) -> Option<Fault> {
    let Doubt { name, span, constant, .. } = doubt;
    let notation =
        Notation::with_operator(name).filter(|_| !syntax.lexicon.notation.has(Habit::Letters))?;
    let is_it = |&expr: &ExprId| matches!(&syntax.exprs[expr], Expr::Name(other) if other == name);
    let has_it_between = |expr: &Expr| matches!(expr, Expr::Apply(_, arguments) if arguments.iter().rev().skip(1).any(is_it));
    let is_passive = elaborator.inference.arity(elaborator.globals[*constant].ty) == 0;
    (is_passive && syntax.exprs.iter().any(has_it_between)).then(|| {
        let help = format!("for the operator add the line `notation {}` or `infixl 7 {name}`; otherwise declare it with `const {name}`", notation.name);
        Fault::new(format!("`{name}` is read as an argument, not as an infix operator")).at(*span).help(help)
    })
}

/// Warns of binders that bind nothing and look like something else: `λxyz. hyzx` and `\lambda x. x`.
pub fn binders(syntax: &Syntax, warnings: &mut Vec<Fault>) {
    let is_letters = |name: &str| {
        let letters: FxHashSet<char> = name.chars().take(7).filter(|c| c.is_alphabetic()).collect();
        (2..=6).contains(&letters.len()) && letters.len() == name.chars().count()
    };
    let is_suspect = |binder: &Binder| {
        binder.name.as_deref().is_some_and(|name| is_letters(name) || TEX.contains(&name))
    };
    let has_suspect =
        |expr: &Expr| matches!(expr, Expr::Lambda(binders, _) if binders.iter().any(is_suspect));
    if syntax.language == Language::Thf
        || syntax.lexicon.notation.has(Habit::Letters)
        || !syntax.exprs.iter().any(has_suspect)
    {
        return;
    }

    let declared: FxHashSet<&Name> = syntax.declarations.iter().map(|d| &d.word.name).collect();
    let lets = syntax
        .declarations
        .iter()
        .filter_map(|d| if let Declared::Abbreviation(body) = d.what { Some(body) } else { None });
    let (mut used, mut free) = (FxHashSet::default(), Vec::new());
    for top in
        syntax.equations.iter().flat_map(|equation| [equation.left, equation.right]).chain(lets)
    {
        syntax.walk_all(top, |name, expr, around| {
            match around.get(name).and_then(|binders| binders.last()) {
                Some(binder) => _ = used.insert(binder.span.start),
                None if declared.contains(name) => {}
                None => free.push((syntax.spans[expr].start, name)),
            }
        });
    }
    free.sort_unstable();
    let mut uses: FxHashMap<&Name, usize> = FxHashMap::default();
    free.iter().for_each(|(_, name)| *uses.entry(name).or_default() += 1);
    let bound_letters: FxHashSet<&str> =
        syntax.names.iter().map(|name| &**name).filter(|name| name.chars().count() == 1).collect();

    for (id, expr) in syntax.exprs.entries() {
        let Expr::Lambda(binders, _) = expr else { continue };
        let span = syntax.spans[id];
        let inside = &free[free.partition_point(|(at, _)| *at < span.start)
            ..free.partition_point(|(at, _)| *at < span.end)];
        for (index, binder) in binders
            .iter()
            .enumerate()
            .filter(|(_, b)| is_suspect(b) && !used.contains(&b.span.start))
        {
            let name = binder.name.as_deref().unwrap_or_default();
            let codes: Vec<u32> = name.chars().map(u32::from).collect();
            let is_alphabet = codes.windows(2).all(|pair| pair[0] + 1 == pair[1]);
            let is_made_of_it = |(_, word): &&(u32, &Name)| {
                let is_letter =
                    |c: char| name.contains(c) || bound_letters.contains(&*c.to_string());
                let is_only_here = || {
                    inside.iter().take(100).filter(|(_, other)| other == word).count() == uses[word]
                };
                let is_short = name.chars().count() == 2 && !name.ends_with('s');
                let has_all = is_alphabet
                    && name.chars().count() > 2
                    && name.chars().all(|c| word.contains(c));
                has_all
                    || word.contains(|c| name.contains(c))
                        && word.chars().all(is_letter)
                        && (is_alphabet || is_short || word.chars().count() > 1 || is_only_here())
            };
            let (message, help) = if TEX.contains(&name)
                && index == 0
                && binders.len() > 1
                && binder.span.start == span.start + 1
            {
                (
                    format!("`\\{name}` is read as a lambda whose first variable is `{name}`"),
                    "for TeX add the line `notation paper`; otherwise call the variable `_`"
                        .to_string(),
                )
            } else if let Some((_, word)) = inside.iter().take(100).find(is_made_of_it) {
                let spaced = name.chars().map(String::from).collect::<Vec<_>>().join(" ");
                (
                    format!(
                        "`{name}` is read as one variable, which is not used, and {} as a constant",
                        Fault::quote(word)
                    ),
                    format!(
                        "write `{spaced}`, or add the line `notation paper`, in which each letter is a name"
                    ),
                )
            } else {
                continue;
            };
            warnings.push(Fault::new(message).at(binder.span).help(help));
        }
    }
}

/// How many arguments each undeclared constant is known to take.
pub fn arities(elaborator: &mut Elaborator) -> Vec<usize> {
    let Elaborator { doubts, globals, inference, .. } = elaborator;
    doubts.iter().map(|doubt| inference.arity(globals[doubt.constant].ty)).collect()
}

/// A slip in a candidate can be well typed at the price of another problem than was meant.
pub fn retyped(elaborator: &mut Elaborator, before: &[usize]) -> Option<Fault> {
    let changed = arities(elaborator).iter().zip(before).position(|(now, before)| now != before)?;
    let Doubt { name, span, constant, .. } = &elaborator.doubts[changed];
    let (name, takes) = (Fault::quote(name), arguments(before[changed]));
    let now = arguments(elaborator.inference.arity(elaborator.globals[*constant].ty));
    let fault = Fault::new(format!(
        "the equations give {name} {takes}, but a candidate makes it take {now}"
    ));
    Some(
        fault
            .at(*span)
            .help("declare its type with `const`, and any slip in the candidate will show"),
    )
}
