//! The left side's normal form, found without making the moves that repeat (`docs/theory.md`).
//!
//! A *summary* of an argument is its own normal form, worked out lazily and once. Play enters the
//! summary in place of the argument, and so passes in one step a stretch of any length. Each node
//! of a summary knows the moves that it stands for, so the game's last position is still exact.

use rustc_hash::FxHashMap;

use super::board::Board;
use crate::base::heap::{self, Link};
use crate::base::{IdVec, Index, Limit, Meter, deeper, index};
use crate::term::{Label, NodeId, Shape, Types};

/// What the game would show of a stretch of play.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stretch {
    /// `u64::MAX` stands for that many or more.
    pub moves: u64,
    /// The last head of t that play came to.
    pub node: Option<NodeId>,
    /// The head of the left side at which the stretch ends, if it ends there.
    pub in_left: Option<NodeId>,
}

impl Stretch {
    /// The first position counts as a move, so that the moves of a play add up to its length.
    pub const START: Stretch = Stretch { moves: 1, node: None, in_left: None };

    pub fn then(self, next: Stretch) -> Stretch {
        Stretch {
            moves: self.moves.saturating_add(next.moves),
            node: next.node.or(self.node),
            ..next
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    Term,
    Left,
    Summary,
}

/// A node of one of the three trees, and the table for its free variables.
#[derive(Clone, Copy)]
struct NodeInTable {
    source: Source,
    node: NodeId,
    table: Link,
}

/// What the variables of a lambda are bound to.
#[derive(Clone, Copy)]
enum Given {
    /// The arguments of this head.
    Arguments(NodeInTable),
    /// The variables of this lambda of a summary.
    Variables(NodeId),
}

index!(FrameId);

struct Frame {
    given: Given,
    older: Link,
    skip: Link,
}

/// A lambda of a summary.
struct Lambda {
    root: NodeId,
    /// The lambda of which it is the normal form.
    of: NodeInTable,
    /// The moves from there to the head, once that is known.
    stretch: Option<Stretch>,
}

pub struct Summaries<'a> {
    board: Board<'a>,
    types: &'a Types,
    /// Functions of a higher order than this are played, and not summarised.
    order: u32,
    /// All the summaries, side by side. That of the whole left side is at the root.
    shape: Shape,
    /// By half their index in `shape`.
    lambdas: Vec<Lambda>,
    frames: IdVec<FrameId, Frame>,
    /// The summary of each argument of a frame that play has entered.
    made: FxHashMap<(FrameId, u32), NodeId>,
    passed: u64,
}

impl<'a> Summaries<'a> {
    pub fn new(board: Board<'a>, types: &'a Types, order: u32) -> Self {
        let (shape, lambdas, frames, made, passed) = Default::default();
        let mut summaries = Summaries { board, types, order, shape, lambdas, frames, made, passed };
        let root = summaries.shape.add_lambda(None, board.left.ty(board.left.root()), types);
        let of = NodeInTable { source: Source::Term, node: board.term.root(), table: Link::EMPTY };
        summaries.lambdas.push(Lambda { root, of, stretch: None });
        summaries
    }

    /// The normal form as far as it is known, with a hole wherever it is not.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The moves that the work so far stands for. Summaries are lazy, so the game makes all of these,
    /// even if the work has ended at a limit.
    pub fn passed(&self) -> u64 {
        self.passed
    }

    /// Works out the head beneath a lambda of [`Self::shape`]. Returns the moves between the two.
    pub fn head(&mut self, lambda: NodeId, meter: &mut Meter) -> Result<Stretch, Limit> {
        let Lambda { root, of, stretch } = self.lambdas[lambda.index() / 2];
        if let Some(known) = stretch {
            self.passed = self.passed.saturating_add(known.moves);
            return Ok(known);
        }
        let given = if lambda == self.shape.root() {
            let x = self.board.left.body(self.board.left.root());
            Given::Arguments(NodeInTable { source: Source::Left, node: x, table: Link::EMPTY })
        } else {
            Given::Variables(lambda)
        };
        let (label, head, stretch) = deeper(|| self.run(of, given, meter))?;
        let (body, arity) = (self.shape.body(lambda), self.tree(head.source).arity(head.node));
        self.shape.fill(body, label, arity);
        for index in 0..arity {
            self.add(Some((body, index, root)), self.argument(head, index), meter)?;
        }
        self.lambdas[lambda.index() / 2].stretch = Some(stretch);
        Ok(stretch)
    }

    /// Whether a lambda has the head that `right` has, given that the two sides agree above them. The
    /// moves go on to the end of play, or to the next right term.
    pub fn compare(
        &mut self,
        lambda: NodeId,
        right: NodeId,
        meter: &mut Meter,
    ) -> Result<(Stretch, bool), Limit> {
        let (stretch, wanted) = (self.head(lambda, meter)?, self.board.right);
        let (agree, is_forbidden) = match (self.shape.head(lambda), wanted.head(right)) {
            (Label::Var(_), Label::Var(_)) => {
                (self.shape.address(lambda) == wanted.address(right), true)
            }
            (one, other) => (one == other, matches!(one, Label::Var(_))),
        };
        // In t, A3 to a forbidden constant is followed by C1 or C2, and an A2 that agrees by B1.
        let is_followed = is_forbidden || agree && self.shape.arity(lambda.next()) > 0;
        let moves = stretch.moves.saturating_add((is_followed && stretch.in_left.is_none()).into());
        // Play waits above a hole, and makes no move to it.
        let is_unmade = self.shape.head(lambda) == Label::Hole && moves < u64::MAX;
        Ok((Stretch { moves: moves - u64::from(is_unmade), ..stretch }, agree))
    }

