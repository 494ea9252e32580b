//! A problem as a `.hom` file, or as TPTP THF. Terms are written in normal form.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::base::{Index, Limit, MAX_FILE_BYTES};
use crate::problem::{Document, Equation, Problem};
use crate::syntax::{ThfNames, is_name};
use crate::term::{ConstId, Label, Name, NodeId, Role, Tree, TypeId, VarId};

/// What no reader would take back is not written. This also catches a type that was cut short.
fn fitting(text: String) -> Result<String, Limit> {
    if text.len() > MAX_FILE_BYTES { Err(Limit::FileSize) } else { Ok(text) }
}

pub fn hom(document: &Document) -> Result<String, Limit> {
    let (problem, mut text) = (&*document.problem, String::new());
    let signature = &problem.signature;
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
        let mut left = equation.left.text(problem.written_left(), signature);
        // A keyword would start another kind of statement.
        if !left.split(' ').next().is_some_and(is_name) {
            left = format!("({left})");
        }
        let right = equation.right.text(equation.right.root(), signature);
        text = fitting(
            text + &format!("{lambda}{left} {} {lambda}{right}\n", equation.relation.source()),
        )?;
    }
    for (index, candidate) in document.candidates.iter().enumerate() {
        let gap = if index == 0 { "\n" } else { "" };
        let _ = writeln!(text, "{gap}candidate {} = {}", candidate.label(), candidate.text());
    }
    fitting(text)
}

struct Thf<'a> {
    problem: &'a Problem,
    variables: ThfNames,
    bases: BTreeSet<Name>,
    text: String,
}

pub fn thf(document: &Document) -> Result<String, Limit> {
    let problem = &*document.problem;
    let mut thf = Thf {
        problem,
        variables: ThfNames::default(),
        bases: BTreeSet::new(),
        text: String::new(),
    };
    let mut constants = String::new();
    for (constant, number) in problem.signature.with_role(Role::Constant).zip(1..) {
        let (name, ty) = (thf.constant(constant), thf.ty(problem.signature[constant].ty));
        constants = fitting(constants + &format!("thf(constant_{number}, type, {name}: {ty}).\n"))?;
    }
    let unknowns = thf.binders(&problem.unknowns);
    thf.text = format!("\nthf(problem, conjecture,\n    ? [{unknowns}] :\n      ( ");
    for (id, equation) in problem.equations.entries() {
        thf.text += if id.index() == 0 { "( " } else { "\n      & ( " };
        thf.side(equation, &equation.left, problem.written_left())?;
        let _ = write!(thf.text, " {} ", equation.relation.source());
        thf.side(equation, &equation.right, equation.right.root())?;
        thf.text += " )";
    }

    let mut text = "% A matching problem: it asks for lambda-terms as witnesses. The conjecture may hold without any.\n".to_string();
    for (base, number) in thf.bases.iter().zip(1..) {
        let _ = writeln!(text, "thf(base_{number}, type, {}: $tType).", ThfNames::word(base));
    }
    text.extend([&constants, &thf.text, " ) ).\n"]);
    for candidate in &document.candidates {
        let line = format!("% candidate {} = {}", candidate.label(), candidate.text());
        text += &(super::Charset::Ascii.show(&line) + "\n");
    }
    fitting(text)
}

impl Thf<'_> {
    fn ty(&mut self, ty: TypeId) -> String {
        let base = |name: &Name| match &**name {
            "o" => "$i".to_string(),
            _ => {
                // TPTP has one name space for types and constants. No name of ours has a space.
                let clashes = self.problem.signature.uses(name);
                let name = if clashes { format!("{name} type").into() } else { name.clone() };
                self.bases.insert(name.clone());
                ThfNames::word(&name)
            }
        };
        self.problem.signature.types.spell(ty, " > ", base, MAX_FILE_BYTES)
    }

    fn constant(&mut self, constant: ConstId) -> String {
        let constant = &self.problem.signature[constant];
        match constant.role {
            Role::Constant => ThfNames::word(&constant.name),
            _ => self.variables.variable(&constant.name).to_string(),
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
            let text = match tree.label(node) {
                Label::Var(variable) => self.variable(tree, variable).to_string(),
                Label::Const(constant) => self.constant(constant),
                Label::Lambda | Label::Hole => {
                    let binder =
                        |v| format!("{}: {}", self.variable(tree, v), self.ty(tree.variable(v).ty));
                    let binders = tree.binders(node).map(binder).collect::<Vec<_>>().join(", ");
                    self.text += if node == top { "" } else { " @ " };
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
