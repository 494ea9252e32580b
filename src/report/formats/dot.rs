//! The term tree for Graphviz: tiles boxed, binders dashed, and the jumps of a play in red.

use std::fmt::Write;

use super::drawing::{Arcs, jumps};
use crate::base::Index;
use crate::game::Play;
use crate::report::text::{Charset, Line, node, text};
use crate::term::Label;

fn quoted(line: Line, charset: Charset) -> String {
    let text = charset.line(line).plain();
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}

pub fn tree(play: &Play, arcs: Arcs, charset: Charset) -> String {
    let (term, tree) = (&play.candidate, &*play.candidate.tree);
    let mut dot = "digraph term {\n  ordering=out; ranksep=0.5; nodesep=0.5;\n  node [shape=plain]; edge [arrowsize=0.6];\n".to_string();
    for at in tree.nodes() {
        let label = quoted(text![node(at), " ", term.node_label(at, 40)], charset);
        let _ = writeln!(dot, "  n{} [label={label}];", at.number());
        if let Some(parent) = tree.parent(at) {
            let _ = writeln!(dot, "  n{} -> n{} [weight=10];", parent.number(), at.number());
        }
    }
    for tile in tree.heads() {
        let number = tile.number();
        let leaves: String =
            tree.successors(tile).iter().map(|leaf| format!(" n{};", leaf.number())).collect();
        let _ = writeln!(
            dot,
            "  subgraph cluster_{number} {{ style=\"filled,rounded\"; color=gray92; n{number};{leaves} }}"
        );
        if let Label::Var(y) = tree.label(tile)
            && term.is_own(tile)
            && arcs.binders
        {
            let binder = tree.variable(y).binder.number();
            let _ = writeln!(
                dot,
                "  n{number} -> n{binder} [style=dashed, color=blue3, constraint=false];"
            );
        }
    }
    for ((from, to), positions) in jumps(play).filter(|_| arcs.jumps) {
        let (from, to, label) = (from.number(), to.number(), quoted(positions, charset));
        let _ = writeln!(
            dot,
            "  n{from} -> n{to} [color=red3, fontcolor=red3, fontsize=10, xlabel={label}, constraint=false];"
        );
    }
    dot + "}"
}
