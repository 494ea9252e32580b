use super::*;
use crate::base::{Limit, Limits};
use crate::game::Standing;
use crate::report::error::{self, Severity};
use crate::report::{Charset, Look, convert};
use crate::samples::SAMPLES;
use crate::testing::*;

/// Types, normal forms and candidates, apart from the order of the declarations.
fn meaning(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let document = try_load("test.hom", bytes).unwrap_or_else(|error| panic!("{error}"));
    let mut lines: Vec<_> = convert::hom(&document).unwrap().lines().map(str::to_string).collect();
    lines.sort();
    lines
}

const CLEAN: &str = "const f : o -> o -> o\nconst a : o\nunknown x : ((o -> o) -> o -> o) -> o\n\
    x (\\y1 y2. y1 y2) = f a a\nx (\\p q. q) != f a a\ncandidate good = \\z. z (\\w'. f w' a) a\n";

#[test]
fn every_spelling_means_the_same() {
    let spellings: &[(&str, &[&str])] = &[
        (
            "\\y1 y2. y1 y2",
            &[
                "λy1 y2. y1 y2",
                "\\y1 y2 -> y1 y2",
                "λ y1 y2 → y1 y2",
                "λ y1 y2, y1 y2",
                "fun y1 y2 => y1 y2",
                "λy₁y₂.y₁y₂",
                "\\(y1 : o -> o) (y2 : o). y1 y2",
                "\\y1:o->o. \\y2:o. y1(y2)",
                "λy1.λy2.y1 y2",
                "\\y1. \\y2 : o -> y1 y2",
                "fun y1 (y2 : 0) ↦ y1 y2",
                "(\\i. i) \\y1 y2. y1 y2",
                "\\y1\n y2. y1 # why\n\n y2",
            ],
        ),
        ("\\p q. q", &["\\p (q : o). (\\_. q) a", "\\p. \\q : o -> q"]),
        ("x (\\p q. q) !=", &["(x \\p q. q) ≠", "x (\\p q. q) /="]),
        (
            "= f a a",
            &[
                "== f(a, a)",
                "=?= f(a)(a)",
                "=\n  f a\n\t a",
                "= (f a) a; ",
                "= f a a -- a",
                "= f a a // a",
                "= f a a % a",
                "=\u{a0}f\ta\u{202f}a",
            ],
        ),
        (
            "x (\\y1 y2. y1 y2) = f a a",
            &[
                "f a a = x (\\y1 y2. y1 y2)",
                "let one g y = g y; let same = \\t. t\nx (same \\y1 y2. one y1 y2) = same f a a",
            ],
        ),
        (
            "f : o -> o -> o",
            &["f : o → o → o", "f : 0 -> (0 -> 0)", "f : (0, 0, 0)", "f:o->o->o", "f"],
        ),
        ("((o -> o) -> o -> o) -> o", &["(((0, 0), 0, 0), 0)"]),
        ("const f : o -> o -> o\nconst a : o\n", &["", "const a, f\n"]),
        ("unknown x : ((o -> o) -> o -> o) -> o\n", &["", "unknown x\n", "unknown ?x\n"]),
        ("unknown x : ((o -> o) -> o -> o) -> o\nx", &["?x"]),
        (
            "\\z. z (\\w'. f w' a) a",
            &["{ x := \\z. z (\\w′. f w’ a) a }", "{\n?x := \\z. z (\\w'. f w' a) a,\n}"],
        ),
    ];
    for (clean, others) in spellings {
        assert!(CLEAN.contains(clean));
        others.iter().for_each(|other| {
            assert_eq!(meaning(CLEAN.replacen(clean, other, 1)), meaning(CLEAN), "{other}")
        });
    }
}

#[test]
fn every_encoding_and_line_end_means_the_same() {
    let text = CLEAN.replace("w'", "é");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{text}");
    let files = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(&text.replace(' ', "\u{a0}")).0.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('é', "e\u{301}").into(),
        (text.replace('\n', "\n    ").replacen("const", "    const", 1) + "\u{1a}").into(),
    ];
    files.iter().for_each(|file| assert_eq!(meaning(file), meaning(&text)));

    // A line that is added keeps the file's encoding and line ends.
    for file in &files[..8] {
        let added =
            [file.clone(), crate::syntax::append(file, "candidate né = \\z. a").unwrap()].concat();
        assert_eq!(meaning(added), meaning(format!("{text}candidate né = \\z. a")));
    }
    assert_eq!(crate::syntax::append(b"x a = a\r\n# end", "line"), Some(b"\r\nline\r\n".into()));
    assert_eq!(crate::syntax::append(b"# \xe9\n", "λ"), None);
}

