//! Takes one closer or one closing quote out of a real file, and judges the repair. The benchmark uses this too.

use std::path::{Path, PathBuf};
use std::{fs, io};

use lr1_rt::Span;
use lr1_rt::tree::{Node, Tree};

/// The `%finish` function of the Lua grammars.
pub fn close_long_bracket(opening: &str, rest: &str) -> Option<usize> {
    let closing = opening.trim_start_matches('-').replace('[', "]");
    rest.find(&closing).map(|at| at + closing.len())
}

/// The texts of the files in and below `folder` that have the extension, in the order of their paths.
pub fn files(folder: &str, extension: &str) -> io::Result<Vec<String>> {
    let (mut folders, mut paths) = (vec![PathBuf::from(folder)], Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.is_dir() { &mut folders } else { &mut paths }.push(path);
        }
    }
    paths.retain(|path| Path::extension(path) == Some(extension.as_ref()));
    paths.sort();
    paths.iter().map(fs::read_to_string).collect()
}

/// A file with one piece taken out.
pub struct Case<'a> {
    pub original: &'a str,
    pub removed: Span,
    pub broken: String,
}

/// A grammar with `%tree` and `%recover`.
pub struct Language<K> {
    pub tree: fn(&str) -> Tree<K>,
    /// The kinds `Whitespace`, `Comment` and `Error`.
    pub gaps: [K; 3],
}

impl<K: Copy + PartialEq> Language<K> {
    /// The kinds of the tokens that the parser took.
    pub fn tokens(&self, text: &str) -> Vec<K> {
        (self.tree)(text).root().leaves().map(Node::kind).filter(|kind| !self.gaps.contains(kind)).collect()
    }

    /// Up to `count` seeded cases that are no longer correct. `piece` gives the span to take out of a node.
    pub fn cases<'a>(
        &self,
        files: &'a [String],
        count: usize,
        piece: impl Fn(Node<'_, K>, &str) -> Option<Span>,
    ) -> Vec<Case<'a>> {
        let mut places = Vec::new();
        for file in files {
            let tree = (self.tree)(file);
            let nodes = tree.root().descendants().filter(|_| tree.errors().is_empty());
            places.extend(nodes.filter_map(|node| Some((file.as_str(), piece(node, file)?))));
        }
        fastrand::Rng::with_seed(1).shuffle(&mut places);
        let cases = places.into_iter().map(|(original, removed)| {
            let (before, after) = (&original[..removed.start], &original[removed.end..]);
            let is_word = |c: char| c.is_alphanumeric() || c == '_';
            let space = if before.ends_with(is_word) && after.starts_with(is_word) { " " } else { "" };
            Case { original, removed, broken: [before, space, after].concat() }
        });
        cases.filter(|case| !(self.tree)(&case.broken).errors().is_empty()).take(count).collect()
    }

    /// Cases that lack a token with the text `closer`.
    pub fn closer_cases<'a>(&self, files: &'a [String], closer: &str, count: usize) -> Vec<Case<'a>> {
        self.cases(files, count, |node, file| {
            (node.is_leaf() && !self.gaps.contains(&node.kind()) && node.text(file) == closer).then(|| node.span())
        })
    }

    /// Cases that lack the last character of a node of the kind `string`.
    pub fn quote_cases<'a>(&self, files: &'a [String], string: K, count: usize) -> Vec<Case<'a>> {
        self.cases(files, count, |node, _| {
            (node.kind() == string).then(|| Span::new(node.span().end - 1, node.span().end))
        })
    }

    /// Whether repair gives the author's tokens back.
    pub fn restores(&self, case: &Case<'_>) -> bool {
        self.tokens(&case.broken) == self.tokens(case.original)
    }

    /// Whether there is one error, and each `function` away from the damage keeps its span and the function around it.
    pub fn contains_damage(&self, case: &Case<'_>, function: K) -> bool {
        let outline = |tree: &Tree<K>| -> Outline {
            let functions = tree.root().descendants().filter(|node| node.kind() == function);
            let around = |node: Node<'_, K>| {
                let mut ancestors = std::iter::successors(node.parent(), |node| node.parent());
                ancestors.find(|node| node.kind() == function).map(|node| node.span().start)
            };
            functions.map(|node| (node.span(), around(node))).collect()
        };
        let broken = (self.tree)(&case.broken);
        broken.errors().len() == 1 && keeps_functions(case, &outline(&(self.tree)(case.original)), &outline(&broken))
    }
}

/// The span of each function, and the start of the function around it.
pub type Outline = Vec<(Span, Option<usize>)>;

/// Whether the broken file has each function of the original that does not hold the damage.
pub fn keeps_functions(case: &Case<'_>, original: &Outline, broken: &Outline) -> bool {
    let lost = case.original.len() - case.broken.len();
    let moved = |offset: usize| if offset > case.removed.start { offset - lost } else { offset };
    let mut others = original.iter().filter(|(span, _)| !span.range().contains(&case.removed.start));
    others.all(|&(span, around)| broken.contains(&(Span::new(moved(span.start), moved(span.end)), around.map(moved))))
}
