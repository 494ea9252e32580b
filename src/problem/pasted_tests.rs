//! What people paste is read as they mean it, or else they are told.

use fastrand::Rng;

use super::*;
use crate::base::Limits;
use crate::report::error::{self, Severity};
use crate::report::{Charset, Look, convert};
use crate::syntax::NOTATIONS;
use crate::term::{Speller, Spelling};
use crate::testing::*;

/// The equations in prefix form.
fn equations<'a>(document: &'a Document) -> String {
    let problem = &document.problem;
    let side = |tree, top| Speller::new(tree, &problem.signature, Spelling::Plain).text(top);
    let equation = |e: &'a Equation| {
        let (left, right) = (side(&e.left, problem.written_left()), side(&e.right, e.right.root()));
        format!("{left} {} {right}", e.relation.source())
    };
    problem.equations.iter().map(equation).collect::<Vec<_>>().join("; ")
}

fn rendered(error: &crate::Error, severity: Severity) -> String {
    error::render(error, severity, Look { charset: Charset::Unicode, color: false })
}

#[test]
fn each_form_has_its_one_reading_and_brings_no_warning() {
    let forms = [
        // Comment marks
        ("?H v = near v --> safe v", "H v = (-->) (near v) (safe v)"),
        ("?H = p-->q  # an implication", "H = (-->) p q"),
        ("?H = p -->\n  q", "H = (-->) p q"),
        ("?H = p <--> q", "H = (<->) p q"),
        ("?H (-->) = p", "H (-->) = p"),
        ("?H = All (%w x. r w x)", "H = All (\\w x. r w x)"),
        ("?H = All (% w. r w)", "H = All (\\w. r w)"),
        ("?H = All (%w.\n  r w)", "H = All (\\w. r w)"),
        ("?H = All %w. r w", "H = All (\\w. r w)"),
        ("?H = f (a + 1)%Z 2%Z", "H = f ((+) a 1) 2"),
        ("x a = f a --> the result", "x a = f a"),
        ("x a = f a # first", "x a = f a"),
        ("x a = f a  # f a", "x a = f a"),
        ("x a = f a -- uses f twice", "x a = f a"),
        ("x a = f a %see Ex. 3", "x a = f a"),
        ("x a = f a%the end", "x a = f a"),
        ("x a = f a # 1", "x a = f a"),
        ("x a = f a ------", "x a = f a"),
        ("x a = f a\n%x b = f b\n  # x c\n--> x d", "x a = f a"),
        (
            "(* a (* b *)\n c *) x a = /* d */ f /- e -/ a\n(* f *) x b = {- g -} b",
            "x a = f a; x b = b",
        ),
        ("infixr 5 #\n?Q = k # k # rest", "Q = (#) k ((#) k rest)"),
        ("?Q = k # [k]\nnotation isabelle", "Q = (#) k ((#) k [])"),
        ("notation lean\n⊢ ?Q = n % 2 -- n", "Q = (%) n 2"),
        ("notation twelf\n%{ a\n b }% F = a. G = b. %mode", "F = a; G = b"),
        ("x a = f a # x = f", "x a = f a"),
        ("x a = f a %e.g. f", "x a = f a"),
        ("x a = f a % [1]", "x a = f a"),
        ("x a = a -->\nx b = b", "x a = a; x b = b"),
        (
            "const (-->) : o -> o -> o; const (mod)\ninfixl 7 mod\n?F = a mod b --> c",
            "F = (-->) ((mod) a b) c",
        ),
        // Operators
        ("X a =β f a; X b =_{\\beta\\eta} f b", "X a = f a; X b = f b"),
        (
            "notation paper\n$X\\ a \\doteq f\\,\\left(a² + b\\right)$ \\\\",
            "X a = f ((+) ((^) a 2) b)",
        ),
        ("notation rocq\n?f = a =? b", "f = (=?) a b"),
        ("notation lean\n?f = n✝ == b", "f = (==) n✝ b"),
        ("?F = a + b * c ^ d ^ e - f", "F = (-) ((+) a ((*) b ((^) c ((^) d e)))) f"),
        ("?F = ¬ a ∧ b ∨ c → d → e", "F = (->) ((\\/) ((/\\) ((~) a) b) c) ((->) d e)"),
        ("?F = a /\\ b & c \\<and> d", "F = (/\\) a ((/\\) b ((/\\) c d))"),
        ("?F = a*-b - -c", "F = (-) ((*) a ((~-) b)) ((~-) c)"),
        ("?F =?= ~ a = b", "F = (~) ((=) a b)"),
        ("notation hol\n?F == ~a = b", "F = (=) ((~) a) b"),
        ("?F ≡ a ≠ b", "F = (!=) a b"),
        ("?F != (a = b)", "F != (=) a b"),
        ("?F = a ⊕ f b", "F = (⊕) a (f b)"),
        (
            "infixl 7 mod, div; ?F (mod) = a + b mod c div d",
            "F (\\y y1. (mod) y y1) = (+) a ((div) ((mod) b c) d)",
        ),
        ("infix 66 <+>\n?F = a + b <+> c", "F = (+) a ((<+>) b c)"),
        (
            "?F (*) ( ** ) = a * b ** c",
            "F (\\y y1. (*) y y1) (\\y2 y3. ( ** ) y2 y3) = (*) a (( ** ) b c)",
        ),
        ("?F = [a; b] @ [c | l]", "F = (@) ((::) a ((::) b [])) ((::) c l)"),
        ("?F a = append [a] l", "F a = append ((::) a []) l"),
        ("notation rocq\n?F = cons a nil ++ [b]", "F = (++) ((::) a []) ((::) b [])"),
        ("notation lean\n  ?m.7 u\n=?=\n  Nat.mul u 1.5", "m.7 u = Nat.mul u 1.5"),
        // Binders
        ("?F = ∀x y. ∃!z. r x y z", "F = (!) (\\x. (!) (\\y. (?!) (\\z. r x y z)))"),
        ("?F = (p/\\!x.?y. r x y)", "F = (/\\) p ((!) (\\x. (?) (\\y. r x y)))"),
        (
            "?F = f (forall (l : list nat) n, exists m : nat, r m)",
            "F = f ((!) (\\l. (!) (\\n. (?) (\\m. r m))))",
        ),
        ("notation isabelle\n?F = (ALL x. All (r x))", "F = (!) (\\x. (!) (\\u. r x u))"),
        ("?F = k (x\\ y\\ g x y)", "F = k (\\x y. g x y)"),
        ("notation lambda-prolog\nF = pi x\\ p x => q x.", "F = pi (\\x. (=>) (p x) (q x))"),
        ("?F = k ([x] [y:i] g x y)", "F = k (\\x y. g x y)"),
        ("notation twelf\nF = lam [x] lam [y] x.", "F = lam (\\x. lam (\\y. x))"),
        ("?F = k (lambda x.fn y => \\<lambda>z. g x y z)", "F = k (\\x y z. g x y z)"),
        ("?F = k (fun l : list nat => len l)", "F = k (\\l. len l)"),
        ("?F = k (λx::'a ⇒ bool. x (a::'a))", "F = k (\\x. x a)"),
        (
            "notation paper\nconst succ\nX(λxy₁.succ xy₁) = k(\\lambda z_i.fg²z_i)",
            "X (\\x y1. succ x y1) = k (\\z_i. f (\\z. g (g z)) z_i)",
        ),
        // Unknowns, definitions, types, powers
        ("?a + ?b = a + b", "(+) ?a ?b = (+) a b"),
        ("notation isabelle\nf ?x x = f a b", "f ?x x = f a b"),
        ("def K (u : o) v : o := u\nDefinition I u := u.\nx K = I a", "x (\\u v. u) = a"),
        ("type t = i\ntype p = t => t\nf : p\n?F = (f a : i)", "F = f a"),
        ("notation lambda-prolog\nkind i type.\ntype f, g i -> i.\nF = f (g a).", "F = f (g a)"),
        ("x a = f^{2} (g³ (h^0 a))", "x a = f (f (g (g (g a))))"),
        ("?F = n^2 + m²", "F = (+) ((^) n 2) ((^) m 2)"),
        ("numerals church\nx 2 = 3 f a", "x (\\s z. s (s z)) = f (f (f a))"),
        // The first release read these, and they mean what they did.
        ("type a = b", "type a = b"),
        ("infixl 5 = a", "infixl 5 = a"),
        ("notation lean = numerals church", "notation lean = numerals church"),
        ("x a = imp(forall p, q)", "x a = imp (forall p) q"),
        ("x a = and(exists(p), \\y. forall p, q)", "x a = and (exists p) (\\y. forall p) q"),
        ("x\\y. y = a", "x (\\y. y) = a"),
        ("x (\\lambda mu. lambda mu) = a", "x (\\lambda mu. lambda mu) = a"),
        ("x (\\u:o v:o w. u) = a", "x (\\u v w. u) = a"),
        ("x(\\u : o -> g u, b) = a", "x (\\u. g u) b = a"),
        ("?F a = a; F b = b", "F a = a; F b = b"),
        ("x True = a; x False = b", "x True = a; x False = b"),
        ("x (\\acc val. a) = a", "x (\\acc val. a) = a"),
    ];
    let wrong = forms.into_iter().filter_map(|(text, meant)| {
        let read = match try_load("p.hom", text) {
            Ok(document) if document.warnings.is_empty() => equations(&document),
            Ok(document) => rendered(&document.warnings[0], Severity::Warning),
            Err(error) => rendered(&error, Severity::Error),
        };
        (read != meant).then(|| format!("{text}\n{read}\n\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn a_doubtful_form_gets_a_warning_or_an_error_that_says_what_to_write() {
    let files = [
        "?Q k = k # k # rest",
        "?Q = x # xs",
        "?Q = f (k # rev ks)",
        "?Q n = n % 2",
        "?Q a b = a -- b",
        "?H = near u\n  --> near v",
        "?H = p  --> expected result",
        "?F a = a\n%x. ?F x = %x. x",
        "?F = f 1%nat 1%Z",
        "notation rocq\n?F = a // b",
        "?F = a (* b",
        "X (λxyz.hyzx) = a",
        "x (\\lambda y. y) = a",
        "plus X Y = succ a",
        "f (?x a) x = f a b",
        "∀x. ?F x = g x",
        "\\x. ?F x = g x",
        "?F = a = b",
        "?F = (a < b < c)",
        "?F = (a → b ↔ c)",
        "?F = a <+> b + c",
        "?P a =?= a % 2 = 0 -- even",
        "x a = f a --> expected result",
        "?P A ≡ ALL x:A. Q x",
        "?f a = g (s \\ a)",
        "X a = f\\ a\\ a",
        "?f xs = xs.length + 1",
        "notation twelf\nE a = plus-z a.",
        "?f x = g (x:xs)",
        "?P n == forall v : vec n, p v",
        "X a = f a    (1)",
        "?f a = g ↑a",
        "?f a = g □a",
        "notation paper\nF(j) = man(j)",
        "?f a = xs[a]",
        "?f a = THE x. p x",
        "?F = f $ a",
        "?F = f ¬a",
        "?F = a mod b",
        "?F = if p a then b else c",
        "?F = lam [x] app x x",
        "?F = pi x\\ p x => q x",
        "?F = f(forall p, q p)",
        "?F = f (0::nat)",
        "notation isabelle\n?F = (a : A)",
        "notation lean\n?F = f (a, b)",
        "?F = k (fun xs => xs.length)",
        "?F = k (fun v : vec nat => v)",
        "?F = [a] ++ nil",
        "?F x = x^2",
        "?F = f^n a",
        "?F = ∀x ∈ A. p x",
        "?F = {x. p x}",
        "?F = \"f a\"",
        "?F = ⟦p; q⟧ ⟹ r",
        "?F = a \\<oplus> b",
        "let k = f\n  x a = a\nx b = b",
        "type t = t -> o\nconst a : t\nx a = a",
        "notation agda\nx a = a",
        "notation lean\nnotation hol\nx a = a",
        "numerals peano\nx a = a",
        "?F a = a :: l\ncandidate c = \\u. [u]",
    ];
    let shown = |text: &str| match try_load("p.hom", text) {
        Ok(document) => rendered(
            document.warnings.first().unwrap_or_else(|| panic!("{text}")),
            Severity::Warning,
        ),
        Err(error) => rendered(&error, Severity::Error),
    };
    insta::assert_snapshot!(files.map(shown).join("\n\n"));
}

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

fn thf(formulae: &str) -> Result<Document, crate::Error> {
    try_load("p.p", format!("thf(a, type, a: $i). thf(p, type, p: $i > $o). {formulae}"))
}

#[test]
fn thf_logic_is_read_as_constants_and_written_back_as_it_came() {
    let formula = "( ( ! [X: $i] : ( ( p @ X ) <=> $true ) ) & ( ( ? [Q: $o] : ( ~ Q ) ) <= ( ( a = a ) | ( ( ( p @ a ) != $false ) ~& ( ! [R: $o] : R ) ) ) ) )";
    let document = thf(&format!("thf(c, conjecture, ? [F: $o] : (F = {formula})).")).unwrap();
    for document in [&document, &load(&convert::hom(&document).unwrap())] {
        let written = convert::thf(document).unwrap();
        assert!(
            written.contains(formula)
                && written.contains("p: $i > $o")
                && !written.contains("prop"),
            "{written}"
        );
    }
    let unapplied =
        thf("thf(c, conjecture, ? [F: $o] : (F = ((&) @ (!! @ p) @ ((~) @ (p @ a))))).");
    assert_eq!(equations(&unapplied.unwrap()), "F = (/\\) ((!) (\\u. p u)) ((~) (p a))");
}

#[test]
fn thf_definitions_may_be_quantified_repeated_or_unreadable_if_unused() {
    let conjecture = "thf(c, conjecture, ? [F: $o] : (F = (r @ a @ a))).";
    let definition = "thf(r, definition, ! [Y: $i, X: $i] : ((r @ X @ Y) <=> (p @ X))).";
    let unused =
        "thf(u, type, u: $int > $o). thf(u, definition, u = (^ [N: $int] : ($less @ N @ 1))).
        thf(v, definition, ! [X: $i] : ((v @ a @ X) = X)). thf(w, definition, w = (a @ a)).";
    let document =
        thf(&format!("{definition} thf(again, type, a: ($i)). {definition} {unused} {conjecture}"))
            .unwrap();
    assert_eq!((&*equations(&document), document.warnings.len()), ("F = p a", 0));

    let refusal = |formulae: &str| thf(formulae).unwrap_err().message().to_string();
    assert!(
        refusal(&format!("{unused} thf(c, conjecture, ? [F: $i] : (F = (v @ a @ a)))."))
            .contains("as a parameter")
    );
    assert!(refusal(&format!("thf(a, type, a: $o). {conjecture}")).contains("different types"));
    assert!(
        refusal(&format!("{definition} thf(r, definition, r = p). {conjecture}"))
            .contains("two definitions")
    );
    assert!(
        refusal("thf(c, conjecture, ? [F: $i] : ! [X: $i] : ~ (F = X)).")
            .contains("`!=` under `!`")
    );
    assert!(thf("thf(c, conjecture, ? [F: $i] : ! [X: $i] : (F != a)).").is_ok());
}

#[test]
fn in_thf_the_innermost_variable_keeps_its_name_and_an_undeclared_name_is_pointed_out() {
    let document = thf("thf(c, conjecture, ! [X: $o] : ? [X: $i] : (X = aa)).").unwrap();
    assert!(
        convert::hom(&document).unwrap().contains("const X_2 : prop\nconst aa : o\nunknown X : o")
    );
    assert_eq!(document.warnings[0].help(), Some("did you mean `a`?"));
}
