//! The constants of a problem.

use rustc_hash::FxHashMap;

use super::{ConstId, Label, Name, Sign, Style, TypeId, Types};
use crate::base::{IdVec, Index};

const FORBIDDEN: &str = "c_";

/// The variable after which a forbidden constant is named.
pub fn forbidden_variable(name: &str) -> &str {
    name.trim_start_matches(FORBIDDEN)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A constant that a solution may use.
    Constant,
    /// An unknown. It labels nodes of left sides only.
    Unknown,
    /// The x at the head of every left side in the encoding of general matching.
    Encoding,
    /// An argument given to both sides of an equation of function type. No solution may use it.
    Fresh,
    /// The constant d of Remark 5.1, which stands at any base type.
    Dummy,
}

#[derive(Clone, Debug)]
pub struct Constant {
    pub name: Name,
    pub ty: TypeId,
    pub role: Role,
    sign: Option<Box<Sign>>,
}

#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub types: Types,
    pub style: Style,
    constants: IdVec<ConstId, Constant>,
    /// How many constants have each name. `=` and its like are one constant at each type.
    names: FxHashMap<Name, usize>,
}

impl Signature {
    pub fn add(&mut self, name: Name, ty: TypeId, role: Role) -> ConstId {
        *self.names.entry(name.clone()).or_default() += 1;
        self.constants.add(Constant { name, ty, role, sign: None })
    }

    pub fn give_sign(&mut self, constant: ConstId, sign: Sign) {
        self.constants[constant].sign = Some(Box::new(sign));
    }

    pub fn sign(&self, head: Label) -> Option<&Sign> {
        if let Label::Const(constant) = head { self[constant].sign.as_deref() } else { None }
    }

    /// Whether another constant, of another type, is written the same.
    pub fn is_overloaded(&self, constant: ConstId) -> bool {
        self[constant].sign.is_some() && self.names[&self[constant].name] > 1
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = ConstId> {
        self.constants.entries().filter(move |(_, c)| c.role == role).map(|(id, _)| id)
    }

    pub fn uses(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    /// `name`, with as many primes as set it apart from every constant.
    pub fn unused(&self, mut name: String) -> String {
        while self.uses(&name) {
            name.push('\'');
        }
        name
    }

    /// The name of the forbidden constant for a variable.
    pub fn forbidden(&self, variable: &str) -> String {
        self.unused(format!("{FORBIDDEN}{variable}"))
    }

    pub fn count(&self) -> usize {
        self.constants.end().index()
    }
}

impl std::ops::Index<ConstId> for Signature {
    type Output = Constant;

    fn index(&self, id: ConstId) -> &Constant {
        &self.constants[id]
    }
}
