//! Seeded random problems, with a normaliser of their own to say what is true of them.
//! This file uses nothing of the crate, so that it is a separate judge. The benchmarks use it too.

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use fastrand::Rng;

/// `(A1, …, An, o)`
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Type(pub Vec<Type>);

/// An η-long term. Every binder has a name of its own.
#[derive(Clone, Debug)]
pub struct Term {
    binders: Vec<Rc<str>>,
    head: Rc<str>,
    arguments: Vec<Term>,
}

pub type Scope = Vec<(Rc<str>, Type)>;

thread_local!(static NAMES: Cell<usize> = const { Cell::new(0) });

fn fresh() -> Rc<str> {
    format!("v{}", NAMES.replace(NAMES.get() + 1)).into()
}

fn bind(ty: &Type, scope: &Scope) -> (Vec<Rc<str>>, Scope) {
    let binders: Vec<_> = ty.0.iter().map(|_| fresh()).collect();
    let scope =
        scope.iter().cloned().chain(binders.iter().cloned().zip(ty.0.iter().cloned())).collect();
    (binders, scope)
}

/// The first `count` of a, g, f, b, k and m.
pub fn constants(count: usize) -> Scope {
    let (o, unary) = (Type::default, || Type(vec![Type::default()]));
    let all = [
        ("a", o()),
        ("g", unary()),
        ("f", Type(vec![o(), o()])),
        ("b", o()),
        ("k", Type(vec![unary()])),
        ("m", Type(vec![Type(vec![unary(), o()]), o()])),
    ];
    all.into_iter().take(count).map(|(name, ty)| (name.into(), ty)).collect()
}

impl Type {
    pub fn random(rng: &mut Rng, order: u32) -> Type {
        if order == 1 {
            return Type::default();
        }
        let mut orders = vec![order - 1];
        orders.extend(rng.bool().then(|| rng.u32(1..order.min(4))));
        rng.shuffle(&mut orders);
        Type(orders.into_iter().map(|order| Type::random(rng, order)).collect())
    }

    pub fn text(&self) -> String {
        let argument =
            |a: &Type| if a.0.is_empty() { "o -> ".into() } else { format!("({}) -> ", a.text()) };
        self.0.iter().map(argument).collect::<String>() + "o"
    }
}

impl Term {
    /// A term with exactly `size` tiles that have leaves. Variables are likelier than constants.
    pub fn random(rng: &mut Rng, ty: &Type, scope: &Scope, size: usize) -> Term {
        let (binders, scope) = bind(ty, scope);
        let fitting = scope.iter().filter(|(_, ty)| ty.0.is_empty() == (size == 0));
        let (variables, constants): (Vec<_>, Vec<_>) =
            fitting.partition(|(name, _)| name.starts_with('v'));
        let pool = if variables.is_empty() || rng.u8(..4) == 0 { constants } else { variables };
        let (head, head_type) = pool[rng.usize(..pool.len())];
        let mut sizes = vec![0; head_type.0.len()];
        (1..size).for_each(|_| sizes[rng.usize(..head_type.0.len())] += 1);
        let arguments =
            head_type.0.iter().zip(sizes).map(|(ty, size)| Term::random(rng, ty, &scope, size));
        Term { binders, head: head.clone(), arguments: arguments.collect() }
    }

    /// Every term of exactly this size.
    pub fn all(ty: &Type, scope: &Scope, size: usize) -> Vec<Term> {
        fn lists(types: &[Type], scope: &Scope, size: usize) -> Vec<Vec<Term>> {
            let Some((first, rest)) = types.split_first() else {
                return vec![Vec::new(); usize::from(size == 0)];
            };
            let mut all = Vec::new();
            for part in 0..=size {
                for tail in lists(rest, scope, size - part) {
                    all.extend(
                        Term::all(first, scope, part)
                            .into_iter()
                            .map(|head| [vec![head], tail.clone()].concat()),
                    );
                }
            }
            all
        }
        let (binders, scope) = bind(ty, scope);
        let mut terms = Vec::new();
        for (head, ty) in scope.iter().filter(|(_, ty)| ty.0.is_empty() == (size == 0)) {
            let term = |arguments| Term { binders: binders.clone(), head: head.clone(), arguments };
            terms.extend(lists(&ty.0, &scope, size.saturating_sub(1)).into_iter().map(term));
        }
        terms
    }

    fn size(&self) -> usize {
        usize::from(!self.arguments.is_empty())
            + self.arguments.iter().map(Term::size).sum::<usize>()
    }

    /// The term with one leaf changed to a constant.
    pub fn near(&self, rng: &mut Rng) -> Term {
        let mut near = self.clone();
        let mut part = &mut near;
        while !part.arguments.is_empty() {
            let index = rng.usize(..part.arguments.len());
            part = &mut part.arguments[index];
        }
        part.head = if &*part.head == "a" { "d" } else { "a" }.into();
        near
    }

