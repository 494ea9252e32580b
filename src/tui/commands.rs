//! What can be typed after `:`: the commands with arguments, every view, and every key's action.

use std::num::IntErrorKind;

use std::sync::LazyLock;

use super::action::Action;
use super::session::{Breakpoint, Command, Export, Motion, Session, Way};
use super::views::{self, Listing};
use super::{keys, shell_path};
use crate::base::Index;
use crate::game::{PosId, Rule};
use crate::syntax::plain_name;
use crate::term::Name;
use crate::tiles::StageId;

type Parse = fn(&Session, &str) -> Result<Action, String>;

enum Run {
    Parse(Parse),
    /// A view gets the rest of the line, if it takes arguments.
    Fixed(Action),
}

pub struct Entry {
    pub name: &'static str,
    pub arguments: &'static str,
    pub help: String,
    pub key: String,
    run: Run,
}

const TYPED: &[(&str, &str, &str, Parse)] = &[
    ("stage", "K", "Go to the start of stage K", |_, k| {
        Ok(Action::jump(Motion::ToStage(StageId::new(number(k)? - 1))))
    }),
    ("node", "N", "Select node N", |session, n| {
        session.candidate().node_numbered(n).map(Action::SelectNode)
    }),
    ("branch", "N", "Take branch N at the next choice", |_, n| {
        Ok(Action::Do(Command::Branch(number(n)? - 1)))
    }),
    ("equation", "N", "Play equation N", equation),
    (
        "break",
        "[NODE|RULE|VARIABLE]",
        "Set or clear a breakpoint; `right` is on a change of the right term",
        breakpoint,
    ),
    ("clear", "", "Clear all breakpoints", |_, _| Ok(Action::Do(Command::ClearBreakpoints))),
    ("try", "TERM|NAME", "Play another candidate; _ is a hole", |_, text| match text {
        "" => Err("expected a term, or the name of a candidate".into()),
        _ => Ok(Action::Do(Command::Try(text.into()))),
    }),
    ("write", "[NAME]", "Add the current candidate to the file", |_, name| {
        Ok(Action::Do(Command::Write((!name.is_empty()).then(|| name.into()))))
    }),
    (
        "export",
        "WHAT [FILE]",
        "Write trace, stage, partition or tiles as .tex; tiles as .dot",
        export,
    ),
    ("twin", "", "To the position that this one repeats, and back", |_, _| {
        Ok(Action::Do(Command::Twin))
    }),
    ("reload", "", "Load the file again", |_, _| Ok(Action::Do(Command::Reload))),
];

/// The start of a name stands for the first entry that has it, so a new entry must not come before
/// an older one that starts alike.
pub static ALL: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let entry = |name, arguments, help: &str, run| {
        let key = keys::bindings()
            .find(|binding| binding.name == name)
            .map(|binding| binding.keys[0].to_string());
        Entry { name, arguments, help: help.into(), key: key.unwrap_or_default(), run }
    };
    let mut all: Vec<_> = TYPED
        .iter()
        .map(|&(name, arguments, help, parse)| entry(name, arguments, help, Run::Parse(parse)))
        .collect();
    all.extend(views::ALL.iter().map(|view| {
        entry(view.name, view.arguments, view.help, Run::Fixed(Action::open(view.name)))
    }));
    for (row, (index, binding)) in
        keys::rows().flat_map(|row| std::iter::repeat(row).zip(row.bindings.iter().enumerate()))
    {
        if !binding.name.is_empty() && all.iter().all(|other| other.name != binding.name) {
            all.push(entry(
                binding.name,
                "",
                &row.help(Some(index)),
                Run::Fixed(binding.action.clone()),
            ));
        }
    }
    all
});

impl Entry {
    pub fn usage(&self) -> String {
        format!(":{} {}", self.name, self.arguments).trim_end().into()
    }
}

/// How a position is typed.
pub const POSITION: (&str, &str) = (":N  :+N  :-N", "Go to position N, or N positions on or back");

pub fn is_position(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit() || c == '+' || c == '-')
}

/// For the help. The commands are those that no key stands for.
pub fn listing() -> Listing {
    let row = |row: &keys::Row| (row.keys(keys::Key::to_string), row.help(None));
    let typed = ALL.iter().filter(|entry| entry.key.is_empty() || !entry.arguments.is_empty());
    let position = (POSITION.0.into(), POSITION.1.into());
    Listing {
        keys: keys::GROUPS
            .iter()
            .map(|(group, rows)| (*group, rows.iter().map(row).collect()))
            .collect(),
        commands: [position]
            .into_iter()
            .chain(typed.map(|entry| (entry.usage(), entry.help.clone())))
            .collect(),
    }
}

fn number(text: &str) -> Result<usize, String> {
    let number = text.parse::<u32>().ok().filter(|&n| n > 0);
    number.map(|n| n as usize).ok_or_else(|| "expected a number from 1 up".into())
}

/// A failure may be reported at a position that is past any that can be recorded.
fn positions(text: &str) -> Result<usize, String> {
    match text.parse::<u32>() {
        Err(why) if *why.kind() == IntErrorKind::PosOverflow => Ok(u32::MAX as usize),
        _ => number(text),
    }
}

