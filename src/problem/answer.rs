//! Makes a term that the product has found read as the user would have written it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::candidate::Candidate;
use super::problem::Problem;
use super::respell::patched;
use crate::base::{Index, Limits};
use crate::syntax::{Expr, Habit, is_name};
use crate::term::{
    ConstId, Label, Name, NodeId, Role, Spelling, Tree, TypeId, VarId, forbidden_variable,
};

/// The names that a problem suggests for binders.
#[derive(Default)]
struct Suggestions {
    /// For a variable of an unknown: what the equations pass there.
    parameters: FxHashMap<(ConstId, usize), Name>,
    /// For a variable of an argument of a constant: what the equations call it there.
    beneath: FxHashMap<(ConstId, usize, usize), Name>,
    by_type: FxHashMap<TypeId, Name>,
}

/// The constant above a binder, which of its arguments the binder is, and the variable's place.
fn slot(tree: &Tree, variable: VarId) -> Option<(ConstId, usize, usize)> {
    let variable = tree.variable(variable);
    let Label::Const(constant) = tree.label(tree.parent(variable.binder)?) else { return None };
    Some((constant, tree.leaf_number(variable.binder), variable.address.index as usize))
}

impl Suggestions {
    fn of(problem: &Problem, others: &[Candidate]) -> Suggestions {
        let (mut all, signature, syntax) =
            (Suggestions::default(), &problem.signature, &problem.syntax);
        let unknowns: FxHashMap<_, _> =
            problem.unknowns.iter().map(|&x| (&signature[x].name, x)).collect();

        // The name of an argument says what a parameter is, if every equation passes the same.
        let mut passed: FxHashMap<_, Option<&Name>> = FxHashMap::default();
        for expr in syntax.exprs.iter() {
            let Expr::Apply(head, arguments) = expr else { continue };
            let (Expr::Name(head) | Expr::Unknown(head)) = &syntax.exprs[*head] else { continue };
            let Some(&unknown) = unknowns.get(head) else { continue };
            for (index, &argument) in arguments.iter().enumerate() {
                let name =
                    if let Expr::Name(name) = &syntax.exprs[argument] { Some(name) } else { None };
                let agreed = passed.entry((unknown, index)).or_insert(name);
                *agreed = agreed.filter(|_| *agreed == name);
            }
        }

        for equation in problem.equations.iter() {
            for tree in [&equation.right, &equation.left] {
                for variable in tree.variables().filter(|&v| {
                    tree.is_written(v) && tree.variable(v).binder >= problem.written_left()
                }) {
                    let (name, ty) = (tree.name(variable), tree.variable(variable).ty);
                    slot(tree, variable)
                        .map(|slot| all.beneath.entry(slot).or_insert(name.clone()));
                    // Where all is of type `o`, a type says nothing of what a variable is for.
                    if &**signature.types.base(ty) != "o" {
                        all.by_type.entry(ty).or_insert(name.clone());
                    }
                }
            }
            all.bound_arguments(problem, &equation.left);
        }
        for (place, name) in passed {
            name.map(|name| all.parameters.entry(place).or_insert(name.clone()));
        }
        for (other, (unknown, top)) in
            others.iter().flat_map(|other| other.parts().map(move |part| (other, part)))
        {
            for (index, variable) in
                other.tree.binders(top).enumerate().filter(|&(_, v)| other.tree.is_written(v))
            {
                all.parameters.entry((unknown, index)).or_insert(other.tree.name(variable).clone());
            }
        }
        all
    }

    /// Takes the names of the bound variables that a left side passes to an unknown.
    fn bound_arguments(&mut self, problem: &Problem, left: &Tree) {
        for head in left.heads().filter(|&head| head >= problem.written_left()) {
            let Some(unknown) = problem.unknown_at(left, head) else { continue };
            for (index, &argument) in left.successors(head).iter().enumerate() {
                let is_bare =
                    left.end(argument).index() - argument.index() <= 2 + 2 * left.arity(argument);
                let name = match left.head(argument) {
                    _ if !is_bare || problem.unknown_at(left, argument.next()).is_some() => {
                        continue;
                    }
                    Label::Var(v) if left.is_written(v) && left.variable(v).binder < argument => {
                        left.name(v).clone()
                    }
                    Label::Const(c) if problem.signature[c].role == Role::Fresh => {
                        forbidden_variable(&problem.signature[c].name).into()
                    }
                    _ => continue,
                };
                self.parameters.entry((unknown, index)).or_insert(name);
            }
        }
    }
}

/// Gives binders names from the problem, and from the `others` of its file, where nobody chose one.
pub struct Namer(Suggestions);

impl Namer {
    pub fn new(problem: &Problem, others: &[Candidate]) -> Namer {
        Namer(Suggestions::of(problem, others))
    }

    pub fn named(&self, term: &Candidate) -> Candidate {
        let (tree, problem) = (&*term.tree, &*term.problem);
        let tops: FxHashMap<NodeId, ConstId> =
            term.parts().map(|(unknown, top)| (top, unknown)).collect();
        let written: FxHashSet<&Name> =
            tree.variables().filter(|&v| tree.is_written(v)).map(|v| tree.name(v)).collect();
        let used: FxHashSet<&Name> = tree
            .labels()
            .filter_map(|label| {
                if let Label::Const(c) = label { Some(&problem.signature[c].name) } else { None }
            })
            .collect();
        let fits = |name: &&Name| {
            let is_one_letter = name.chars().filter(|c| c.is_alphabetic()).count() == 1;
            name.starts_with(char::is_alphabetic)
                && is_name(name)
                && !written.contains(name)
                && !used.contains(name)
                && problem.syntax.lexicon.sign(name).is_none()
                && (is_one_letter || !problem.syntax.lexicon.notation.has(Habit::Letters))
        };
        term.renamed(|v| {
            let variable = tree.variable(v);
            if tree.is_written(v) {
                return Some(tree.name(v).clone());
            }
            let parameter = tops
                .get(&variable.binder)
                .and_then(|&x| self.0.parameters.get(&(x, variable.address.index as usize)));
            let beneath = slot(tree, v).and_then(|slot| self.0.beneath.get(&slot));
            [parameter, beneath, self.0.by_type.get(&variable.ty)]
                .into_iter()
                .flatten()
                .find(fits)
                .cloned()
        })
    }

    /// `result` has grown from `start` at its holes. It gets names, and keeps the text around them.
    pub fn filled(&self, start: &Candidate, result: &Candidate, limits: &Limits) -> Candidate {
        let result = self.named(result);
        let has_text =
            !start.is_blank() || start.tree.variables().any(|v| start.tree.is_written(v));
        has_text
            .then(|| patched(start, &result, Spelling::Short, limits))
            .flatten()
            .unwrap_or(result)
    }
}
