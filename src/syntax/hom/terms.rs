//! Reads a term into a row of items, and settles the forms that have two readings.

use pest::iterators::Pairs;
use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::grammar::{Pair, Rule, Text};
use super::items::{self, Item, Row};
use super::names::{letters, plain_name};
use super::{prose, types};
use crate::base::{Span, deeper};
use crate::syntax::Fault;
use crate::syntax::ast::{Binder, Expr, ExprId, Syntax};
use crate::syntax::lexicon::SignPlace;
use crate::syntax::notation::Habit;
use crate::syntax::operators::{CONS, NIL};
use crate::term::{Fixity, LambdaForm, Name};

/// Words that are far likelier to name a type, or to make one of another, than to name a term.
const TYPES: &str = "nat int real bool prop rat num unit string Prop Nat Int Bool";
const TYPE_MAKERS: &str = "list set option seq array multiset List Option Set Array Fin Finset";

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|other| other == word)
}

pub struct TermReader<'a> {
    pub syntax: Syntax,
    pub text: Text<'a>,
    /// Where each letter is a name, the words that are one name all the same.
    pub whole_words: FxHashSet<Name>,
    /// Each `[x]` that is read as a list though it could bind `x`, and the text that it would cover.
    pub singletons: Vec<(Name, Span)>,
}

impl<'a> TermReader<'a> {
    fn has(&self, habit: Habit) -> bool {
        self.syntax.lexicon.notation.has(habit)
    }

    fn is_guessing(&self) -> bool {
        self.syntax.lexicon.notation.is_default()
    }

    fn warn(&mut self, span: Span, message: String, help: impl Into<String>) {
        self.syntax.warnings.push(Fault::new(message).at(span).help(help));
    }

    pub fn name(&mut self, text: &str) -> Name {
        if text.is_ascii() {
            self.syntax.intern(text)
        } else {
            self.syntax.intern(&plain_name(text))
        }
    }

    /// The name of the constant that a word, `[]` or an operator in brackets stands for.
    pub fn constant(&mut self, pair: &Pair) -> Name {
        let lexicon = &mut self.syntax.lexicon;
        let (spelling, operator) = match pair.as_rule() {
            Rule::nil => (NIL, lexicon.find(NIL, SignPlace::Name)),
            Rule::section => {
                let sign = pair.as_str()[1..pair.as_str().len() - 1].trim();
                let known = lexicon.section(sign);
                (sign, Some(known.unwrap_or_else(|| lexicon.declare(sign, Fixity::Undeclared))))
            }
            _ => {
                let word = pair.as_str();
                (word, lexicon.find(word, SignPlace::Name).or(lexicon.find(word, SignPlace::Infix)))
            }
        };
        match operator {
            Some(operator) => lexicon.constant(operator, spelling),
            None => self.name(spelling.trim_start_matches('?')),
        }
    }

    /// The names in a word: itself, or its letters.
    fn names(&mut self, pair: &Pair<'a>, mut each: impl FnMut(&mut Self, Name, Span)) {
        let (word, span) = (pair.as_str(), self.text.span(pair));
        if !self.has(Habit::Letters)
            || word.contains(['.', '$'])
            || self.whole_words.contains(&*plain_name(word))
        {
            let name = self.name(word);
            return each(self, name, span);
        }
        let is_called = self.text.written_from(Span { start: span.end, ..span }).starts_with('(');
        if is_called && letters(word).count() > 2 {
            let message = format!("{} is read as one name for each letter", Fault::quote(word));
            self.warn(span, message, format!("for one name add the line `const {word}`; otherwise put a space before the bracket"));
        }
        let mut start = span.start as usize;
        for letter in letters(word) {
            let name = self.name(letter);
            each(self, name, Span::new(start, start + letter.len()));
            start += letter.len();
        }
    }

    pub fn term(&mut self, pair: Pair<'a>) -> Result<ExprId, Fault> {
        let row = self.row(pair)?;
        items::term(row, &mut self.syntax)
    }

    fn operand(&mut self, expr: Expr, span: Span) -> (Item<'a>, Span) {
        (Item::Operand(self.syntax.add(expr, span)), span)
    }

