//! What can be checked without Python: verdicts, typed views, reparsing and the command.

mod common;

use std::ops::Range;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use common::{corners, random_piece};
use example_python::ast::{self, Expr, Pattern, Stmt};
use example_python::{SyntaxKind, Tree, early_errors, is_grammatical, parse, reparse};

fn first_statement(tree: &Tree) -> Stmt<'_> {
    assert_eq!(tree.errors(), []);
    ast::Module::cast(tree.root()).unwrap().statements().next().unwrap()
}

#[test]
fn corners_of_the_syntax() {
    for (code, is_valid) in corners() {
        let tree = parse(&code);
        assert_eq!(tree.errors().is_empty() && early_errors(&tree, &code).is_empty(), is_valid, "{code:?}");
        assert_eq!(tree.root().leaves().map(|leaf| leaf.text(&code)).collect::<String>(), code);
    }
}

#[test]
fn a_function_has_its_parts() {
    let code = "@cache\nasync def f[T](a: T, /, *b, c=1) -> T:\n    x = 1; y = 2\n    if a: return a\n";
    let tree = parse(code);
    let Stmt::FunctionDef(function) = first_statement(&tree) else { panic!() };
    assert_eq!((function.decorators().count(), function.name().text(code)), (1, "f"));
    assert!(function.asynchronous().is_some() && function.type_params().is_some() && function.returns().is_some());
    let parameters = function.parameters().unwrap().items().map(|parameter| parameter.node().text(code));
    assert_eq!(parameters.collect::<Vec<_>>(), ["a: T", "/", "*b", "c=1"]);
    let body = function.body().statements().map(|statement| statement.node().kind());
    assert_eq!(body.collect::<Vec<_>>(), [SyntaxKind::Assign, SyntaxKind::Assign, SyntaxKind::If]);
}

#[test]
fn forks_end_in_the_right_reading() {
    for (code, items) in [("with (a, b): pass", 2), ("with (a, b) as c: pass", 1), ("with (a, *b): pass", 1)] {
        let tree = parse(code);
        assert!(matches!(first_statement(&tree), Stmt::With(with) if with.items().count() == items), "{code}");
    }
    assert!(matches!(first_statement(&parse("match [a]: b")), Stmt::AnnAssign(_)));

    let tree = parse("match [a]:\n    case [b, *_]: pass");
    let Stmt::Match(statement) = first_statement(&tree) else { panic!() };
    assert!(matches!(statement.subject(), Expr::List(_)));
    assert!(matches!(statement.cases().next().unwrap().pattern(), Pattern::MatchSequence(_)));
}

#[test]
fn a_field_has_its_parts() {
    let code = "f'{a['b'] = !r:>{width}}'";
    let tree = parse(code);
    let field = tree.root().descendants().find_map(ast::Field::cast).unwrap();
    assert_eq!((field.value().node().text(code), field.conversion().unwrap().text(code)), ("a['b']", "!r"));
    assert!(field.debug().is_some());
    assert_eq!(field.spec().unwrap().parts().map(|part| part.text(code)).collect::<Vec<_>>(), [">", "{width}"]);
}

#[test]
fn deep_nesting_needs_no_deep_stack() {
    let code = format!("{}1{} = x", "[(".repeat(20_000), ")]".repeat(20_000));
    let errors = early_errors(&parse(&code), &code);
    assert_eq!(errors.iter().map(|error| &code[error.span.range()]).collect::<Vec<_>>(), ["1"]);
}

/// Makes an edit, and compares the reparsed tree with a fresh one. Repairs and errors after the first may differ.
fn edit(code: &mut String, tree: &mut Tree, replaced: Range<usize>, text: &str) {
    code.replace_range(replaced.clone(), text);
    reparse(tree, code, replaced.clone());
    let fresh = parse(code);
    assert_eq!(tree.errors().is_empty(), is_grammatical(code), "{text:?} for {replaced:?}");
    if let Some(error) = fresh.errors().first() {
        assert_eq!((tree.errors()[0].kind(), tree.errors()[0].span()), (error.kind(), error.span()));
        assert!(tree.root().leaves().map(|leaf| leaf.text(code.as_str())).collect::<String>() == *code);
    } else {
        assert!(*tree == fresh, "{text:?} for {replaced:?}");
    }
}

