//! What other programs are told of the command line: the manual page, and shell completions.

use std::io::Write;

use clap::CommandFactory;
use clap::builder::PossibleValuesParser;
use clap_complete::Shell;

use super::args::Cli;
use crate::samples::SAMPLES;

pub fn completions(shell: Shell) -> std::io::Result<Vec<u8>> {
    let names = PossibleValuesParser::new(SAMPLES.iter().map(|sample| sample.name));
    let with_names =
        |samples: clap::Command| samples.mut_arg("name", |name| name.value_parser(names));
    let (mut program, mut script) =
        (Cli::command().mut_subcommand("samples", with_names), Vec::new());
    clap_complete::generate(shell, &mut program, "refuter", &mut script);
    // clap tells fish nothing of positional arguments, and fish then offers files for them all.
    for command in program
        .get_subcommands()
        .filter(|command| shell == Shell::Fish && command.get_name() != "help")
    {
        if command.get_positionals().all(|argument| !argument.get_possible_values().is_empty()) {
            let values: Vec<_> = command
                .get_positionals()
                .flat_map(|argument| argument.get_possible_values())
                .collect();
            let words: Vec<_> = values.iter().map(|value| value.get_name()).collect();
            let (name, words) = (command.get_name(), words.join(" "));
            writeln!(
                script,
                "complete -c refuter -n '__fish_refuter_using_subcommand {name}' -f -a '{words}'"
            )?;
        }
    }
    Ok(script)
}

/// One page for the program and all its commands.
pub fn page() -> std::io::Result<Vec<u8>> {
    let (program, mut page) = (Cli::command().disable_help_subcommand(true), Vec::new());
    let man = clap_mangen::Man::new(program.clone());
    // `render_title` leaves an empty date unquoted, and the version would take its place.
    writeln!(page, ".TH REFUTER 1 \"\" \"refuter {}\"", env!("CARGO_PKG_VERSION"))?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    for command in program.get_subcommands() {
        let name = command.get_name();
        let help = command.clone().bin_name(format!("refuter {name}")).term_width(72).render_help();
        verbatim(&mut page, &format!("REFUTER {}", name.to_uppercase()), &help.to_string())?;
    }
    if let Some(examples) = program.get_after_help() {
        verbatim(&mut page, "USE", &examples.to_string())?;
    }
    Ok(page)
}

/// A section of the manual page whose lines roff leaves as they are.
fn verbatim(page: &mut Vec<u8>, title: &str, text: &str) -> std::io::Result<()> {
    let text =
        text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq").replace('\n', "\n\\&");
    writeln!(page, ".SH \"{title}\"\n.nf\n{text}\n.fi")
}