#[test]
fn terms_become_well_named_and_eta_long() {
    let normal = |text, term| candidate(text, term).text();
    assert_eq!(normal("x a a = f a a", "f"), r"\z z1. f z z1");
    assert_eq!(
        normal("fourth-order", r"\z. z (\y. z (\y. y) y) a"),
        r"\z. z (\y. z (\y1. y1) y) a"
    );
    assert_eq!(normal("fourth-order", r"\f. f (\a. a) b"), r"\f. f (\a. a) b");
    assert_eq!(normal("fourth-order", r"(\c z. z (\a. c) a) a"), r"\z. z (\a1. a) a");
    assert_eq!(normal("x 0 = suc 0; const d : o", r"\n. d'"), r"\n. d'");
    assert_eq!(normal(r"x α = φ α; x xᵢ = φ x_i", "φ"), r"\z. φ z");
}

#[test]
fn a_let_is_typed_afresh_at_each_use_and_a_dummy_at_any_base_type() {
    let text = r"let twice = \g y. g (g y); x a = twice twice f a";
    assert_eq!(standing(&candidate(text, r"\z. twice f (twice f z)")), Standing::Holds);
    let text =
        r"const a : i; const p : i -> t; unknown x : (i -> t -> t) -> t; x (\u v. p a) = p a";
    assert_eq!(standing(&candidate(text, r"\z. z d d")), Standing::Holds);
}

#[test]
fn candidates_of_the_file_settle_types_that_the_equations_leave_open() {
    let document = load("x (\\y. a) = a\ncandidate c = \\z. z (\\w. w)");
    assert_eq!(
        document.problem.signature.types.text(document.problem.ty, 100),
        "((o -> o) -> o) -> o"
    );
}

#[test]
fn a_later_candidate_that_clashes_with_an_open_type_is_told_where_o_came_from() {
    let document = load("notation lean\n?P n =?= ∀ m : nat, m + n = n + m * 2");
    let help = |term| {
        let error = document.candidate(term, "test", &Limits::default()).unwrap_err();
        error.help().is_some_and(|help| help.contains("leaves open is `o`"))
    };
    assert!(help("fun k => ∀ m, m + k = k + m + k") && help("fun k => k"));
    assert!(!help("fun k => (+) k"));
}

#[test]
fn normalisation_does_not_evaluate_what_is_dropped() {
    let text =
        workloads::tower(9, "f").replace("= two", r"= (\big. a) (two").replace(") a\n", ") a)\n");
    assert_eq!(standing(&candidate(&text, "good")), Standing::Holds);
}

#[test]
fn only_one_unknown_at_the_head_of_closed_terms_is_interpolation() {
    let form = |text| load(text).problem.form;
    assert_eq!(
        [form("x = a"), form(r"\u. x u = \u. f u"), form(r"(\t. t a) ?F = a")],
        [Form::Interpolation; 3]
    );
    assert_eq!(
        [form("x (x a) = a"), form("f (?F a) = f a"), form("?F ?G = a"), form("?F a = a; a = a")],
        [Form::General; 4]
    );
}

#[test]
fn the_samples_are_as_their_names_say() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap();
    assert_eq!(folder.count(), SAMPLES.len());
    for candidate in SAMPLES.iter().flat_map(|sample| load(sample.text).candidates) {
        let expected = match candidate.label() {
            name if name.starts_with("good") => Standing::Holds,
            name if name.starts_with("bad") => Standing::Fails,
            _ => Standing::Undecided,
        };
        assert_eq!(standing(&candidate), expected, "{}", candidate.label());
    }
}

/// Each `.json` beside a file is what `info` printed for it in the release that it is from.
#[test]
fn files_of_the_first_format_keep_their_meaning() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-1");
    for name in ["everything.hom", "converted.p"] {
        let read = |name: String| std::fs::read_to_string(folder.join(name)).unwrap();
        let document = try_load(name, read(name.into())).unwrap();
        let info = crate::report::info::json(name, &document.problem, &document.candidates);
        assert_eq!(info.to_string(), read(format!("{name}.json")).trim_end());
        assert!(document.warnings.is_empty(), "{}", document.warnings[0]);
    }
}

