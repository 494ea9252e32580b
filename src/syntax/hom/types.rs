//! Reads types.

use super::grammar::{Pair, Rule};
use super::names::plain_name;
use crate::base::deeper;
use crate::syntax::ast::{Syntax, TypeExpr, TypeExprId};

pub fn read(pair: Pair, syntax: &mut Syntax) -> TypeExprId {
    let (rule, text) = (pair.as_rule(), pair.as_str());
    let parts: Vec<_> = pair.into_inner().filter(|part| part.as_rule() != Rule::close).collect();
    let is_compound = matches!(rule, Rule::factor | Rule::thin_factor) && parts.len() > 1;
    if !parts.is_empty() && !is_compound {
        let parts = parts.into_iter().map(|part| deeper(|| read(part, syntax))).collect();
        return syntax.arrows(parts);
    }
    let name = match text {
        "0" => syntax.intern("o"),
        _ if text.is_ascii() && !is_compound => syntax.intern(text),
        _ => {
            let spaced = plain_name(text)
                .replace(['*', '×'], " * ")
                .replace(['→', '⇒'], "->")
                .replace("=>", "->");
            syntax.intern(&spaced.split_whitespace().collect::<Vec<_>>().join(" "))
        }
    };
    syntax.types.add(TypeExpr::Base(name))
}
