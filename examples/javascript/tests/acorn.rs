//! Agreement with acorn on real packages: on which files are valid, on their trees, and on their mutants.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use example_javascript::{Node, SyntaxKind as Kind, Tree, ast, early_errors, parse, parse_module};

/// Without LR1_ALL_FILES, every so many of the files below a size are checked, and those that are named here.
const STRIDE: usize = 12;
const LARGEST: u64 = 30_000;
const ALWAYS: [&str; 3] = ["preact/dist/preact.min.js", "lit-html/lit-html.js", "underscore/underscore-min.js"];

fn skip<T>(missing: &str) -> Option<T> {
    assert!(env::var_os("LR1_NO_SKIP").is_none(), "LR1_NO_SKIP is set, but {missing} is not installed");
    let _ = writeln!(io::stderr(), "skipped: {missing} is not installed");
    None
}

fn javascript_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| if path.is_dir() { javascript_files(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|it| it == "js" || it == "mjs" || it == "cjs")).collect()
}

/// The output of oracle.js for the files to check.
fn ask_acorn() -> Option<String> {
    let folder = env::var_os("LR1_NPM").map(PathBuf::from).filter(|folder| folder.join("node_modules/acorn").is_dir());
    let Some(folder) = folder else { return skip("tests/packages, in the folder that LR1_NPM names,") };
    let mut paths = javascript_files(&folder.join("node_modules"));
    paths.sort();
    let checks_all = env::var_os("LR1_ALL_FILES").is_some();
    let is_checked = |(index, path): &(usize, &PathBuf)| {
        checks_all
            || index % STRIDE == 0 && path.metadata().unwrap().len() < LARGEST
            || ALWAYS.iter().any(|name| path.ends_with(name))
    };
    let list: String =
        paths.iter().enumerate().filter(is_checked).map(|(_, path)| format!("{}\n", path.display())).collect();

    let mut command = Command::new("node");
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/oracle.js")).arg(folder).arg(if checks_all {
        "5"
    } else {
        "1"
    });
    let Ok(mut child) = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn() else { return skip("node") };
    child.stdin.take().unwrap().write_all(list.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    Some(String::from_utf8(output.stdout).unwrap())
}

fn first_error(tree: &Tree, input: &str) -> Option<String> {
    let early = || early_errors(tree, input).first().map(|error| format!("{} at {}", error.message, error.span));
    tree.errors().first().map(ToString::to_string).or_else(early)
}

/// Whether an expression stands for a pattern: it is assigned to, or a parameter of an arrow function.
fn is_pattern(mut node: Node<'_>) -> bool {
    while let Some(parent) = node.parent() {
        match (parent.kind(), node.field()) {
            (Kind::Assign, Some("target")) | (Kind::ForIn | Kind::ForOf, Some("left")) => return true,
            (Kind::Arrow, Some("parameters")) => return true,
            (Kind::Array | Kind::Object | Kind::Spread, _) | (Kind::Pair, Some("value")) => node = parent,
            _ => break,
        }
    }
    false
}

