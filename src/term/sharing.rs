//! The β-normal form of a term whose reduction repeats itself (`docs/theory.md`).
//!
//! Equal terms are made only once, so a term that comes up again is known at sight. Its own normal form
//! then takes its place, if that is small. A closed argument is tried even before it is used, so that an
//! iteration over a few values comes to the same applications again and again.

use rustc_hash::FxHashMap;

use super::{ConstId, Raw, RawId, RawTerms, Signature};
use crate::base::{IdVec, Index, Limit, Meter, Span, deeper};

/// Nothing is ever freed, so more steps would take too much memory.
pub const MOST_STEPS: u64 = 1 << 21;
/// The fuel for a small normal form. That of the small normal forms which it uses is not counted.
const SMALL: usize = 1024;
/// The fuel for each head of a normal form.
const HEAD: usize = 16;

#[derive(Clone, Copy)]
enum Met {
    Never,
    Once,
    /// This stands for the term: its small normal form, or else itself.
    Tried(RawId),
}

#[derive(Clone, Copy)]
struct Facts {
    /// How many lambdas it takes to bind all the indices in the term.
    loose: u32,
    /// Whether it has a constant that stands for a variable.
    is_open: bool,
    met: Met,
}

enum Stop {
    OutOfFuel,
    Limit(Limit),
}

/// The lambdas above a part of a normal form.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Scope {
    /// Lower constants are free in this normal form.
    first: ConstId,
    depth: u32,
}

struct Machine<'a> {
    terms: RawTerms,
    facts: IdVec<RawId, Facts>,
    ids: FxHashMap<(Raw, Option<Span>), RawId>,
    /// The parts of normal forms, each with the fuel that it took.
    parts: FxHashMap<(RawId, Scope), (RawId, usize)>,
    /// While the body of a lambda is normalised, its variable is a constant from this one on.
    first_variable: ConstId,
    /// How many lambdas are above each of those.
    depths: Vec<u32>,
    fuel: usize,
    meter: &'a mut Meter,
}

/// Of a closed term.
pub fn normal_form(
    (given, signature): (&RawTerms, &Signature),
    term: RawId,
    meter: &mut Meter,
) -> Result<(RawTerms, RawId), Limit> {
    let (terms, facts, ids, parts, depths) = Default::default();
    let (first_variable, fuel) = (ConstId::new(signature.count()), usize::MAX);
    let mut machine = Machine { terms, facts, ids, parts, first_variable, depths, fuel, meter };
    let whole = machine.import(given, term, &mut FxHashMap::default());
    match whole.and_then(|whole| machine.normalise(whole, machine.new_scope())) {
        Ok(normal) => Ok((machine.terms, normal)),
        Err(Stop::Limit(limit)) => Err(limit),
        Err(Stop::OutOfFuel) => Err(Limit::Nodes),
    }
}

