//! Goals: what one subterm of a solution must do. Each is brought to a form in which there are few.

use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::{Head, Node, Symbol, TermId, Terms};
use crate::base::{IdVec, Index, index};
use crate::problem::{EquationId, Relation};
use crate::term::{Name, TypeId, Types, VarId};

index!(RowId);
index!(ScopeId);
index!(GoalId);

/// A variable that the subterm may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Column {
    /// The variable of the candidate that it is, if it is one.
    pub given: Option<VarId>,
    pub ty: TypeId,
}

/// The place of a subterm: its base type, and the variables around it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scope {
    pub base: Name,
    pub columns: Rc<[Column]>,
}

/// With these values for the variables, the subterm comes to `right`, or else to none of its members.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    pub equation: EquationId,
    pub relation: Relation,
    pub values: Rc<[TermId]>,
    pub right: TermId,
    /// How many symbols it has. They are numbered as they first occur in `right`.
    pub symbols: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    pub scope: ScopeId,
    pub rows: Rc<[RowId]>,
}

pub type Wants = (Name, Box<[(EquationId, TermId)]>);

/// Values that are stored once each.
pub struct Table<I, T>(IdVec<I, T>, FxHashMap<T, I>);

impl<I: Index, T: Clone + Eq + Hash> Table<I, T> {
    pub fn add(&mut self, value: T) -> I {
        *self.1.entry(value).or_insert_with_key(|value| self.0.add(value.clone()))
    }
}

impl<I: Index, T> std::ops::Index<I> for Table<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.0[id]
    }
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Table(IdVec::default(), FxHashMap::default())
    }
}

/// What a right side shows: its distinct subterms, and what each of its heads is called in a row.
struct View {
    sites: Vec<TermId>,
    heads: FxHashMap<Head, Head>,
    right: TermId,
    symbols: u32,
}

#[derive(Default)]
pub struct Goals {
    types: Types,
    pub rows: Table<RowId, Row>,
    pub scopes: Table<ScopeId, Scope>,
    pub goals: Table<GoalId, Goal>,
    views: FxHashMap<TermId, Rc<View>>,
    seen_values: FxHashMap<(TermId, TermId), TermId>,
    /// The goal that some rows make in a scope. `None` if the dummy meets them.
    made: FxHashMap<(ScopeId, Box<[RowId]>), Option<GoalId>>,
}

impl Goals {
    pub fn new(types: &Types) -> Goals {
        Goals { types: types.clone(), ..Goals::default() }
    }

    pub fn count(&self) -> usize {
        self.goals.0.len()
    }

    pub fn bytes(&self) -> usize {
        200 * (self.rows.0.len() + self.count())
            + 120 * self.made.len()
            + 40 * self.seen_values.len()
            + 500 * self.views.len()
    }

    fn view(&mut self, right: TermId, terms: &mut Terms) -> Rc<View> {
        let view = self.views.entry(right).or_insert_with(|| {
            let (mut seen, mut heads, mut symbols) =
                (FxHashSet::default(), FxHashMap::default(), 0);
            let sites: Vec<_> = terms.subterms(right).filter(|&site| seen.insert(site)).collect();
            for head in sites.iter().map(|&site| terms[site].head) {
                heads.entry(head).or_insert_with(|| match head {
                    Head::Symbol(_) => {
                        symbols += 1;
                        Head::Symbol(Symbol(symbols - 1))
                    }
                    _ => head,
                });
            }
            let right = terms.with_heads(right, |head| heads[&head]);
            Rc::new(View { sites, heads, right, symbols })
        });
        view.clone()
    }

    /// A row in which whatever cannot show in the right side is junk.
    pub fn row(
        &mut self,
        (equation, relation): (EquationId, Relation),
        values: impl Iterator<Item = TermId>,
        right: TermId,
        terms: &mut Terms,
    ) -> RowId {
        let view = self.view(right, terms);
        let seen = |value: TermId| {
            terms.work += 2;
            *self.seen_values.entry((value, right)).or_insert_with(|| {
                terms.work += view.sites.len();
                if !view.sites.iter().any(|&site| terms.could_give(value, site)) {
                    return terms.junk;
                }
                terms.with_heads(value, |head| match head {
                    Head::Const(_) | Head::Symbol(_) => {
                        view.heads.get(&head).copied().unwrap_or(Head::Junk)
                    }
                    _ => head,
                })
            })
        };
        let values = values.map(seen).collect();
        self.rows.add(Row { equation, relation, values, right: view.right, symbols: view.symbols })
    }

    /// The goal that these rows make, unless the dummy meets them all.
    pub fn goal(&mut self, scope: ScopeId, rows: &[RowId], terms: &mut Terms) -> Option<GoalId> {
        let key = (scope, Box::from(rows));
        terms.work += 8;
        if let Some(&known) = self.made.get(&key) {
            return known;
        }
        let goal = self.reduced(scope, rows, terms).map(|(goal, _)| goal);
        self.made.insert(key, goal);
        goal
    }

