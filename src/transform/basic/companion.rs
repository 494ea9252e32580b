//! The companion of a play on an unfolded tree (Definition 9.6). It is made by the moves of the
//! game, and held to the old play position by position.

use rustc_hash::FxHashMap;

use super::tree::{Associated, BasicId, BasicTree, Leaf, Piece, Visit};
use crate::base::{IdVec, Index, Limit, Meter};
use crate::game::{Board, Move, PosId, Position, Record, State};
use crate::problem::{Candidate, EquationId};
use crate::term::{Label, NodeId, Shape};

/// What Definition 9.6 asks of a companion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clause {
    /// The first weakening: the play on the copy of τk is ri, and leads to τm as the old play on τk does.
    Prefix,
    /// The third: from that leaf of τk, the old play comes down to τm again by an ri interval.
    Return,
    /// Elsewhere the positions have the same node and the same left terms (Definition 8.3).
    Correspondence,
    /// The next tile hangs, by the revised edges, from the leaf that the companion is at.
    Edge,
}

/// Where a companion stops corresponding.
#[derive(Clone)]
pub struct Breach {
    pub clause: Clause,
    pub equation: EquationId,
    pub choices: Vec<usize>,
    /// The old play's position, and the companion's, each with its number.
    pub old: (PosId, Visit),
    pub new: (PosId, Visit),
}

/// The tree as one shape to play on. A leaf with several tiles beneath it is there once for each,
/// and a position is moved to the right twin before it goes down.
pub struct PlayableTree<'a> {
    tree: &'a BasicTree,
    candidate: &'a Candidate,
    shape: Shape,
    /// The lambda above each piece.
    entries: FxHashMap<Piece, NodeId>,
    /// For each node of the shape, its piece and the node of t.
    origins: IdVec<NodeId, (Option<Piece>, NodeId)>,
}

impl<'a> PlayableTree<'a> {
    pub fn new(tree: &'a BasicTree, candidate: &'a Candidate) -> PlayableTree<'a> {
        let (shape, entries, origins) = Default::default();
        let mut stage = PlayableTree { tree, candidate, shape, entries, origins };
        for (tile, basic) in tree.tiles.entries() {
            (0..basic.pieces.len()).for_each(|index| stage.add(Piece { tile, index }));
        }
        stage
    }

    fn lambda(&mut self, leaf: Option<Leaf>) -> NodeId {
        let (term, lambda) =
            (&self.candidate.tree, leaf.map_or(NodeId::default(), |leaf| leaf.lambda));
        let slot =
            leaf.map(|leaf| (self.entries[&leaf.piece].next(), term.leaf_number(lambda) - 1));
        self.origins.extend([(leaf.map(|leaf| leaf.piece), lambda); 2]);
        self.shape.add_lambda(slot, term.ty(lambda), &self.candidate.problem.signature.types)
    }

    fn add(&mut self, piece: Piece) {
        let (term, head) = (&*self.candidate.tree, self.tree.head(piece));
        let entry = self.lambda(self.tree.above(piece));
        let label = match term.label(head) {
            Label::Var(y) => {
                let (variable, mut lambdas) =
                    (term.variable(y), self.shape.ancestors(entry).step_by(2));
                let binder = lambdas.find(|&lambda| self.origins[lambda].1 == variable.binder);
                binder.map_or(Label::Hole, |binder| {
                    Label::Var(self.shape.binder(binder, variable.address.index as usize))
                })
            }
            other => other,
        };
        self.shape.fill(entry.next(), label, term.arity(head));
        self.origins[entry.next()] = (Some(piece), head);
        self.entries.insert(piece, entry);
        term.successors(head)
            .iter()
            .for_each(|&lambda| _ = self.lambda(Some(Leaf { piece, lambda })));
    }
}

/// The unfolding that a companion is for.
#[derive(Clone, Copy)]
pub struct Site {
    pub k: BasicId,
    pub m: BasicId,
    /// The leaf of τk that τm is below, and how many pieces τk has.
    pub exit: Leaf,
    pub added: usize,
}

struct Companion<'a> {
    stage: &'a PlayableTree<'a>,
    site: Site,
    board: Board<'a>,
    old: &'a Associated,
    /// The position of the old play that the last of `visits` corresponds to.
    at: PosId,
    record: Record,
    visits: IdVec<PosId, Visit>,
}

/// The outer error is a limit, and the inner the clause that is broken.
type Step = Result<Result<(), Clause>, Limit>;

fn leaf(visit: &Visit) -> Option<Leaf> {
    Some(Leaf { piece: visit.piece?, lambda: visit.position.node })
        .filter(|_| visit.position.at_lambda())
}

