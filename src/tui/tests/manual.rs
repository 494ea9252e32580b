//! The screenshots and the page of keys come from the debugger itself.
//! `UPDATE=1 cargo test manual` writes them afresh.

use std::fmt::Write;

use super::*;
use crate::tui::commands::listing;
use crate::tui::keys::{GROUPS, bindings};
use crate::tui::terminal::style;

fn keep_current(path: &str, contents: &str) {
    let file = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("UPDATE").is_some() {
        std::fs::write(&file, contents).unwrap();
    }
    let stored = std::fs::read_to_string(file).unwrap_or_default().replace('\r', "");
    assert!(stored == contents, "{path} is stale; run `UPDATE=1 cargo test manual`");
}

fn ansi(user: &mut User) -> String {
    let mut ansi = String::new();
    let buffer = user.0.draw().buffer;
    for row in buffer.content.chunks(usize::from(buffer.area.width)) {
        for run in row.chunk_by(|a, b| style(a) == style(b)) {
            let (look, text) =
                (style(&run[0]), run.iter().map(|cell| cell.symbol()).collect::<String>());
            write!(ansi, "{look}{text}{look:#}").unwrap();
        }
        ansi.push('\n');
    }
    ansi
}

fn render(ansi: &str) -> String {
    // The bright half of the palette is easier to read on black.
    let mut palette = anstyle_svg::VGA;
    palette.0.copy_within(9..15, 1);
    let term =
        anstyle_svg::Term::new().palette(palette).fg_color(anstyle::RgbColor(220, 220, 220).into());
    // These fonts have the arrows and markers at the width of a cell.
    let fonts = (
        "SFMono-Regular, Consolas, Liberation Mono, Menlo",
        "DejaVu Sans Mono, Menlo, Cascadia Mono",
    );
    term.min_width_px(0)
        .render_svg(ansi.trim_end())
        .replace(fonts.0, fonts.1)
        .replace("opacity: 0.4", "opacity: 0.6")
}

fn svg(mut user: User) -> String {
    render(&ansi(&mut user))
}

/// The screen, and then the screen after each key. The frames stand one above another on a film,
/// which CSS moves behind a window of one frame.
fn animation(mut user: User, keys: &str) -> String {
    const LINE: usize = 18;
    const SECONDS: usize = 2;
    let mut frames = vec![ansi(&mut user)];
    for key in keys.chars() {
        user = user.keys(&key.to_string());
        frames.push(ansi(&mut user));
    }
    let height =
        |svg: &str| svg.split(' ').find(|word| word.starts_with("height=")).unwrap().to_string();
    let (film, count) = (render(&frames.join("\n\n")), frames.len());
    let travel = count * (frames[0].lines().count() + 2) * LINE;
    let style = format!(
        "  text {{ animation: film {}s steps({count}) infinite }}\n    \
         @keyframes film {{ to {{ transform: translateY(-{travel}px) }} }}\n    \
         @media (prefers-reduced-motion) {{ text {{ animation: none }} }}\n  </style>",
        count * SECONDS
    );
    film.replacen(&height(&film), &height(&render(&frames[0])), 1).replacen("</style>", &style, 1)
}

#[test]
fn the_screenshots_are_current() {
    keep_current(
        "screenshots/stepping.svg",
        &animation(sample("fourth-order").keys("el"), "llllllll"),
    );
    keep_current("screenshots/tree.svg", &svg(sample("fourth-order").keys("e:9\nz")));
    keep_current("screenshots/diagnosis.svg", &svg(sample("fourth-order").keys("ttd")));
    keep_current("screenshots/partition.svg", &svg(sample("fifth-order").keys(":20\np")));
    keep_current(
        "screenshots/wide.svg",
        &svg(sample_with("fifth-order", UNICODE, (160, 32)).keys(":31\n\t\n")),
    );
}

#[test]
fn the_page_of_keys_is_current() {
    let mut page = "# Keys and commands\n\nThe same tables are in the debugger, under `?`. \
        [The debugger](debugger.md) explains the screen.\n"
        .to_string();
    for (group, bindings) in &*GROUPS {
        write!(page, "\n## {group}\n\n| Key | Does |\n| --- | --- |\n").unwrap();
        bindings.iter().for_each(|b| {
            writeln!(page, "| {} | {} |", b.keys(|key| format!("`{key}`")), b.help(None)).unwrap()
        });
    }
    page += "\n## Commands\n\n`:` lists every action with its key, and typing filters the list. Tab or `↓` picks, and `↑` goes \
        through the history. The start of a name will do for the first action in the list that has it.\n\n\
        | Command | Does |\n| --- | --- |\n";
    for (usage, help) in listing().commands {
        writeln!(page, "| `{}` | {help} |", usage.replace('|', "\\|")).unwrap();
    }
    keep_current("docs/keys.md", &page);
}

#[test]
fn no_key_has_two_actions() {
    let keys: Vec<_> = bindings().flat_map(|binding| &binding.keys).collect();
    assert!(keys.iter().enumerate().all(|(index, key)| !keys[..index].contains(key)));
}
