//! Blanks a file's comments, and respells the signs that its notation writes in another way.
//! Every offset stays as it is, so spans point into the text that the user wrote.

use super::prose::{self, Judge, Reading};
use crate::base::Span;
use crate::syntax::Fault;
use crate::syntax::lexicon::{Lexicon, SignPlace};
use crate::syntax::notation::{Habit, LINE_COMMENTS};
use crate::syntax::operators::ESCAPES;
use crate::syntax::sources::Source;

const SYMBOLS: &str = "=+-*/<>!&|~^@#%$:";
/// The scopes of Rocq's library. Another counts as one only where no comment could stand.
const SCOPES: &str = "nat N Z Q R positive bool list type function string char";

/// What a text is. A lone term has no line that could be a comment in the place of a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    File,
    Term,
}

struct Scanner<'a> {
    source: &'a Source,
    lexicon: &'a Lexicon,
    extent: Extent,
    judge: Judge<'a>,
    /// The text so far, as the grammar is to see it.
    code: String,
    line_start: usize,
    /// The end of the last character that is neither blank nor comment.
    last_end: usize,
    scope: Option<&'a str>,
    warnings: &'a mut Vec<Fault>,
}

pub fn scan(
    source: &Source,
    lexicon: &Lexicon,
    extent: Extent,
    warnings: &mut Vec<Fault>,
) -> Result<String, Fault> {
    let (text, code) = (&*source.text, String::with_capacity(source.text.len()));
    let (judge, scope) = (Judge::new(text), None);
    let mut scanner = Scanner {
        source,
        lexicon,
        extent,
        judge,
        code,
        line_start: 0,
        last_end: 0,
        scope,
        warnings,
    };
    while let Some(c) = text[scanner.code.len()..].chars().next() {
        match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' | ')' | '.' => scanner.keep(1),
            '=' | '≡' => scanner.relation(c),
            '(' if !scanner.rest().starts_with("(*") => scanner.keep(1),
            '\n' => {
                scanner.code.push(c);
                scanner.line_start = scanner.code.len();
            }
            _ if is_space(c) => scanner.code.push(c),
            _ => scanner.sign(c)?,
        }
    }
    Ok(scanner.code)
}

pub fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}'
}

fn in_name(c: char) -> bool {
    c != 'λ' && c.is_alphanumeric() || "_'′’".contains(c)
}