    /// This recurses with the brackets, so it leaves all else to others and keeps its frame small.
    pub fn row(&mut self, term: Pair<'a>) -> Result<Row<'a>, Fault> {
        let (end, mut parts) = (self.text.span(&term).end, term.into_inner());
        let mut row = Row::with_capacity(parts.len());
        while let Some(part) = parts.next() {
            let mut rows = Vec::new();
            if matches!(part.as_rule(), Rule::group | Rule::list) {
                rows.reserve_exact(1);
                for term in part.clone().into_inner().filter(|inner| inner.as_rule() == Rule::term)
                {
                    rows.push(deeper(|| self.row(term))?);
                }
            }
            self.item((part, rows), (&parts, end), &mut row)?;
        }
        Ok(row)
    }

    /// Adds a part of a term, given the rows of the terms within it and what follows it.
    #[inline(never)]
    fn item(
        &mut self,
        (part, rows): (Pair<'a>, Vec<Row<'a>>),
        (after, end): (&Pairs<'a, Rule>, u32),
        row: &mut Row<'a>,
    ) -> Result<(), Fault> {
        let span = self.text.span(&part);
        match part.as_rule() {
            Rule::word => self.word(&part, row),
            Rule::unknown => {
                let name = self.name(&part.as_str()[1..]);
                row.push(self.operand(Expr::Unknown(name), span));
            }
            Rule::section | Rule::nil => {
                let name = self.constant(&part);
                row.push(self.operand(Expr::Name(name), span));
            }
            Rule::group => self.group(part, rows, row)?,
            Rule::list => {
                let goes_on = |next: Pair| match next.as_rule() {
                    Rule::operator => self.has(Habit::SquareLambda),
                    rule => rule != Rule::power,
                };
                let rest = after.peek().is_some_and(goes_on).then_some(Span { end, ..span });
                self.list((part, rows), rest, row)?;
            }
            Rule::binder => self.binder(part, row)?,
            Rule::turned => self.turn(span, row)?,
            Rule::operator => self.operator(&part, after.clone(), row)?,
            Rule::power => {
                let digits: String = part.as_str().nfkc().filter(char::is_ascii_digit).collect();
                row.push((Item::Power(digits.parse().unwrap_or(u32::MAX)), span));
            }
            _ => row.push(self.operand(Expr::Hole, span)),
        }
        Ok(())
    }

    fn word(&mut self, word: &Pair<'a>, row: &mut Row<'a>) {
        let (lexicon, span) = (&self.syntax.lexicon, self.text.span(word));
        if lexicon.find(word.as_str(), SignPlace::Infix).is_some() {
            row.push((Item::Operator(word.as_str()), span));
        } else if lexicon.find(word.as_str(), SignPlace::Name).is_some() {
            let name = self.constant(word);
            row.push(self.operand(Expr::Name(name), span));
        } else {
            self.names(word, |reader, name, span| row.push(reader.operand(Expr::Name(name), span)));
        }
    }

    fn operator(
        &mut self,
        operator: &Pair<'a>,
        mut after: impl Iterator<Item = Pair<'a>>,
        row: &mut Row<'a>,
    ) -> Result<(), Fault> {
        let (sign, span, lexicon) =
            (operator.as_str(), self.text.span(operator), &self.syntax.lexicon);
        let (next, second) = (after.next(), after.next());
        let is_word = |pair: &Option<Pair>, test: &dyn Fn(&str) -> bool| {
            pair.as_ref().is_some_and(|pair| pair.as_rule() == Rule::word && test(pair.as_str()))
        };
        if sign == "::"
            && self.is_guessing()
            && (is_word(&next, &|word| is_among(TYPES, word))
                || is_word(&second, &|word| is_among(TYPE_MAKERS, word)))
        {
            let help = "for a type add the line `notation isabelle`, or write one colon; for a list put brackets around its tail";
            return Err(Fault::new("this `::` could build a list, or give a type")
                .at(span)
                .help(help));
        }
        let touches = next.as_ref().is_some_and(|next| self.text.span(next).start == span.end);
        let is_applied = second
            .is_some_and(|pair| matches!(pair.as_rule(), Rule::word | Rule::group | Rule::unknown));
        if sign == "^" && touches && is_applied && !self.has(Habit::Arithmetic) {
            let help = "write a number, as in `f^3 a`; for the operator write `x ^ (n a)`";
            return Err(Fault::new("a function can be iterated only a given number of times")
                .at(span)
                .help(help));
        }
        let is_within_name =
            touches && self.variable(row.last()).is_some_and(|name| name.span.end == span.start);
        if matches!(sign, "-" | "/") && is_within_name && self.has(Habit::FullStops) {
            let fault = Fault::new(format!("a name cannot have `{sign}` in it")).at(span);
            return Err(fault.help("write `_` for it; for the operator, put spaces around it"));
        }
        let is_apart = row
            .last()
            .is_some_and(|(item, last)| matches!(item, Item::Operand(_)) && last.end < span.start);
        if touches && is_apart && lexicon.section(sign).is_none() && !sign.is_ascii() {
            let fault =
                Fault::new(format!("`{sign}` could be a prefix or an infix operator")).at(span);
            return Err(fault.help(format!("write `f ({sign}a)`, or put a space after it")));
        }
        // `a*-b` and `p==>~q` have two operators.
        let is_cut = |&at: &usize| {
            lexicon.find(&sign[..at], SignPlace::Infix).is_some()
                && lexicon.find(&sign[at..], SignPlace::Prefix).is_some()
        };
        let is_whole = !sign.is_ascii() || sign.len() > 8 || lexicon.section(sign).is_some();
        let at = (1..sign.len()).filter(|_| !is_whole).rfind(is_cut).unwrap_or(sign.len());
        let middle = span.start + at as u32;
        row.push((Item::Operator(&sign[..at]), Span { end: middle, ..span }));
        row.extend(
            (at < sign.len())
                .then(|| (Item::Operator(&sign[at..]), Span { start: middle, ..span })),
        );
        Ok(())
    }

    /// The variable that an operand is, if it is a name or `_` on its own.
    fn variable(&self, item: Option<&(Item, Span)>) -> Option<Binder> {
        let &(Item::Operand(expr), span) = item? else { return None };
        let name = match &self.syntax.exprs[expr] {
            Expr::Name(name) if self.syntax.lexicon.sign(name).is_none() => Some(name.clone()),
            Expr::Hole => None,
            _ => return None,
        };
        (self.syntax.spans[expr] == span).then_some(Binder { name, ty: None, span })
    }

    /// `x\`
    fn turn(&mut self, span: Span, row: &mut Row<'a>) -> Result<(), Fault> {
        let Some(variable) = self.variable(row.last()) else {
            let fault = Fault::new("this lambda lacks its variables, or the `.` after them");
            return Err(fault.at(span).help("write `\\x y. t`, or `x\\ y\\ t` as λProlog does; write a command of TeX as a plain name"));
        };
        // In `f \x t` the stop is missing, and in `s \ t` there may be no lambda at all.
        if variable.span.end < span.start && !self.has(Habit::TurnedLambda) {
            let help = "end a lambda's variables with `.`; for `x \\ t` add the line `notation lambda-prolog`; write a set difference or a command of TeX as a constant";
            return Err(Fault::new("this `\\` starts no lambda").at(span).help(help));
        }
        let before = self
            .text
            .code(Span { start: self.text.start as u32, end: variable.span.start })
            .trim_end();
        let is_side = before.is_empty() || before.ends_with('=') && !before.ends_with(":=");
        let is_used = |name: &Name| {
            prose::words(self.text.written_from(span)).take(1000).any(|word| word == &**name)
        };
        if self.is_guessing()
            && is_side
            && variable.name.as_ref().is_some_and(|name| !is_used(name))
        {
            let help = "if it is TeX's space, add the line `notation paper`; for λProlog, add `notation lambda-prolog`";
            self.warn(
                span,
                "this `\\` is read as a lambda that binds the name before it".into(),
                help,
            );
        }
        row.pop();
        let span = variable.span.to(span);
        row.push((Item::Binder(vec![variable], None), span));
        Ok(())
    }

    pub fn binders(&mut self, pair: Pair<'a>, binders: &mut Vec<Binder>) {
        let (first, rule, mut parts) = (binders.len(), pair.as_rule(), pair.into_inner());
        let mut colon = None;
        for part in parts.by_ref() {
            match part.as_rule() {
                Rule::name => self.names(&part, |_, name, span| {
                    binders.push(Binder { name: Some(name), ty: None, span })
                }),
                Rule::hole => {
                    binders.push(Binder { name: None, ty: None, span: self.text.span(&part) })
                }
                _ => {
                    colon = Some(part.as_str());
                    break;
                }
            }
        }
        let Some(ty) = parts.next() else { return };
        let more = (rule == Rule::bare_binders && colon == Some(":"))
            .then(|| self.more_binders(&ty))
            .flatten();
        let (ty, more) = more.unwrap_or((ty, Vec::new()));
        let ty = Some(types::read(ty, &mut self.syntax));
        binders[first..].iter_mut().for_each(|binder| binder.ty = ty);
        for name in more {
            let (word, span) = (name.as_str(), self.text.span(&name));
            if letters(word).count() > 1 {
                let message = format!(
                    "{} is read as one more variable, not as part of the type",
                    Fault::quote(word)
                );
                self.warn(
                    span,
                    message,
                    "put the variable and its whole type in brackets, as in `\\(x : T). t`",
                );
            }
            binders.push(Binder { name: Some(self.name(word)), ty: None, span });
        }
    }

    /// In `\x : o y. t` the type is `o`, and `y` another variable. In `\l : list nat. t` it is not so.
    fn more_binders(&self, ty: &Pair<'a>) -> Option<(Pair<'a>, Vec<Pair<'a>>)> {
        let mut factors = ty.clone().into_inner();
        let factor = factors.next().filter(|_| factors.next().is_none() && self.is_guessing())?;
        let is_one_type = prose::words(factor.as_str()).any(|word| is_among(TYPE_MAKERS, word))
            || factor.as_str().contains(['*', '×'])
            || factor.as_str().starts_with('\'');
        let mut atoms = factor.into_inner();
        let (first, more): (_, Vec<_>) = (atoms.next()?, atoms.collect());
        let are_names = !more.is_empty() && more.iter().all(|atom| atom.as_rule() == Rule::name);
        (are_names && !is_one_type && ty.as_rule() != Rule::tuple).then_some((first, more))
    }

    fn binder(&mut self, pair: Pair<'a>, row: &mut Row<'a>) -> Result<(), Fault> {
        let (span, mut binders) = (self.text.span(&pair), Vec::new());
        let (mut sign, mut dot) = (None, "");
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::lambda | Rule::lambda_word | Rule::quantifier | Rule::some => {
                    sign = Some(part.as_str())
                }
                Rule::dot | Rule::stop | Rule::some_dot => dot = part.as_str().trim_end(),
                Rule::close | Rule::close_list => {}
                Rule::quantified if self.is_bounded(&part, sign) => {
                    let fault =
                        Fault::new("a bounded quantifier is not read").at(self.text.span(&part));
                    return Err(fault.help("write `∀x. x ∈ A ⟶ t`; a type follows `::`"));
                }
                _ => self.binders(part, &mut binders),
            }
        }
        let lexicon = &mut self.syntax.lexicon;
        let quantifier =
            sign.and_then(|sign| Some((lexicon.find(sign, SignPlace::Quantifier)?, sign)));
        let quantifier = quantifier.map(|(operator, sign)| lexicon.constant(operator, sign));
        match sign {
            _ if quantifier.is_some() => {
                lexicon.style.dot = if dot == "," { ", " } else { lexicon.style.dot };
            }
            _ if self.text.written_from(span).starts_with('%') => {
                lexicon.meet_lambda(LambdaForm::Shared("%", ". "))
            }
            Some("fun") => lexicon.meet_lambda(LambdaForm::Shared("fun ", " => ")),
            Some("fn") => lexicon.meet_lambda(LambdaForm::Shared("fn ", " => ")),
            Some("lambda") => lexicon.meet_lambda(LambdaForm::Shared("lambda ", ". ")),
            Some("λ") => lexicon.meet_lambda(LambdaForm::Shared("λ", ". ")),
            _ => lexicon.meet_lambda(LambdaForm::Shared("\\", ". ")),
        }
        let touches_name =
            self.variable(row.last()).is_some_and(|name| name.span.end == span.start);
        if sign == Some("\\")
            && touches_name
            && (dot == "=>"
                || dot == ","
                || self.text.code(span)[1..].starts_with(' ') && dot != ".")
        {
            let message = format!(
                "this is read as a lambda whose variables follow the `\\` and end at `{dot}`"
            );
            self.warn(span, message, "for `x\\ t` add the line `notation lambda-prolog`; otherwise put a space before the `\\`");
        }
        row.push((Item::Binder(binders, quantifier), span));
        Ok(())
    }

