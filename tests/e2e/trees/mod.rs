//! Lossless trees.

mod edits;
mod navigation;
mod random;
mod reparse;
mod view;

use std::fmt::Debug;

use fastrand::Rng;
use lr1_rt::tree::{Event, Node};

use crate::push::{list, random_text, tokens};

lr1_tests::parser!("tree");

/// `Kind[…]` for a node, and `Kind` for a leaf.
fn shape<K: Copy + Debug>(node: Node<'_, K>) -> String {
    let events = node.events().map(|event| match event {
        Event::Enter(kind) => format!("{kind:?}["),
        Event::Leaf(kind, _) => format!("{kind:?} "),
        Event::Exit => "] ".to_owned(),
    });
    events.collect::<String>().replace(" ]", "]").trim_end().to_owned()
}

/// The leaves spell the text, and each node is exactly its children.
pub fn assert_lossless<K: Copy + Debug>(root: Node<'_, K>, text: &str) {
    assert_eq!(root.leaves().map(|leaf| leaf.text(text)).collect::<String>(), text);
    for node in root.descendants().filter(|node| !node.is_leaf()) {
        let end = node.children().fold(node.span().start, |end, child| {
            assert_eq!((child.span().start, child.parent()), (end, Some(node)), "{text:?}");
            child.span().end
        });
        assert_eq!(end, node.span().end, "{text:?}");
    }
    assert!((0..text.len()).all(|offset| root.leaf_at(offset).unwrap().span().range().contains(&offset)));
    assert_eq!(root.leaf_at(text.len()), None);
}

#[test]
fn rules_are_nodes_and_sugar_is_not() {
    let text = " f(a, b) # why\n; g;";
    let tree = parser::tree_file(text);
    let first = "Item[Visibility[] ID Arguments[OpenParen Value[Name[ID]] Comma Whitespace Value[Name[ID]] CloseParen] \
        Whitespace Comment Whitespace Semicolon]";
    assert_eq!(shape(tree.root()), format!("File[Whitespace {first} Whitespace Item[Visibility[] ID Semicolon]]"));
    assert_eq!(
        tree.root().children().nth(3).unwrap().outline(text).to_string().lines().nth(2),
        Some("  ID@17..18 \"g\"")
    );
    assert_eq!(shape(parser::tree_file("").root()), "File[]");
}

#[test]
fn after_an_error_the_rest_is_kept() {
    let tree = parser::tree_file("f; g(a b) ?");
    assert_eq!(tree.errors()[0].span().range(), 7..8);
    assert!(shape(tree.root()).ends_with("Whitespace Error Error Whitespace Error]"), "{tree:?}");
}

#[test]
fn a_nested_comment_is_one_leaf() {
    let tree = list::tree_list("/* a /* b */ *//**/ <a<b>>");
    let item = "Item[Less WORD Item[Less WORD Greater] Greater]";
    assert_eq!(shape(tree.root()), format!("List[Comment Comment Whitespace {item}]"));
}

#[test]
fn the_leaves_spell_any_input() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..2000 {
        let text = random_text(&mut rng);
        assert_lossless(list::tree_list(&text).root(), &text);
        assert_lossless(parser::tree_file(&text).root(), &text);
    }
}

#[test]
fn a_users_tokens_make_a_tree() {
    use tokens::Terminal::{NUM, PLUS};
    let tree = tokens::tree_count([(NUM, 1..2), (PLUS, 2..3), (NUM, 5..6), (NUM, 6..7), (PLUS, 7..8)]);
    assert_eq!(shape(tree.root()), "Count[Whitespace Count[Count[NUM] PLUS Whitespace NUM] Error Error]");
}

#[test]
fn a_deep_tree_prints_and_drops() {
    struct Lines(usize);
    impl std::fmt::Write for Lines {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            self.0 += usize::from(text == "\n");
            Ok(())
        }
    }
    let print = || {
        let text = format!("f({}a{});", "[".repeat(200_000), "]".repeat(200_000));
        let (tree, mut lines) = (parser::tree_file(&text), Lines(0));
        std::fmt::write(&mut lines, format_args!("{tree:?}")).unwrap();
        assert_eq!((tree.errors().len(), lines.0), (0, 3 * 200_000 + 11));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(print).unwrap().join().unwrap();
}

#[test]
fn the_generated_enums_can_be_keys() {
    fn sorted<K: Copy + Debug + Ord + std::hash::Hash>(keys: [K; 2]) -> String {
        format!("{:?}", std::collections::BTreeSet::from(keys))
    }
    assert_eq!(sorted([parser::SyntaxKind::Error, parser::SyntaxKind::File]), "{File, Error}");
    assert_eq!(sorted([tokens::Terminal::NUM; 2]), "{NUM}");
}
