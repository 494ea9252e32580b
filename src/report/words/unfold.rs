//! The steps of the proof of Theorem 9.11 on one solution, and its trees of basic tiles.

use serde_json::{Value, json};

use super::partition::tau;
use crate::base::{IdVec, Index, deeper};
use crate::problem::{Candidate, Measures};
use crate::report::text::{Charset, Columns, Ink, Line, choices, count, node, position, text};
use crate::term::NodeId;
use crate::transform::{BasicId, BasicTree, Breach, Clause, Leaf, Unfolding, UnfoldingRun};

/// An edge that would need a further lane is given only in words.
const LANES: usize = 6;

/// A tile's stage, with a prime for each unfolding at it, and a further number where plays have parted.
fn name(tree: &BasicTree, id: BasicId) -> Line {
    let (tile, branch) =
        (&tree.tiles[id], tree.tiles[id].branch.map(|number| format!(".{number}")));
    let primes =
        if tile.primes > 3 { format!("′×{}", tile.primes) } else { "′".repeat(tile.primes) };
    text![tau(tile.stage), branch.unwrap_or_default(), primes]
}

/// As in `z(λy. y, λ)`.
fn label(term: &Candidate, tree: &BasicTree, id: BasicId, index: usize, width: usize) -> Line {
    let (pieces, head) = (&tree.tiles[id].pieces, tree.tiles[id].pieces[index].0);
    let leaf = |&lambda: &NodeId| {
        let inner = pieces.iter().position(|&(_, above)| above == Some((index, lambda)));
        let inner = inner.map(|inner| {
            text![". ", deeper(|| label(term, tree, id, inner, width.saturating_sub(4)))]
        });
        text![term.node_label(lambda, 24), inner]
    };
    let leaves = term.tree.successors(head);
    let leaves = (!leaves.is_empty() && width > 0)
        .then(|| text!["(", Line::list(leaves.iter().map(leaf), ", ", width), ")"]);
    text![term.node_label(head, 24), leaves].clip(width.max(1))
}

fn edge(term: &Candidate, tree: &BasicTree, leaf: Leaf) -> Line {
    text![term.node_text(leaf.lambda), " @ ", name(tree, leaf.piece.tile)]
}

/// The margin of each row: an arc for each edge that is not to the row just above.
fn arcs(tree: &BasicTree, order: &[BasicId]) -> Vec<String> {
    let mut rows = IdVec::filled(0, order.len());
    order.iter().enumerate().for_each(|(row, &id)| rows[id] = row);
    let span = |(row, &id): (usize, &BasicId)| Some((rows[tree.tiles[id].edge?.piece.tile], row));
    let mut spans: Vec<_> =
        order.iter().enumerate().filter_map(span).filter(|(from, to)| from + 1 < *to).collect();
    spans.sort_by_key(|(from, to)| to - from);
    let mut cells = vec![[' '; LANES]; order.len()];
    for (from, to) in spans {
        let Some(lane) =
            (0..LANES).rfind(|&lane| cells[from..=to].iter().all(|row| row[lane] == ' '))
        else {
            continue;
        };
        cells[from..to].iter_mut().for_each(|row| row[lane] = '│');
        (cells[from][lane], cells[to][lane]) = ('╭', '╰');
    }
    let unused = (0..LANES).take_while(|&lane| cells.iter().all(|row| row[lane] == ' ')).count();
    let margin = |(row, cells): (usize, &[char; LANES])| {
        let is_joined = |lane: usize| cells[..lane].iter().any(|c| matches!(c, '╭' | '╰'));
        let lanes: String = (unused..LANES)
            .map(|lane| if cells[lane] == ' ' && is_joined(lane) { '─' } else { cells[lane] })
            .collect();
        let arrow = if cells.contains(&'╰') {
            '▸'
        } else if row > 0 && span((row, &order[row])) == Some((row - 1, row)) {
            '↓'
        } else if is_joined(LANES) {
            '─'
        } else {
            ' '
        };
        format!("{lanes}{arrow}")
    };
    cells.iter().enumerate().map(margin).collect()
}

