//! Corners of the syntax, the shape of trees, reparsing, and what the program prints. These need no node.

use std::ops::Range;
use std::process::Command;
use std::{env, fs, thread};

use example_javascript::ast::{Expression, Script, Statement};
use example_javascript::{Tree, early_errors, parse, parse_module, reparse_module, reparse_script};

/// A line of corners.txt is `+` or `-` for valid or not, `s` or `m` for a script or a module, and code with `¶` for
/// `\n` and `¬` for `\r`. The verdicts are acorn's.
fn corners() -> impl Iterator<Item = (&'static str, String)> {
    include_str!("corners.txt").lines().map(|line| (&line[..2], line[3..].replace('¶', "\n").replace('¬', "\r")))
}

#[test]
fn corners_of_the_syntax() {
    let mut wrong = Vec::new();
    for (mark, input) in corners() {
        let tree = if mark.ends_with('m') { parse_module(&input) } else { parse(&input) };
        let early = early_errors(&tree, &input);
        if (tree.errors().is_empty() && early.is_empty()) != mark.starts_with('+') {
            wrong.push(format!("{mark} {input:?}: {:?} {early:?}", tree.errors().first().map(ToString::to_string)));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn statements<'t>(tree: &'t Tree) -> impl Iterator<Item = Statement<'t>> {
    assert!(tree.errors().is_empty(), "{:?}", tree.errors());
    Script::cast(tree.root()).unwrap().body()
}

/// The expression with parentheses round each operation.
fn grouped(input: &str) -> String {
    fn write(expression: Expression<'_>, input: &str) -> String {
        let part = |node: example_javascript::Node<'_>| match Expression::cast(node) {
            Some(inner) => write(inner, input),
            None => node.text(input).to_owned(),
        };
        match expression {
            Expression::Identifier(name) => name.node().text(input).to_owned(),
            _ => format!("({})", expression.node().children().map(part).collect::<String>()),
        }
    }
    let tree = parse(input);
    let Some(Statement::ExpressionStatement(statement)) = statements(&tree).next() else { panic!() };
    write(statement.value(), input)
}

#[test]
fn operators_bind_as_the_specification_says() {
    assert_eq!(
        grouped("a || b && c | d ^ e & f == g in h << i + j * k ** -l++"),
        "(a || (b && (c | (d ^ (e & (f == (g in (h << (i + (j * (k ** (-(l++)))))))))))))"
    );
    assert_eq!(grouped("a - b + c ** d ** e"), "((a - b) + (c ** (d ** e)))");
    assert_eq!(grouped("a = b ? c : d => e = f"), "(a = (b ? c : (d => (e = f))))");
    assert_eq!(grouped("new a.b(c).d(e) / f /g"), "(((((new (a.b)(c)).d)(e)) / f) /g)");
}

#[test]
fn semicolons_are_inserted_where_a_statement_cannot_go_on() {
    let input = "a\n(b)\nc\n++d\nreturn\ne\ndo ; while (f) g // note\nlet\nh\nasync\ni => j\nyield\n[k]";
    let tree = parse(input);
    let texts: Vec<_> = statements(&tree).map(|statement| statement.node().text(input)).collect();
    let expected = "a\n(b)|c|++d|return|e|do ; while (f)|g|let\nh|async|i => j|yield|[k]";
    assert_eq!(texts.join("|"), expected);
}

