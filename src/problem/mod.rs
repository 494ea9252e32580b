//! From syntax to a problem: types, normal forms, and matching as interpolation.

mod answer;
mod candidate;
mod document;
mod elaborate;
mod evaluate;
mod inhabit;
mod load;
mod measures;
#[allow(clippy::module_inception)]
mod problem;
mod respell;
mod subterms;

pub use answer::Namer;
pub use candidate::Candidate;
pub use document::Document;
pub use evaluate::NormalForm;
pub use inhabit::empty_types;
pub use measures::{Bound, Measures};
pub use problem::{Equation, EquationId, Form, Problem};
pub use respell::respelled;
pub use subterms::{Listing, replaced_lambdas};

pub use crate::syntax::Relation;

#[cfg(test)]
mod answer_tests;
#[cfg(test)]
mod pasted_tests;
#[cfg(test)]
mod tests;