impl Machine<'_> {
    fn spend(&mut self, fuel: usize) -> Result<(), Stop> {
        self.fuel = self.fuel.checked_sub(fuel).ok_or(Stop::OutOfFuel)?;
        self.meter.spend(fuel.min(8)).map_err(Stop::Limit)
    }

    fn make(&mut self, raw: Raw, origin: Option<Span>) -> RawId {
        *self.ids.entry((raw.clone(), origin)).or_insert_with(|| {
            let of = |part: RawId| (self.facts[part].loose, self.facts[part].is_open);
            let (loose, is_open) = match raw {
                Raw::Var(index) => (index + 1, false),
                Raw::Const(c) => (0, c >= self.first_variable),
                Raw::Hole => (0, false),
                Raw::Apply(f, a) => (of(f).0.max(of(a).0), of(f).1 || of(a).1),
                Raw::Lambda(_, body) => (of(body).0.saturating_sub(1), of(body).1),
            };
            self.facts.add(Facts { loose, is_open, met: Met::Never });
            self.terms.add(raw, origin)
        })
    }

    /// Makes a term like `raw`, with other parts.
    fn remake(
        &mut self,
        (raw, origin): (Raw, Option<Span>),
        mut part: impl FnMut(&mut Self, RawId) -> Result<RawId, Stop>,
    ) -> Result<RawId, Stop> {
        self.spend(1)?;
        let raw = deeper(|| match raw {
            Raw::Apply(f, a) => Ok(Raw::Apply(part(self, f)?, part(self, a)?)),
            Raw::Lambda(name, body) => Ok(Raw::Lambda(name, part(self, body)?)),
            atom => Ok(atom),
        })?;
        Ok(self.make(raw, origin))
    }

    fn import(
        &mut self,
        given: &RawTerms,
        term: RawId,
        done: &mut FxHashMap<RawId, RawId>,
    ) -> Result<RawId, Stop> {
        if let Some(&copy) = done.get(&term) {
            return Ok(copy);
        }
        let written = (given[term].clone(), given.origin(term));
        let copy = self.remake(written, |this, part| this.import(given, part, done))?;
        done.insert(term, copy);
        Ok(copy)
    }

    /// Puts `value` for `index`, which is the greatest that can be loose in the term.
    fn substitute(&mut self, term: RawId, index: u32, value: RawId) -> Result<RawId, Stop> {
        let (raw, origin) = (self.terms[term].clone(), self.terms.origin(term));
        match (&raw, &self.terms[value]) {
            _ if self.facts[term].loose <= index => Ok(term),
            // A variable of the normal form is written where it is first used.
            (Raw::Var(_), &Raw::Const(c)) if c >= self.first_variable => {
                Ok(self.make(Raw::Const(c), self.terms.origin(value).or(origin)))
            }
            (Raw::Var(_), _) => Ok(value),
            _ => {
                let index = index + u32::from(matches!(raw, Raw::Lambda(..)));
                self.remake((raw, origin), |this, part| this.substitute(part, index, value))
            }
        }
    }

    fn new_scope(&self) -> Scope {
        Scope { first: self.first_variable.plus(self.depths.len()), depth: 0 }
    }

    /// What stands for a term that is met now: its normal form, if that is small and worth looking for.
    fn meet(&mut self, term: RawId, is_eager: bool) -> Result<RawId, Stop> {
        match self.facts[term].met {
            Met::Tried(short) => return Ok(short),
            Met::Never if !is_eager => {
                self.facts[term].met = Met::Once;
                return Ok(term);
            }
            _ => self.facts[term].met = Met::Tried(term),
        }
        let fuel = std::mem::replace(&mut self.fuel, SMALL);
        let short = match deeper(|| self.normalise(term, self.new_scope())) {
            Err(Stop::OutOfFuel) => term,
            other => other?,
        };
        (self.facts[term].met, self.facts[short].met) = (Met::Tried(short), Met::Tried(short));
        self.fuel = fuel;
        Ok(short)
    }

    /// A part that occurs again takes no steps, but its fuel, so that what is small is so as a tree.
    fn part(&mut self, term: RawId, scope: Scope) -> Result<RawId, Stop> {
        if let Some(&(normal, fuel)) = self.parts.get(&(term, scope)) {
            return self.spend(fuel).map(|()| normal);
        }
        let (before, normal) = (self.fuel, deeper(|| self.normalise(term, scope))?);
        self.parts.insert((term, scope), (normal, before - self.fuel));
        Ok(normal)
    }

    fn normalise(&mut self, mut term: RawId, mut scope: Scope) -> Result<RawId, Stop> {
        self.spend(HEAD)?;
        let (mut binders, mut arguments) = (Vec::new(), Vec::new());
        let head = loop {
            self.spend(1)?;
            term = self.meet(term, false)?;
            term = match self.terms[term].clone() {
                Raw::Apply(function, argument) => {
                    let is_closed = !self.facts[argument].is_open;
                    match if is_closed { self.meet(argument, true)? } else { argument } {
                        short if short != argument => self.make(Raw::Apply(function, short), None),
                        _ => {
                            arguments.push(argument);
                            function
                        }
                    }
                }
                Raw::Lambda(name, body) => {
                    let argument = arguments.pop().unwrap_or_else(|| {
                        let variable = Raw::Const(self.new_scope().first);
                        binders.push(name);
                        self.depths.push(scope.depth);
                        scope.depth += 1;
                        self.make(variable, None)
                    });
                    self.substitute(body, 0, argument)?
                }
                Raw::Const(c) if c >= scope.first => {
                    let above = self.depths[c.index() - self.first_variable.index()];
                    break self.make(Raw::Var(scope.depth - 1 - above), self.terms.origin(term));
                }
                _ => break term,
            };
        };
        let mut normal = head;
        for argument in arguments.into_iter().rev() {
            let argument = self.part(argument, scope)?;
            normal = self.make(Raw::Apply(normal, argument), None);
        }
        let abstraction = |body, name| self.make(Raw::Lambda(name, body), None);
        Ok(binders.into_iter().rev().fold(normal, abstraction))
    }
}
