//! The commands of the `:` prompt. One table feeds parsing, completion, the help and the docs.

use super::action::{Action, Export};
use super::app::App;
use super::breakpoints::Breakpoint;
use crate::base::Index;
use crate::game::{PosId, Rule};
use crate::syntax::plain_name;
use crate::term::NodeId;

pub struct Command {
    pub name: &'static str,
    pub arguments: &'static str,
    pub help: &'static str,
    parse: fn(&App, &str) -> Result<Action, String>,
}

const fn command(
    name: &'static str,
    arguments: &'static str,
    help: &'static str,
    parse: fn(&App, &str) -> Result<Action, String>,
) -> Command {
    Command { name, arguments, help, parse }
}

pub const COMMANDS: &[Command] = &[
    command("stage", "K", "Go to the start of stage K", |_, k| number(k).map(Action::GoToStage)),
    command("node", "N", "Select node N", |app, n| node(app, n).map(Action::SelectNode)),
    command("branch", "N", "Take branch N at the next choice", |_, n| {
        Ok(Action::Branch(number(n)? - 1))
    }),
    command("equation", "N", "Play equation N", |app, n| {
        app.document
            .problem
            .equation(number(n)?)
            .map(Action::GoToEquation)
            .map_err(|error| error.to_string())
    }),
    command("break", "[NODE|RULE|VARIABLE]", "Set or clear a breakpoint", |app, on| {
        breakpoint(app, on).map(Action::Break)
    }),
    command("clear", "", "Clear all breakpoints", |_, _| Ok(Action::ClearBreakpoints)),
    command("try", "TERM|NAME", "Play another candidate; _ is a hole", |_, text| match text {
        "" => Err("expected a term, or the name of a candidate".into()),
        _ => Ok(Action::Try(text.into())),
    }),
    command("write", "[NAME]", "Add the current candidate to the file", |_, name| {
        Ok(Action::Write((!name.is_empty()).then(|| name.into())))
    }),
    command("shrink", "[unfold]", "Shrink this solution, step by step", |_, how| {
        match how.trim_start_matches('-') {
            "" | "unfold" => Ok(Action::Shrink { unfold: !how.is_empty() }),
            _ => Err("expected `unfold` or nothing".into()),
        }
    }),
    command("solve", "", "Fill this candidate's holes, or find a solution", |_, _| {
        Ok(Action::Solve)
    }),
    command("share", "", "Show and copy the command that reopens this", |_, _| Ok(Action::Share)),
    command(
        "export",
        "WHAT [FILE]",
        "Write trace, partition or tiles as .tex; tiles as .dot",
        |_, rest| export(rest),
    ),
    command("reload", "", "Load the file again", |_, _| Ok(Action::Reload)),
    command("samples", "", "Open a sample", |_, _| Ok(Action::Samples)),
    command("help", "", "Help", |_, _| Ok(Action::Help)),
    command("quit", "", "Quit", |_, _| Ok(Action::Quit)),
];

const EXPORTS: [(&str, Export); 3] =
    [("trace", Export::Trace), ("partition", Export::Partition), ("tiles", Export::Tiles)];

fn number(text: &str) -> Result<usize, String> {
    text.parse::<u32>()
        .ok()
        .filter(|&n| n > 0)
        .map(|n| n as usize)
        .ok_or_else(|| "expected a number from 1 up".into())
}

fn node(app: &App, text: &str) -> Result<NodeId, String> {
    match (number(text.trim_matches(['(', ')']))?, app.session.candidate().tree.len()) {
        (number, all) if number <= all => Ok(NodeId::new(number - 1)),
        (_, all) => Err(format!("the term has {all} nodes")),
    }
}

fn variables(app: &App) -> impl Iterator<Item = &crate::term::Name> {
    let play = app.session.play();
    [&*play.candidate.tree, &play.sides().left]
        .into_iter()
        .flat_map(|tree| tree.variables().map(|v| tree.name(v)))
}

fn breakpoint(app: &App, text: &str) -> Result<Option<Breakpoint>, String> {
    let rule = Rule::ALL.into_iter().find(|rule| rule.to_string().eq_ignore_ascii_case(text));
    let name = plain_name(text);
    Ok(Some(match (rule, variables(app).find(|variable| ***variable == name)) {
        _ if text.is_empty() => return Ok(None),
        (Some(rule), _) if rule.to_string() == text => Breakpoint::Rule(rule),
        (_, Some(name)) => Breakpoint::Binding(name.clone()),
        (Some(rule), None) => Breakpoint::Rule(rule),
        _ if text.starts_with(|c: char| c.is_ascii_digit() || c == '(') => {
            Breakpoint::Node(node(app, text)?)
        }
        _ => {
            return Err("no node, rule or bound variable has that name".into());
        }
    }))
}

fn export(rest: &str) -> Result<Action, String> {
    let (what, path) = split(rest);
    let (_, what) = EXPORTS
        .into_iter()
        .find(|(name, _)| *name == what)
        .ok_or("expected trace, partition or tiles")?;
    Ok(Action::Export(what, (!path.is_empty()).then(|| path.into())))
}

fn split(line: &str) -> (&str, &str) {
    line.trim()
        .split_once(char::is_whitespace)
        .map_or((line.trim(), ""), |(word, rest)| (word, rest.trim()))
}

/// The commands that start with `word`. Any start that only one has will do.
pub fn matching(word: &str) -> Vec<&'static Command> {
    COMMANDS.iter().filter(|command| command.name.starts_with(word)).collect()
}

pub fn parse(app: &App, line: &str) -> Result<Action, String> {
    let (word, rest) = split(line);
    if word.starts_with(|c: char| c.is_ascii_digit()) {
        return Ok(Action::GoTo(PosId::new(number(line.trim())? - 1)));
    }
    match matching(word)[..] {
        [command] if command.arguments.is_empty() && !rest.is_empty() => {
            Err(format!(":{} takes no argument", command.name))
        }
        [command] => (command.parse)(app, rest)
            .map_err(|why| format!(":{} {}: {why}", command.name, command.arguments)),
        [] => Err(format!("There is no command :{word}; Tab lists them.")),
        ref several => Err(format!(
            ":{word} could be {}.",
            several.iter().map(|c| c.name).collect::<Vec<_>>().join(" or ")
        )),
    }
}

/// The ways to finish the last word of `line`, each as a whole line.
pub fn completions(app: &App, line: &str) -> Vec<String> {
    let Some((word, start)) = line.split_once(' ') else {
        let finished = |command: &Command| {
            command.name.to_string() + if command.arguments.is_empty() { "" } else { " " }
        };
        return matching(line).into_iter().map(finished).collect();
    };
    let words: Vec<String> = match matching(word)[..] {
        [Command { name: "break", .. }] => Rule::ALL
            .iter()
            .map(Rule::to_string)
            .chain(variables(app).take(1000).map(|name| name.to_string()))
            .collect(),
        [Command { name: "try", .. }] => {
            let current = Some(app.session.candidate())
                .filter(|term| term.tree.len() < 1000)
                .map(|term| term.source());
            app.document
                .candidates
                .iter()
                .map(|candidate| candidate.label().to_string())
                .chain(current)
                .collect()
        }
        [Command { name: "export", .. }] => {
            EXPORTS.iter().map(|(name, _)| name.to_string()).collect()
        }
        [Command { name: "shrink", .. }] => vec!["unfold".into()],
        _ => Vec::new(),
    };
    words
        .into_iter()
        .filter(|other| other.starts_with(start))
        .map(|other| format!("{word} {other}"))
        .collect()
}
