//! The commands of the real binary: statuses, JSON, and what goes to which stream.
#![allow(clippy::unwrap_used)]

#[path = "../src/testing/workloads.rs"]
#[allow(dead_code)]
mod workloads;

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use serde_json::Value;

fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_refuter"));
    command
        .args(shlex::split(line).unwrap())
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples"));
    command
        .env("LC_ALL", "C.UTF-8")
        .env_remove("TPTP")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn start(mut command: Command, input: &str) -> Child {
    let mut child = command.spawn().unwrap();
    // A command that does not read its input may be gone already.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child
}

/// The status, standard output and standard error.
fn finish(child: Child) -> (i32, String, String) {
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn run(line: &str, input: &str) -> (i32, String, String) {
    finish(start(command(line), input))
}

fn objects(line: &str, input: &str) -> Vec<Value> {
    run(&format!("{line} --format json"), input)
        .1
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn each_outcome_has_its_status() {
    let statuses = [
        (0, "check fourth-order.hom --candidate good"),
        (1, "check fourth-order.hom"),
        (2, "check fourth-order.hom missing.hom"),
        (3, "check addition.hom --candidate sketch"),
        (3, "check fifth-order.hom --candidate good --max-steps 10"),
        (0, "trace fourth-order.hom --candidate bad_leaf"),
        (3, "trace fourth-order.hom --candidate _"),
        (3, "trace fourth-order.hom --max-positions 5"),
        (2, "trace fourth-order.hom --equation 3"),
        (2, "trace third-order.hom --choices 3"),
        (2, "trace third-order.hom --choices 0"),
        (2, "trace third-order.hom --format dot"),
        (2, "partition fourth-order.hom --at 19"),
        (3, "partition fourth-order.hom --max-positions 5"),
        (0, "tiles fourth-order.hom"),
        (1, "shrink fourth-order.hom --candidate bad_leaf"),
        (0, "solve fourth-order.hom"),
        (1, "solve swap.hom"),
        (3, "solve addition.hom --max-size 2"),
        (2, "solve addition.hom --timeout=-1"),
        (2, "samples nothing"),
        (2, "--equation 2 trace fourth-order.hom"),
    ];
    for (status, line) in statuses {
        let (actual, output, errors) = run(line, "");
        assert_eq!(actual, status, "{line}");
        assert!(status != 2 || errors.starts_with("error"), "{line}: {output}{errors}");
    }
}

#[test]
fn without_a_terminal_the_debugger_points_to_trace() {
    let (status, output, errors) = run("fourth-order.hom", "");
    assert!((status, &*output) == (2, "") && errors.contains("refuter trace"));
}

#[test]
fn json_has_the_promised_keys() {
    insta::assert_snapshot!(
        [
            "check third-order.hom --candidate bad_variable",
            "check addition.hom --candidate sketch",
            "trace fourth-order.hom --equation 2 --at 33",
            "partition third-order.hom --choices 2",
            "partition fifth-order.hom --at 31",
            "tiles branching.hom",
            "info factors.hom",
            "shrink fourth-order.hom",
            "shrink unfolding.hom --unfold",
            "solve factors.hom --all",
            "solve swap.hom",
            "solve addition.hom --max-size 2",
        ]
        .map(|line| format!("$ {line}\n{}", run(&format!("{line} --format json"), "").1))
        .join("\n")
    );
}

#[test]
fn solve_says_what_its_claims_are_about() {
    let (problem, partial) = ("x (\\y. y) = a", "solve - --candidate '\\z. z (z (z _))'");
    assert!(run(partial, problem).1.contains("smallest solution for x that fits the candidate"));
    let stopped = run(&format!("{partial} --max-size 2"), problem).1;
    assert!(stopped.contains("up to size 2 that fits the candidate"));
    assert_eq!(objects(partial, problem)[0]["within"], "\\z. z (z (z _))");
    assert!(objects("solve -", problem)[0].get("within").is_none());

    assert!(run("solve - --all", "x (\\y. a) = a").1.contains("differ only there are listed once"));
    assert!(run("solve -", "x a = a; x a = b").1.contains("inferred x : o -> o"));
    assert!(!run("solve -", "unknown x : o -> o; x a = a; x a = b").1.contains("inferred"));
}

#[test]
fn solve_counts_takes_any_and_says_why() {
    let endless = "x (\\y. y) = a";
    let (status, listed, _) = run("solve - --count 3", endless);
    assert_eq!((status, listed.matches("candidate solution").count()), (0, 3));
    assert!(listed.contains("For more, give --count N"));
    assert_eq!(objects("solve - --count 3", endless)[0]["solutions"].as_array().unwrap().len(), 3);
    assert_eq!(objects("solve addition.hom --any", "")[0]["status"], "solved");

    let refuted = &objects("solve predecessor.hom --why", "")[0];
    assert_eq!(refuted["conflict"].to_string(), "[2,3]");
    assert!((10..48).contains(&refuted["why"].as_array().unwrap().len()));
    let stuck = &objects("solve -", "k (\\u. ?B) = k (\\v. p v)")[0]["stuck"];
    assert_eq!(stuck.to_string(), r#"{"at":"B","variable":"v"}"#);
}

#[test]
fn what_solve_and_shrink_print_can_be_passed_back_or_added_to_the_file() {
    for name in ["factors", "induction", "disequation", "fourth-order"] {
        let solved = objects(&format!("solve {name}.hom"), "")[0]["solutions"][0]["term"].clone();
        for term in [solved, objects(&format!("shrink {name}.hom"), "")[0]["term"].clone()] {
            let term = shlex::try_quote(term.as_str().unwrap()).unwrap().into_owned();
            assert_eq!(run(&format!("check {name}.hom --candidate {term}"), "").0, 0);
        }
        let file = run(&format!("samples {name}"), "").1
            + &run(&format!("solve {name}.hom --all --max-size 4"), "").1;
        assert_eq!(run("check - --candidate solution", &file).0, 0);
    }
}

#[test]
fn a_long_trace_streams_and_a_broken_pipe_is_a_quiet_exit() {
    let mut child = start(command("trace -"), &workloads::doubling(40));
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(50).count(), 50);
    assert_eq!(finish(child), (0, String::new(), String::new()));
}

#[test]
fn a_limit_names_itself_and_its_flag() {
    let (status, output, errors) = run(
        "check - --candidate good --max-steps 100000 --format json",
        &workloads::conjunctions(40),
    );
    assert!(
        status == 3
            && output.contains("\"solves\":null")
            && errors.contains("100000 steps")
            && errors.contains("--max-steps")
    );
    let (status, _, errors) = run("check -", &workloads::parentheses(1_000_000));
    assert!(status == 3 && errors.contains("100000 levels") && errors.len() < 500, "{errors}");
}

#[test]
fn the_locale_and_the_flags_decide_characters_and_colour() {
    let mut plain = command("check fourth-order.hom");
    plain.env("LC_ALL", "POSIX");
    assert!(
        finish(start(plain, "")).1.is_ascii()
            && run("tiles fifth-order.hom --ascii", "").1.is_ascii()
    );
    assert!(
        run("check swap.hom --color always", "").1.contains('\x1b')
            && !run("check swap.hom", "").1.contains('\x1b')
    );
}

#[cfg(unix)]
#[test]
fn a_file_name_cannot_command_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("\x1b[2J\u{9b}.hom");
    for (text, line) in [
        ("x a = a\ncandidate c = \\z. d", "check"),
        ("x a = a\ncandidate c = _", "check --format json"),
        ("x (", "check"),
    ] {
        std::fs::write(&path, text).unwrap();
        let (_, output, errors) = run(&format!("{line} '{}'", path.display()), "");
        assert!(
            (output + &errors)
                .split('\n')
                .any(|line| line.contains("[2J") && !line.contains(char::is_control))
        );
    }
}

#[test]
fn thf_includes_are_found_beside_the_file_then_under_tptp() {
    let (here, library) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let axioms = |body| {
        format!(
            "thf(t, type, n: ($i > $i) > $i > $i).\nthf(d, definition, n = (^ [S: $i > $i, Z: $i] : {body})).\nthf(x, axiom, $true)."
        )
    };
    let problem = here.path().join("p.p");
    std::fs::write(
        &problem,
        "include('n.ax', [t, d]).\nthf(c, conjecture, ? [N: ($i > $i) > $i > $i] : (N = n)).",
    )
    .unwrap();
    let solve = || {
        let mut command = command(&format!("solve '{}'", problem.display()));
        command.env("TPTP", library.path());
        finish(start(command, ""))
    };
    assert!(solve().2.contains("cannot find `n.ax`"));
    std::fs::write(library.path().join("n.ax"), axioms("Z")).unwrap();
    assert!(solve().1.contains("size 0"));
    std::fs::write(here.path().join("n.ax"), axioms("(S @ Z)")).unwrap();
    assert!(solve().1.contains("size 1"));
    std::fs::write(here.path().join("n.ax"), "include('n.ax').").unwrap();
    assert!(solve().2.contains("includes itself"));
}

#[test]
fn no_term_is_not_reported_as_a_false_conjecture() {
    let (status, output, _) = run("solve -", &run("convert swap.hom --to thf", "").1);
    assert!(
        status == 1
            && output.contains("no λ-term solves")
            && output.contains("does not say that the conjecture is false")
    );
}

#[test]
fn completions_and_the_manual_cover_the_commands() {
    assert!(run("completions bash", "").1.contains("--max-size"));
    let page = run("man", "").1;
    assert!(page.starts_with(".TH REFUTER 1 \"\" \"refuter "));
    assert!(page.contains(".SH \"REFUTER SOLVE\"") && page.contains(".SH \"USE\"\n.nf\nExamples:"));
}

#[test]
fn eval_prints_any_term_whole() {
    assert_eq!(
        run(r"eval fourth-order.hom 'x (\g y. g (g y))'", ""),
        (0, "f (f a)\n".into(), String::new())
    );
    assert_eq!(run(r"eval fourth-order.hom 'x (\g y. g y)' --candidate bad_leaf", "").1, "f b\n");
    let (_, term, warning) = run("eval factors.hom 'M (N q)'", "");
    assert!(term == "\\z. q^4 z\n" && warning.contains("no `q`"));
    let long = objects("eval - '5 10 f a'", "numerals church; x a = f a");
    assert_eq!(long[0]["term"].as_str().unwrap().matches('f').count(), 100_000);
    assert_eq!(run("eval fourth-order.hom 'f f'", "").0, 2);
}

#[test]
fn trace_prints_a_stretch_or_a_stage_and_cuts_nothing_in_a_pipe() {
    let positions = |options| {
        objects(&format!("trace fourth-order.hom --equation 2 {options}"), "")
            .iter()
            .map(|p| p["position"].as_u64().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        (positions("--at 3 --to 5"), positions("--stage 2"), positions("--at 33 --to 99")),
        (vec![3, 4, 5], vec![4, 5], vec![33, 34])
    );
    assert_eq!(
        ["--at 5 --to 4", "--stage 10"].map(|bad| run(
            &format!("trace fourth-order.hom {bad}"),
            ""
        )
        .0),
        [2, 2]
    );
    let name = "long".repeat(60);
    let input = format!("x (\\y. {name} y) = {name} a; candidate c = \\{name}1. {name}1 a");
    assert!(["trace -", "partition -"].iter().all(|command| !run(command, &input).1.contains('…')));
}

#[test]
fn slips_on_the_command_line_are_named() {
    assert!(run("chek swap.hom", "").2.contains("`refuter check`"));
    assert!(run("check swap.hom --candidate ' '", "").2.contains("--candidate is empty"));
    for command in ["trace", "partition", "partition --at 3"] {
        assert!(
            run(&format!("{command} third-order.hom --choices 1,1,2"), "")
                .2
                .contains("has use for only 1")
        );
    }
}

#[test]
fn check_takes_one_equation_and_prints_terms_whole() {
    let (status, text, _) = run("check fourth-order.hom --candidate bad_second --equation 1", "");
    assert_eq!((status, &*text), (0, "bad_second ✓ satisfies equation 1\n"));
    let object = &objects("check fourth-order.hom --candidate bad_second --equation 2", "")[0];
    assert!(object["solves"] == false && object["equations"].as_array().unwrap().len() == 1);
    let input =
        format!("x a = {}a{}; candidate c = \\z. g z", "f (g (".repeat(200), "))".repeat(200));
    assert!(run("check -", &input).1.contains("--whole"));
    assert!(
        run("check - --whole", &input)
            .1
            .lines()
            .any(|line| line.contains("wanted") && line.matches('f').count() == 200)
    );
}

#[test]
fn laws_counts_instances_and_opens_a_failure_and_unfold_ends_with_a_term() {
    let laws = objects("laws fourth-order.hom", "");
    assert!(
        laws.iter().all(
            |law| law["holds"] == if law["instances"] == 0 { Value::Null } else { true.into() }
        )
    );
    let (status, text, _) = run("laws unfolding.hom", "");
    assert!(
        status == 1
            && text.contains("9.7 first fails here: refuter ")
            && text.contains("--at 22")
            && text.contains("no instance")
    );
    let last = objects("unfold fourth-order.hom", "").pop().unwrap();
    assert!(last["size"] == 2 && last["solves"] == true);
    assert_eq!(run("unfold fourth-order.hom --candidate bad_leaf", "").0, 1);
}

#[test]
fn a_drawing_can_leave_out_its_arcs() {
    let drawing = |without| run(&format!("tiles fourth-order.hom --format latex {without}"), "").1;
    let has = |text: String| ["draw[jump]", "draw[binder]"].map(|arc| text.contains(arc));
    assert_eq!(
        ["", "--without jumps", "--without jumps,binders"].map(|without| has(drawing(without))),
        [[true, true], [false, true], [false, false]]
    );
}

#[test]
fn a_name_that_is_cut_in_two_is_not_explained_as_another() {
    for padding in 80..120 {
        let name = "k".repeat(padding);
        let file = format!(r"x {name} = \first second. first; candidate c = \y p q. q");
        let (status, report, _) = run("check -", &file);
        assert_eq!(status, 1, "{report}");
        assert!(!report.contains("any argument"), "{report}");
    }
}

#[test]
fn a_normal_form_with_wide_lambdas_is_not_read_back_again_and_again() {
    let binders: String = (0..1000).map(|n| format!(" v{n}")).collect();
    let tree = workloads::nested("(\\r. g r r) (", &format!("c (\\{binders}. a)"), ")", 9);
    let (status, _, errors) = run("eval - a --max-steps 768000", &format!("x a = {tree}"));
    assert_eq!((status, &*errors), (0, ""));
}

#[test]
fn a_refutation_writes_quantifiers_as_the_user_does() {
    let file = "notation isabelle\n?P n =?= (∀m. n + m = m + n)\n?P 0 =?= (∀m. 0 + m = m + 1)";
    let (status, argument, _) = run("solve - --why", file);
    assert_eq!(status, 1);
    assert!(argument.contains("∀v1. (n + v1) = (v1 + n)"), "{argument}");
    assert!(!argument.contains("Church"), "{argument}");
}

#[test]
fn an_excerpt_keeps_the_whole_of_a_culprit_at_the_end_of_a_long_line() {
    let term = workloads::nested(r"(\g. g) (", "i", ")", 200);
    let file = format!(r"const wrong; x (\y. y) = a; candidate d = \i. {term} wrong");
    let (_, report, _) = run("check - --candidate d", &file);
    assert!(report.contains(")) wrong\n"), "{report}");
}