/// Edits that leave the text correct pile up. Of the others, which are slow to repair, a part is made and then undone.
#[test]
#[ignore = "slow, so only CI runs it"]
fn reparsing_gives_the_tree_of_a_fresh_parse() {
    let lines = corners().filter(|(code, is_valid)| *is_valid && !code.starts_with('\u{FEFF}'));
    let mut code: String = lines.map(|(code, _)| code + "\n").collect();
    let mut tree = parse(&code);
    assert_eq!(tree.errors(), []);

    let all = env::var_os("LR1_ALL_FILES").is_some();
    let mut random = fastrand::Rng::with_seed(313);
    let mut edits = 0;
    while edits < if all { 5000 } else { 300 } {
        let boundary = |offset: usize| (0..=offset).rfind(|&offset| code.is_char_boundary(offset)).unwrap();
        let start = boundary(random.usize(..code.len()));
        let end = boundary(start + random.usize(..4));
        let (old, new) = (code[start..end].to_owned(), if random.bool() { random_piece(&mut random) } else { "" });
        let stays_correct = is_grammatical(&[&code[..start], new, &code[end..]].concat());
        // Repair takes longest among the f-strings, which are in the first half.
        let may_break = all || (start > code.len() / 2 && random.u8(..25) == 0);
        if old == new || !(stays_correct || may_break) {
            continue;
        }
        edit(&mut code, &mut tree, start..end, new);
        if !stays_correct {
            edit(&mut code, &mut tree, start..start + new.len(), &old);
        }
        edits += 1;
    }
}

/// The command's status and the first line of each message, for a file with this content or for none.
fn run(name: &str, content: Option<&[u8]>) -> (i32, Vec<String>) {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if let Some(content) = content {
        fs::write(&path, content).unwrap();
    }
    let output = Command::new(env!("CARGO_BIN_EXE_example-python")).arg(path).output().unwrap();
    let messages = str::from_utf8(&output.stderr).unwrap().lines().filter_map(|line| line.strip_prefix("error: "));
    (output.status.code().unwrap(), messages.map(str::to_owned).collect())
}

#[test]
fn the_command_lists_all_errors_in_order() {
    assert_eq!(run("good.py", Some(b"print('hello')\n")), (0, vec![]));

    let (status, messages) = run("bad.py", Some(b"x = 1 +\nf() = 2\nfor in y: pass\n"));
    assert_eq!(status, 1);
    assert_eq!(messages.len(), 3);
    assert!(messages[0].starts_with("expected an expression"), "{messages:?}");
    assert_eq!(messages[1], "cannot assign to this expression");
}

#[test]
fn the_command_says_why_it_cannot_read_a_file() {
    assert_eq!(run("latin1.py", Some(b"x = '\xE9'\n")), (1, vec!["the file is not UTF-8".to_owned()]));
    let (status, messages) = run("missing.py", None);
    assert!(status == 1 && messages[0].starts_with("cannot read "));
}

#[test]
fn each_common_mistake_is_one_error_with_the_likely_repair() {
    for (code, repairs) in [
        ("if x\n    f(1)\nfor a in b\n    c()\n", &[("inserted `:`", 4), ("inserted `:`", 24)][..]),
        ("x = [1, 2\ny = 3\n", &[("inserted `]`", 9)]),
        ("x = f\"abc\ny = 1\n", &[("inserted the closing quote", 9)]),
        ("x = f\"{a\ny = 1\nif y:\n    z = f'{y}'\n", &[("inserted `}` and the closing quote", 8)]),
    ] {
        let tree = parse(code);
        let edits = tree.repairs().iter().flatten().map(|repair| (repair.to_string(), repair.edits()[0].span().start));
        let edits: Vec<_> = edits.collect();
        assert!(edits.iter().map(|(text, at)| (&**text, *at)).eq(repairs.iter().copied()), "{code:?}: {edits:?}");
    }
}
