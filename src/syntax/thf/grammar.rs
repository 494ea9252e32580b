//! The parser that pest makes of `grammar/thf.pest`, and its rules in the user's terms.

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/thf.pest"]
pub struct Grammar;

pub fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::annotated | Rule::language | Rule::EOI => "`thf(`",
        Rule::include => "`include(`",
        Rule::formula
        | Rule::call
        | Rule::infix
        | Rule::negation
        | Rule::quantifier
        | Rule::tuple => "a formula",
        Rule::lower_word | Rule::single_quoted => "a name",
        Rule::role => "a role",
        Rule::variable | Rule::typed_variable => "a variable",
        Rule::connective | Rule::equality => "a connective",
        Rule::file_name => "a file name in single quotes",
        Rule::open => "`(`",
        Rule::open_list => "`[`",
        Rule::close => "`)`",
        Rule::close_list => "`]`",
        Rule::comma => "`,`",
        Rule::colon => "`:`",
        Rule::stop => "`.`",
        _ => return None,
    })
}
