//! Spells a term out piece by piece, without recursion, from any node on.

use std::ops::ControlFlow;

use super::{Label, NodeId, Signature, Tree, VarId};
use crate::base::Index;

#[derive(Clone, Copy, Debug)]
pub enum Piece {
    Punctuation(&'static str),
    Lambda,
    Binder(VarId),
    Head(Label),
}

impl Tree {
    /// Emits the text of the subtree at `top`, starting with node `from`. Each piece comes with
    /// the node that it belongs to.
    pub fn pieces(
        &self,
        top: NodeId,
        from: NodeId,
        mut emit: impl FnMut(NodeId, Piece) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let bracketed = |lambda| self.arity(lambda) > 0 || self.arity(self.body(lambda)) > 0;
        let applied_by = |lambda| self.parent(lambda).filter(|_| lambda != top);
        for node in from.up_to(self.end(top)) {
            if self.is_lambda(node) {
                if let Some(head) = applied_by(node) {
                    emit(head, Piece::Punctuation(if bracketed(node) { " (" } else { " " }))?;
                }
                for (index, variable) in self.binders(node).enumerate() {
                    emit(node, if index == 0 { Piece::Lambda } else { Piece::Punctuation(" ") })?;
                    emit(node, Piece::Binder(variable))?;
                }
                if self.arity(node) > 0 {
                    emit(node, Piece::Punctuation(". "))?;
                }
                continue;
            }
            emit(node, Piece::Head(self.label(node)))?;
            let closes = |&above: &NodeId| above > top && self.end(above) == node.next();
            for lambda in self.ancestors(node).take_while(closes).skip(1).step_by(2) {
                if let Some(head) = applied_by(lambda).filter(|_| bracketed(lambda)) {
                    emit(head, Piece::Punctuation(")"))?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// A piece in the ASCII file syntax.
    pub fn spell<'a>(&'a self, piece: Piece, signature: &'a Signature) -> &'a str {
        match piece {
            Piece::Punctuation(text) => text,
            Piece::Lambda | Piece::Head(Label::Lambda) => "\\",
            Piece::Binder(variable) | Piece::Head(Label::Var(variable)) => self.name(variable),
            Piece::Head(Label::Const(constant)) => &signature[constant].name,
            Piece::Head(Label::Hole) => "_",
        }
    }

    /// The subtree at `top` in the ASCII file syntax.
    pub fn text(&self, top: NodeId, signature: &Signature) -> String {
        let mut text = String::new();
        let _ = self.pieces(top, top, |_, piece| {
            text += self.spell(piece, signature);
            ControlFlow::Continue(())
        });
        text
    }
}