#[test]
fn deep_trees_need_no_call_stack() {
    let work = || {
        let nested = |open: &str, middle: &str, close: &str| open.repeat(10_000) + middle + &close.repeat(10_000);
        for input in [
            nested("[", "a", "]") + " = b",
            nested("a => {", "", "}"),
            nested("", "a", ".b()"),
            nested("`${", "a", "}`"),
        ] {
            let tree = parse(&input);
            assert!(tree.errors().is_empty() && early_errors(&tree, &input).is_empty());
        }
    };
    thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

/// Most edits put other code in a block. Some fall anywhere, and are then undone; they are fewer, as repair is slow in
/// a debug build.
#[test]
#[ignore = "slow, so only CI runs it"]
fn reparsing_gives_the_tree_of_a_fresh_parse() {
    let pieces: Vec<_> =
        "| |\n|a|1|;|,|/|/*|*/|//|`|${|{|}|(|)|'|=>|++|async |yield | in |é|-->|.".split('|').collect();
    let valid = corners().filter(|(mark, code)| *mark == "+s" && !code.starts_with(['#', '-']));
    let codes: Vec<String> = valid.map(|(_, code)| code).collect();
    let rounds = if env::var_os("LR1_ALL_FILES").is_some() { 2000 } else { 150 };
    let mut random = fastrand::Rng::with_seed(2024);
    for is_module in [false, true] {
        let parse = if is_module { parse_module } else { parse };
        let reparse = if is_module { reparse_module } else { reparse_script };
        let mut text: String = codes.iter().map(|code| format!("{{\n{code}\n}}\n")).collect();
        let mut tree = parse(&text);
        let edit = |tree: &mut Tree, text: &mut String, range: Range<usize>, piece: &str| {
            text.replace_range(range.clone(), piece);
            reparse(tree, text, range.clone());
            let fresh = parse(text);
            assert_eq!(tree.errors().first(), fresh.errors().first(), "{piece:?} at {range:?} in {text}");
            if fresh.errors().is_empty() {
                assert!(tree.root().events().eq(fresh.root().events()), "{piece:?} at {range:?} in {text}");
            } else {
                assert_eq!(tree.root().leaves().map(|leaf| leaf.text(text)).collect::<String>(), *text);
            }
        };
        for round in 0..rounds {
            assert!(tree.errors().is_empty());
            let block =
                tree.root().children().filter(|it| !it.is_leaf()).nth(random.usize(..codes.len())).unwrap().span();
            edit(&mut tree, &mut text, block.start + 2..block.end - 2, &codes[random.usize(..codes.len())]);
            if round % 12 == 0 {
                let boundaries: Vec<_> = text.char_indices().map(|(offset, _)| offset).collect();
                let first = random.usize(..boundaries.len() - 3);
                let (start, end) = (boundaries[first], boundaries[first + random.usize(..3)]);
                let (old, new) = (text[start..end].to_owned(), pieces[random.usize(..pieces.len())]);
                edit(&mut tree, &mut text, start..end, new);
                edit(&mut tree, &mut text, start..start + new.len(), &old);
            }
        }
    }
}

#[test]
fn the_program_says_where_a_file_is_wrong() {
    let run = |name: &str, file: Option<&[u8]>| {
        let folder = env!("CARGO_TARGET_TMPDIR");
        if let Some(file) = file {
            fs::write(format!("{folder}/{name}"), file).unwrap();
        }
        let output =
            Command::new(env!("CARGO_BIN_EXE_example-javascript")).current_dir(folder).arg(name).output().unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    };
    assert_eq!(run("good.mjs", Some("\u{FEFF}export default await 1".as_bytes())), (Some(0), String::new()));
    for (name, file, parts) in [
        ("module.js", Some(&b"export default 1"[..]), &["module.js:1:1"][..]),
        (
            "two.js",
            Some(b"f(a b);\nlet c = ;\n"),
            &["two.js:1:5", "inserted `,`", "two.js:2:9", "expected an expression"],
        ),
        ("early.js", Some(b"1 = 2;\nbreak"), &["early.js:1:1", "cannot be assigned to", "early.js:2:1"]),
        ("latin.js", Some(b"'caf\xE9'"), &["latin.js is not UTF-8, from byte 4"]),
        ("absent.js", None, &["cannot read absent.js"]),
    ] {
        let (status, message) = run(name, file);
        assert!(status == Some(1) && parts.iter().all(|part| message.contains(part)), "{message}");
    }
}

#[test]
fn each_common_mistake_is_one_error_with_the_likely_repair() {
    for (code, repairs) in [
        ("x = `a`;\nif (a { b }\nlet d = [1, 2;\n", &[("inserted `)`", 14), ("inserted `]`", 34)][..]),
        ("f(`${a}`);\nlet b c = 1;\nh(`b ${x}`, 1 2);\n", &[("inserted `,`", 16), ("inserted `,`", 37)]),
        ("s = `abc ${x + } def`;\n", &[("inserted a name", 14)]),
    ] {
        let tree = parse(code);
        let edits = tree.repairs().iter().flatten().map(|repair| (repair.to_string(), repair.edits()[0].span().start));
        let edits: Vec<_> = edits.collect();
        assert!(edits.iter().map(|(text, at)| (&**text, *at)).eq(repairs.iter().copied()), "{code:?}: {edits:?}");
    }
}
