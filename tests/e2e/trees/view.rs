//! `%tree name;`

use fastrand::Rng;
use lr1_rt::tree::Node;
use lr1_tests::{Folder, root};
use serde_json::json;

use self::typed::{SyntaxKind, ast};
use super::assert_lossless;
use crate::lr1;

lr1_tests::parser!(pub typed = "view");
lr1_tests::parser!(names = "view_names");

/// The texts of a binding's value, in one list however they nest.
trait Spell {
    fn spell(self) -> Vec<String>;
}

impl Spell for &str {
    fn spell(self) -> Vec<String> {
        vec![self.to_owned()]
    }
}

impl Spell for String {
    fn spell(self) -> Vec<String> {
        vec![self]
    }
}

impl<T: Spell> Spell for Option<T> {
    fn spell(self) -> Vec<String> {
        self.map_or(Vec::new(), T::spell)
    }
}

impl<T: Spell> Spell for Vec<T> {
    fn spell(self) -> Vec<String> {
        self.into_iter().flat_map(T::spell).collect()
    }
}

macro_rules! spell {
    ($($value:expr),*) => {{
        let parts: &[String] = &[$($crate::trees::view::Spell::spell($value).join(" ")),*];
        format!("({})", parts.join(", "))
    }};
}
use spell;

/// Spells a file as its actions do, by the accessors. It also pins down the type of each.
struct Speller<'i>(&'i str);

impl<'i> Speller<'i> {
    fn leaf(&self, leaf: Node<'_, SyntaxKind>) -> &'i str {
        leaf.text(self.0)
    }

    fn optional(&self, leaf: Option<Node<'_, SyntaxKind>>) -> Option<&'i str> {
        leaf.map(|leaf| self.leaf(leaf))
    }

    fn all<'t>(&self, leaves: impl Iterator<Item = Node<'t, SyntaxKind>>) -> Vec<&'i str> {
        leaves.map(|leaf| self.leaf(leaf)).collect()
    }

    fn file(&self, file: ast::File<'_>) -> String {
        spell!(Vec::from_iter(file.items().map(|item| self.item(item))))
    }

    fn item(&self, item: ast::Item<'_>) -> String {
        match item {
            ast::Item::Function(it) => {
                let (params, results, body) =
                    (self.all(it.params()), self.all(it.results()), it.body().map(|it| self.expr(it)));
                spell!(self.leaf(it.name()), self.optional(it.alias()), params, results, body)
            }
            ast::Item::Pairs(it) => {
                assert!(it.all().eq(it.keys().zip(it.values()).flat_map(|(key, value)| [key, value])));
                spell!(
                    self.all(it.keys()),
                    self.all(it.values()),
                    self.leaf(it.first()),
                    self.optional(it.second()),
                    self.all(it.rows())
                )
            }
            ast::Item::Wrapped(it) => {
                let (one, other): (ast::AngledID<'_>, ast::AngledAtom<'_>) = (it.one(), it.other());
                let (one, other) = (spell!(self.leaf(one.inner())), spell!(self.expr(other.inner())));
                spell!(one, other, spell!(self.all(it.list().inner())), self.expr(it.direct()))
            }
            ast::Item::Many(it) => {
                let [a, b, c, e, f, g, h] =
                    [it.a(), it.b(), it.c(), it.e(), it.f(), it.g(), it.h()].map(|it| self.optional(it));
                spell!(a, b, c, self.all(it.d()), e, f, g, h)
            }
            ast::Item::Simple(ast::Simple::Pass(_)) => spell!(),
            ast::Item::Simple(ast::Simple::Show(it)) => spell!(self.expr(it.value())),
        }
    }

    fn expr(&self, expr: ast::Expr<'_>) -> String {
        match expr {
            ast::Expr::Binary(it) => spell!(self.expr(it.left()), self.leaf(it.op()), self.expr(it.right())),
            ast::Expr::Number(it) => spell!(self.leaf(it.value())),
            ast::Expr::Group(it) => spell!(self.expr(it.inner())),
        }
    }
}

fn grammar() -> String {
    root().join("tests/grammars/view.lr").display().to_string()
}

/// Sentences that cover every production, and random ones. Each name and number has a text of its own.
fn samples() -> Vec<String> {
    let sample = |options: &[&str]| {
        lr1(&Folder::with(&[]), &[&["sample", "--tokens", &grammar()], options].concat(), "").exits(0).stdout
    };
    let spelled = |(index, word): (usize, &str)| match word {
        "ID" => format!("x{index} "),
        "NUM" => format!("{index} "),
        _ => format!("{} ", word.trim_matches('"')),
    };
    let all = sample(&["--cover"]) + &sample(&["-n", "300"]);
    all.lines().map(|line| line.split_whitespace().enumerate().map(spelled).collect()).collect()
}

#[test]
fn every_accessor_gives_what_its_binding_gets_in_an_action() {
    let samples = samples();
    assert!(samples.len() > 300);
    for text in samples {
        let tree = typed::tree_file(&text);
        assert_lossless(tree.root(), &text);
        assert_eq!(
            Speller(&text).file(ast::File::cast(tree.root()).unwrap()),
            typed::parse_file(&text).unwrap(),
            "{text}"
        );
    }
}