/// The tree, a tile to a row. Tiles in `marked` are set off.
pub fn drawing(
    term: &Candidate,
    tree: &BasicTree,
    marked: &[BasicId],
    (width, charset): (usize, Charset),
) -> Vec<Line> {
    let order = tree.preorder();
    let row = |(&id, margin): (&BasicId, String)| {
        let (tile, ink) =
            (&tree.tiles[id], if marked.contains(&id) { Ink::Open } else { Ink::Plain });
        vec![
            text![
                Ink::Accent.on(margin),
                " ",
                ink.on(name(tree, id).plain()),
                if marked.contains(&id) { "*" } else { "" }
            ],
            text![node(tile.pieces[0].0), " ", label(term, tree, id, 0, width / 3)],
            tile.edge.map(|leaf| edge(term, tree, leaf)).into(),
            tile.is_x_special.then(|| Ink::Dim.on("x-special")).into(),
        ]
    };
    Columns::table(&[], order.iter().zip(arcs(tree, &order)).map(row), charset).collect()
}

fn clause(clause: Clause) -> &'static str {
    match clause {
        Clause::Prefix => {
            "the first weakening in 9.6(2): a shortest play on the copy should be ri, and lead to the old tile with the same left terms"
        }
        Clause::Return => {
            "the third weakening in 9.6(2): from that leaf, the old play should come down to the old tile again by an ri interval"
        }
        Clause::Correspondence => {
            "9.6(2): the positions should have the same node and the same left terms (8.3)"
        }
        Clause::Edge => {
            "the edges of 9.6, and so 9.4(2): the next tile should hang from the leaf that the companion is at"
        }
    }
}

pub fn breach(term: &Candidate, breach: &Breach) -> Line {
    let ((old, was), (new, is)) = (breach.old, breach.new);
    let picks =
        (!breach.choices.is_empty()).then(|| text![" with choices ", choices(&breach.choices)]);
    let original =
        (was.original != old).then(|| text![" (", position(was.original), " of the game on t)"]);
    text![
        Ink::Bad.on("Refused."),
        " In ",
        term.problem.equation_name(breach.equation),
        picks,
        format!(", the companion stops corresponding at σ({}), at ", new.number()),
        term.node_text(is.position.node),
        ", against ",
        position(old),
        original,
        " at ",
        term.node_text(was.position.node),
        ". That breaks ",
        clause(breach.clause),
        ". So Proposition 9.7 fails here."
    ]
}

pub fn heading(run: &UnfoldingRun, step: &Unfolding) -> Line {
    let tile = |id: BasicId| {
        text![name(&run.start, id), " ", run.candidate.node_text(run.start.tiles[id].pieces[0].0)]
    };
    text!["Unfold ", tile(step.k), " at ", tile(step.m)]
}

pub fn account(run: &UnfoldingRun, step: &Unfolding, width: usize) -> Vec<Line> {
    let (term, tree, (plays, before, after)) = (&run.candidate, &step.tree, step.companions);
    let revised = |&id: &BasicId| {
        text![
            name(tree, id),
            " now hangs from ",
            tree.tiles[id].edge.map(|leaf| edge(term, tree, leaf)),
            "."
        ]
    };
    let companions = || {
        text![
            count(plays, "companion"),
            format!(", played and found to correspond: {after} positions for {before}.")
        ]
    };
    let made = text![name(tree, step.m), " = ", label(term, tree, step.m, 0, width)];
    [made]
        .into_iter()
        .chain(step.revised.iter().map(revised))
        .chain([step.breach.as_ref().map_or_else(companions, |it| breach(term, it))])
        .collect()
}

/// The special tiles beside the bound of Fact 9.2.
pub fn opening(run: &UnfoldingRun) -> Line {
    let (tree, delta) = (&run.start, Measures::of(&run.candidate.problem).right_size);
    let (special, plays) =
        (tree.tiles.iter().filter(|tile| tile.is_x_special).count(), tree.plays.len());
    let bound = format!("; {special} x-special, where Fact 9.2 allows δ + p = {delta} + {plays}.");
    text![count(tree.tiles.len(), "tile"), " over ", count(plays, "play"), bound]
}

