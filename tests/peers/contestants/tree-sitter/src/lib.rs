//! tree-sitter, with its grammars for Lua, JSON, Python and JavaScript.

use std::ops::Range;

use tree_sitter::{InputEdit, Node, Parser, Point, Tree};

pub struct Language(Parser);

impl Language {
    pub fn lua() -> Self {
        Self::new(&tree_sitter_lua::LANGUAGE.into())
    }

    pub fn json() -> Self {
        Self::new(&tree_sitter_json::LANGUAGE.into())
    }

    pub fn python() -> Self {
        Self::new(&tree_sitter_python::LANGUAGE.into())
    }

    pub fn javascript() -> Self {
        Self::new(&tree_sitter_javascript::LANGUAGE.into())
    }

    fn new(language: &tree_sitter::Language) -> Self {
        let mut parser = Parser::new();
        parser.set_language(language).unwrap();
        Self(parser)
    }

    pub fn parse(&mut self, text: &str) -> Parsed {
        Parsed(self.0.parse(text, None).unwrap())
    }

    /// Makes `parsed` the tree of `text`.
    pub fn reparse(&mut self, parsed: &mut Parsed, text: &str, edit: &Edit) {
        parsed.0.edit(&edit.0);
        parsed.0 = self.0.parse(text, Some(&parsed.0)).unwrap();
    }
}

/// A change of a text, with the lines and columns that tree-sitter wants.
pub struct Edit(InputEdit);

impl Edit {
    /// `replaced` is a range of `old`.
    pub fn new(old: &str, replaced: Range<usize>, new: &str) -> Self {
        let point =
            |text: &str| Point::new(text.matches('\n').count(), text.len() - text.rfind('\n').map_or(0, |at| at + 1));
        let new_end_byte = replaced.end + new.len() - old.len();
        Self(InputEdit {
            start_byte: replaced.start,
            old_end_byte: replaced.end,
            new_end_byte,
            start_position: point(&old[..replaced.start]),
            old_end_position: point(&old[..replaced.end]),
            new_end_position: point(&new[..new_end_byte]),
        })
    }
}

#[derive(Clone)]
pub struct Parsed(Tree);

impl Parsed {
    pub fn is_correct(&self) -> bool {
        !self.0.root_node().has_error()
    }

    /// Every node that is not inside an error node, each before its children.
    fn nodes(&self) -> Vec<Node<'_>> {
        let (mut nodes, mut pending) = (Vec::new(), vec![self.0.root_node()]);
        while let Some(node) = pending.pop() {
            nodes.push(node);
            let children: Vec<_> = node.children(&mut node.walk()).filter(|_| !node.is_error()).collect();
            pending.extend(children.into_iter().rev());
        }
        nodes
    }

    /// The kinds of the leaves, those that it has inserted among them.
    pub fn tokens(&self) -> Vec<&'static str> {
        let leaves = self.nodes().into_iter().filter(|node| node.child_count() == 0 || node.is_error());
        leaves.map(|node| node.kind()).collect()
    }

    pub fn errors(&self) -> usize {
        self.nodes().iter().filter(|node| node.is_error() || node.is_missing()).count()
    }

    /// The bytes of each Lua function, and the start of the function around it.
    pub fn functions(&self) -> Vec<(Range<usize>, Option<usize>)> {
        let is_function = |node: &Node<'_>| ["function_declaration", "function_definition"].contains(&node.kind());
        let around = |node: Node<'_>| {
            std::iter::successors(node.parent(), Node::parent).find(is_function).map(|outer| outer.start_byte())
        };
        let functions = self.nodes().into_iter().filter(is_function);
        functions.map(|node| (node.byte_range(), around(node))).collect()
    }
}
