//! The steps from a node to its neighbours, against a plain tree of vectors that is built from its events.

use fastrand::Rng;
use lr1_rt::tree::{Event, Node, Step};
use lr1_rt::{Encoding, LineIndex, Position};

use super::parser::{self, SyntaxKind};
use super::view::typed;

/// The parent of each node in preorder, by its index.
fn parents(root: Node<'_, SyntaxKind>) -> Vec<Option<usize>> {
    let (mut parents, mut open) = (Vec::new(), Vec::new());
    for event in root.events() {
        match event {
            Event::Exit => _ = open.pop(),
            Event::Leaf(..) => parents.push(open.last().copied()),
            Event::Enter(_) => {
                parents.push(open.last().copied());
                open.push(parents.len() - 1);
            }
        }
    }
    parents
}

fn value(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..4) {
        0..3 if depth < 200 => format!("[{} ]", value(rng, depth + 1)),
        _ if rng.u8(..200) == 0 => "long".repeat(20_000),
        _ => "name".to_owned(),
    }
}

#[test]
fn every_step_agrees_with_a_plain_tree() {
    let rng = &mut Rng::with_seed(16);
    let text: String = (0..30)
        .map(|count| format!(" f({}) # note\n;", Vec::from_iter((0..2 * count).map(|_| value(rng, 0))).join(", ")))
        .collect();
    let tree = parser::tree_file(&text);
    let (nodes, parents) = (Vec::from_iter(tree.root().descendants()), parents(tree.root()));
    assert!(tree.errors().is_empty() && nodes.len() > 10_000 && nodes.len() == parents.len(), "{}", nodes.len());
    assert!(tree.root().descendants().rev().eq(nodes.iter().rev().copied()));
    let mut children = vec![Vec::new(); nodes.len()];
    parents.iter().zip(&nodes).for_each(|(parent, &node)| parent.iter().for_each(|&it| children[it].push(node)));

    for (index, (&node, children)) in nodes.iter().zip(&children).enumerate() {
        let ancestors = std::iter::successors(parents[index], |&it| parents[it]).map(|it| nodes[it]);
        assert!(node.ancestors().eq(ancestors) && node.children().eq(children.iter().copied()));
        assert!(node.children().rev().eq(children.iter().rev().copied()));
        assert!(
            children
                .windows(2)
                .all(|it| (it[0].next_sibling(), it[1].previous_sibling()) == (Some(it[1]), Some(it[0])))
        );
        assert_eq!(
            [node.first_child().and_then(Node::previous_sibling), node.last_child().and_then(Node::next_sibling)],
            [None; 2]
        );
        assert!(node.leaves().rev().eq(node.descendants().rev().filter(|it| it.is_leaf())));
    }
    for _ in 0..100 {
        let start = nodes[rng.usize(..nodes.len())].span().start.min(text.len() - 1);
        let end = text.len().min(start + rng.usize(1..30));
        let holds = |node: &&Node<'_, _>| node.span().start <= start && end <= node.span().end;
        assert_eq!(tree.root().covering(start..end), nodes.iter().rfind(holds).copied());
    }
    assert_eq!(tree.root().covering(text.len()..text.len()), tree.root().leaves().next_back());
    assert_eq!(tree.root().covering(0..text.len() + 1), None);
}

#[test]
fn a_walk_can_skip_a_subtree() {
    let text = "f(a); g;";
    let tree = parser::tree_file(text);
    let (mut walk, mut seen) = (tree.root().walk(), String::new());
    while let Some(step) = walk.next() {
        match step {
            Step::Enter(node) if node.kind() == SyntaxKind::Arguments => walk.skip_subtree(),
            Step::Leave(node) if node.is_leaf() || node.kind() == SyntaxKind::Arguments => {
                seen += &format!("{}|", node.text(text))
            }
            _ => {}
        }
    }
    assert_eq!(seen, "f|(a)|;| |g|;|");
}

#[test]
fn the_comments_before_a_node_start_after_the_last_token() {
    let text = "// zero\npass; // one\n\n/// two\n/// three\nshow 1 // four\n;";
    let tree = typed::tree_file(text);
    let comments = |node: Node<'_, _>| Vec::from_iter(node.comments_before().map(|it| (it.kind(), it.text(text))));
    let items = Vec::from_iter(typed::ast::File::cast(tree.root()).unwrap().items().map(|item| comments(item.node())));
    use typed::SyntaxKind::{Comment, DOC};
    assert_eq!(items, [vec![(Comment, "// zero")], vec![(Comment, "// one"), (DOC, "/// two"), (DOC, "/// three")]]);
    assert_eq!(comments(tree.root()), []);
    let after = |offset| Vec::from_iter(tree.root().leaf_at(offset).unwrap().comments_after().map(|it| it.text(text)));
    assert_eq!(after(text.find(';').unwrap()), ["// one", "/// two", "/// three"]);
    assert!(after(text.len() - 1).is_empty() && after(text.find("pass").unwrap()).is_empty());

    let stray = typed::tree_file("/// doc\n§ pass;");
    let item = typed::ast::File::cast(stray.root()).unwrap().items().next().unwrap();
    assert_eq!(item.node().comments_before().count(), 1);
}

#[test]
fn the_line_index_counts_as_the_standard_library_does() {
    let mut rng = Rng::with_seed(16);
    for _ in 0..200 {
        let text: String = (0..rng.usize(..20))
            .map(|_| ["a", "é", "€", "🦀", "\n", "\r\n", "\rb", "\u{feff}"][rng.usize(..8)])
            .collect();
        let index = LineIndex::new(&text);
        for offset in (0..=text.len())
            .filter(|&at| text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n')))
        {
            let before = text[..offset].replace("\r\n", "\n");
            let (line, start) = (before.matches(['\n', '\r']).count(), before.rsplit(['\n', '\r']).next().unwrap());
            for (encoding, column) in [(Encoding::Utf8, start.len()), (Encoding::Utf16, start.encode_utf16().count())] {
                assert_eq!(index.position(offset, encoding), Position { line, column }, "{text:?}");
                assert_eq!(index.offset(Position { line, column }, encoding), offset, "{text:?}");
            }
        }
    }
    let index = LineIndex::new(b"\xff\xf0\x9f\xa6\x80\r\nb");
    let offset = |line, column| index.offset(Position { line, column }, Encoding::Utf16);
    assert_eq!([offset(0, 2), offset(0, 3), offset(0, usize::MAX), offset(9, 0)], [1, 5, 5, 8]);
    assert_eq!([3, 6, usize::MAX].map(|at| index.position(at, Encoding::Utf16).column), [1, 3, 1]);
}
