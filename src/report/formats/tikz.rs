//! The term tree in TikZ: tiles shaded, binders dashed, and the jumps of a play in red.

use std::fmt::Write;

use super::drawing::{Arcs, jumps};
use super::math::{breadth, math};
use crate::base::{IdVec, Index};
use crate::game::Play;
use crate::report::text::{Line, node, text};
use crate::term::{Label, NodeId, Tree};

/// TeX cannot measure more than about 575 cm, and its memory holds only so many paths.
const LARGEST_CM: f64 = 450.0;
const MOST_PATHS: usize = 6000;

/// In centimetres.
type Point = (f64, f64);

/// The middle of a label, and half its width.
#[derive(Clone, Copy)]
struct Spot(Point, f64);

impl Spot {
    fn covers(self, Spot((x, y), half): Spot) -> bool {
        (self.0.0 - x).abs() < self.1 + half && (self.0.1 - y).abs() < 0.4
    }
}

fn half_width(label: &Line, letter: f64) -> f64 {
    0.1 + letter * breadth(&label.plain()) as f64 / 2.0
}

/// Each subtree gets a strip as wide as its widest label or its branches together.
fn spots(tree: &Tree, label: impl Fn(NodeId) -> Line) -> IdVec<NodeId, Spot> {
    let halves: IdVec<NodeId, f64> = tree.nodes().map(|at| half_width(&label(at), 0.18)).collect();
    let (mut widths, mut branches) =
        (IdVec::filled(0.0, tree.len()), IdVec::<NodeId, f64>::filled(0.0, tree.len()));
    for at in tree.nodes().rev() {
        widths[at] = branches[at].max(1.1 + 2.0 * halves[at]);
        tree.parent(at).into_iter().for_each(|parent| branches[parent] += widths[at]);
    }
    let (mut spots, mut next) = (IdVec::<NodeId, Spot>::default(), IdVec::<NodeId, f64>::default());
    for at in tree.nodes() {
        let (left, y) =
            tree.parent(at).map_or((0.0, 0.0), |parent| (next[parent], spots[parent].0.1 - 1.3));
        tree.parent(at).into_iter().for_each(|parent| next[parent] += widths[at]);
        spots.add(Spot((left + widths[at] / 2.0, y), halves[at]));
        next.add(left + (widths[at] - branches[at]) / 2.0);
    }
    spots
}

/// A curve that bows to one side. TikZ's own `bend` overflows on a long one.
struct Curve([Point; 4]);

impl Curve {
    fn new((x, y): Point, (u, v): Point, side: f64) -> Curve {
        let length = (u - x).hypot(v - y).max(0.1);
        let (along, (dx, dy)) = ((length / 3.0).min(8.0), ((u - x) / length, (v - y) / length));
        let bow = side * (0.5 + length / 8.0).min(4.0);
        Curve([
            (x, y),
            (x + along * dx - bow * dy, y + along * dy + bow * dx),
            (u - along * dx - bow * dy, v - along * dy + bow * dx),
            (u, v),
        ])
    }

