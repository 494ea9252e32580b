//! Simple types in the paper's form (A1, …, An, o), each stored once.

use rustc_hash::FxHashMap;

use crate::base::{IdVec, index};

pub type Name = std::sync::Arc<str>;

index!(
    /// Equal types have equal ids.
    TypeId
);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Type {
    arguments: Box<[TypeId]>,
    base: Name,
}

#[derive(Clone, Debug, Default)]
pub struct Types {
    types: IdVec<TypeId, Type>,
    orders: IdVec<TypeId, u32>,
    ids: FxHashMap<Type, TypeId>,
}

impl Types {
    pub fn function(&mut self, arguments: Vec<TypeId>, base: Name) -> TypeId {
        let ty = Type { arguments: arguments.into(), base };
        if let Some(&id) = self.ids.get(&ty) {
            return id;
        }
        self.orders.add(1 + ty.arguments.iter().map(|&a| self.order(a)).max().unwrap_or(0));
        let id = self.types.add(ty.clone());
        self.ids.insert(ty, id);
        id
    }

    pub fn arguments(&self, ty: TypeId) -> &[TypeId] {
        &self.types[ty].arguments
    }

    /// The base type that a term of this type has once it has all its arguments.
    pub fn base(&self, ty: TypeId) -> &Name {
        &self.types[ty].base
    }

    pub fn order(&self, ty: TypeId) -> u32 {
        self.orders[ty]
    }

    /// The type in file syntax, cut off after about `limit` bytes.
    pub fn text(&self, ty: TypeId, limit: usize) -> String {
        self.spell(ty, " -> ", |base| base.to_string(), limit)
    }

    /// The type with any arrow and any spelling of the base types. A type of few nodes can be
    /// astronomically long when written out, hence the limit.
    pub fn spell(
        &self,
        ty: TypeId,
        arrow: &str,
        mut base: impl FnMut(&Name) -> String,
        limit: usize,
    ) -> String {
        let mut text = String::new();
        let mut open = vec![(ty, 0)];
        while let Some((ty, done)) = open.pop() {
            if text.len() > limit {
                return text + "...";
            }
            if done > 0 {
                text += arrow;
            }
            let bracketed = !open.is_empty() && !self.arguments(ty).is_empty();
            if bracketed && done == 0 {
                text.push('(');
            }
            match self.arguments(ty).get(done) {
                Some(&argument) => open.extend([(ty, done + 1), (argument, 0)]),
                None => text += &(base(self.base(ty)) + if bracketed { ")" } else { "" }),
            }
        }
        text
    }
}
