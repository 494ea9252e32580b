//! From syntax to a problem: types, normal forms, and matching as interpolation.

mod answer;
mod candidate;
mod document;
mod doubts;
mod elaborate;
mod evaluate;
mod hints;
mod infer;
mod inhabit;
mod load;
mod measures;
mod overloads;
#[allow(clippy::module_inception)]
mod problem;
mod unknowns;

pub use answer::Namer;
pub use candidate::Candidate;
pub use document::Document;
pub use evaluate::NormalForm;
pub use inhabit::empty_types;
pub use measures::{Bound, Listing, Measures, replaced_lambdas};
pub use problem::{Equation, EquationId, Form, Problem};

pub use crate::syntax::Relation;

#[cfg(test)]
mod answer_tests;
#[cfg(test)]
mod pasted_tests;
#[cfg(test)]
mod tests;