/// The type and span of the node that acorn has for one of ours. This is the README's table.
fn estree(node: Node<'_>) -> Option<(&'static str, Range<usize>)> {
    let span = node.span().range();
    let has = |field| node.children().any(|child| child.field() == Some(field));
    let name = match node.kind() {
        Kind::Import => "ImportDeclaration",
        Kind::ExportAll => "ExportAllDeclaration",
        Kind::ExportList | Kind::ExportDeclaration => "ExportNamedDeclaration",
        Kind::ExportDefault => "ExportDefaultDeclaration",
        Kind::Variables => "VariableDeclaration",
        Kind::FunctionDeclaration => "FunctionDeclaration",
        Kind::ClassDeclaration => "ClassDeclaration",
        Kind::Block => "BlockStatement",
        Kind::Empty => "EmptyStatement",
        Kind::ExpressionStatement => "ExpressionStatement",
        Kind::If => "IfStatement",
        Kind::While => "WhileStatement",
        Kind::DoWhile => "DoWhileStatement",
        Kind::For => "ForStatement",
        Kind::ForIn => "ForInStatement",
        Kind::ForOf => "ForOfStatement",
        Kind::Continue => "ContinueStatement",
        Kind::Break => "BreakStatement",
        Kind::Return => "ReturnStatement",
        Kind::Throw => "ThrowStatement",
        Kind::With => "WithStatement",
        Kind::Switch => "SwitchStatement",
        Kind::Try => "TryStatement",
        Kind::Labelled => "LabeledStatement",
        Kind::Debugger => "DebuggerStatement",

        Kind::ArrayPattern => "ArrayPattern",
        Kind::ObjectPattern => "ObjectPattern",
        Kind::Array if is_pattern(node) => "ArrayPattern",
        Kind::Object if is_pattern(node) => "ObjectPattern",
        Kind::Assign if is_pattern(node) => "AssignmentPattern",
        Kind::Defaulted | Kind::Shorthand if has("default") => "AssignmentPattern",
        Kind::PropertyPattern if has("default") => {
            return Some((
                "AssignmentPattern",
                ast::PropertyPattern::cast(node)?.target().node().span().start..span.end,
            ));
        }

        Kind::Sequence => "SequenceExpression",
        Kind::Parenthesized => {
            let mut items = ast::Parenthesized::cast(node)?.items().map(|item| item.node().span());
            return Some(("SequenceExpression", items.next()?.start..items.next_back()?.end));
        }
        Kind::Method => {
            return Some(("FunctionExpression", ast::Method::cast(node)?.parameters().node().span().start..span.end));
        }
        Kind::FunctionExpression => "FunctionExpression",
        Kind::ClassExpression => "ClassExpression",
        Kind::Arrow => "ArrowFunctionExpression",
        Kind::Assign => "AssignmentExpression",
        Kind::Conditional => "ConditionalExpression",
        Kind::Yield => "YieldExpression",
        Kind::Await => "AwaitExpression",
        Kind::Logical => "LogicalExpression",
        Kind::Binary | Kind::PrivateIn => "BinaryExpression",
        Kind::Unary => "UnaryExpression",
        Kind::PrefixUpdate | Kind::PostfixUpdate => "UpdateExpression",
        Kind::New => "NewExpression",
        Kind::Call => "CallExpression",
        Kind::ImportCall => "ImportExpression",
        Kind::Member | Kind::Index => "MemberExpression",
        Kind::TaggedTemplate => "TaggedTemplateExpression",
        Kind::Template => "TemplateLiteral",
        Kind::Array => "ArrayExpression",
        Kind::Object => "ObjectExpression",
        Kind::This => "ThisExpression",
        Kind::Super => "Super",
        Kind::MetaProperty => "MetaProperty",
        Kind::Identifier => "Identifier",
        Kind::StringLiteral | Kind::NumberLiteral | Kind::RegexLiteral | Kind::BooleanLiteral | Kind::NullLiteral => {
            "Literal"
        }
        _ => return None,
    };
    Some((name, span))
}

#[test]
fn real_files_their_trees_and_their_mutants() {
    let Some(answers) = ask_acorn() else { return };
    let (mut files, mut modules, mut bytes, mut nodes) = (0, 0, 0, 0);
    // For each kind of mutant: how many there are, how many acorn accepts, and on how many the two agree.
    let mut mutants = BTreeMap::<&str, [usize; 3]>::new();
    for answer in answers.strip_prefix("file\t").unwrap().split("\nfile\t") {
        let lines: Vec<Vec<&str>> = answer.lines().map(|line| line.split('\t').collect()).collect();
        let [path, source_type, is_valid] = lines[0][..] else { panic!("{:?}", lines[0]) };
        let parse = if source_type == "module" { parse_module } else { parse };
        let input = fs::read_to_string(path).unwrap();
        let tree = parse(&input);
        let error = first_error(&tree, &input);
        assert_eq!(error.is_none(), is_valid == "true", "{path}: {error:?}");
        (files, modules, bytes) = (files + 1, modules + usize::from(source_type == "module"), bytes + input.len());
        if error.is_some() {
            continue;
        }

        let number = |text: &str| text.parse::<usize>().unwrap();
        let theirs =
            lines.iter().filter(|line| line[0] == "node").map(|line| (number(line[2]), number(line[3]), line[1]));
        let ours = tree.root().descendants().filter_map(estree).map(|(name, span)| (span.start, span.end, name));
        let (ours, theirs): (BTreeSet<_>, BTreeSet<_>) = (ours.collect(), theirs.collect());
        assert_eq!((ours.difference(&theirs).next(), theirs.difference(&ours).next()), (None, None), "{path}");
        nodes += ours.len();

        for line in lines.iter().filter(|line| line[0] == "mutant") {
            let [start, end, from, to] = [2, 3, 4, 5].map(|index| number(line[index]));
            let mutant = format!("{} {} {}", &input[..start], &input[from..to], &input[end..]);
            let (error, is_valid) = (first_error(&parse(&mutant), &mutant), line[6] == "true");
            let [all, valid, agreed] = mutants.entry(line[1]).or_default();
            (*all, *valid) = (*all + 1, *valid + usize::from(is_valid));
            if error.is_none() == is_valid {
                *agreed += 1;
            } else {
                println!("{path}: {:?} for {:?} at {start}: {error:?}", &input[from..to], &input[start..end]);
            }
        }
    }
    println!("{files} files, of which {modules} are modules; {bytes} bytes; {nodes} nodes");
    assert!(files > 150 && modules > 20);
    for (kind, [all, valid, agreed]) in mutants {
        println!("one token {kind}: agreed on {agreed} of {all}, of which {valid} are valid");
        assert!(agreed * 1000 >= all * 998);
    }
}
