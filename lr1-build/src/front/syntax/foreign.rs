//! Recognises the grammars of other tools, so that an error can name the format.

use std::path::Path;

use crate::base::diagnostics::{Location, Problem};

const LEXER: &str = "a lexer for Lex, Flex or grmtools";
const LEMON: &str = "a Lemon grammar";

/// Each format, after its extensions.
const FORMATS: &[(&str, &str)] = &[
    ("g4 g", "an ANTLR grammar"),
    ("pest", "a pest grammar"),
    ("mly", "a Menhir or ocamlyacc grammar"),
    ("mll", "an ocamllex lexer"),
    ("abnf", "an ABNF grammar"),
    ("ebnf", "an EBNF grammar"),
    ("l ll lex lpp flex", LEXER),
    ("lemon", LEMON),
    ("peg pegjs peggy rustpeg", "a PEG grammar"),
    ("lark", "a Lark grammar"),
    ("jj jjt", "a JavaCC grammar"),
    ("cup", "a CUP grammar"),
    ("jison", "a Jison grammar"),
    ("ne", "a nearley grammar"),
];

/// Gives the error for a file that could not be read because it is in another format. Ask only after reading has
/// failed, as a `.lr` grammar may have any extension.
pub(super) fn error(path: &Path, text: &str, at: Location) -> Option<Problem> {
    let format = format_of(path, text)?;
    let problem = Problem::error(format!("this is {format}, which lr1 does not read")).label(at, "").note(
        "lr1 reads its own .lr files, the .y files of Yacc, Bison and grmtools, and textbook .bnf files; \
         `lr1 import` also takes .lalrpop files",
    );
    Some(match format {
        LEXER => problem.help("name the .y file: `lr1 import` takes the patterns of a grmtools .l file beside it"),
        _ => problem,
    })
}

fn format_of(path: &Path, text: &str) -> Option<&'static str> {
    let has_line = |start: &str| text.lines().any(|line| line.trim_start().starts_with(start));
    let has_extension = |extensions: &str| extensions.split(' ').any(|extension| super::has_extension(path, extension));
    if super::is_yacc(path) {
        return (text.contains("::=") && !has_line("%%") && text.lines().any(is_lemon_rule)).then_some(LEMON);
    }
    // Only a `.lr` grammar has entry points, and its own errors say more. After `%%`, `pub` starts another tool's Rust.
    if has_line("pub ") && !has_line("%%") {
        return None;
    }
    if has_extension("js mjs cjs ts") && text.contains("grammar(")
        || has_extension("json") && text.contains("\"rules\"")
    {
        return Some("a tree-sitter grammar");
    }
    FORMATS.iter().find(|(extensions, _)| has_extension(extensions)).map(|&(_, format)| format)
}

/// The full stop tells `expr(A) ::= expr PLUS expr.` from the textbook's notation.
fn is_lemon_rule(line: &str) -> bool {
    line.split_once("::=").is_some_and(|(_, right_side)| right_side.contains('.'))
}
