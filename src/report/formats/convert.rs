//! A problem as a `.hom` file, or as TPTP THF. Terms are written in normal form.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::base::{Index, Limit, MAX_FILE_BYTES};
use crate::problem::{Document, Equation, Problem};
use crate::report::text::Charset;
use crate::syntax::{CONNECTIVES, ThfNames, starts_statement};
use crate::term::{ConstId, Label, Name, NodeId, Role, Scheme, Spelling, Tree, TypeId, VarId};

/// What no reader would take back is not written. This also catches a type that was cut short.
fn fitting(text: String) -> Result<String, Limit> {
    if text.len() > MAX_FILE_BYTES { Err(Limit::FileSize) } else { Ok(text) }
}

pub fn hom(document: &Document) -> Result<String, Limit> {
    let (problem, mut text) = (&*document.problem, String::new());
    let (signature, lexicon) = (&problem.signature, &problem.syntax.lexicon);
    lexicon.directives.iter().for_each(|line| text.extend([line, "\n"]));
    let typed = |c: ConstId| {
        format!("{} : {}", signature[c].name, signature.types.text(signature[c].ty, MAX_FILE_BYTES))
    };
    for (word, role) in [("const", Role::Constant), ("unknown", Role::Unknown)] {
        for constant in signature.with_role(role) {
            text = fitting(text + word + " " + &typed(constant) + "\n")?;
        }
    }
    text.push('\n');
    for equation in problem.equations.iter() {
        let binders: Vec<_> = equation.fresh.iter().map(|&c| format!("({})", typed(c))).collect();
        let lambda =
            if binders.is_empty() { String::new() } else { format!("\\{}. ", binders.join(" ")) };
        let side = |tree, top| problem.side(tree, top, Spelling::Converted).text(top);
        let mut left = side(&equation.left, problem.written_left());
        if starts_statement(&left) || left.starts_with("type ") {
            left = format!("({left})");
        }
        let right = side(&equation.right, equation.right.root());
        text = fitting(
            text + &format!("{lambda}{left} {} {lambda}{right}\n", equation.relation.source()),
        )?;
    }
    for (index, candidate) in document.candidates.iter().enumerate() {
        let gap = if index == 0 { "\n" } else { "" };
        let _ = writeln!(
            text,
            "{gap}candidate {} = {}",
            candidate.label(),
            candidate.spelled(Spelling::Converted)
        );
    }
    fitting(text)
}

struct Thf<'a> {
    problem: &'a Problem,
    variables: ThfNames,
    bases: BTreeSet<Name>,
    /// The base type that is written `$o`.
    truth: Option<Name>,
    text: String,
}

pub fn thf(document: &Document) -> Result<String, Limit> {
    let problem = &*document.problem;
    let mut thf = Thf {
        problem,
        variables: ThfNames::default(),
        bases: BTreeSet::new(),
        truth: problem.syntax.truth.clone().or(Some("prop".into())),
        text: String::new(),
    };
    let all = || problem.signature.with_role(Role::Constant);
    // In a `.hom` file, `prop` is a type like any other unless a connective has it.
    if problem.syntax.truth.is_none() && all().all(|constant| thf.logic(constant).is_none()) {
        thf.truth = None;
    }
    let declared: Vec<_> = all().filter(|&constant| thf.logic(constant).is_none()).collect();
    let mut constants = String::new();
    for (constant, number) in declared.into_iter().zip(1..) {
        let (name, ty) = (thf.constant(constant), thf.ty(problem.signature[constant].ty));
        constants = fitting(constants + &format!("thf(constant_{number}, type, {name}: {ty}).\n"))?;
    }
    let unknowns = thf.binders(&problem.unknowns);
    thf.text = format!("\nthf(problem, conjecture,\n    ? [{unknowns}] :\n      ( ");
    for (id, equation) in problem.equations.entries() {
        thf.text += if id.index() == 0 { "( " } else { "\n      & ( " };
        thf.side(equation, &equation.left, problem.written_left())?;
        let _ = write!(thf.text, " {} ", equation.relation.source());
        thf.side(equation, &equation.right, equation.right.root().next())?;
        thf.text += " )";
    }

    let mut text = "% A matching problem: it asks for lambda-terms as witnesses. The conjecture may hold without any.\n".to_string();
    for (base, number) in thf.bases.iter().zip(1..) {
        let _ = writeln!(text, "thf(base_{number}, type, {}: $tType).", ThfNames::word(base));
    }
    text.extend([&constants, &thf.text, " ) ).\n"]);
    for candidate in &document.candidates {
        let line = format!("% candidate {} = {}", candidate.label(), candidate.text());
        text += &(Charset::Ascii.show(&line) + "\n");
    }
    fitting(text)
}