impl Companion<'_> {
    fn last(&self) -> Visit {
        self.visits[self.visits.end().previous()]
    }

    /// What a piece of the old tree is in the new one.
    fn moved(&self, piece: Piece) -> Piece {
        Piece {
            index: piece.index + if piece.tile == self.site.m { self.site.added } else { 0 },
            ..piece
        }
    }

    /// Makes a move: from a lambda down into `piece`, and at a choice towards the right term `right`.
    fn step(&mut self, piece: Option<Piece>, right: NodeId, meter: &mut Meter) -> Step {
        meter.spend(16)?;
        let m = self.record.end().previous();
        if let Some(piece) = piece.filter(|_| self.record[m].at_lambda()) {
            if self.stage.tree.above(piece) != leaf(&self.last()) {
                return Ok(Err(Clause::Edge));
            }
            self.record[m].node = self.stage.entries[&piece];
        }
        let (p, branches) =
            (self.record[m], self.board.right.successors(self.record[m].right.next()));
        let branch = branches.iter().position(|&lambda| lambda == right).unwrap_or(0);
        let Move::To(next, _) = self.board.step(&self.record, m, p, branch) else {
            return Ok(Err(Clause::Correspondence));
        };
        let (j, (piece, node)) = (self.record.add(next), self.stage.origins[next.node]);
        let (parent, mut position) = (self.board.parent(&self.record, j).unwrap_or_default(), next);
        position.node = node;
        self.visits.add(Visit {
            position,
            piece,
            parent,
            original: self.old.visits[self.at].original,
        });
        Ok(Ok(()))
    }

    /// The first weakening: a shortest play on the copy of τk.
    fn prefix(&mut self, meter: &mut Meter) -> Step {
        let (Site { m, exit, added, .. }, right) = (self.site, self.last().position.right);
        let (goal, mut next) = (
            Leaf { piece: Piece { tile: m, ..exit.piece }, ..exit },
            Some(Piece { tile: m, index: 0 }),
        );
        loop {
            match (self.step(next, right, meter)?, self.last()) {
                (Err(clause), _) => return Ok(Err(clause)),
                (_, visit) if visit.position.right != right || visit.position.is_final() => {
                    return Ok(Err(Clause::Prefix));
                }
                (_, visit) if leaf(&visit) == Some(goal) => return Ok(Ok(())),
                (_, visit) if let Some(at) = leaf(&visit) => {
                    // An embedded tile's play may leave it and come back, by tiles that it has passed before.
                    let tree = self.stage.tree;
                    let inner = (0..added).map(|index| Piece { tile: m, index });
                    let outer = self.visits.iter().rev().filter_map(|visit| visit.piece);
                    meter.spend(self.visits.len())?;
                    next = inner.chain(outer).find(|&piece| tree.above(piece) == Some(at));
                    if next.is_none() {
                        return Ok(Err(Clause::Prefix));
                    }
                }
                _ => {}
            }
        }
    }

    /// The third weakening: the old play goes on to where it comes down to τm from this play on τk.
    fn skip(&mut self, meter: &mut Meter) -> Step {
        let (visits, from) = (&self.old.visits, self.at);
        let enters_m = |j: PosId| {
            visits[j].position.at_lambda()
                && visits[j.next()].piece == Some(Piece { tile: self.site.m, index: 0 })
        };
        let mut passes = |j: PosId| {
            let ends = std::iter::successors(Some(j), |&end| {
                (end > from).then(|| visits[end].parent.previous())
            });
            ends.inspect(|_| _ = meter.spend(1)).any(|end| end == from)
        };
        let ri = from
            .up_to(visits.end().previous())
            .take_while(|&j| visits[j].position.right == visits[from].position.right);
        let found = ri.filter(|&j| enters_m(j)).find(|&j| passes(j));
        meter.spend(1)?;
        Ok(found.map(|j| self.at = j).ok_or(Clause::Return))
    }

    /// The next move of both plays.
    fn advance(&mut self, meter: &mut Meter) -> Step {
        let Site { k, m, exit, .. } = self.site;
        let is_at_exit =
            leaf(&self.last()) == Some(Leaf { piece: Piece { tile: m, ..exit.piece }, ..exit });
        let enters_m = self.last().position.at_lambda()
            && self.old.visits[self.at.next()].piece == Some(Piece { tile: m, index: 0 });
        let weakened = match () {
            () if is_at_exit => self.skip(meter)?,
            () if enters_m => self.prefix(meter)?,
            () => Ok(()),
        };
        if weakened.is_err() {
            return Ok(weakened);
        }
        self.at = self.at.next();
        let (wanted, in_copy) =
            (self.old.visits[self.at], self.last().piece.is_some_and(|piece| piece.tile == m));
        // The second weakening: within τk, the companion may be in its copy.
        let twin = |piece: Piece| (piece.tile == k).then_some(Piece { tile: m, ..piece });
        let (same, twin) =
            (wanted.piece.map(|piece| self.moved(piece)), wanted.piece.and_then(twin));
        let stays_within = in_copy && wanted.piece.is_some_and(|piece| piece.index > 0);
        if let Err(clause) =
            self.step(twin.filter(|_| stays_within).or(same), wanted.position.right, meter)?
        {
            return Ok(Err(clause));
        }
        let (new, key) = (self.last(), |p: Position| (p.node, p.right, p.state()));
        let corresponds =
            key(new.position) == key(wanted.position) && [same, twin].contains(&new.piece);
        let clause = if enters_m && !is_at_exit { Clause::Prefix } else { Clause::Correspondence };
        Ok(if corresponds { Ok(()) } else { Err(clause) })
    }
}

pub fn companion(
    stage: &PlayableTree,
    site: Site,
    old: &Associated,
    meter: &mut Meter,
) -> Result<Result<Associated, Box<Breach>>, Limit> {
    let board = Board { term: &stage.shape, ..Board::new(stage.candidate, old.equation) };
    let (record, visits) = (
        [board.first_position()].into_iter().collect(),
        old.visits.iter().copied().take(1).collect(),
    );
    let mut new = Companion { stage, site, board, old, at: PosId::new(0), record, visits };
    let (equation, choices) = (old.equation, old.choices.clone());
    while !matches!(old.visits[new.at].position.state(), State::Exists | State::Forall) {
        if let Err(clause) = new.advance(meter)? {
            let (old, new) =
                ((new.at, old.visits[new.at]), (new.visits.end().previous(), new.last()));
            return Ok(Err(Box::new(Breach { clause, equation, choices, old, new })));
        }
    }
    Ok(Ok(Associated { equation, choices, visits: new.visits }))
}
