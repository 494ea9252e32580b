//! The examples of the README and `docs/` are run, in `samples/`, and must print what the page shows.
//! `UPDATE=1 cargo test manual` writes the output into the pages.
#![cfg(unix)]
#![allow(clippy::unwrap_used)]

use std::path::{Path, PathBuf};
use std::process::Command;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages() -> impl Iterator<Item = PathBuf> {
    std::fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|page| page.unwrap().path())
        .chain([root().join("README.md")])
}

fn output(command: &str) -> String {
    let script = format!("refuter() {{ \"$0\" \"$@\"; }}; exec 2>&1; {command}");
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &script, env!("CARGO_BIN_EXE_refuter")])
        .current_dir(root().join("samples"))
        .env("LC_ALL", "C.UTF-8");
    String::from_utf8(shell.output().unwrap().stdout).unwrap().trim_end().to_string()
}

#[test]
fn manual_examples_print_what_they_show() {
    let mut examples = 0;
    for path in pages() {
        let (page, mut fresh, mut in_example) =
            (std::fs::read_to_string(&path).unwrap(), String::new(), false);
        for line in page.lines() {
            match line.strip_prefix("$ ").filter(|_| in_example) {
                Some(command) => {
                    fresh += &format!("{line}\n{}\n", output(command));
                    examples += 1;
                }
                None if in_example && line != "```" => {}
                None => {
                    fresh += &format!("{line}\n");
                    in_example = line == "```console";
                }
            }
        }
        match std::env::var_os("UPDATE") {
            Some(_) => std::fs::write(&path, fresh).unwrap(),
            None => assert!(
                page == fresh,
                "{} is stale; run `UPDATE=1 cargo test manual`",
                path.display()
            ),
        }
    }
    assert!(examples > 10);
}

#[test]
fn manual_problems_load_and_links_lead_somewhere() {
    for path in pages() {
        let page = std::fs::read_to_string(&path).unwrap();
        for block in page.split("```hom\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            let mut file = tempfile::NamedTempFile::with_suffix(".hom").unwrap();
            std::io::Write::write_all(&mut file, block.as_bytes()).unwrap();
            let answer = output(&format!("refuter solve {}", file.path().display()));
            assert!(answer.starts_with("candidate "), "{block}\n{answer}");
        }
        for link in page.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(
                link.starts_with("http") || path.with_file_name(link).exists(),
                "{link} in {}",
                path.display()
            );
        }
    }
}