    /// The length of the play in which the refuter takes these branches at her forks.
    pub fn length(
        &mut self,
        mut branch: impl FnMut(usize) -> usize,
        meter: &mut Meter,
    ) -> Result<u64, Limit> {
        let (mut lambda, mut right, mut play) =
            (self.shape.root(), self.board.right.root(), Stretch::START);
        loop {
            let (stretch, agree) = self.compare(lambda, right, meter)?;
            play = play.then(stretch);
            let d = match self.shape.arity(lambda.next()) {
                branches if branches == 0 || !agree => return Ok(play.moves),
                1 => 0,
                branches => branch(branches),
            };
            (lambda, right) = (
                self.shape.successor(lambda.next(), d),
                self.board.right.successor(right.next(), d),
            );
        }
    }

    /// Plays from a lambda to the first head that is a constant, a hole, or a variable of a summary
    /// that is in the making. Returns what that head stands for, and where it is.
    fn run(
        &mut self,
        mut lambda: NodeInTable,
        mut given: Given,
        meter: &mut Meter,
    ) -> Result<(Label, NodeInTable, Stretch), Limit> {
        let mut stretch = Stretch::default();
        loop {
            meter.spend(1)?;
            let node = lambda.node.next();
            // Each lambda of t or of the left side takes one move, of group A or of group C.
            self.passed = self.passed.saturating_add((lambda.source != Source::Summary).into());
            stretch = stretch.then(match lambda.source {
                Source::Term => Stretch { moves: 1, node: Some(node), in_left: None },
                Source::Left => Stretch { moves: 1, node: None, in_left: Some(node) },
                Source::Summary => self.head(lambda.node, meter)?,
            });
            let head = NodeInTable { node, table: self.bind(lambda, given), ..lambda };
            let Some((frame, index)) = self.look_up(head) else {
                return Ok((self.tree(head.source).label(node), head, stretch));
            };
            lambda = match self.frames[frame].given {
                Given::Variables(binder) => {
                    return Ok((
                        Label::Var(self.shape.binder(binder, index as usize)),
                        head,
                        stretch,
                    ));
                }
                Given::Arguments(caller) => self.entry((frame, index), caller, meter)?,
            };
            given = Given::Arguments(head);
        }
    }

    fn tree(&self, source: Source) -> &Shape {
        match source {
            Source::Term => self.board.term,
            Source::Left => self.board.left,
            Source::Summary => &self.shape,
        }
    }

    fn argument(&self, head: NodeInTable, index: usize) -> NodeInTable {
        NodeInTable { node: self.tree(head.source).successor(head.node, index), ..head }
    }

    fn links(&self) -> impl Fn(Link) -> (Link, Link) {
        |link| (self.frames[link.id()].older, self.frames[link.id()].skip)
    }

    fn bind(&mut self, lambda: NodeInTable, given: Given) -> Link {
        let tree = self.tree(lambda.source);
        if !tree.binds(lambda.node) {
            return lambda.table;
        }
        let skip = heap::skip(lambda.table, tree.depth(lambda.node), self.links());
        Link::to(self.frames.add(Frame { given, older: lambda.table, skip }))
    }

    /// The entry for the variable at a head. A summary has none for another's variables: to it they
    /// are constants.
    fn look_up(&self, head: NodeInTable) -> Option<(FrameId, u32)> {
        let tree = self.tree(head.source);
        let Label::Var(variable) = tree.label(head.node) else { return None };
        let root = |node: NodeId| self.lambdas[node.index() / 2].root;
        if head.source == Source::Summary && root(tree.variable(variable).binder) != root(head.node)
        {
            return None;
        }
        let address = tree.address(head.node);
        let frame = heap::descend(head.table, tree.depth(head.node), address.depth, self.links());
        Some((frame.id(), address.index))
    }

    /// Where play enters an argument. One of base type is entered at most once in a play, and so
    /// gets no summary.
    fn entry(
        &mut self,
        key: (FrameId, u32),
        caller: NodeInTable,
        meter: &mut Meter,
    ) -> Result<NodeInTable, Limit> {
        let argument = self.argument(caller, key.1 as usize);
        let order = self.types.order(self.tree(argument.source).ty(argument.node));
        if order == 1 || order > self.order {
            return Ok(argument);
        }
        let node = match self.made.get(&key) {
            Some(&summary) => summary,
            None => {
                let summary = self.add(None, argument, meter)?;
                self.made.insert(key, summary);
                summary
            }
        };
        Ok(NodeInTable { source: Source::Summary, node, table: Link::EMPTY })
    }

    /// Adds a lambda over a hole: as a successor of a head of the summary with some root, or as a root.
    fn add(
        &mut self,
        slot: Option<(NodeId, usize, NodeId)>,
        of: NodeInTable,
        meter: &mut Meter,
    ) -> Result<NodeId, Limit> {
        let ty = self.tree(of.source).ty(of.node);
        // Steps are charged for room, so that an allowance of them bounds the memory too.
        meter.spend(2 + self.types.arguments(ty).len() / 2)?;
        let lambda =
            self.shape.add_lambda(slot.map(|(head, index, _)| (head, index)), ty, self.types);
        self.lambdas.push(Lambda {
            root: slot.map_or(lambda, |(.., root)| root),
            of,
            stretch: None,
        });
        Ok(lambda)
    }
}