    /// Isabelle's `ALL x:A.` ranges over a set.
    fn is_bounded(&self, variables: &Pair<'a>, sign: Option<&str>) -> bool {
        let is_single = |part: Pair| {
            part.as_rule() == Rule::colons
                && !self.text.written_from(self.text.span(&part)).starts_with("::")
        };
        (self.has(Habit::ColonIsMember) || matches!(sign, Some("ALL" | "EX" | "EX!")))
            && variables.clone().into_inner().any(is_single)
    }

    /// `f(forall p, q)` has two arguments, and `f (forall p, q p)` one. Cuts a row into arguments.
    fn arguments(&mut self, row: Row<'a>, touches: bool, arguments: &mut Vec<Row<'a>>) {
        let (end, mut current) = (row.last().map_or(0, |(_, span)| span.end), Row::new());
        for (item, span) in row {
            let text = self.text.code(span);
            let in_words =
                |c: char| c != 'λ' && c.is_alphanumeric() || c.is_whitespace() || "_'".contains(c);
            let words = text.strip_suffix(',').filter(|words| words.chars().all(in_words));
            let word =
                words.and_then(|words| prose::words(words).next()).filter(|&word| word != "fun");
            let (Item::Binder(variables, _), Some(word)) = (&item, word) else {
                current.push((item, span));
                continue;
            };
            let body = self.text.code(Span { start: span.end, end });
            let is_used = |name: &str| {
                prose::words(body)
                    .take(1000)
                    .any(|other| plain_name(other) == name.trim_end_matches('\''))
            };
            let is_used =
                variables.iter().filter_map(|variable| variable.name.as_deref()).any(is_used);
            let touches = touches || matches!(current.last(), Some((Item::Operand(_), _)));
            if is_used == touches {
                let message = format!(
                    "`{word}` is read as a function here, and the comma as the end of an argument"
                );
                let help = format!(
                    "for a binder write a `.` in place of the comma; for a function, write `({word} x)`"
                );
                self.warn(span, message, help);
            }
            if is_used && !touches {
                current.push((item, span));
                continue;
            }
            let head = Span { end: span.start + word.len() as u32, ..span };
            let head = Binder { name: Some(self.name(word)), ty: None, span: head };
            for Binder { name, span, .. } in [head].into_iter().chain(variables.clone()) {
                current.push(self.operand(name.map_or(Expr::Hole, Expr::Name), span));
            }
            arguments.push(std::mem::take(&mut current));
        }
        arguments.push(current);
    }

