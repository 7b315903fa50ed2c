//! A grammar of grmtools is imported with its types and with the patterns of its `.l` file.

use lr1_tests::Folder;

use crate::lr1;

const GRAMMAR: &str = r#"%start Sum
%parse-generics 'a
%parse-param scale: &'a u32
%epp INT "a number"
%%
Sum -> Result<u64, ()>:
      Sum '+' Atom { Ok($1? + $3?) }
    | Atom { $1 }
    ;
Atom -> Result<u64, ()>:
      'INT' { parse_int($lexer.span_str($span)) }
    | 'let' 'ID' { Err(()) }
    | '(' Sum ')' { $2 }
    ;
%%
use std::fmt::Debug;
"#;

const LEXER: &str = r#"%x COMMENT
%%
[0-9]+ "INT"
let "let"
[a-z]+ "ID"
\+ "+"
\( "("
\) ")"
#.*?# ;
/\* <+COMMENT>;
<COMMENT>\*/ <-COMMENT>;
<COMMENT>. ;
[\t\n ]+ ;
"#;

#[test]
fn types_actions_and_patterns_are_kept() {
    let folder = Folder::with(&[("sum.y", GRAMMAR), ("sum.l", LEXER)]);
    lr1(&folder, &["check", "sum.y"], "").exits(0);
    lr1(&folder, &["import", "sum.y", "-o", "sum.lr"], "").exits(0);
    let imported = folder.read("sum.lr");
    for part in ["%param<'a> scale: &'a u32;", "pub Sum -> Result<u64, ()> {", "// Ok($1? + $3?)", "value:Sum"] {
        assert!(imported.contains(part), "no {part:?} in:\n{imported}");
    }
    lr1(&folder, &["parse", "sum.lr"], "(1 # one # + /* * / */ let letter) #two# + 3").exits(0);
    lr1(&folder, &["parse", "sum.lr"], "1 + let let").exits(1);
    lr1(&folder, &["parse", "sum.lr"], "1 + +").exits(1).says("a number");
}

#[test]
fn a_grammar_of_another_tool_is_named() {
    for (file, text, format) in [
        ("a.g4", "grammar A;\ns : 'a' EOF ;", "an ANTLR grammar"),
        ("a.pest", "s = { \"a\" ~ EOI }", "a pest grammar"),
        ("a.mly", "%token A\n%%\ns: A { () }", "a Menhir or ocamlyacc grammar"),
        ("a.abnf", "s = 1*%x61 ; comment", "an ABNF grammar"),
        ("a.ebnf", "s = 'a' , { 'b' } ;", "an EBNF grammar"),
        ("a.l", LEXER, "a lexer for Lex, Flex or grmtools"),
        ("a.y", "%token_type {int}\ns(A) ::= X s. { A = 1; }", "a Lemon grammar"),
    ] {
        for command in ["check", "import"] {
            lr1(&Folder::with(&[(file, text)]), &[command, file], "").exits(1).says(format).says("lr1 reads its own");
        }
    }
}