    /// The same, with the place in `scope` of each of the goal's columns.
    pub fn reduced(
        &mut self,
        scope: ScopeId,
        rows: &[RowId],
        terms: &mut Terms,
    ) -> Option<(GoalId, Vec<usize>)> {
        let Scope { base, columns } = self.scopes[scope].clone();
        let mut rows: Vec<Row> = rows.iter().map(|&row| self.rows[row].clone()).collect();
        rows.iter().find(|row| row.relation == Relation::Equal)?;
        terms.work += 40 + rows.len() * columns.len() * (2 + columns.len() / 4);
        let mut kept = needed(&columns, &rows, (terms, &self.types));

        // An order that does not depend on where the goal was met, as far as that is cheap.
        rows.sort_by_cached_key(|row| {
            let mut values: Vec<_> = kept.iter().map(|&column| row.values[column]).collect();
            values.sort_unstable();
            (row.equation, row.right, values)
        });
        let values = |column: usize| rows.iter().map(move |row| row.values[column]);
        let rank = |column: usize| (columns[column].given.is_none(), columns[column]);
        kept.sort_by(|&a, &b| rank(a).cmp(&rank(b)).then_with(|| values(a).cmp(values(b))));

        let mut ids = Vec::with_capacity(rows.len());
        for row in rows {
            let values: Rc<[_]> = kept.iter().map(|&column| row.values[column]).collect();
            let id = match row.relation {
                Relation::Equal => Some(self.rows.add(Row { values, ..row })),
                Relation::Unequal => self.still_possible(Row { values, ..row }, terms),
            };
            ids.extend(id.filter(|id| !ids.contains(id)));
        }
        let scope = self
            .scopes
            .add(Scope { base, columns: kept.iter().map(|&column| columns[column]).collect() });
        Some((self.goals.add(Goal { scope, rows: ids.into() }), kept))
    }

    /// What a goal wants, whatever its variables are. Goals that agree on this can be compared.
    pub fn wants(&self, goal: GoalId) -> Wants {
        let Goal { scope, rows } = &self.goals[goal];
        let want = |&row: &RowId| (self.rows[row].equation, self.rows[row].right);
        (self.scopes[*scope].base.clone(), rows.iter().map(want).collect())
    }

    /// Whether each variable of `poor` has one in `rich` that can stand for it. Then a term that
    /// meets `poor` meets `rich` too. The two want the same.
    pub fn covers(&self, rich: GoalId, poor: GoalId, terms: &mut Terms) -> bool {
        let [rich, poor] = [rich, poor]
            .map(|goal| (&self.scopes[self.goals[goal].scope].columns, &self.goals[goal].rows));
        terms.work += 3;
        (0..poor.0.len()).rev().all(|column| {
            terms.work += 1;
            let agrees = |other: usize, (&theirs, &ours): (&RowId, &RowId)| {
                let Row { relation, values, .. } = &self.rows[ours];
                values[column] == self.rows[theirs].values[other]
                    || *relation == Relation::Equal && values[column] == terms.junk
            };
            (0..rich.0.len()).any(|other| {
                rich.0[other].ty == poor.0[column].ty
                    && rich.1.iter().zip(&**poor.1).all(|rows| agrees(other, rows))
            })
        })
    }

    /// A row of a disequation, without the right sides that have a symbol which no value supplies.
    fn still_possible(&mut self, row: Row, terms: &mut Terms) -> Option<RowId> {
        let heads = |term| terms.subterms(term).map(|part| terms[part].head);
        let supplied: FxHashSet<_> = row.values.iter().flat_map(|&value| heads(value)).collect();
        let is_possible = |&right: &TermId| {
            heads(right).all(|head| !matches!(head, Head::Symbol(_)) || supplied.contains(&head))
        };
        let mut rights: Vec<_> =
            terms[row.right].arguments.iter().copied().filter(is_possible).collect();
        rights.sort_unstable();
        let right = (!rights.is_empty()).then(|| terms.make(0, Head::OneOf, &rights))?;
        Some(self.row((row.equation, row.relation), row.values.iter().copied(), right, terms))
    }
}

/// The columns that a smallest solution may need.
fn needed(columns: &[Column], rows: &[Row], (terms, types): (&Terms, &Types)) -> Vec<usize> {
    let is_unused = |row: &Row, column: usize| {
        row.relation == Relation::Equal && row.values[column] == terms.junk
    };
    let always_is = |column: usize, value: &dyn Fn(&Row) -> TermId| {
        rows.iter().all(|row| is_unused(row, column) || row.values[column] == value(row))
    };
    let is_of_use = |&column: &usize| {
        let mut used =
            rows.iter().filter(|row| row.relation == Relation::Equal && !is_unused(row, column));
        used.next().map(|row| row.values[column]).is_some_and(|value| {
            // T2 removes a variable that always hands on the same argument. A guess ignores base
            // types, so that argument may not be able to take the variable's place.
            let (Node { head, arguments, .. }, ty) = (&terms[value], columns[column].ty);
            let handed = match head {
                Head::Var(index) => types.arguments(ty).iter().nth_back(*index as usize),
                _ => None,
            };
            let fits = handed.is_some_and(|&argument| types.base(argument) == types.base(ty));
            !(fits && arguments.is_empty() && always_is(column, &|_| value))
        })
    };
    let mut kept: Vec<usize> = Vec::with_capacity(columns.len());
    for column in (0..columns.len()).filter(is_of_use) {
        let covers = |other: usize, column: usize| {
            columns[other].ty == columns[column].ty && always_is(column, &|row| row.values[other])
        };
        if !kept.iter().any(|&other| covers(other, column)) {
            kept.retain(|&other| !covers(column, other));
            kept.push(column);
        }
    }
    kept
}
