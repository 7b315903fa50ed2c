//! A derivation as text: the sentence, and under it a bracket for each node.

use super::tree::Tree;
use crate::grammar::Grammar;

/// A wider drawing would wrap in a terminal, so it becomes an outline.
const MOST_COLUMNS: usize = 100;

/// A node over the words `first..=last`.
struct Bracket<'g> {
    name: &'g str,
    first: usize,
    last: usize,
    row: usize,
}

struct Drawing<'g> {
    grammar: &'g Grammar,
    words: Vec<&'g str>,
    brackets: Vec<Bracket<'g>>,
}

/// The smallest subtrees that hold all that differs between two parses of one sentence.
pub(crate) fn differing_parts(mut trees: [&Tree; 2]) -> [&Tree; 2] {
    while let [Tree::Node { production: a, children: left, .. }, Tree::Node { production: b, children: right, .. }] =
        trees
    {
        let mut differing = left.iter().zip(right).filter(|(left, right)| left != right);
        match (a == b, differing.next(), differing.next()) {
            (true, Some((left @ Tree::Node { .. }, right @ Tree::Node { .. })), None) => trees = [left, right],
            _ => break,
        }
    }
    trees
}

/// The smallest subtree that holds the dot and the tokens on both sides of it.
pub(crate) fn around_dot(tree: &Tree) -> &Tree {
    let before = usize::from(tree.leaves().first() != Some(&&Tree::Dot));
    let holds_both = |child: &&Tree| child.leaves().iter().skip(before).rev().skip(1).any(|leaf| **leaf == Tree::Dot);
    tree.children().iter().find(holds_both).map_or(tree, around_dot)
}

fn width(text: &str) -> usize {
    text.chars().count()
}

impl<'g> Drawing<'g> {
    /// Adds a node, and returns the number of rows that it takes. In a chain of nodes that each have one child, only
    /// the two ends get a bracket.
    fn add(&mut self, tree: &Tree, is_only_child: bool, is_hidden: bool) -> usize {
        let name = tree.name(self.grammar);
        let Tree::Node { production, children, is_filler } = tree else {
            self.words.push(name);
            return 0;
        };
        let first = self.words.len();
        let ends_at_dot = children.last() == Some(&Tree::Dot);
        if ends_at_dot && children.len() == 1 {
            self.words.push("ε");
        }
        let is_unit = children.len() == 1 && !ends_at_dot;
        let row = children.iter().map(|child| self.add(child, is_unit, *is_filler)).max().unwrap_or(0);
        let is_inside_chain = is_only_child && (is_unit || *is_filler);
        if is_hidden || is_inside_chain || self.words.len() == first || self.grammar.is_start(*production) {
            return row;
        }
        let last = self.words.len() - 1 - usize::from(self.words.len() > first + 1 && self.words.ends_with(&["•"]));
        self.brackets.push(Bracket { name, first, last, row });
        row + 1
    }
}

/// Returns the lines of the drawing.
pub(super) fn draw(grammar: &Grammar, tree: &Tree) -> Vec<String> {
    let mut drawing = Drawing { grammar, words: Vec::new(), brackets: Vec::new() };
    let rows = drawing.add(tree, false, false);
    let mut widths: Vec<_> = drawing.words.iter().map(|word| width(word)).collect();
    let extent = |widths: &[usize]| widths.iter().map(|width| width + 1).sum::<usize>();
    for bracket in &drawing.brackets {
        let room = extent(&widths[bracket.first..=bracket.last]) - 1;
        widths[bracket.last] += (width(bracket.name) + 2).saturating_sub(room);
    }
    if extent(&widths) > MOST_COLUMNS {
        let mut lines = Vec::new();
        outline(grammar, tree, 0, &mut lines);
        return lines;
    }
    let mut lines = vec![String::new(); rows + 1];
    for (word, width) in drawing.words.iter().zip(&widths) {
        lines[0] += &format!("{word:^width$} ");
    }
    for bracket in &drawing.brackets {
        let line = &mut lines[bracket.row + 1];
        let (gap, inner) =
            (extent(&widths[..bracket.first]) - width(line), extent(&widths[bracket.first..=bracket.last]) - 3);
        *line += &format!("{:gap$}└{:─^inner$}┘", "", bracket.name);
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

/// Writes one production on each line, indented under the production that uses it.
fn outline(grammar: &Grammar, tree: &Tree, depth: usize, lines: &mut Vec<String>) {
    let Tree::Node { children, is_filler: false, .. } = tree else { return };
    let is_inside_chain = depth > 0 && matches!(children[..], [Tree::Node { is_filler: false, .. }]);
    if !is_inside_chain {
        let names: Vec<_> = children.iter().map(|child| child.name(grammar)).collect();
        lines.push(format!("{:2$}{} → ", "", tree.name(grammar), 2 * depth) + &names.join(" "));
    }
    for child in children {
        outline(grammar, child, depth + usize::from(!is_inside_chain), lines);
    }
}
