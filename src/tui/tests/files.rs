//! What the debugger reads, writes and shares.

use super::*;
use crate::tui::action::Effect;

#[test]
fn share_gives_the_command_for_this_very_position() {
    let command = r"refuter samples third-order | refuter - --candidate '\y. f _ a' --equation 1 --choices 2 --at 4";
    assert_eq!(
        sample("third-order").keys(":try \\y. f _ a\n2l:share\n").0.take_effects().last(),
        Some(&Effect::Copy(command.into()))
    );
}

#[cfg(unix)]
#[test]
fn share_keeps_an_odd_file_name_as_one_harmless_word() {
    for name in ["/a b'$(c)`d`;\\e.hom", "/\u{1b}[2J\nλ.hom"] {
        let command = crate::share::share(
            &Origin::Path(name.into()),
            None,
            sample("swap").session().candidate(),
            Default::default(),
        );
        assert!(!command.contains(char::is_control));
        let shell = std::process::Command::new("sh")
            .args(["-c", &format!("refuter() {{ printf %s \"$1\"; }}; {command}")])
            .output();
        assert_eq!(shell.unwrap().stdout, name.as_bytes());
    }
}

#[test]
fn a_reload_keeps_the_place_and_a_broken_save_the_last_good_state() {
    let text = Sample::named("fourth-order").unwrap().text;
    let (app, folder) = file(text, &Limits::default());
    let save = |text: String| std::fs::write(folder.path().join("p.hom"), text).unwrap();
    let app = app.keys("tt:8\n");
    save(text.replace("= f a\n", "= f (a\n"));
    let app = app
        .keys(":reload\n")
        .shows("never closed")
        .keys("⎋l")
        .shows("file has an error")
        .shows("position 9/10");
    save(text.replace(r"(\u. u)", r"(\u. x)"));
    let app = app.keys(":reload\n").shows("bad_leaf ✓").shows("position 9/18");
    save("x a = a".into());
    app.keys("e:reload\n").shows("is gone").shows("equation 1/1");
}

#[test]
fn write_appends_and_export_never_overwrites() {
    let text = "# kept\r\nx a = f a";
    let (app, folder) = file(text, &Limits::default());
    let app = app
        .keys("⎋:try f\n:write\n")
        .shows("tried ✓")
        .keys(":write tried\n")
        .shows("is taken")
        .keys(":w\n")
        .shows("Nothing to write")
        .keys(":write tried2\n");
    let expected = format!("{text}\r\ncandidate tried = f\r\ncandidate tried2 = f\r\n");
    assert_eq!(std::fs::read_to_string(folder.path().join("p.hom")).unwrap(), expected);

    let path = folder.path().join("tree.dot");
    let app = app.keys(&format!(":export tiles {}\n", path.display())).shows("Wrote");
    app.keys(&format!(":export trace {}\n", path.with_extension("svg").display()))
        .shows("no .svg form")
        .keys(&format!(":export tiles '{}'\n", path.display()))
        .shows("exists already");
    assert!(std::fs::read_to_string(path).unwrap().starts_with("digraph"));
    assert_eq!(std::fs::read_to_string(folder.path().join("p.hom")).unwrap(), expected);
}

#[test]
fn paths_read_as_in_a_shell() {
    let path =
        |word| crate::tui::shell_path::path(word, |name| (name == "HOME").then(|| "/h".into()));
    for (word, meant) in [
        ("~/a.tex", "/h/a.tex"),
        ("'~/a b'.tex", "~/a b.tex"),
        ("\"$HOME/x y\"", "/h/x y"),
        ("${HOME}x'$y'", "/hx$y"),
    ] {
        assert_eq!(path(word), Ok(meant.into()));
    }
    assert!(["a b", "'a", "$NOBODY/a", "~root/a"].into_iter().all(|word| path(word).is_err()));
}
