//! The tree of a grammar that has a typed view, with the nodes and the fields that its `tree_name` would give.

use std::io::{self, Write};

use lr1_rt::internals::field_of;
use lr1_rt::tree::{Node, Step};
use serde_json::json;

use super::output::write_indent;
use crate::compile::Compiled;
use crate::compile::tree_shape::KindId;

/// The names for the numbers in a tree.
pub(super) struct Names<'c> {
    kinds: Vec<&'c str>,
    fields: &'c [String],
}

impl<'c> Names<'c> {
    /// It gives `None` if the grammar has no view.
    pub(super) fn new(Compiled { grammar, tree, .. }: &'c Compiled) -> Option<Self> {
        let (shape, terminals) = (tree.as_ref()?, grammar.input_terminals().map(|id| &*grammar.terminals[id].name));
        let kinds = shape.nodes.iter().map(String::as_str).chain(terminals).chain(["Whitespace", "Comment", "Error"]);
        Some(Self {
            kinds: kinds.chain(shape.skips.iter().map(String::as_str)).collect(),
            fields: &shape.view.as_ref()?.field_names,
        })
    }

    pub(super) fn kind_count(&self) -> usize {
        self.kinds.len()
    }

    fn kind(&self, node: Node<'_, KindId>) -> &str {
        self.kinds[node.kind().0 as usize]
    }

    fn field(&self, node: Node<'_, KindId>) -> Option<&str> {
        Some(self.fields[usize::from(field_of(node).0)].as_str()).filter(|name| !name.is_empty())
    }

    /// Indented, or on one line with parentheses. White space is left out.
    pub(super) fn write_tree(
        &self,
        root: Node<'_, KindId>,
        input: &[u8],
        one_line: bool,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let mut depth = 0;
        for step in root.walk() {
            match step {
                Step::Enter(node) if node.is_trivia() && self.kind(node) == "Whitespace" => {}
                Step::Enter(node) => {
                    if one_line {
                        write!(out, "{}", if depth > 0 { " " } else { "" })
                    } else {
                        write_indent(depth, out)
                    }?;
                    self.field(node).map_or(Ok(()), |field| write!(out, "{field}: "))?;
                    write!(out, "{}{}", if one_line && !node.is_leaf() { "(" } else { "" }, self.kind(node))?;
                    let text = node.is_leaf().then(|| format!("{:?}", String::from_utf8_lossy(node.text(input))));
                    text.filter(|text| text != self.kind(node)).map_or(Ok(()), |text| write!(out, " {text}"))?;
                    write!(out, "{}", if one_line { "" } else { "\n" })?;
                    depth += usize::from(!node.is_leaf());
                }
                Step::Leave(node) if node.is_leaf() => {}
                Step::Leave(_) => {
                    depth -= 1;
                    write!(out, "{}", if one_line { ")" } else { "" })?;
                }
            }
        }
        write!(out, "{}", if one_line { "\n" } else { "" })
    }

    /// It is written piece by piece, as a `serde_json::Value` recurses.
    pub(super) fn write_json(&self, root: Node<'_, KindId>, input: &[u8], out: &mut impl Write) -> io::Result<()> {
        let mut separator = "";
        for step in root.walk() {
            match step {
                Step::Enter(node) => {
                    write!(out, r#"{separator}{{"kind":{},"#, json!(self.kind(node)))?;
                    self.field(node).map_or(Ok(()), |field| write!(out, r#""field":{},"#, json!(field)))?;
                    write!(out, r#""start":{},"end":{},"#, node.span().start, node.span().end)?;
                    match node.is_leaf() {
                        true => write!(out, r#""text":{}"#, json!(String::from_utf8_lossy(node.text(input))))?,
                        false => write!(out, r#""children":["#)?,
                    }
                    separator = "";
                }
                Step::Leave(node) => {
                    write!(out, "{}}}", if node.is_leaf() { "" } else { "]" })?;
                    separator = ",";
                }
            }
        }
        Ok(())
    }
}
