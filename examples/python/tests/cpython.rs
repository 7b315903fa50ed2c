//! Agreement with `ast.parse` of CPython 3.13. With `LR1_ALL_FILES` set, it is checked on the whole standard library.

mod common;

use std::collections::BTreeSet;
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::{env, fs};

use common::{corners, random_piece};
use example_python::{Node, SyntaxKind, ast, early_errors, is_grammatical, parse};
use fastrand::Rng;

/// Without `LR1_ALL_FILES`, one file in this many is checked.
const STRIDE: usize = 40;

/// The start, end and class of each statement, expression and pattern, sorted.
type Outline = Vec<(usize, usize, String)>;

/// A process that runs oracle.py.
struct CPython {
    process: Child,
    answers: BufReader<ChildStdout>,
    library: PathBuf,
}

impl CPython {
    /// `None`, with a note, if it is not installed.
    fn start() -> Option<Self> {
        let Some(program) = find_python() else {
            assert!(env::var_os("LR1_NO_SKIP").is_none(), "LR1_NO_SKIP is set, but python3.13 is not installed");
            note("skipped: python3.13 is not installed");
            return None;
        };
        let mut command = Command::new(program);
        command.args(["-I", "-c", include_str!("oracle.py")]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let answers = BufReader::new(process.stdout.take().unwrap());
        let mut python = Self { process, answers, library: PathBuf::new() };
        python.library = python.read_line().into();
        Some(python)
    }

    fn read_line(&mut self) -> String {
        let mut line = String::new();
        assert_ne!(self.answers.read_line(&mut line).unwrap(), 0, "the oracle has stopped");
        line.trim_end().to_owned()
    }

    fn ask(&mut self, question: &str, code: &str) -> String {
        write!(self.process.stdin.as_ref().unwrap(), "{question} {}\n{code}", code.len()).unwrap();
        self.read_line()
    }

    fn accepts(&mut self, code: &str) -> bool {
        self.ask("check", code) == "accepted"
    }

    fn outline(&mut self, code: &str) -> Option<Outline> {
        let answer = self.ask("outline", code);
        let nodes = answer.strip_prefix("accepted")?.split_whitespace().map(|node| {
            let parts: Vec<_> = node.split(':').collect();
            (parts[0].parse().unwrap(), parts[1].parse().unwrap(), parts[2].to_owned())
        });
        let mut outline: Outline = nodes.collect();
        outline.sort();
        Some(outline)
    }

    /// The names and texts of the UTF-8 files to check.
    fn files(&self) -> impl Iterator<Item = (String, String)> + use<> {
        let mut paths = python_files(&self.library);
        paths.sort();
        let paths = paths.into_iter().step_by(if all_files() { 1 } else { STRIDE });
        paths.filter_map(|path| Some((path.display().to_string(), String::from_utf8(fs::read(path).unwrap()).ok()?)))
    }
}

impl Drop for CPython {
    fn drop(&mut self) {
        // This closes its input, which ends it.
        let _ = self.process.wait();
    }
}

fn all_files() -> bool {
    env::var_os("LR1_ALL_FILES").is_some()
}

/// Prints a line that the test harness does not capture.
fn note(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// The first `python3.13` that runs: that of `PATH`, which may be a shim that does not, or one of pyenv's.
fn find_python() -> Option<PathBuf> {
    let roots = [env::var_os("PYENV_ROOT").map(PathBuf::from), env::home_dir().map(|home| home.join(".pyenv"))];
    let versions = roots.into_iter().flatten().filter_map(|root| fs::read_dir(root.join("versions")).ok()).flatten();
    let installed: BTreeSet<_> = versions.flatten().map(|version| version.path().join("bin/python3.13")).collect();
    let runs = |program: &PathBuf| Command::new(program).arg("-V").output().is_ok_and(|output| output.status.success());
    [PathBuf::from("python3.13")].into_iter().chain(installed).find(runs)
}

fn python_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| !path.ends_with("site-packages"));
    let paths = paths.flat_map(|path| if path.is_dir() { python_files(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "py")).collect()
}

/// Whether the command would accept this code.
fn accepts(code: &str) -> bool {
    let tree = parse(code);
    tree.errors().is_empty() && early_errors(&tree, code).is_empty()
}

/// What `ast` would have for this code, by the mapping in the README.
fn outline(code: &str) -> Option<Outline> {
    // Most mutants are broken, and repairing them would take most of the time.
    let tree = is_grammatical(code).then(|| parse(code))?;
    if !tree.errors().is_empty() || !early_errors(&tree, code).is_empty() {
        return None;
    }
    let mut outline = Outline::new();
    for node in tree.root().descendants().filter(|node| !node.is_leaf()) {
        if let Some(class) = class(node, code) {
            let (start, end) = extent(node);
            outline.push((start, end, class));
        }
        if let Some(index) = ast::Subscript::cast(node).map(ast::Subscript::index)
            && let ast::Expr::Starred(_) = index
        {
            outline.push((index.node().span().start, index.node().span().end, "Tuple".to_owned()));
        }
    }
    outline.sort();
    Some(outline)
}

/// The name of the class that `ast` has for a node, if it has a statement, an expression or a pattern there.
fn class(node: Node<'_>, code: &str) -> Option<String> {
    use SyntaxKind as Kind;

    let has = |node: Node<'_>, kind| node.children().any(|child| child.kind() == kind);
    let is_singleton = |node: Node<'_>| matches!(node.text(code), "None" | "True" | "False");
    let operator = |node| ast::BoolOp::cast(node).map(|operation| operation.op().kind());
    let class = match node.kind() {
        Kind::Group | Kind::MatchGroup => return None,
        Kind::BoolOp if operator(node.parent()?) == operator(node) => return None,
        Kind::Constant if is_singleton(node) && node.parent()?.kind() == Kind::MatchValue => return None,
        Kind::ExprStmt => "Expr",
        Kind::Elif => "If",
        Kind::FunctionDef if has(node, Kind::Async) => "AsyncFunctionDef",
        Kind::For if has(node, Kind::Async) => "AsyncFor",
        Kind::With if has(node, Kind::Async) => "AsyncWith",
        Kind::Try if ast::Try::cast(node)?.handlers().any(|handler| handler.star().is_some()) => "TryStar",
        Kind::Walrus => "NamedExpr",
        Kind::Generator => "GeneratorExp",
        Kind::Yield if has(node, Kind::From) => "YieldFrom",
        Kind::Strings if has(node, Kind::FString) => "JoinedStr",
        Kind::Strings | Kind::Bytes => "Constant",
        Kind::Field => "FormattedValue",
        Kind::MatchWildcard | Kind::MatchCapture => "MatchAs",
        Kind::MatchValue if is_singleton(node) => "MatchSingleton",
        kind => {
            let is_listed = ast::Stmt::cast(node).is_some()
                || ast::Expr::cast(node).is_some()
                || ast::Pattern::cast(node).is_some();
            return is_listed.then(|| format!("{kind:?}"));
        }
    };
    Some(class.to_owned())
}

/// The span of a node without its decorators, and without the line ends and comments after its last token.
fn extent(node: Node<'_>) -> (usize, usize) {
    let first = node.children().find(|child| !child.is_trivia() && child.kind() != SyntaxKind::Decorator);
    let whole = if node.kind() == SyntaxKind::Elif { node.parent().unwrap() } else { node };
    (first.unwrap().span().start, tokens(whole).next_back().unwrap().span().end)
}

/// The tokens that have text.
fn tokens(node: Node<'_>) -> impl DoubleEndedIterator<Item = Node<'_>> {
    node.leaves().filter(|leaf| !leaf.is_trivia() && !leaf.span().is_empty())
}

/// Says how the two parsers differ on some code, if they do.
fn difference(python: &mut CPython, code: &str) -> Option<String> {
    match (outline(code), python.outline(code)) {
        (ours, theirs) if ours == theirs => None,
        (Some(ours), Some(theirs)) => {
            let same = ours.iter().zip(&theirs).take_while(|(ours, theirs)| ours == theirs).count();
            Some(format!("the example has {:?} where CPython has {:?}", ours.get(same), theirs.get(same)))
        }
        (Some(_), _) => Some("only the example accepts it".to_owned()),
        (None, _) => Some("only CPython accepts it".to_owned()),
    }
}

/// Asserts that there were many cases, and that at most one in `one_in` went wrong.
fn assert_rare(what: &str, cases: usize, differences: &[String], one_in: usize) {
    note(&format!("{what}: {cases} cases, {} differences", differences.len()));
    differences.iter().for_each(|difference| println!("{difference}"));
    assert!(cases >= 20 && differences.len() <= cases / one_in);
}

#[test]
fn files_have_the_same_verdicts_kinds_and_spans() {
    let Some(mut python) = CPython::start() else { return };
    let (mut cases, mut differences) = (0, Vec::new());
    for (name, code) in python.files() {
        cases += 1;
        differences.extend(difference(&mut python, &code).map(|difference| format!("{name}: {difference}")));
    }
    assert_rare("whole files", cases, &differences, usize::MAX);
}

#[test]
fn corners_have_the_same_verdicts_kinds_and_spans() {
    let Some(mut python) = CPython::start() else { return };
    let differences: Vec<_> =
        corners().filter_map(|(code, _)| Some(format!("{code:?}: {}", difference(&mut python, &code)?))).collect();
    assert_rare("corners", corners().count(), &differences, usize::MAX);
}

#[test]
fn files_with_one_token_deleted() {
    let Some(mut python) = CPython::start() else { return };
    let mut random = Rng::with_seed(313);
    let (mut cases, mut differences) = (0, Vec::new());
    for (name, code) in python.files() {
        let spans: Vec<_> = tokens(parse(&code).root()).map(Node::span).collect();
        for span in random.choose_multiple(spans, if all_files() { 3 } else { 1 }) {
            let mutant = [&code[..span.start], &code[span.end..]].concat();
            cases += 1;
            if accepts(&mutant) != python.accepts(&mutant) {
                differences.push(format!("{name} without {span:?}"));
            }
        }
    }
    assert_rare("files with one token deleted", cases, &differences, 1000);
}

/// Deletes, replaces, precedes or repeats one token, or deletes one character.
fn mutate(code: &str, random: &mut Rng) -> Option<String> {
    let span = random.choice(tokens(parse(code).root()).map(Node::span).collect::<Vec<_>>())?;
    let (before, token, after) = (&code[..span.start], &code[span.range()], &code[span.end..]);
    Some(match random.u8(..5) {
        0 => format!("{before}{after}"),
        1 => format!("{before}{}{after}", random_piece(random)),
        2 => format!("{before}{} {token}{after}", random_piece(random)),
        3 => format!("{before}{token} {token}{after}"),
        _ => {
            let (offset, character) = random.choice(code.char_indices().collect::<Vec<_>>())?;
            [&code[..offset], &code[offset + character.len_utf8()..]].concat()
        }
    })
}

/// Short statements are quick to parse, so this tries far more mutants, and of more sorts, than whole files allow.
#[test]
fn mutants_of_short_statements() {
    let Some(mut python) = CPython::start() else { return };
    let mut random = Rng::with_seed(313);
    let valid_corners: Vec<_> = corners().filter(|&(_, is_valid)| is_valid).map(|(code, _)| code).collect();
    let mut originals: Vec<_> = (0..if all_files() { 100 } else { 3 }).flat_map(|_| valid_corners.clone()).collect();
    for (_, code) in python.files() {
        let tree = parse(&code);
        let statements = tree.root().descendants().filter_map(ast::Stmt::cast).map(ast::Stmt::node);
        let short = statements.filter(|statement| statement.span().len() < 300);
        for statement in random.choose_multiple(short, if all_files() { 40 } else { 8 }) {
            let before = &code[..statement.span().start];
            let indentation = &before[before.trim_end_matches([' ', '\t']).len()..];
            let header = if indentation.is_empty() { "" } else { "if x:\n" };
            originals.push(format!("{header}{indentation}{}\n", statement.text(&code)));
        }
    }
    let mutants: Vec<_> = originals.iter().filter_map(|code| mutate(code, &mut random)).collect();
    let differences: Vec<_> =
        mutants.iter().filter_map(|code| Some(format!("{code:?}: {}", difference(&mut python, code)?))).collect();
    assert_rare("mutants of short statements", mutants.len(), &differences, 500);
}

/// Random pieces side by side, where the lexer has most to decide: numbers, strings, f-strings and indentation.
#[test]
fn random_text() {
    let Some(mut python) = CPython::start() else { return };
    let mut random = Rng::with_seed(313);
    let fields = "{|}|{a|{a}|{a:|{{|}}|:|!r|=|a| |\\|\\N|#|\n|'|\"|(|)";
    let families = [
        ("", "0|0|1|9|_|.|e|e-|j|x|o|b|f|or 1|if 1else 1", ""),
        ("", "'|'|\"|'''|\"\"\"|\\|r|b|f|u|x|\n|\r|é", ""),
        ("f'", fields, "'"),
        ("rf\"\"\"", fields, "\"\"\""),
        ("if a:\n", " | |  |\t|\x0C|\n|\n|\r|\r\n|\\\n|#|b\n|b\n|if c:\n", ""),
    ];
    let mut texts = BTreeSet::new();
    for (start, pieces, end) in families {
        let pieces: Vec<_> = pieces.split('|').collect();
        for _ in 0..if all_files() { 20_000 } else { 500 } {
            let middle: String = (0..random.usize(1..8)).map(|_| *random.choice(&pieces).unwrap()).collect();
            texts.insert(format!("{start}{middle}{end}"));
        }
    }
    let differences: Vec<_> =
        texts.iter().filter_map(|code| Some(format!("{code:?}: {}", difference(&mut python, code)?))).collect();
    assert_rare("random text", texts.len(), &differences, 200);
}