    fn group(
        &mut self,
        group: Pair<'a>,
        mut rows: Vec<Row<'a>>,
        outer: &mut Row<'a>,
    ) -> Result<(), Fault> {
        let span = self.text.span(&group);
        let function =
            outer.last().filter(|(item, _)| matches!(item, Item::Operand(_) | Item::Power(_)));
        let (is_argument, touches) =
            (function.is_some(), function.is_some_and(|(_, f)| f.end == span.start));
        let has_comma = |(item, span): &(Item, Span)| {
            matches!(item, Item::Binder(..)) && self.text.code(*span).ends_with(',')
        };
        if is_argument && self.has(Habit::Calls) && rows.iter().flatten().any(has_comma) {
            std::mem::take(&mut rows)
                .into_iter()
                .for_each(|row| self.arguments(row, touches, &mut rows));
        }
        let ascription =
            group.into_inner().nth_back(1).filter(|part| part.as_rule() == Rule::ascription);
        let ty = ascription.and_then(|part| {
            let colon = self.text.span(&part);
            Some((types::read(part.into_inner().next_back()?, &mut self.syntax), colon))
        });
        if rows.len() > 1 && !(is_argument && self.has(Habit::Calls)) {
            let help = match self.has(Habit::Calls) {
                true => {
                    "write a constant for it, as in `pair a b`; after a function, `f(a, b)` means `f a b`"
                }
                false => "write a constant for it, as in `pair a b`, or `&` for a conjunction",
            };
            return Err(Fault::new("a pair is not read").at(span).help(help));
        }
        let mut last = ExprId::default();
        for row in rows {
            last = match row[..] {
                [(Item::Operator(word), at)]
                    if let Some(id) = self.syntax.lexicon.section(word) =>
                {
                    let name = self.syntax.lexicon.constant(id, word);
                    self.syntax.add(Expr::Name(name), at)
                }
                _ => items::term(row, &mut self.syntax)?,
            };
            outer.push((Item::Operand(last), span));
        }
        if let (Some((ty, colon)), Some((item, _))) = (ty, outer.last_mut()) {
            let is_sign = matches!(&self.syntax.exprs[last], Expr::Name(name) if self.syntax.lexicon.sign(name).is_some());
            if self.has(Habit::ColonIsMember)
                && !is_sign
                && !self.text.written_from(colon).starts_with("::")
            {
                let fault = Fault::new("membership is not read when it is written `:`");
                return Err(fault.at(colon).help("write `∈`, or `::` for a type"));
            }
            *item = Item::Operand(self.syntax.add(Expr::Typed(last, ty), span));
        }
        Ok(())
    }