    /// Each other head of the same type that could stand at a node, with the path to that node.
    fn wrong_heads(&self, ty: &Type, scope: &Scope, path: &[usize]) -> Vec<(Vec<usize>, Rc<str>)> {
        let scope: Scope = scope
            .iter()
            .cloned()
            .chain(self.binders.iter().cloned().zip(ty.0.iter().cloned()))
            .collect();
        let own = &scope.iter().find(|(name, _)| *name == self.head).unwrap().1;
        let others = scope.iter().filter(|(name, ty)| ty == own && *name != self.head);
        let below = |(index, (argument, ty)): (usize, (&Term, _))| {
            argument.wrong_heads(ty, &scope, &[path, &[index]].concat())
        };
        others
            .map(|(name, _)| (path.to_vec(), name.clone()))
            .chain(self.arguments.iter().zip(&own.0).enumerate().flat_map(below))
            .collect()
    }

    fn with_head(&self, (path, head): &(Vec<usize>, Rc<str>)) -> Term {
        let mut changed = self.clone();
        path.iter().fold(&mut changed, |part, &index| &mut part.arguments[index]).head =
            head.clone();
        changed
    }

    /// Hereditary substitution. `None` if it takes more than `fuel` steps.
    fn substitute(
        &self,
        values: &HashMap<Rc<str>, Term>,
        renames: &HashMap<Rc<str>, Rc<str>>,
        fuel: &mut u32,
    ) -> Option<Term> {
        *fuel = fuel.checked_sub(1)?;
        let binders: Vec<_> = self.binders.iter().map(|_| fresh()).collect();
        let mut renames = renames.clone();
        renames.extend(self.binders.iter().cloned().zip(binders.iter().cloned()));
        let arguments = self
            .arguments
            .iter()
            .map(|a| a.substitute(values, &renames, fuel))
            .collect::<Option<_>>()?;
        let body = match values.get(&self.head) {
            Some(value) => value.apply(arguments, fuel)?,
            None => Term {
                binders: Vec::new(),
                head: renames.get(&self.head).unwrap_or(&self.head).clone(),
                arguments,
            },
        };
        Some(Term { binders, ..body })
    }

    pub fn apply(&self, arguments: Vec<Term>, fuel: &mut u32) -> Option<Term> {
        let values = self.binders.iter().cloned().zip(arguments).collect();
        Term { binders: Vec::new(), ..self.clone() }.substitute(&values, &HashMap::new(), fuel)
    }

    /// Binders are named after their depth, so α-equivalent terms have the same text.
    pub fn text(&self, stem: &str) -> String {
        self.write(stem, &[])
    }

    fn write(&self, stem: &str, outer: &[Rc<str>]) -> String {
        let bound = [outer, &self.binders].concat();
        let name = |name: &Rc<str>| {
            bound.iter().position(|b| b == name).map_or(name.to_string(), |n| format!("{stem}{n}"))
        };
        let binders: String =
            self.binders.iter().map(|binder| format!("\\{}. ", name(binder))).collect();
        let arguments: String =
            self.arguments.iter().map(|a| format!(" ({})", a.write(stem, &bound))).collect();
        binders + &name(&self.head) + &arguments
    }
}

pub struct Equation {
    arguments: Vec<Term>,
    right: String,
    equal: bool,
}

/// A problem that `planted` solves.
pub struct Planted {
    pub ty: Type,
    pub constants: Scope,
    pub equations: Vec<Equation>,
    pub planted: Term,
    pub near: Term,
}

#[derive(Clone, Copy)]
pub struct Recipe {
    pub order: u32,
    pub size: usize,
    pub constants: usize,
    pub equations: usize,
    pub disequations: usize,
}

const FUEL: u32 = 3000;

fn result(term: &Term, arguments: &[Term]) -> Option<String> {
    Some(term.apply(arguments.to_vec(), &mut { FUEL })?.text("u"))
}

impl Planted {
    pub fn random(seed: u64, recipe: Recipe) -> Planted {
        let mut rng = Rng::with_seed(seed);
        loop {
            if let Some(problem) = Planted::attempt(&mut rng, recipe) {
                return problem;
            }
        }
    }

    fn attempt(rng: &mut Rng, recipe: Recipe) -> Option<Planted> {
        let (ty, constants) = (Type::random(rng, recipe.order), constants(recipe.constants));
        let planted = Term::random(rng, &ty, &constants, recipe.size);
        let mut equations = Vec::new();
        for index in 0..recipe.equations + recipe.disequations {
            let mut small = |ty| {
                let size = rng.usize(..=4);
                Term::random(rng, ty, &constants, size)
            };
            let arguments: Vec<_> = ty.0.iter().map(&mut small).collect();
            let (equal, own) = (index < recipe.equations, result(&planted, &arguments)?);
            let right = if equal { own.clone() } else { result(&small(&ty), &arguments)? };
            (right.len() < 1500 && (right == own) == equal).then_some(())?;
            equations.push(Equation { arguments, right, equal });
        }
        let near = planted.near(rng);
        let problem = Planted { ty, constants, equations, planted, near };
        problem.holds(&problem.near).map(|_| problem)
    }

