//! What people paste is read as they mean it, or else they are told.

use super::*;
use crate::report::error::{self, Severity};
use crate::report::{Charset, Look, convert};
use crate::term::{Speller, Spelling};
use crate::testing::*;

/// The equations in prefix form.
pub fn equations<'a>(document: &'a Document) -> String {
    let problem = &document.problem;
    let side = |tree, top| Speller::new(tree, &problem.signature, Spelling::Plain).text(top);
    let equation = |e: &'a Equation| {
        let (left, right) = (side(&e.left, problem.written_left()), side(&e.right, e.right.root()));
        format!("{left} {} {right}", e.relation.source())
    };
    problem.equations.iter().map(equation).collect::<Vec<_>>().join("; ")
}

fn rendered(error: &crate::Error, severity: Severity) -> String {
    error::render(error, severity, Look { charset: Charset::Unicode, color: false }, None)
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
        "goal (1 subgoal):\n 1. ?P (λx. x + 1) 0 = a",
        "notation isabelle\n 1. ⋀xs. ?P xs ≡ rev xs",
        "tactic 'apply' failed, could not unify\n  ?m a\nwith\n  f a",
        "In environment\nn : nat\nUnable to unify \"?P n\" with \"n = n\".",
        "Unable to unify \"?P n\" with \"n = n\".",
        "# Unable to unify\n?P n = (a",
        "⊢ ?m a = f a",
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
