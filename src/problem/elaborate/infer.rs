//! Types with variables, and their unification.

use rustc_hash::FxHashMap;

use crate::base::{IdVec, Limit, Limits, MAX_NODES, Meter, deeper, index};
use crate::term::{Name, TypeId, Types};

index!(
    /// A type that may not be fully known yet.
    Ty
);
index!(BaseId);

#[derive(Clone, Copy)]
enum Form {
    Open,
    Same(Ty),
    Base(BaseId),
    Arrow(Ty, Ty),
}

/// What a use of a `let` does with a part of its type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sharing {
    Copied,
    /// Shared, since it is part of the type of a constant or an unknown.
    Global,
    /// Shared, since it has no variables.
    Ground,
}

#[derive(Clone, Copy)]
struct Node {
    form: Form,
    sharing: Sharing,
    /// The last pass that came here, and the copy that it made.
    pass: u32,
    copy: Ty,
}

/// What an open type may be taken for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Leeway {
    BaseTypes,
    AnyType,
}

pub enum Clash {
    Different,
    /// Two base types differ, and one is the `o` that a loaded problem has for what it left open.
    Defaulted,
    /// A type would have to contain itself.
    Infinite,
    Limit(Limit),
}

impl From<Limit> for Clash {
    fn from(limit: Limit) -> Self {
        Clash::Limit(limit)
    }
}

pub struct Inference {
    nodes: IdVec<Ty, Node>,
    bases: IdVec<BaseId, Name>,
    base_types: FxHashMap<Name, Ty>,
    resolved: FxHashMap<Ty, TypeId>,
    imported: FxHashMap<TypeId, Ty>,
    pass: u32,
    copies: usize,
    meter: Meter,
}

impl Inference {
    pub fn new(limits: &Limits) -> Self {
        let (nodes, bases, base_types, resolved, imported) = Default::default();
        let meter = limits.meter();
        Inference { nodes, bases, base_types, resolved, imported, pass: 0, copies: 0, meter }
    }

    fn add(&mut self, form: Form, sharing: Sharing) -> Ty {
        self.nodes.add(Node { form, sharing, pass: 0, copy: Ty::default() })
    }

    pub fn open(&mut self) -> Ty {
        self.add(Form::Open, Sharing::Copied)
    }

    /// A variable for a name that has one type in the whole file.
    pub fn global(&mut self) -> Ty {
        self.add(Form::Open, Sharing::Global)
    }

    pub fn base(&mut self, name: &Name) -> Ty {
        if let Some(&ty) = self.base_types.get(name) {
            return ty;
        }
        let base = self.bases.add(name.clone());
        let ty = self.add(Form::Base(base), Sharing::Ground);
        self.base_types.insert(name.clone(), ty);
        ty
    }

    pub fn arrow(&mut self, from: Ty, to: Ty) -> Ty {
        self.add(Form::Arrow(from, to), self.nodes[from].sharing.min(self.nodes[to].sharing))
    }

    fn find(&mut self, mut ty: Ty) -> Ty {
        while let Form::Same(next) = self.nodes[ty].form {
            if let halved @ Form::Same(_) = self.nodes[next].form {
                self.nodes[ty].form = halved;
            }
            ty = next;
        }
        ty
    }

    fn form(&mut self, ty: Ty) -> Form {
        let ty = self.find(ty);
        self.nodes[ty].form
    }

    /// How many arguments the type is known to take.
    pub fn arity(&mut self, mut ty: Ty) -> usize {
        let mut arity = 0;
        while let Form::Arrow(_, to) = self.form(ty) {
            (ty, arity) = (to, arity + 1);
        }
        arity
    }

    /// The two sides of a function type, or `None` for a base type.
    pub fn split(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        let ty = self.find(ty);
        match self.nodes[ty] {
            Node { form: Form::Arrow(from, to), .. } => Some((from, to)),
            Node { form: Form::Open, sharing, .. } => {
                let (from, to) = (self.add(Form::Open, sharing), self.add(Form::Open, sharing));
                self.nodes[ty].form = Form::Arrow(from, to);
                Some((from, to))
            }
            _ => None,
        }
    }

    /// Whether a part of the type is still open.
    pub fn is_open(&mut self, ty: Ty) -> Result<bool, Limit> {
        self.meter.spend(1)?;
        match self.form(ty) {
            Form::Arrow(from, to) => deeper(|| Ok(self.is_open(from)? || self.is_open(to)?)),
            form => Ok(matches!(form, Form::Open)),
        }
    }

    /// Whether two types agree wherever both are known. Neither is changed.
    pub fn fits(&mut self, a: Ty, b: Ty, leeway: Leeway) -> Result<bool, Limit> {
        self.meter.spend(1)?;
        Ok(match (self.form(a), self.form(b)) {
            _ if self.find(a) == self.find(b) => true,
            (Form::Arrow(a1, a2), Form::Arrow(b1, b2)) => {
                deeper(|| Ok::<_, Limit>(self.fits(a1, b1, leeway)? && self.fits(a2, b2, leeway)?))?
            }
            (Form::Open, Form::Arrow(..)) => leeway == Leeway::AnyType,
            (Form::Open, _) | (Form::Base(_), Form::Open) => true,
            _ => false,
        })
    }