fn equation(session: &Session, text: &str) -> Result<Action, String> {
    let equation =
        session.play().problem().equation(number(text)?).map_err(|error| error.to_string())?;
    Ok(Action::Do(Command::Show(session.study.start(equation))))
}

fn variables(session: &Session) -> impl Iterator<Item = &Name> {
    let trees = [&*session.candidate().tree, &session.play().sides().left];
    trees.into_iter().flat_map(|tree| tree.variables().map(|v| tree.name(v)))
}

fn breakpoint(session: &Session, text: &str) -> Result<Action, String> {
    let rule = Rule::ALL.into_iter().find(|rule| rule.to_string().eq_ignore_ascii_case(text));
    let name = plain_name(text);
    let breakpoint = match (rule, variables(session).find(|variable| ***variable == name)) {
        _ if text.is_empty() => return Ok(Action::Break),
        (Some(rule), _) if rule.to_string() == text => Breakpoint::Rule(rule),
        (_, Some(name)) => Breakpoint::Binding(name.clone()),
        (Some(rule), None) => Breakpoint::Rule(rule),
        _ if text == "right" => Breakpoint::Right,
        _ if text.starts_with(|c: char| c.is_ascii_digit() || c == '(') => {
            Breakpoint::Node(session.candidate().node_numbered(text)?)
        }
        _ => return Err("no node, rule or bound variable has that name".into()),
    };
    Ok(Action::Do(Command::Toggle(breakpoint)))
}

fn export(_: &Session, rest: &str) -> Result<Action, String> {
    let (name, path) = split(rest);
    let what = Export::ALL
        .into_iter()
        .find(|what| what.name() == name)
        .ok_or("expected trace, stage, partition or tiles")?;
    let path = (!path.is_empty()).then(|| shell_path::path(path, |name| std::env::var(name).ok()));
    Ok(Action::Do(Command::Export(what, path.transpose()?)))
}

/// The first word, and the rest.
pub fn split(line: &str) -> (&str, &str) {
    let line = line.trim();
    line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim()))
}

/// The entry that a word stands for.
pub fn named(word: &str) -> Option<&'static Entry> {
    ALL.iter()
        .find(|entry| entry.name == word)
        .or_else(|| ALL.iter().find(|entry| entry.name.starts_with(word)))
}

/// That entry, the others that start so, and then those that mention the word.
pub fn matching(word: &str) -> Vec<&'static Entry> {
    let lower = word.to_lowercase();
    let mentions =
        |entry: &&Entry| entry.name.contains(word) || entry.help.to_lowercase().contains(&lower);
    let mut all: Vec<_> = ALL.iter().filter(mentions).collect();
    all.sort_by_key(|entry| (entry.name != word, !entry.name.starts_with(word)));
    all
}

pub fn parse(session: &Session, line: &str) -> Result<Action, String> {
    let (word, rest) = split(line);
    if is_position(word) {
        return Ok(Action::jump(match line.trim().split_at(1) {
            ("+", by) => Motion::By(Way::Forward.times(positions(by.trim())?)),
            ("-", by) => Motion::By(Way::Back.times(positions(by.trim())?)),
            _ => Motion::To(PosId::new(positions(line.trim())? - 1)),
        }));
    }
    let entry = named(word)
        .ok_or_else(|| format!("There is no command :{word}. Tab picks one from the list."))?;
    match &entry.run {
        _ if entry.arguments.is_empty() && !rest.is_empty() => {
            Err(format!(":{} takes no argument", entry.name))
        }
        Run::Parse(parse) => {
            parse(session, rest).map_err(|why| format!("{}: {why}", entry.usage()))
        }
        Run::Fixed(Action::Open(view, _)) => Ok(Action::Open(view, rest.into())),
        Run::Fixed(action) => Ok(action.clone()),
    }
}

/// The ways to finish the last word of `line`, each as a whole line.
pub fn completions(session: &Session, line: &str) -> Vec<String> {
    let Some((word, start)) = line.split_once(' ') else {
        let finished = |entry: &Entry| {
            entry.name.to_string() + if entry.arguments.is_empty() { "" } else { " " }
        };
        return matching(line).into_iter().map(finished).collect();
    };
    let words: Vec<String> = match named(word).map(|entry| entry.name) {
        Some("break") => {
            let variables = variables(session).take(1000).map(|name| name.to_string());
            Rule::ALL.iter().map(Rule::to_string).chain(["right".into()]).chain(variables).collect()
        }
        Some("try") => {
            let current = Some(session.candidate())
                .filter(|term| term.tree.len() < 1000)
                .map(|term| term.source());
            session
                .file
                .document
                .candidates
                .iter()
                .map(|candidate| candidate.label().to_string())
                .chain(current)
                .collect()
        }
        Some("export") => Export::ALL.map(Export::name).into(),
        Some("shrink") => vec!["unfold".into()],
        _ => Vec::new(),
    };
    words
        .into_iter()
        .filter(|other| other.starts_with(start))
        .map(|other| format!("{word} {other}"))
        .collect()
}