    fn at(&self, t: f64) -> Point {
        let weights =
            [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        self.0.iter().zip(weights).fold((0.0, 0.0), |(x, y), (point, weight)| {
            (x + weight * point.0, y + weight * point.1)
        })
    }

    fn path(&self, from: NodeId, to: NodeId) -> String {
        let [start, first, second, end] = self.0;
        let (out, into) =
            ((first.0 - start.0, first.1 - start.1), (second.0 - end.0, second.1 - end.1));
        format!(
            "(n{}) .. controls +({:.2},{:.2}) and +({:.2},{:.2}) .. (n{})",
            from.number(),
            out.0,
            out.1,
            into.0,
            into.1,
            to.number()
        )
    }

    /// The first place on the curve, or else beside it, where a label covers no other.
    fn free_spot(&self, half: f64, taken: &[Spot]) -> Spot {
        let along = [0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78].map(|t| self.at(t));
        let shifts = [0.0, 0.5, -0.5, 1.0, -1.0, 2.0, -2.0].map(|shift| shift * (half + 0.2));
        let mut spots =
            shifts.into_iter().flat_map(|shift| along.map(|(x, y)| Spot((x + shift, y), half)));
        spots
            .find(|spot| taken.iter().all(|other| !other.covers(*spot)))
            .unwrap_or(Spot(along[0], half))
    }
}

pub fn tree(play: &Play, arcs: Arcs) -> Result<String, &'static str> {
    let (term, tree) = (&play.candidate, &*play.candidate.tree);
    let label = |at: NodeId| text![node(at), " ", term.node_label(at, 24)];
    let (spots, jumps) = (spots(tree, label), Vec::from_iter(jumps(play).filter(|_| arcs.jumps)));
    if spots.iter().any(|Spot((x, y), _)| x.max(-y) > LARGEST_CM)
        || 3 * tree.len() + 2 * jumps.len() > MOST_PATHS
    {
        return Err("the term tree is too large for a LaTeX page; DOT can hold it");
    }

    let (mut nodes, mut edges, mut labels) = (String::new(), String::new(), String::new());
    let mut shading = String::new();
    for (at, &Spot((x, y), _)) in spots.entries() {
        let number = at.number();
        let _ = writeln!(nodes, "\\node (n{number}) at ({x:.2},{y:.2}) {{{}}};", math(&label(at)));
        if let Some(parent) = tree.parent(at) {
            let _ = writeln!(edges, "\\draw[->] (n{}) -- (n{number});", parent.number());
        }
        if let Label::Var(variable) = tree.label(at)
            && term.is_own(at)
            && arcs.binders
        {
            let binder = tree.variable(variable).binder;
            let _ = writeln!(
                edges,
                "\\draw[binder] {};",
                Curve::new((x, y), spots[binder].0, 1.0).path(at, binder)
            );
        }
        if !tree.is_lambda(at) {
            let leaves: String = tree
                .successors(at)
                .iter()
                .map(|leaf| format!(" -- (n{}.center)", leaf.number()))
                .collect();
            let _ = writeln!(
                shading,
                "\\filldraw[tile] (n{number}.west) -- (n{number}.east) (n{number}.center){leaves} -- cycle;"
            );
        }
    }
    let mut taken = spots.to_vec();
    for ((from, to), positions) in jumps {
        let curve = Curve::new(spots[from].0, spots[to].0, -1.0);
        let spot @ Spot((x, y), _) = curve.free_spot(half_width(&positions, 0.13), &taken);
        taken.push(spot);
        let _ = writeln!(edges, "\\draw[jump] {};", curve.path(from, to));
        let _ = writeln!(labels, "\\node[positions] at ({x:.2},{y:.2}) {{{}}};", math(&positions));
    }
    Ok(format!(
        "\\documentclass{{article}}\n\\usepackage{{tikz}}\n\\usetikzlibrary{{backgrounds}}\n\\begin{{document}}\n\
         \\setbox0=\\hbox{{%\n\\begin{{tikzpicture}}[every node/.style={{inner sep=2pt, fill=black!10, rounded corners}},\n  \
         tile/.style={{black!10, line width=16pt, line join=round, line cap=round}},\n  \
         binder/.style={{->, dashed, blue!70!black}}, jump/.style={{->, red!75!black}},\n  \
         positions/.style={{font=\\scriptsize, text=red!75!black, fill=white, inner sep=1pt}}]\n{nodes}{labels}\
         \\begin{{scope}}[on background layer]\n{shading}{edges}\\end{{scope}}\n\\end{{tikzpicture}}}}\n\
         % The page is cut to the picture.\n\\pdfpagewidth=\\dimexpr\\wd0+2cm \\pdfpageheight=\\dimexpr\\ht0+\\dp0+2cm\n\
         \\hoffset=\\dimexpr1cm-1in \\voffset=\\hoffset \\shipout\\box0\n\\end{{document}}"
    ))
}