#[test]
fn errors_point_at_their_place_and_name_the_cause() {
    let files = [
        "",
        "const a : o",
        "x (\\y. y = a",
        "x a) = a",
        "x a",
        "x a = ",
        "x (\\y y) = a",
        "x (\\. a) = a",
        "const f o -> o\nx a = a",
        "const f : o ->\nx a = a",
        "x a = a $",
        "x (a, b) = (a, b)",
        "const f : o -> o; const a : o\nx a = f f a",
        "const f : o -> o -> o; const a : o; unknown x : o\nx = f a",
        "const a : i; unknown x : o -> o\nx a = a",
        "unknown x : o -> o\nx a = a\ncandidate c = \\y z. y",
        "x (\\y. y y) = a",
        "const f : o -> o; const a : o\nx a = fa",
        "x a = f a\ncandidate c = \\z. fz",
        "x b = fa; x c = f b\ncandidate c = \\z. f a",
        "x zero = zero\ncandidate c = \\z. zer0",
        "?F a = ?G a",
        "f a = a\ng a = a",
        "x a = a\ncanidate c = \\z. z",
        "x _ = a",
        "x a = a\ncandidate c = x",
        "x a = a\ncandidate c = d",
        "?F ?G = a\ncandidate c = \\z. z",
        "?F ?G = a\ncandidate c = { F := _, H := _ }",
        "let t = f t\nx a = t",
        "let unused = \\y. y y\nx a = a",
        "const a; const a\nx a = a",
        "x a = a\ncandidate c = _\ncandidate c = _",
        "x a = \u{1b}[31m a",
    ];
    let shown = |text: &str| {
        let error = try_load("p.hom", text).err().unwrap_or_else(|| panic!("{text} loads"));
        error::render(
            &error,
            Severity::Error,
            Look { charset: Charset::Unicode, color: false },
            None,
        )
    };
    insta::assert_snapshot!(files.map(shown).join("\n\n"));
}

#[test]
fn a_name_that_may_be_an_application_of_undeclared_names_gets_a_warning() {
    let document = load("x a = f a; x b = fa");
    assert_eq!(
        document.warnings[0].message(),
        "`fa` is read as one name, not as the application `f a`"
    );
    assert!(load("const a, b : o; x a = ab").warnings.is_empty());
}

#[test]
fn a_candidate_that_turns_a_constant_into_a_function_gets_a_warning() {
    let document = load("x (\\y. y) = f a\ncandidate slip = \\z. f z");
    assert_eq!(
        document.warnings[0].message(),
        "the equations give `a` no arguments, but a candidate makes it take 1 argument"
    );
}

#[test]
fn the_implied_unknown_does_not_depend_on_the_order_of_the_equations() {
    let unknown = |lines: [&str; 2]| {
        let problem = try_load("p.hom", lines.join("\n")).ok()?.problem;
        Some(problem.signature[problem.unknowns[0]].name.to_string())
    };
    for (one, other, expected) in
        [("f a = x a a", "x b a = f b", None), ("f a = x a", "x b = g b", Some("x"))]
    {
        assert_eq!(unknown([one, other]).as_deref(), expected);
        assert_eq!(unknown([other, one]).as_deref(), expected);
    }
}

#[test]
fn a_let_that_nothing_uses_has_no_say_in_the_types() {
    let problem = "x (\\y z. y) = a; x (\\y z. z) = b";
    assert_eq!(meaning(format!("{problem}; let unused = x (\\(y : p) z. y)")), meaning(problem));
}

#[test]
fn a_let_cannot_turn_the_dummy_into_a_function() {
    let error = try_load("p.hom", "let k = d; x a != a; candidate c = \\z. k z z").unwrap_err();
    assert!(error.message().starts_with("the dummy constant is of base type"));
}

#[test]
fn a_converted_file_loads_though_a_keyword_heads_an_equation() {
    for text in ["?let a = a", "unknown x : o; (const) x = (const) a"] {
        assert_eq!(meaning(convert::hom(&load(text)).unwrap()), meaning(text));
    }
}

#[test]
fn in_thf_a_base_type_is_named_apart_from_a_constant() {
    let thf = convert::thf(&load("const z : nat; const nat : nat -> nat; x z = nat z")).unwrap();
    assert!(thf.contains("nat: 'nat type' > 'nat type'"), "{thf}");
    assert!(try_load("p.p", thf).is_ok());
}

