//! Answers are in the words of the problem, and all that is printed loads again.

use fastrand::Rng;

use super::pasted_tests::equations;
use super::*;
use crate::base::Limits;
use crate::report::convert;
use crate::syntax::NOTATIONS;
use crate::term::Spelling;
use crate::testing::*;

fn solution(text: &str, start: &str) -> String {
    let (document, limits, mut found) = (load(text), Limits::default(), None);
    let start = document.candidate(start, "start", &limits).unwrap();
    crate::solve::solve(&start, &crate::SolveOptions::default(), &limits, &mut |solution| {
        found = Some(
            Namer::new(&document.problem, &document.candidates).filled(&start, &solution, &limits),
        );
        std::ops::ControlFlow::Continue(())
    });
    found.unwrap_or_else(|| panic!("{text} has no solution")).source()
}

#[test]
fn answers_are_short_and_in_the_words_of_the_problem() {
    let answers = [
        (
            "notation rocq\nforall k : nat, ?Q k == forall k : nat, exists j, k < j + 1",
            "_",
            "fun k => exists j, k < j + 1",
        ),
        ("x a = g^7 a; x b = g^7 b", "_", "\\z. g^7 z"),
        ("numerals church\n\\s. ?N (2 s) = 6", "_", "3"),
        (
            "let close k = k e; let stirs u k = k (s u)\n\\e s. ?T (\\k. k e) (\\u k. k (s u)) = \\e s. s e",
            "_",
            "\\z z1. z (\\z2. z1 z2 (\\z3. z3))",
        ),
        (
            "let twice g y = g (g y); let ann = a\n?T twice f ann = f^4 a; ?T twice g ann = g^4 a",
            "\\t h. _",
            "\\t h. t (t h)",
        ),
        (
            "let twice g y = g (g y)\nx a = f (f (g a)); x b = f (f (g b))",
            "λu.  twice f _  # mine",
            "λu. twice f (g u)",
        ),
        (
            "(∀x. ?P x) ∧ (∀h. ?Q h) ≡ (∀k : nat. k = k) ∧ (∀f. f a = a)",
            "_",
            "{ P := \\x. x = x, Q := \\h. h a = a }",
        ),
    ];
    let found = answers.map(|(text, start, _)| solution(text, start));
    assert_eq!(found, answers.map(|(.., answer)| answer));
}

#[test]
fn an_answer_rests_on_the_dummy_only_where_no_term_could_stand() {
    let empty = |declarations: &str| {
        let text = format!("{declarations}\nunknown x : (b -> a) -> a\n\\v. x (\\y. v) = \\v. v");
        Vec::from_iter(empty_types(&candidate(&text, "\\g. g d"), &Limits::default()).unwrap())
    };
    assert_eq!(empty(""), ["b".into()]);
    assert_eq!(empty("const loop : b -> b; const back : a -> b"), ["b".into()]);
    assert_eq!(empty("const k : (c -> c) -> b"), []);
    assert_eq!(empty("const k : ((b -> a) -> a) -> b; const e : a"), []);
}

/// A term in prefix form, of type `o`, `l` (lists) or `p` (formulae).
fn random_term(rng: &mut Rng, ty: char, depth: usize, scope: &mut Vec<(String, char)>) -> String {
    let variable = scope.iter().filter(|(_, other)| *other == ty).map(|(name, _)| name.clone());
    let atoms = match ty {
        'o' => ["a", "b"],
        'l' => ["[]", "e"],
        _ => ["q", "⊤"],
    };
    let atoms: Vec<_> = variable.chain(atoms.map(str::to_string)).collect();
    let forms: &[&str] = match ty {
        _ if depth == 0 => return atoms[rng.usize(..atoms.len())].clone(),
        'o' => &[
            "(+) $o $o",
            "(-) $o $o",
            "(*) $o $o",
            "(^) $o $o",
            "(~-) $o",
            "(<+>) $o $o",
            "(⊕) $o $o",
            "g (g (g $o))",
            "g $o",
            "k @oo",
            "(∘) g @oo $o",
            "n (\\s z. s (s z))",
            "h $l $o",
            "m (+)",
        ],
        'l' => &["CONS $o $l", "CONS $o []", "(@) $l $l"],
        _ => &[
            "(∧) $p $p",
            "(∨) $p $p",
            "(→) $p $p",
            "(↔) $p $p",
            "(¬) $p",
            "(=) ($o : o) $o",
            "(=) ($l : l) $l",
            "(≠) ($o : o) $o",
            "(<) $o $o",
            "(∀) @op",
            "(∀) @lp",
            "(∃) @op",
        ],
    };
    let (mut text, mut chars) = (String::new(), forms[rng.usize(..forms.len())].chars());
    while let Some(c) = chars.next() {
        let depth = rng.usize(..depth);
        text += &match c {
            '$' => format!("({})", random_term(rng, chars.next().unwrap(), depth, scope)),
            '@' if !chars.as_str().starts_with(')') => {
                let (name, from) = (format!("v{}", scope.len()), chars.next().unwrap());
                scope.push((name.clone(), from));
                let body = random_term(rng, chars.next().unwrap(), depth, scope);
                scope.pop();
                format!("(\\({name} : {from}). {body})")
            }
            _ => c.to_string(),
        };
    }
    text
}