impl Thf<'_> {
    fn ty(&mut self, ty: TypeId) -> String {
        let base = |name: &Name| match &**name {
            "o" => "$i".to_string(),
            _ if self.truth.as_ref() == Some(name) => "$o".to_string(),
            _ => {
                // TPTP has one name space for types and constants. No constant of ours has a space.
                let clashes = self.problem.signature.uses(name);
                let name = if clashes { format!("{name} type").into() } else { name.clone() };
                self.bases.insert(name.clone());
                ThfNames::word(&name)
            }
        };
        self.problem.signature.types.spell(ty, " > ", base, MAX_FILE_BYTES)
    }

    /// THF's own sign for a constant that is a connective, a quantifier or a truth value.
    fn logic(&self, constant: ConstId) -> Option<&'static str> {
        let (signature, lexicon) = (&self.problem.signature, &self.problem.syntax.lexicon);
        let (sign, ty, types) =
            (signature.sign(Label::Const(constant))?, signature[constant].ty, &signature.types);
        let is_it = |word: &&str| {
            let key = lexicon
                .section(word)
                .map_or(word.to_string(), |id| format!("({})", lexicon.key(id)));
            *sign.plain == key
        };
        let others = ["~", "=", "!=", "!", "?", "$true", "$false"];
        let word = CONNECTIVES.into_iter().chain(others).find(is_it)?;
        let gives_truth = |ty| self.truth.as_ref() == Some(types.base(ty));
        let is_truth = |ty| gives_truth(ty) && types.arguments(ty).is_empty();
        let fits = match (word, types.arguments(ty)) {
            ("$true" | "$false", arguments) => arguments.is_empty(),
            ("=" | "!=", &[a, b]) => a == b,
            ("!" | "?", &[predicate]) => {
                gives_truth(predicate) && types.arguments(predicate).len() == 1
            }
            ("~", &[a]) => is_truth(a),
            (_, &[a, b]) => CONNECTIVES.contains(&word) && is_truth(a) && is_truth(b),
            _ => false,
        };
        (fits && gives_truth(ty)).then_some(word)
    }

    fn constant(&mut self, id: ConstId) -> String {
        let signature = &self.problem.signature;
        match (signature[id].role, signature.sign(Label::Const(id))) {
            (Role::Constant, Some(sign)) => {
                let name = if sign.scheme == Some(Scheme::Cons) { "(::)" } else { &sign.plain };
                match signature.is_overloaded(id) {
                    true => ThfNames::word(&format!("{name} {}", id.number())),
                    false => ThfNames::word(name),
                }
            }
            (Role::Constant, None) => ThfNames::word(&signature[id].name),
            _ => self.variables.variable(&signature[id].name).to_string(),
        }
    }

    fn binders(&mut self, constants: &[ConstId]) -> String {
        let binder = |&c: &ConstId| {
            format!("{}: {}", self.constant(c), self.ty(self.problem.signature[c].ty))
        };
        constants.iter().map(binder).collect::<Vec<_>>().join(", ")
    }

    fn variable(&mut self, tree: &Tree, variable: VarId) -> Name {
        self.variables.variable(tree.name(variable))
    }

    /// THF gives its operators no precedence, so every application and lambda has brackets.
    fn side(&mut self, equation: &Equation, tree: &Tree, top: NodeId) -> Result<(), Limit> {
        if !equation.fresh.is_empty() {
            let binders = self.binders(&equation.fresh);
            let _ = write!(self.text, "( ^ [{binders}] : ");
        }
        let mut open: Vec<NodeId> = Vec::new();
        for node in tree.subtree(top) {
            let logic =
                |node| if let Label::Const(c) = tree.label(node) { self.logic(c) } else { None };
            let (own, above) = (logic(node), tree.parent(node).and_then(logic));
            let text = match tree.label(node) {
                Label::Var(variable) => self.variable(tree, variable).to_string(),
                // An infix sign comes with its second operand.
                Label::Const(_) if let Some(sign) = own => match tree.arity(node) {
                    0 => sign.to_string(),
                    1 => format!("{sign} "),
                    _ => String::new(),
                },
                Label::Const(constant) => self.constant(constant),
                Label::Lambda | Label::Hole => {
                    let binder =
                        |v| format!("{}: {}", self.variable(tree, v), self.ty(tree.variable(v).ty));
                    let binders = tree.binders(node).map(binder).collect::<Vec<_>>().join(", ");
                    match above {
                        Some("!" | "?") => {
                            let _ = write!(self.text, "[{binders}] : ");
                            continue;
                        }
                        Some(sign) if tree.leaf_number(node) == 2 => {
                            self.text.extend([" ", sign, " "])
                        }
                        Some(_) => {}
                        None => self.text += " @ ",
                    }
                    if binders.is_empty() { binders } else { format!("^ [{binders}] : ") }
                }
            };
            if tree.arity(node) > 0 {
                self.text += "( ";
                open.push(tree.end(node));
            }
            self.text = fitting(std::mem::take(&mut self.text) + &text)?;
            while open.pop_if(|end| *end == node.next()).is_some() {
                self.text += " )";
            }
        }
        self.text += if equation.fresh.is_empty() { "" } else { " )" };
        Ok(())
    }
}