#[test]
fn no_accessor_panics_on_a_repaired_tree() {
    let (mut rng, mut broken) = (Rng::with_seed(16), 0);
    for text in samples().iter().filter(|text| !text.is_empty()).take(150) {
        let mut words: Vec<_> = text.split(' ').collect();
        let [from, to] = [(); 2].map(|()| rng.usize(..words.len()));
        words[to] = [words[from], "", "$"][rng.usize(..3)];
        let text = words.join(" ");
        let tree = typed::tree_file(&text);
        assert_lossless(tree.root(), &text);
        assert!(Speller(&text).file(ast::File::cast(tree.root()).unwrap()).starts_with('('));
        broken += usize::from(!tree.errors().is_empty());
    }
    assert!(broken > 75, "{broken}");
}

#[test]
fn an_enum_makes_no_node() {
    let tree = typed::tree_expr(" 1 * (2) ");
    let outline = "Binary@0..9\n  Whitespace@0..1\n  left: Number@1..2\n    value: NUM@1..2\n  Whitespace@2..3\n  op: Star@3..4\n  \
        Whitespace@4..5\n  right: Group@5..8\n    OpenParen@5..6\n    inner: Number@6..7\n      value: NUM@6..7\n    \
        CloseParen@7..8\n  Whitespace@8..9\n";
    assert_eq!(format!("{tree:?}"), outline);
    assert!(
        matches!(ast::Expr::cast(tree.root()), Some(ast::Expr::Binary(_))) && ast::Item::cast(tree.root()).is_none()
    );
}

#[test]
fn names_may_be_keywords_and_an_unfinished_root_has_no_view() {
    use names::syntax::{Node, Self__};
    let text = "a ? b ! c ;";
    let tree = names::tree_self(text);
    let root = Self__::cast(tree.root()).unwrap();
    assert_eq!([root.r#type(), root.self_().next().unwrap().clone()].map(|leaf| leaf.text(text)), ["a", "b"]);
    let Node::r#struct(inner) = root.r#fn();
    assert!(root.r#gen().is_some() && root.r#fn().r#match() == inner && inner.e().unwrap().text(text) == "c");
    assert_eq!(Self__::cast(names::tree_self("a ? b").root()), None);
}

#[test]
fn the_command_prints_the_same_shape() {
    let (folder, text) = (Folder::with(&[]), "/// doc\nfn f(a, b) = 1;");
    let parse = |options: &[&str], text| lr1(&folder, &[&["parse", &grammar()], options].concat(), text);
    let outline = "File\n  DOC \"/// doc\"\n  items: Function\n    \"fn\"\n    name: ID \"f\"\n    \"(\"\n    params: ID \"a\"\n    \",\"\n    \
        params: ID \"b\"\n    \")\"\n    \"=\"\n    body: Number\n      value: NUM \"1\"\n    \";\"\n";
    assert_eq!(parse(&[], text).exits(0).stdout, outline);
    assert_eq!(
        parse(&["--lines", "--tokens"], "show NUM ;").stdout,
        "(File items: (Show \"show\" value: (Number value: NUM \"NUM\") \";\"))\n"
    );

    for text in [text, "show (1 ; pass"] {
        let (output, mut listed) = (parse(&["--json", "--recover"], text).json(), Vec::new());
        let mut pending = vec![&output["tree"]];
        while let Some(node) = pending.pop() {
            listed.push(json!([node["field"], node["start"], node["end"], node["text"]]));
            pending.extend(node["children"].as_array().into_iter().flatten().rev());
        }
        let tree = typed::tree_file(text);
        let own =
            |it: Node<'_, _>| json!([it.field(), it.span().start, it.span().end, it.is_leaf().then(|| it.text(text))]);
        assert_eq!(listed, Vec::from_iter(tree.root().descendants().map(own)));
    }
}

#[test]
fn doc_comments_reach_the_types() {
    let module = lr1(&Folder::with(&[]), &["generate", &grammar()], "").exits(0).stdout;
    for (doc, item) in [
        ("A whole file.", "struct File"),
        ("An expression of any level.", "enum Expr"),
        ("A statement that does nothing.", "struct Pass"),
    ] {
        let before = &module[..module.find(&format!("pub {item}<")).unwrap()];
        assert!(before.lines().rev().take(3).any(|line| line.ends_with(doc)), "{item}");
    }
}

#[test]
fn a_skip_with_a_name_wins_wherever_it_is_written() {
    let skips = [r#"%skip r"//.*";"#, r#"%skip DOC = r"///.*";"#];
    for skips in [skips.concat(), [skips[1], skips[0]].concat()] {
        let folder = Folder::with(&[("g.lr", &format!(r#"%tree ast; %skip "\n"; {skips} pub S {{ a:"a" a:"a" }}"#))]);
        let output = lr1(&folder, &["parse", "g.lr", "--json"], "// a\n/// b\naa").json();
        assert_eq!([0, 2].map(|index| &output["tree"]["children"][index]["kind"]), ["Comment", "DOC"]);
    }
}