    /// Three equations for a term of this order and size. `near` has so many wrong heads, each of
    /// which would alone make it fail, and it fails as long as it has any of them.
    pub fn faulty(seed: u64, (order, size): (u32, usize), faults: usize) -> Planted {
        let (mut rng, recipe) = (
            Rng::with_seed(seed),
            Recipe { order, size, constants: 6, equations: 3, disequations: 0 },
        );
        let attempt = || {
            let problem = Planted::attempt(&mut rng, recipe)?;
            let fails = |term: &Term| problem.holds(term).is_some_and(|all| all.contains(&false));
            let (mut wrong, mut chosen) =
                (problem.planted.wrong_heads(&problem.ty, &problem.constants, &[]), Vec::new());
            rng.shuffle(&mut wrong);
            for fault in wrong {
                if chosen.len() < faults
                    && chosen.iter().all(|(path, _)| *path != fault.0)
                    && fails(&problem.planted.with_head(&fault))
                {
                    chosen.push(fault);
                }
            }
            let with = |set: usize| {
                (0..faults)
                    .filter(|index| set >> index & 1 == 1)
                    .fold(problem.planted.clone(), |term, index| term.with_head(&chosen[index]))
            };
            (chosen.len() == faults && (1..1 << faults).all(|set| fails(&with(set))))
                .then(|| with((1 << faults) - 1))
                .map(|near| Planted { near, ..problem })
        };
        std::iter::repeat_with(attempt).flatten().next().unwrap()
    }

    /// Three equations whose right sides have up to 8 tiles, the last from another term than the
    /// others. The equations share some of their arguments, as a user's examples do.
    pub fn mismatched(seed: u64, order: u32) -> Planted {
        let mut rng = Rng::with_seed(seed);
        std::iter::repeat_with(|| Planted::mismatch(&mut rng, order)).flatten().next().unwrap()
    }

    fn mismatch(rng: &mut Rng, order: u32) -> Option<Planted> {
        let (ty, mut constants) = (Type::random(rng, order), constants(6));
        constants.push(("h".into(), Type(vec![Type::default()])));
        let term = |rng: &mut Rng, ty: &Type, sizes| {
            let size = rng.usize(sizes);
            Term::random(rng, ty, &constants, size)
        };
        let (planted, near) = (term(rng, &ty, 1..=6), term(rng, &ty, 1..=6));
        let mut equations: Vec<Equation> = Vec::new();
        for source in [&planted, &planted, &near] {
            let argument = |(index, ty)| match equations.first().filter(|_| rng.u8(..3) == 0) {
                Some(first) => Term::clone(&first.arguments[index]),
                None => term(rng, ty, 1..=4),
            };
            let arguments: Vec<_> = ty.0.iter().enumerate().map(argument).collect();
            let texts =
                |arguments: &[Term]| Vec::from_iter(arguments.iter().map(|term| term.text("y")));
            let right = source.apply(arguments.clone(), &mut { FUEL })?;
            (right.size() <= 8
                && equations.iter().all(|e| texts(&e.arguments) != texts(&arguments)))
            .then_some(())?;
            equations.push(Equation { arguments, right: right.text("u"), equal: true });
        }
        let problem = Planted { ty, constants, equations, planted, near };
        (!problem.holds(&problem.planted)?[2]).then_some(problem)
    }

    /// The same problem with the right sides of its first two equations exchanged, which often has
    /// no solution.
    pub fn crossed(mut self) -> Planted {
        if let [first, second, ..] = &mut self.equations[..] {
            std::mem::swap(&mut first.right, &mut second.right);
        }
        self
    }

    /// Which (dis)equations hold for a term, by normalisation.
    pub fn holds(&self, term: &Term) -> Option<Vec<bool>> {
        self.equations
            .iter()
            .map(|e| Some((result(term, &e.arguments)? == e.right) == e.equal))
            .collect()
    }

    /// The problem as a file, with the candidates `planted` and `near`.
    pub fn text(&self) -> String {
        let mut text: String = self
            .constants
            .iter()
            .map(|(name, ty)| format!("const {name} : {}\n", ty.text()))
            .collect();
        text += &format!("unknown x : {}\n", self.ty.text());
        for Equation { arguments, right, equal } in &self.equations {
            let arguments: String =
                arguments.iter().map(|argument| format!(" ({})", argument.text("y"))).collect();
            text += &format!("x{arguments} {} {right}\n", if *equal { "=" } else { "!=" });
        }
        text + &format!(
            "candidate planted = {}\ncandidate near = {}\n",
            self.planted.text("z"),
            self.near.text("z")
        )
    }
}