#[test]
fn all_that_is_printed_loads_again_in_each_notation() {
    let limits = Limits::default();
    let names = NOTATIONS.iter().map(|notation| format!("notation {}", notation.name));
    let lambdas =
        ["\\u. u", "(%u. u)", "fn u => u", "lambda u. u"].map(|term| format!("let i = {term}"));
    for (header, seed) in names.chain(lambdas).zip(0..) {
        let mut rng = Rng::with_seed(seed);
        let (cons, colon) =
            if header.ends_with("isabelle") { ("(#)", " :: ") } else { ("(::)", " : ") };
        let numerals = if seed % 2 == 0 { "numerals church" } else { "" };
        let declarations = format!(
            "{header}\n{numerals}\ninfixr 6 <+>\nconst a, b : o; const e : l; const q, ⊤ : p; const g : o -> o\n\
             const (+), (-), (*), (^), (<+>), (⊕) : o -> o -> o; const (~-) : o -> o; const k : (o -> o) -> o\n\
             const (∘) : (o -> o) -> (o -> o) -> o -> o; const n : ((o -> o) -> o -> o) -> o\n\
             const h : l -> o -> o; const m : (o -> o -> o) -> o; const (@) : l -> l -> l\n\
             const (∧), (∨), (→), (↔) : p -> p -> p; const (¬) : p -> p; const (<) : o -> o -> p\n\
             unknown X : o -> p; let j = [a, b]"
        );
        for _ in 0..25 {
            let mut term = |scope: &[(&str, char)]| {
                let mut scope = scope.iter().map(|&(name, ty)| (name.to_string(), ty)).collect();
                random_term(&mut rng, 'p', 7, &mut scope)
                    .replace("CONS", cons)
                    .replace(" : ", colon)
            };
            let (right, body) = (term(&[]), term(&[("w", 'o')]));
            let text = format!(
                "{declarations}\nX a = (∧) ({right}) ((\\w. {body}) b)\ncandidate c = \\w. {body}\n"
            );
            let document = load(&text);
            let term = &document.candidates[0];
            let shown = term.show_as(Spelling::Short, None, crate::report::UNLIMITED);
            let printed = [Spelling::Plain, Spelling::Long, Spelling::Short]
                .map(|spelling| term.spelled(spelling));
            for printed in printed.into_iter().chain([shown.plain()]) {
                let alone = Candidate::parse(&document.problem, &printed, "printed", &limits);
                let alone = alone.unwrap_or_else(|error| panic!("{error}\n{printed}\n{text}"));
                assert!(alone.tree.labels().eq(term.tree.labels()), "{printed}\n{text}");
                let added = load(&format!("{text}candidate again = {printed}"));
                assert_eq!(
                    added.candidates[1].text(),
                    added.candidates[0].text(),
                    "{printed}\n{text}"
                );
            }
            let converted = load(&convert::hom(&document).unwrap());
            assert_eq!(equations(&converted), equations(&document));
            assert!(converted.warnings.is_empty(), "{}", converted.warnings[0]);
            let thf = convert::thf(&document).unwrap();
            let back = try_load("p.p", &thf).unwrap_or_else(|error| panic!("{error}\n{thf}"));
            assert_eq!(
                back.problem.equations[EquationId::default()].right.len(),
                document.problem.equations[EquationId::default()].right.len()
            );
            assert_eq!(back.problem.signature.count(), document.problem.signature.count(), "{thf}");
        }
    }
}
