//! The constants of a problem.

use rustc_hash::FxHashSet;

use super::{Name, TypeId, Types};
use crate::base::{IdVec, Index, index};

index!(ConstId);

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
}

#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub types: Types,
    constants: IdVec<ConstId, Constant>,
    names: FxHashSet<Name>,
}

impl Signature {
    pub fn add(&mut self, name: Name, ty: TypeId, role: Role) -> ConstId {
        self.names.insert(name.clone());
        self.constants.add(Constant { name, ty, role })
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = ConstId> {
        self.constants.entries().filter(move |(_, c)| c.role == role).map(|(id, _)| id)
    }

    pub fn uses(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// `name`, with as many primes as set it apart from every constant.
    pub fn unused(&self, mut name: String) -> String {
        while self.uses(&name) {
            name.push('\'');
        }
        name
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