/// The variables and the body, if `text` starts as `x y. t` or `(x :: T). t` does.
fn as_lambda(text: &str) -> Option<(&str, &str)> {
    let in_binders = |c| in_name(c) || " ():=>⇒-→×*\\<".contains(c);
    let (binders, rest) = text.split_at(text.find(|c| !in_binders(c))?);
    let is_plain = binders.contains(':') || binders.chars().all(|c| in_name(c) || c == ' ');
    let starts = binders.trim_start().starts_with(|c: char| c.is_alphabetic() || "_(".contains(c));
    rest.strip_prefix('.').filter(|_| is_plain && starts).map(|body| (binders, body))
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.source.text[self.code.len()..]
    }

    fn rest_of_line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    /// The start of the rest of the line. A long line may have a great many marks to look at.
    fn ahead(&self) -> &'a str {
        let rest = self.rest();
        rest[..rest.floor_char_boundary(500)].split('\n').next().unwrap_or_default()
    }

    fn span(&self, length: usize) -> Span {
        let start = self.source.start + self.code.len();
        Span::new(start, start + length)
    }

    fn warn(&mut self, length: usize, message: String, help: &str) {
        self.warnings.push(Fault::new(message).at(self.span(length)).help(help));
    }

    fn keep(&mut self, length: usize) {
        self.code += &self.rest()[..length];
        self.last_end = self.code.len();
    }

    /// The lines that a block comment spans become one, which is indented as the first is.
    fn blank(&mut self, length: usize) {
        self.code.extend(std::iter::repeat_n(' ', length));
    }

    fn respell(&mut self, length: usize, sign: &str) {
        self.code += sign;
        self.last_end = if sign.is_empty() { self.last_end } else { self.code.len() };
        self.code.extend(std::iter::repeat_n(' ', length - sign.len()));
    }

    fn last(&self) -> Option<char> {
        self.code[..self.last_end].chars().next_back()
    }

    fn follows_term(&self) -> bool {
        self.last().is_some_and(|c| in_name(c) || ")]".contains(c))
    }

    fn touches_last(&self) -> bool {
        self.last_end == self.code.len()
    }

    fn sign(&mut self, c: char) -> Result<(), Fault> {
        let (rest, notation) = (self.rest(), self.lexicon.notation);
        let opens = |(open, _): &&(&str, &str)| {
            rest.starts_with(open)
                && !rest.starts_with("(*)")
                && (*open != "/-" || !self.touches_last() || self.code.is_empty())
        };
        // A command of TeX ends where its letters do.
        let is_sign = |(sign, _): &&(&str, &str)| {
            let is_letter = |c: char| c.is_ascii_alphabetic();
            rest.strip_prefix(sign)
                .is_some_and(|after| !(sign.ends_with(is_letter) && after.starts_with(is_letter)))
        };
        if let Some(&marks) = notation.block_comments.iter().find(opens) {
            return self.block_comment(marks);
        }
        let is_truth = rest.starts_with("$true") || rest.starts_with("$false");
        if let Some((sign, own)) = notation.respelled.iter().find(is_sign).filter(|_| !is_truth) {
            self.respell(sign.len(), own);
        } else if rest.starts_with("\\<") {
            self.escape()?;
        } else if let Some(mark) = LINE_COMMENTS.iter().find(|&mark| rest.starts_with(mark)) {
            self.mark(mark);
        } else if c == '\\' && notation.has(Habit::TurnedLambda) && self.is_turned() {
            self.respell(1, "\u{1}");
        } else if c == '\u{1b}' {
            let fault = Fault::new("found a terminal's escape code, such as colours use");
            return Err(fault.at(self.span(1)).help("copy the text again, without its colours"));
        } else if c == '\u{1}' {
            // The grammar's own sign is not for files to use.
            self.respell(1, "\u{2}");
        } else {
            self.keep(if rest.starts_with("/\\") { 2 } else { c.len_utf8() });
        }
        Ok(())
    }

    /// Passes over the β of `=β`, `=_βη` and `=_{\beta}`: equality here is always that.
    fn relation(&mut self, sign: char) {
        self.keep(sign.len_utf8());
        if self.rest().starts_with(['_', 'β', 'ᵦ']) {
            let (index, rest) = self.ahead().split_once(' ').unwrap_or_default();
            let bare =
                index.replace("\\beta", "β").replace("\\eta", "η").replace(['_', '{', '}'], "");
            if matches!(&*bare, "β" | "βη" | "ᵦ") && !prose::before_comment(rest).trim().is_empty()
            {
                self.blank(index.len());
            }
        }
    }

    /// Whether a backslash follows its variable, as in `x\ t` and `x \ t`, but not `f \x. t`.
    fn is_turned(&self) -> bool {
        let after = &self.rest()[1..];
        self.last_end > self.line_start
            && self.last().is_some_and(in_name)
            && !after.starts_with('/')
            && (self.touches_last() || after.starts_with(is_space))
    }

    fn block_comment(&mut self, (open, close): (&str, &str)) -> Result<(), Fault> {
        let (rest, mut depth, mut at) = (self.rest().as_bytes(), 1, open.len());
        while depth > 0 {
            if rest[at..].starts_with(close.as_bytes()) {
                (depth, at) = (depth - 1, at + close.len());
            } else if open != "/*" && rest[at..].starts_with(open.as_bytes()) {
                (depth, at) = (depth + 1, at + open.len());
            } else if at == rest.len() {
                let fault = Fault::new(format!("this comment is never closed: expected `{close}`"));
                return Err(fault.at(self.span(open.len())));
            } else {
                at += 1;
            }
        }
        self.blank(at);
        Ok(())
    }

    fn escape(&mut self) -> Result<(), Fault> {
        let name = self.ahead()[2..].split('>').next().unwrap_or_default();
        let length = (name.len() + 3).min(self.ahead().len());
        match ESCAPES.iter().find(|(known, _)| *known == name && length > name.len() + 2) {
            Some((_, sign)) => self.respell(length, sign),
            None => {
                let escape = Fault::quote(&self.rest()[..length]);
                let fault = Fault::new(format!("the symbol {escape} is not known"));
                return Err(fault
                    .at(self.span(length))
                    .help("write the character itself, or a name"));
            }
        }
        Ok(())
    }

    /// One of the marks that can start a comment.
    fn mark(&mut self, mark: &str) {
        let (ahead, notation) = (self.ahead(), self.lexicon.notation);
        let starts_line = self.last_end <= self.line_start;
        if mark == "%" && (!starts_line || self.extent == Extent::Term && self.last_end == 0) {
            if notation.has(Habit::PercentLambda) && self.is_lambda() {
                return self.respell(1, "\\");
            }
            if notation.has(Habit::Scopes) && self.scope() {
                return;
            }
        }
        let run = &ahead[..ahead.find(|c| !SYMBOLS.contains(c)).unwrap_or(ahead.len())];
        if starts_line {
            self.look_at_whole_line(run);
        } else if self.is_operator(run) || !notation.line_comments.contains(&mark) {
            return self.keep(run.len());
        } else if notation.is_default() || mark == "#" && !notation.has(Habit::Letters) {
            self.look_at_rest(run);
        }
        self.blank(self.rest_of_line().len());
    }

    fn is_lambda(&self) -> bool {
        let after = &self.ahead()[1..];
        let Some((binders, body)) = as_lambda(after) else { return false };
        let reading = || self.judge.reading(body);
        if self.lexicon.notation.line_comments.is_empty() {
            return true;
        }
        if self.follows_term() {
            let is_used = prose::words(binders).any(|x| prose::words(body).any(|word| word == x));
            return is_used && !after.starts_with(' ') && reading() > Reading::Remark;
        }
        self.last() != Some(';')
            && self.last() != Some('}')
            && (!after.starts_with(' ') || reading() == Reading::Term)
    }

    /// Passes over Rocq's `%nat`, if that is what stands here.
    fn scope(&mut self) -> bool {
        let after = &self.ahead()[1..];
        let (scope, rest) = after.split_at(after.find(|c| !in_name(c)).unwrap_or(after.len()));
        let is_scope = SCOPES.split(' ').any(|known| known == scope)
            || !scope.is_empty() && (rest.starts_with(')') || !self.lexicon.notation.is_default());
        if !(is_scope && self.touches_last() && self.follows_term()) {
            return false;
        }
        if let Some(first) = self.scope.replace(scope).filter(|&first| first != scope) {
            let message =
                format!("scopes are passed over, so `%{first}` and `%{scope}` are read alike");
            self.warn(1 + scope.len(), message, "give a name to what must stay apart, as in `z1`");
        }
        self.blank(1 + scope.len());
        true
    }

    /// Whether the signs that start at a comment mark are an operator, or the end of one.
    fn is_operator(&mut self, run: &str) -> bool {
        if self.touches_last() && self.last().is_some_and(|c| "<|".contains(c)) {
            return true;
        }
        if self.lexicon.find(run, SignPlace::Infix).is_none() {
            return false;
        }
        if run != "-->" || !self.lexicon.notation.line_comments.contains(&"--") {
            return true;
        }
        let rest = &self.ahead()[run.len()..];
        if rest.starts_with(')') || self.is_declaration() || !self.follows_term() {
            return rest.starts_with(')');
        }
        match self.judge.reading(prose::before_comment(rest)) {
            // At the end of a line, it is an operator if the term goes on.
            Reading::Remark => {
                let next = self.rest().split_once('\n').unwrap_or_default().1;
                prose::before_comment(rest).trim().is_empty() && next.starts_with([' ', '\t'])
            }
            Reading::Strange
                if prose::words(prose::before_comment(rest)).count() > 1 || self.is_set_off() =>
            {
                let help = "for a comment write `--` without the `>`; for an implication write `⟶`, or declare its names";
                self.warn(
                    run.len(),
                    "this `-->` is read as an operator, not as a comment".into(),
                    help,
                );
                true
            }
            Reading::Strange | Reading::Term => true,
        }
    }

    /// Whether two spaces or a tab stand before this place, as they do before most comments.
    fn is_set_off(&self) -> bool {
        let gap = &self.code[self.last_end..];
        gap.chars().nth(1).is_some() || gap == "\t"
    }

    fn is_declaration(&self) -> bool {
        let first = prose::words(&self.code[self.line_start..]).next().unwrap_or_default();
        ["const", "unknown", "notation", "numerals", "type"].contains(&first)
            || first.starts_with("infix")
    }

    /// Warns if what is about to be blanked could be more of the term before it.
    fn look_at_rest(&mut self, run: &str) {
        let rest = &self.ahead()[run.len()..];
        let in_call = rest.matches(')').count() > rest.matches('(').count();
        if self.is_set_off() && !in_call {
            return;
        }
        // `# 1` and `% [1]` number something, but `# [1]` is a list and `% 2` a remainder.
        let is_number = !rest.contains(char::is_alphabetic)
            && match run {
                "#" => !rest.contains('['),
                "%" | "//" => rest.contains('['),
                _ => true,
            };
        // An equation has one relation, so a second belongs to a remark.
        let before = &self.code[self
            .code
            .floor_char_boundary(self.code.len().saturating_sub(500))
            .max(self.line_start)..];
        if rest.contains(":=") || rest.contains(" = ") && before.contains(" = ") && !in_call {
            return;
        }
        let is_likely = match self.judge.reading(rest) {
            Reading::Term => in_call || !is_number,
            Reading::Strange => {
                in_call || self.touches_last() && !rest.starts_with(' ') && run != "%"
            }
            Reading::Remark => false,
        };
        if is_likely && self.follows_term() && !self.is_declaration() {
            let operator = match run {
                "#" => "if it builds a list, add the line `notation isabelle`".to_string(),
                _ => format!("if it is an operator, add a line such as `infixl 7 {run}`"),
            };
            let message = format!(
                "this `{run}` starts a comment, but the rest of the line could be more of the term"
            );
            self.warn(
                run.len(),
                message,
                &format!("{operator}; if it is a comment, put two spaces before it"),
            );
        }
    }

    /// A mark at the start of a line is always a comment. Two forms are likely not to be meant so.
    fn look_at_whole_line(&mut self, run: &str) {
        let rest = &self.ahead()[run.len()..];
        let is_indented = self.code.len() > self.line_start;
        let help = match run {
            "-->"
                if is_indented
                    && self.follows_term()
                    && self.judge.reading(rest) == Reading::Term =>
            {
                "to go on with the term, move `-->` to the end of the line before"
            }
            "%" if !rest.starts_with(' ')
                && as_lambda(rest)
                    .is_some_and(|(_, body)| self.judge.reading(body) == Reading::Term)
                && (is_indented || rest.contains(['=', '≡'])) =>
            {
                "for a lambda write `\\`, or put it in brackets; for a comment put a space after `%`"
            }
            _ => return,
        };
        self.warn(run.len(), format!("`{run}` at the start of a line makes it a comment"), help);
    }
}