    /// `rest` covers the list and the rest of its term, if a term follows it.
    fn list(
        &mut self,
        (list, mut rows): (Pair<'a>, Vec<Row<'a>>),
        rest: Option<Span>,
        outer: &mut Row<'a>,
    ) -> Result<(), Fault> {
        let (span, comma) = (
            self.text.span(&list),
            if list.as_str().len() < 1 << 12 && list.as_str().contains(';') { "; " } else { ", " },
        );
        if let (Some(rest), [row]) = (rest, &rows[..])
            && let Some(variable) = self.variable(row.first().filter(|_| row.len() == 1))
        {
            // A list is no function, so at the head of a term this can only be a binder.
            let is_head = !matches!(outer.last(), Some((Item::Operand(_) | Item::Power(_), _)));
            if is_head || self.has(Habit::SquareLambda) {
                outer.push((Item::Binder(vec![variable], None), span));
                return Ok(());
            }
            self.singletons
                .extend(variable.name.filter(|_| self.is_guessing()).map(|name| (name, rest)));
        }

        let is_index = outer
            .last()
            .is_some_and(|(item, last)| matches!(item, Item::Operand(_)) && last.end == span.start);
        if is_index
            || rows.iter().flatten().any(|(item, _)| matches!(item, Item::Operator("<-" | "←")))
        {
            let fault =
                Fault::new("an index, a substitution or a comprehension is not read").at(span);
            return Err(
                fault.help("write a constant for it, as in `nth l i`; before a list, put a space")
            );
        }
        self.syntax.lexicon.meet_list(comma);
        let constant = |reader: &mut Self, key, position| {
            let lexicon = &mut reader.syntax.lexicon;
            let spelling =
                if lexicon.notation.has(Habit::ColonIsMember) && key == CONS { "#" } else { key };
            let name =
                lexicon.find(key, position).map(|operator| lexicon.constant(operator, spelling));
            reader.syntax.add(name.map_or(Expr::Hole, Expr::Name), span)
        };
        // Prolog's `[a, b | tail]`.
        let is_bar = |(item, _): &(Item, Span)| matches!(item, Item::Operator("|"));
        let tail = rows.last_mut().and_then(|last| {
            let at = last.iter().position(is_bar).filter(|&at| at > 0)?;
            let tail = (at + 1 < last.len()).then(|| last.split_off(at + 1))?;
            last.pop().map(|_| tail)
        });
        let mut list = match tail {
            Some(tail) => items::term(tail, &mut self.syntax)?,
            None => constant(self, NIL, SignPlace::Name),
        };
        for row in rows.into_iter().rev() {
            let member = items::term(row, &mut self.syntax)?;
            let cons = constant(self, CONS, SignPlace::Infix);
            list = self.syntax.add(Expr::Apply(cons, [member, list].into()), span);
        }
        outer.push((Item::Operand(list), span));
        Ok(())
    }
}
