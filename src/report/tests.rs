use super::*;
use crate::base::Limits;
use crate::game::Verdict;
use crate::problem::Document;
use crate::samples::SAMPLES;
use crate::testing::{candidate, load, play, problems, try_load};

const ODD_NAMES: &str = r"const F, c_u, 0, a' : ι; const φ_₁ : (ι -> ι) -> ι -> ι -> ι -> ι -> ι; const é : Ж
    unknown x', X' : ι -> ι
    \u. φ_₁ (\U. x' (X' u)) F c_u 0 a' = \u. φ_₁ (\α. u) F c_u 0 a'
    candidate good = { x' := \u. u, X' := \u. u }";

fn odd_names() -> String {
    ODD_NAMES.replace("\n    ", "\n")
}

fn as_thf(document: &Document) -> Document {
    let text = convert::thf(document).unwrap();
    assert!(text.is_ascii());
    try_load("p.p", &text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The problem without the names of its variables and unknowns, which THF must change.
fn skeleton(document: &Document) -> Vec<String> {
    let (problem, signature) = (&document.problem, &document.problem.signature);
    let constant = |c| {
        let name =
            if signature[c].role == crate::term::Role::Constant { &*signature[c].name } else { "" };
        let index = problem.unknowns.iter().position(|&unknown| unknown == c);
        format!("{name} {index:?} {}", signature.types.text(signature[c].ty, 10_000))
    };
    let sides = problem.equations.iter().flat_map(|equation| {
        let label = move |label| match label {
            crate::term::Label::Const(c) => {
                format!("{} {:?}", constant(c), equation.fresh.iter().position(|&f| f == c))
            }
            other => format!("{other:?}"),
        };
        equation
            .left
            .labels()
            .chain(equation.right.labels())
            .map(label)
            .chain([format!("{:?}", equation.relation)])
    });
    sides.chain(signature.with_role(crate::term::Role::Constant).map(constant)).collect()
}

#[test]
fn a_round_trip_through_either_format_keeps_the_problem() {
    let written = SAMPLES
        .iter()
        .map(|sample| sample.text.to_string())
        .filter(|text| !text.contains("\nnotation "))
        .chain([odd_names()])
        .map(|text| load(&text));
    for document in written.chain(problems(100).map(|(_, document)| document)) {
        let again = load(&convert::hom(&document).unwrap());
        assert_eq!(skeleton(&again), skeleton(&document));
        let standings = |d: &Document| {
            d.candidates
                .iter()
                .map(|c| Verdict::of(c, &Limits::default()).standings.to_vec())
                .collect::<Vec<_>>()
        };
        assert_eq!(standings(&again), standings(&document));
        assert_eq!(
            skeleton(&load(&convert::hom(&as_thf(&document)).unwrap())),
            skeleton(&document)
        );
    }
}

#[test]
fn a_converted_file_has_powers_only_where_it_would_not_load_without_them() {
    let converted = |run| convert::hom(&load(&format!("x f = f^{run} a"))).unwrap();
    assert!(converted(3).ends_with("= f (f (f a))\n"));
    assert!(converted(100_001).ends_with("= f^100001 a\n"));
}

#[test]
fn thf_universals_are_usable_outside_the_existential_and_forbidden_inside() {
    let hom = |conjecture: &str| {
        let text = format!(
            "thf(t, type, 'a b': $i). /* ( */\nthf(c, conjecture, {conjecture}, file('x.p', c), [note(\")\")])."
        );
        convert::hom(&try_load("p.p", text).unwrap()).unwrap()
    };
    assert_eq!(
        hom("! [X: $i] : ? [F: $i] : (F = X)"),
        "const a_b_ : o\nconst X : o\nunknown F : o\n\nF = X\n"
    );
    assert!(
        hom("? [F: $i] : ! [X: $i] : (F = X)").ends_with("\\(c_X : o). F = \\(c_X : o). c_X\n")
    );
    assert!(
        hom("? [F: $i, G: $i] : (~ (F = 'a b') & ('a b' != G))")
            .ends_with("F != a_b_\nG != a_b_\n")
    );
}

#[test]
fn thf_that_is_no_matching_problem_is_refused_with_the_construct_named() {
    let conjectures = [
        "? [F: $i] : ((F = a) | (F = a))",
        "? [F: $i] : ((F = a) => (F = a))",
        "? [F: $i > $o] : (F @ a)",
        "? [F: $i] : ! [X: $i] : ? [G: $i] : (F = G)",
        "? [F: $o] : (F = ($less @ a @ a))",
        "? [F: $i] : (F = 3)",
        "? [F: $i] : (F = (@+ [X: $i] : (X = a)))",
        "? [F: ($i * $i) > $i] : (F = F)",
        "? [F: $i] : (F = g(a))",
        "? [F: $i] : (F = Y)",
        "? [F: $i, G: $i] : (F = G)",
        "? [F: $i] : ((F = a) & (F = a) | (F = a))",
        "? [F: $i] : (F = a",
        "? F : (F = a)",
        "a = a",
    ];
    let unclosed = format!("thf(x, type, x: $i, {}x", "f(".repeat(60));
    let others = [
        "thf(x, axiom, a = a).",
        "fof(x, axiom, p(a)).",
        "thf(p, type, p: !> [T: $tType] : T).",
        "include('gone.ax').",
        "include(bare).",
        &unclosed,
        "",
    ];
    let files = conjectures
        .map(|text| format!("thf(c, conjecture, {text})."))
        .into_iter()
        .chain(others.map(str::to_string));
    let refusal = |text: String| {
        try_load("p.p", format!("thf(a, type, a: $i).\n{text}"))
            .map_or_else(|error| error.to_string(), |_| panic!("{text}"))
    };
    insta::assert_snapshot!(files.map(refusal).collect::<Vec<_>>().join("\n"));
}

#[test]
fn latex_keeps_names_as_text() {
    let math = |name: &str| formats::math::math(&Ink::Constant.on(name));
    assert_eq!(math("y12'"), "${y}_{12}'$");
    assert_eq!(math("c_x1"), "${c}_{{x}_{1}}$");
    assert_eq!(math("is_zero"), r"$\mathit{is\_zero}$");
    assert_eq!(math("αéЖ"), r"${\alpha \acute{e}\langle\mathtt{416}\rangle }$");
    assert_eq!(formats::math::math(&r"\x^$%".into()), r"$\backslash x\hat{\ }\$\%$");
}

#[test]
fn the_drawings_have_tiles_binders_and_jumps() {
    let play = play(&candidate("branching", "good"), 1, &[1, 2]);
    insta::assert_snapshot!("dot", dot::tree(&play, Arcs::ALL, Charset::Unicode));
    insta::assert_snapshot!("tikz", tikz::tree(&play, Arcs::ALL).unwrap());
    assert!(dot::tree(&play, Arcs::ALL, Charset::Ascii).contains(r#"label="(3) \\u""#));
}

#[test]
fn nothing_that_a_terminal_obeys_is_shown() {
    assert_eq!(Charset::Unicode.show("a\u{1b}[2J\u{9b}\u{202e}λ\n"), "a<1B>[2J<9B><202E>λ<A>");
    assert_eq!(
        Charset::Ascii.line(text!["λ", Ink::Variable.on("θ"), ". θ2"]).plain(),
        "\\<3B8>. theta2"
    );
}

#[test]
fn lines_are_cut_and_wrapped_by_their_width_on_the_screen() {
    assert_eq!(Line::from("漢字漢字").clip(6).plain(), "漢字…");
    let wrapped = Line::from("one two three four").wrap(9, 2);
    assert_eq!(
        wrapped.iter().map(Line::plain).collect::<Vec<_>>(),
        ["one two", "  three", "  four"]
    );
    for width in 0..12 {
        let lines = Line::from("漢字 a        漢字漢字漢字 b").wrap(width, 30);
        assert_eq!(
            lines.iter().map(Line::plain).collect::<String>().replace(' ', ""),
            "漢字a漢字漢字漢字b"
        );
    }
}

#[test]
fn each_move_says_what_was_bound_looked_up_and_restored() {
    use crate::testing::{candidate, play};
    let plays = [
        play(&candidate("fourth-order", "good"), 1, &[]),
        play(
            &crate::testing::load(crate::samples::Sample::named("third-order").unwrap().text)
                .candidates[0],
            1,
            &[],
        ),
        play(&candidate("x (\\y. g y) != g a\nx (\\y. y) = b", "\\z. z b"), 1, &[]),
        play(&candidate("x (\\y. g y) != g a\nx (\\y. y) = b", "\\z. z a"), 1, &[]),
        play(
            &candidate(
                "unknown F, G; F (G a) = h (\\v. v a) b",
                "{ F := \\y. y, G := \\y. h (\\w. w y) b }",
            ),
            1,
            &[],
        ),
    ];
    let told = |play: &crate::game::Play| -> String {
        let line = |j| {
            format!(
                "{} {}\n    {}\n",
                position(j).plain(),
                play.meaning(j, 100).plain(),
                explain::sentence(play, j, explain::Detail::Whole).plain()
            )
        };
        play.record.ids().map(line).collect()
    };
    insta::assert_snapshot!(plays.iter().map(told).collect::<Vec<_>>().join("\n"));
}

#[test]
fn the_matched_part_of_a_position_has_the_users_operators() {
    let problem = "notation lean\n?P n =?= ∀ m, ¬ n + m = m";
    let play = play(&candidate(problem, "fun k => ∀ m, ¬ k + m = m"), 1, &[1, 2]);
    assert_eq!(play.meaning(play.last(), 120).plain(), "∀c_m, ¬ ((… + [c_m]) = …)");
}

#[test]
fn a_difference_keeps_to_brackets_and_to_its_width() {
    let shown = |old: &str, new: &str| difference(old, new, 60).plain();
    assert_eq!(shown("f (g a) (h b)", "f (h b) (g a)"), "f ([g a → h b]) ([h b → g a])");
    assert_eq!(shown(r"λx. f (g x) y", r"\x. k (g x) z"), "λx. [f → k] (g x) [y → z]");
    assert_eq!(shown(r"\n. n (g a)", r"\n. f (n (g a))"), r"\n. [+f (] n (g a)[+)]");
    assert_eq!(shown("n s (n s z)", "n s (s (n s z))"), "n s ([+s (] n s z[+)])");
    let long = |leaf| format!("{}{leaf}{}", "f (g (".repeat(3000), "))".repeat(3000));
    let line = shown(&long("a"), &long("h b"));
    assert!(line.contains("[a → h b]") && line.chars().count() <= 60, "{line}");
}