    pub fn unify(&mut self, a: Ty, b: Ty) -> Result<(), Clash> {
        let (a, b) = (self.find(a), self.find(b));
        self.meter.spend(1)?;
        match (self.nodes[a].form, self.nodes[b].form) {
            _ if a == b => Ok(()),
            (Form::Open, _) => self.bind(a, b),
            (_, Form::Open) => self.bind(b, a),
            (Form::Arrow(a1, a2), Form::Arrow(b1, b2)) => {
                deeper(|| self.unify(a1, b1).and_then(|()| self.unify(a2, b2)))?;
                // Merging the two keeps shared parts from being compared twice.
                let (a, b) = (self.find(a), self.find(b));
                let (less, more) =
                    if self.nodes[a].sharing < self.nodes[b].sharing { (a, b) } else { (b, a) };
                if less != more {
                    self.nodes[less].form = Form::Same(more);
                }
                Ok(())
            }
            (Form::Base(a), Form::Base(b))
                if !self.imported.is_empty()
                    && [a, b].iter().any(|&it| &*self.bases[it] == "o") =>
            {
                Err(Clash::Defaulted)
            }
            _ => Err(Clash::Different),
        }
    }

    fn bind(&mut self, variable: Ty, ty: Ty) -> Result<(), Clash> {
        self.pass += 1;
        let (sharing, mut pending) = (self.nodes[variable].sharing, vec![ty]);
        while let Some(part) = pending.pop() {
            self.meter.spend(1)?;
            let part = self.find(part);
            let node = &mut self.nodes[part];
            if part == variable {
                return Err(Clash::Infinite);
            }
            // A global type has only global variables, so it cannot hold any other.
            if node.pass == self.pass || node.sharing > sharing {
                continue;
            }
            (node.pass, node.sharing) = (self.pass, sharing);
            if let Form::Arrow(from, to) = node.form {
                pending.extend([from, to]);
            }
        }
        self.nodes[variable].form = Form::Same(ty);
        Ok(())
    }

    /// The type of one use of a `let`: its own variables are new, the global ones are shared.
    pub fn instantiate(&mut self, ty: Ty) -> Result<Ty, Limit> {
        self.pass += 1;
        self.copy(ty)
    }

    fn copy(&mut self, ty: Ty) -> Result<Ty, Limit> {
        let ty = self.find(ty);
        let copy = match self.nodes[ty] {
            Node { sharing: Sharing::Global | Sharing::Ground, .. } => return Ok(ty),
            Node { pass, copy, .. } if pass == self.pass => return Ok(copy),
            _ if self.copies >= MAX_NODES => return Err(Limit::Types),
            Node { form: Form::Arrow(from, to), .. } => {
                let (from, to) = deeper(|| Ok::<_, Limit>((self.copy(from)?, self.copy(to)?)))?;
                self.arrow(from, to)
            }
            _ => self.open(),
        };
        self.copies += 1;
        (self.nodes[ty].pass, self.nodes[ty].copy) = (self.pass, copy);
        Ok(copy)
    }

    /// The finished type, with `o` for what is still open.
    pub fn resolve(&mut self, ty: Ty, types: &mut Types) -> TypeId {
        let ty = self.find(ty);
        if let Some(&id) = self.resolved.get(&ty) {
            return id;
        }
        let (mut arguments, mut result) = (Vec::new(), ty);
        while let Form::Arrow(from, to) = self.form(result) {
            arguments.push(deeper(|| self.resolve(from, types)));
            result = to;
        }
        let id = match self.form(result) {
            Form::Base(base) => types.function(arguments, self.bases[base].clone()),
            _ => types.function(arguments, "o".into()),
        };
        self.resolved.insert(ty, id);
        id
    }

    pub fn import(&mut self, id: TypeId, types: &Types) -> Ty {
        if let Some(&ty) = self.imported.get(&id) {
            return ty;
        }
        let mut ty = self.base(types.base(id));
        for &argument in types.arguments(id).iter().rev() {
            let argument = deeper(|| self.import(argument, types));
            ty = self.arrow(argument, ty);
        }
        self.imported.insert(id, ty);
        ty
    }

    /// The type for a message: short, in backticks, with `?` for what is still open.
    pub fn show(&mut self, ty: Ty) -> String {
        let mut text = String::new();
        self.write(ty, &mut text);
        format!("`{text}`")
    }

    fn write(&mut self, ty: Ty, text: &mut String) {
        match self.form(ty) {
            _ if text.len() > 100 => *text += if text.ends_with("...") { "" } else { "..." },
            Form::Base(base) => text.extend(self.bases[base].chars().take(40)),
            Form::Arrow(from, to) => {
                let bracketed = self.arity(from) > 0;
                *text += if bracketed { "(" } else { "" };
                self.write(from, text);
                if !text.ends_with("...") {
                    *text += if bracketed { ") -> " } else { " -> " };
                    self.write(to, text);
                }
            }
            Form::Open | Form::Same(_) => text.push('?'),
        }
    }
}