pub fn exclusions(run: &UnfoldingRun) -> impl Iterator<Item = Line> {
    run.excluded.iter().map(|&(k, [a, b])| {
        let [k, a, b] = [k, a, b].map(|id| name(&run.start, id));
        text![
            k,
            " is not unfolded: ",
            a,
            " and ",
            b,
            " would differ beneath one leaf, against the subterm property (9.9)."
        ]
    })
}

/// |t|: the most tiles on one branch.
fn depth(term: &Candidate) -> usize {
    let mut depths: IdVec<NodeId, usize> = IdVec::default();
    for at in term.tree.nodes() {
        let counts = !term.tree.is_lambda(at) && term.tree.arity(at) > 0 && term.is_own(at);
        depths.add(term.tree.parent(at).map_or(0, |parent| depths[parent]) + usize::from(counts));
    }
    depths.iter().copied().max().unwrap_or(0)
}

/// The extraction, and what T1 and T2 leave of it, beside the bound of Theorem 9.11.
pub fn ending(run: &UnfoldingRun, width: usize) -> [Vec<Line>; 2] {
    let ((result, solves), extraction) = (run.result(), &run.extraction);
    let verdict = if solves {
        Ink::Good.on("the game confirms it")
    } else {
        Ink::Bad.on("the game rejects it")
    };
    let bound = Measures::of(&result.problem).general_bound();
    let bound = bound.value.map_or(bound.expression, |value| value.to_string());
    let steps = run.shrinking.as_ref().map_or(0, |shrinking| shrinking.steps.len());
    [
        vec![
            text![
                format!(
                    "The tree has the subterm property. Its extraction has size {}, and ",
                    extraction.size()
                ),
                verdict,
                "."
            ],
            extraction.show(None, width),
        ],
        vec![
            text![
                count(steps, "step"),
                format!(
                    " of T1 and T2: size {} → {}. |t| is {}, where Theorem 9.11 allows {bound}.",
                    run.candidate.size(),
                    result.size(),
                    depth(result)
                )
            ],
            result.show(None, width),
        ],
    ]
}

pub fn text(run: &UnfoldingRun, room: (usize, Charset)) -> Vec<Line> {
    let (term, indented) = (&run.candidate, |line| text!["  ", line]);
    let mut lines = vec![text![Ink::Strong.on("The tree of tiles: "), opening(run)]];
    lines.extend(
        drawing(term, &run.start, &[], room).into_iter().chain(exclusions(run)).map(indented),
    );
    for (step, number) in run.steps.iter().zip(1..) {
        lines.push(text![Ink::Strong.on(format!("{number}. ")), heading(run, step)]);
        lines.extend(account(run, step, room.0).into_iter().map(indented));
    }
    match run.steps.iter().rfind(|step| step.breach.is_none()) {
        Some(last) => {
            lines.push(Ink::Strong.on("The unfolded tree:"));
            lines.extend(drawing(term, &last.tree, &[], room).into_iter().map(indented));
        }
        None => lines.push("The tree stays as it is.".into()),
    }
    lines.extend(ending(run, room.0).into_iter().flatten());
    lines
}

pub fn json(run: &UnfoldingRun) -> impl Iterator<Item = Value> {
    let tile = |id: BasicId| json!({ "id": id.number(), "stage": run.start.tiles[id].stage.number(), "tile": run.start.tiles[id].pieces[0].0.number() });
    let step = move |step: &Unfolding| {
        let failure = |it: &Breach| {
            let clause = format!("{:?}", it.clause).to_lowercase();
            json!({ "equation": it.equation.number(), "choices": it.choices.iter().map(|d| d + 1).collect::<Vec<_>>(), "position": it.old.1.original.number(), "clause": clause })
        };
        let revised: Vec<_> = step.revised.iter().map(|&id| tile(id)).collect();
        json!({ "unfold": tile(step.k), "at": tile(step.m), "revised": revised, "refused": step.breach.is_some(), "failure": step.breach.as_deref().map(failure) })
    };
    let (result, solves) = run.result();
    let last = json!({ "term": result.text(), "size": result.size(), "solves": solves, "extraction": run.extraction.text(), "size_before": run.candidate.size() });
    run.steps.iter().map(step).chain([last])
}
