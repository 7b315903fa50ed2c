//! Generated code is clean under strict lints in every edition, and the user's code is still linted.

use lr1_tests::{Folder, Output, skipped};

const LIB: &str = r#"//! Strict.
#![forbid(unsafe_code)]
#![deny(missing_docs, missing_debug_implementations, rust_2018_idioms, unreachable_pub, unused_qualifications)]
#![warn(clippy::pedantic, clippy::nursery)]
/// Text.
pub mod text { include!(concat!(env!("OUT_DIR"), "/text.rs")); }
/// Terminals.
pub mod terminals { include!(concat!(env!("OUT_DIR"), "/terminals.rs")); }
mod unused { include!(concat!(env!("OUT_DIR"), "/own.rs")); }
enum Token { Number(u8), Plus }
/// Uses the tokens.
#[must_use]
pub fn sum() -> bool { unused::parse_sum(vec![Token::Number(1), Token::Plus]).is_ok() }
"#;
const BUILD: &str = r#"fn main() {
    for name in &["text", "terminals", "own"] {
        lr1_build::Config::new().output(format!("{name}.rs")).compile(format!("{name}.lr")).unwrap();
    }
}"#;
const TEXT: &str = r#"use lr1_rt::Span;
%skip r"\s+";
%token NAME = r"[a-z]+";
%token NUM -> u32 = text:r"[0-9]+" =>? text.parse();
%param seen: &mut Vec<Span>;
%param scale: u32;
%recover;
%tree ast;
%incremental;
%push_parser;
%name List "a list";
%message "a list ends with `]`" for List "[a=1";
/// A list.
pub List -> Vec<(&'input str, u32)> { "[" SepEnd<Pair, ","> "]" Note? }
pub Pair -> (&'input str, u32) {
    name:NAME "=" value:NUM => (name, value * scale),
    name:NAME "!" =>? Ok((name, name.parse()?)),
    name:NAME => {
        seen.push(span!(name));
        (name, 0)
    }
}
Note { "?" => seen.push(span!()), mark:"." => seen.push(span!(mark)) }
pub Either { list:List, "-" (names:NAME ",")* inner:Either? ";" %as Negated }
"#;
const TERMINALS: &str = "%token id async CLOSE;\n%push_parser;\n%tree;\npub S { id async \"+\" CLOSE }\n";
const OWN: &str = r#"use crate::Token;
%lexer Token;
%push_parser;
%token NUM -> u8 = Token::Number(n) => n;
%token "+" = Token::Plus;
pub Sum -> u8 { l:Sum "+" r:NUM => l + r, NUM }
pub Unused { "+" }
"#;

#[test]
#[ignore = "slow, so only CI runs it"]
fn clippy_finds_only_the_users_mistakes() {
    let files =
        [("src/lib.rs", LIB), ("build.rs", BUILD), ("text.lr", TEXT), ("terminals.lr", TERMINALS), ("own.lr", OWN)];
    let package = Folder::package("strict", &files);
    if package.cargo(&["clippy", "--version"]).code != Some(0) {
        return skipped("clippy is not installed");
    }
    let clippy = || -> Output { package.cargo(&["clippy", "--", "-D", "warnings"]) };
    for (old, new) in [("2024", "2018"), ("2018", "2021"), ("2021", "2024")] {
        package.edit("Cargo.toml", &format!("edition = \"{old}\""), &format!("edition = \"{new}\""));
        clippy().exits(0);
    }
    package.edit("text.lr", "(name, value * scale)", "(name, name.len() as u32)");
    clippy().exits(101).says("cast_possible_truncation").says("text.rs:16:").says("unused variable: `value`");
}
