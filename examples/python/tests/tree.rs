//! What can be checked without Python: verdicts, typed views, reparsing and the command.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;

use common::{accepts, corners, random_piece};
use example_python::ast::{self, Expr, Pattern, Stmt};
use example_python::{SyntaxKind, Tree, early_errors, parse, reparse};

fn first_statement(tree: &Tree) -> Stmt<'_> {
    assert_eq!(tree.errors(), []);
    ast::Module::cast(tree.root()).unwrap().statements().next().unwrap()
}

#[test]
fn corners_of_the_syntax() {
    for (code, is_valid) in corners() {
        assert_eq!(accepts(&code), is_valid, "{code:?}");
        assert_eq!(parse(&code).root().leaves().map(|leaf| leaf.text(&code)).collect::<String>(), code);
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

/// Each random edit is undone by the next, so the text is broken and correct by turns.
#[test]
fn reparsing_gives_the_tree_of_a_fresh_parse() {
    let lines = corners().filter(|(code, is_valid)| *is_valid && !code.starts_with('\u{FEFF}'));
    let mut code: String = lines.map(|(code, _)| code + "\n").collect();
    let mut tree = parse(&code);
    assert_eq!(tree.errors(), []);

    let mut random = fastrand::Rng::with_seed(313);
    for round in 0..200 {
        let boundary = |offset: usize| (0..=offset).rfind(|&offset| code.is_char_boundary(offset)).unwrap();
        let start = boundary(random.usize(..code.len()));
        let end = boundary(start + random.usize(..4));
        let (old, new) = (code[start..end].to_owned(), if random.bool() { random_piece(&mut random) } else { "" });
        for (replaced, text) in [(start..end, new), (start..start + new.len(), &old)] {
            code.replace_range(replaced.clone(), text);
            reparse(&mut tree, &code, replaced);
            let fresh = parse(&code);
            let edit = format!("round {round}: {old:?} and {new:?} at {start}");
            let first_error = |tree: &Tree| tree.errors().first().map(|error| (error.kind(), error.span()));
            assert_eq!(first_error(&tree), first_error(&fresh), "{edit}");
            if fresh.errors().is_empty() {
                assert!(tree == fresh, "{edit}");
            } else {
                assert!(tree.root().leaves().map(|leaf| leaf.text(&code)).collect::<String>() == code, "{edit}");
            }
        }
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