#[test]
fn an_error_in_a_long_line_is_short_and_has_its_column() {
    let error = try_load("p.hom", workloads::deep(5000).replacen("(a)", "(`)", 1)).unwrap_err();
    assert_eq!(error.line_and_column(), Some((1, 15_015)));
    let shown = error::render(
        &error,
        Severity::Error,
        Look { charset: Charset::Ascii, color: false },
        None,
    );
    assert!(shown.len() < 400 && shown.contains("p.hom:1:15015"), "{shown}");
}

#[test]
fn each_limit_on_input_is_reported_as_a_limit() {
    let limit = |text: String| {
        let file = crate::syntax::File::new("p.hom", text);
        Document::load(
            &file,
            &|_, _| unreachable!(),
            &Limits { max_steps: 100_000, ..Limits::default() },
        )
        .unwrap_err()
        .limit()
    };
    assert_eq!(limit(workloads::parentheses(1_000_000)), Some(Limit::Depth));
    assert_eq!(limit(format!("x a = {}a", "f \\y. ".repeat(100_001))), Some(Limit::Depth));
    assert_eq!(limit(" ".repeat((16 << 20) + 1)), Some(Limit::FileSize));
    assert_eq!(limit(workloads::tower(6, "\\y. y")), Some(Limit::Steps(100_000)));
    assert_eq!(
        try_load("p.hom", workloads::doubling_types(60)).unwrap_err().limit(),
        Some(Limit::Types)
    );
}

#[test]
fn measures_are_those_of_section_3() {
    let problem = candidate("fourth-order", "good").problem;
    let Measures { order, arity, right_size, branches } = Measures::of(&problem);
    assert_eq!((order, arity, right_size, branches), (4, 2, 3, 2));
    assert_eq!(problem.right_subterms().terms, ["f a", "a", "f (f a)"]);
    assert_eq!(problem.left_subterms().terms[..3], [r"\y1 y2. y1 y2", "y1 y2", "y2"]);
    assert_eq!(Measures::of(&problem).general_bound().value, Some(3 * (4 * 3 * 2 * 14 + 1)));

    let problem = load(r"x (\z. f (\z1 z2 z3. z1 z2) z) = f (\x1 x2 x3. x1 x3) a").problem;
    assert_eq!(problem.right_subterms().terms[1..], ["c_x1 c_x3", "c_x3", "a"]);
    assert_eq!(
        problem.left_subterms().terms[4..],
        [r"f (\z1 z2 z3. z1 z2) z", "c_x1 c_x2", "c_x1 c_x3", "z"]
    );
    assert_eq!(Measures::of(&problem).third_order_bound().unwrap().value, Some(5));

    let bound = Measures { order: 9, arity: 3, right_size: 2, branches: 2 }.general_bound();
    assert_eq!(
        (bound.value, &*bound.expression),
        (None, "4^256 * (2^2 * 2 * 2 * sum(3^i, i = 1..4^256) + 2 - 1)")
    );
}

#[test]
fn sharing_loads_a_long_reduction_with_the_names_and_places_of_a_short_one() {
    let doubled = workloads::nested("double (", r"\w. w", ")", 40);
    let load_with = |choice: &str, text: &str| {
        let lets =
            format!(r"let double g y = g (g y); let pass = (\p q. {choice}) ({doubled}) (\w. w)");
        let passed = |line: &str| match line.rsplit_once("= ") {
            Some((left, right)) => format!("\n{left}= pass ({right})"),
            None => format!("\n{line}"),
        };
        let document = load(&(lets + &text.lines().map(passed).collect::<String>()));
        let rights = document.problem.equations.iter().map(|equation| &equation.right);
        let trees = rights.chain(document.candidates.iter().map(|candidate| &*candidate.tree));
        let origins = trees.flat_map(|tree| tree.heads().map(|head| tree.origin(head)));
        (convert::hom(&document).unwrap(), origins.collect::<Vec<_>>())
    };
    let general = "unknown F, X\nF (pass X) = k (\\y. g y)".to_string();
    for text in problems(14).map(|(problem, _)| problem.text()).chain([general]) {
        assert_eq!(load_with("p", &text), load_with("q", &text), "{text}");
    }
}
