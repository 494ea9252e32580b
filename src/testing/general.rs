//! Seeded matching problems of every kind, as text: several unknowns and base types, unknowns within
//! each other, binders on the right, equations of function type, and disequations.
//!
//! A right side is its left side with other terms for the unknowns, which loading normalises.

use fastrand::Rng;

#[derive(Clone, PartialEq)]
struct Type(Vec<Type>, char);

type Scope = Vec<(String, Type)>;

impl Type {
    fn text(&self) -> String {
        let argument = |a: &Type| {
            if a.0.is_empty() { format!("{} -> ", a.1) } else { format!("({}) -> ", a.text()) }
        };
        format!("{}{}", self.0.iter().map(argument).collect::<String>(), self.1)
    }
}

struct Maker {
    rng: Rng,
    bases: &'static [char],
    names: usize,
}

impl Maker {
    fn ty(&mut self, order: u32) -> Type {
        let mut orders = Vec::from_iter((order > 1).then(|| order - 1));
        if order > 1 && self.rng.bool() {
            orders.insert(self.rng.usize(..2), self.rng.u32(1..order.min(4)));
        }
        Type(
            orders.into_iter().map(|order| self.ty(order)).collect(),
            self.bases[self.rng.usize(..self.bases.len())],
        )
    }

    /// A term with about `size` tiles, whose head is `head` if that is given.
    fn term(&mut self, ty: &Type, scope: &Scope, size: usize, head: Option<usize>) -> String {
        let (mut scope, mut text) = (scope.clone(), String::new());
        for argument in &ty.0 {
            self.names += 1;
            scope.push((format!("v{}", self.names), argument.clone()));
            text += &format!("\\(v{} : {}). ", self.names, argument.text());
        }
        let fits =
            |&index: &usize| scope[index].1.1 == ty.1 && (size > 0 || scope[index].1.0.is_empty());
        let weight = |index: usize| {
            let is_constant = scope[index].0.starts_with('c');
            std::iter::repeat_n(
                index,
                (if is_constant { 1 } else { 3 })
                    * (if scope[index].1.0.is_empty() { 1 } else { 4 }),
            )
        };
        let pool: Vec<_> = (0..scope.len()).filter(fits).flat_map(weight).collect();
        let (name, Type(arguments, _)) =
            scope[head.unwrap_or_else(|| pool[self.rng.usize(..pool.len())])].clone();
        text += &name;
        for argument in &arguments {
            let size = self.rng.usize(..size.max(1));
            text += &format!(" ({})", self.term(argument, &scope, size, None));
        }
        text
    }
}

/// A problem of this order with a candidate `planted`. Its equations hold for that, unless it is
/// `crossed`: then the last is from other terms. A disequation may hold for it or not.
pub fn problem(seed: u64, order: u32, crossed: bool) -> String {
    let mut rng = Rng::with_seed(seed);
    let (bases, is_nested): (&[char], _) =
        (if rng.u8(..3) == 0 { &['o', 'i'] } else { &['o'] }, rng.u8(..3) == 0);
    let mut maker = Maker { rng, bases, names: 0 };
    let mut types: Vec<_> = bases.iter().map(|&base| Type(Vec::new(), base)).collect();
    types.extend(
        [1, 2, 2, 3, 4]
            .into_iter()
            .take(maker.rng.usize(2..=5))
            .collect::<Vec<_>>()
            .into_iter()
            .map(|order| maker.ty(order)),
    );
    let constants: Scope =
        types.into_iter().enumerate().map(|(index, ty)| (format!("c{index}"), ty)).collect();
    let second = maker.rng.u32(1..=order);
    let orders = [order, second].into_iter().take(1 + usize::from(maker.rng.u8(..4) == 0));
    let unknowns: Scope =
        orders.enumerate().map(|(index, order)| (format!("X{index}"), maker.ty(order))).collect();

    let mut text = String::new();
    for (word, scope) in [("const", &constants), ("unknown", &unknowns)] {
        text.extend(scope.iter().map(|(name, ty)| format!("{word} {name} : {}\n", ty.text())));
    }
    for (stem, (index, (_, ty))) in
        ["P", "Q"].into_iter().flat_map(|stem| unknowns.iter().enumerate().map(move |x| (stem, x)))
    {
        let size = maker.rng.usize(1..=4);
        text += &format!("let {stem}{index} = {}\n", maker.term(ty, &constants, size, None));
    }
    let (equations, disequations) =
        (maker.rng.usize(1..=3), maker.rng.usize(..=5).saturating_sub(3));
    for number in 0..equations + disequations {
        let index = maker.rng.usize(..unknowns.len());
        let fresh = Vec::from_iter(
            [1, 2]
                .into_iter()
                .filter(|_| maker.rng.u8(..4) == 0)
                .collect::<Vec<_>>()
                .into_iter()
                .map(|order| maker.ty(order)),
        );
        let ty = Type(fresh, unknowns[index].1.1);
        let visible = if is_nested { &unknowns[..] } else { &[] };
        // The unknown at the head is not in the scope of its own arguments unless they are nested.
        let scope =
            [&constants[..], visible, &[("H".into(), Type(unknowns[index].1.0.clone(), '?'))]]
                .concat();
        let head = (!is_nested || maker.rng.bool()).then_some(scope.len() - 1);
        let left = maker.term(&ty, &scope, 4, head).replace('H', &unknowns[index].0);
        let is_other = number >= equations || crossed && number + 1 == equations;
        let (relation, right) = (
            if number < equations { "=" } else { "!=" },
            left.replace('X', if is_other { "Q" } else { "P" }),
        );
        text += &format!("({left}) {relation} ({right})\n");
    }
    let parts: Vec<_> = (0..unknowns.len()).map(|index| format!("X{index} := P{index}")).collect();
    text + &format!("candidate planted = {{ {} }}\n", parts.join(", "))
}
