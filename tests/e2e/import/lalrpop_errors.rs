//! Grammars whose actions take or make LALRPOP's errors, each compiled by LALRPOP and through `import`. Cargo fetches
//! LALRPOP, so this runs only with `LR1_FETCH=1`.

use lr1_tests::may_fetch;

use super::package_with_lalrpop;
use crate::lr1;

/// Each grammar after its header, an input, and what both parsers give. An error is shown only if an action gave it.
const CASES: &[(&str, &str, &str)] = &[
    (
        r#"pub S: usize = "use" <e:!> ";" => match e.error {
            ParseError::UnrecognizedToken { token, .. } => token.0,
            _ => unreachable!(),
        };"#,
        r#""use ;""#,
        "Ok(4)",
    ),
    (r#"pub S: u8 = { "n" => 0, "(" <S> ")", ! => 1 };"#, r#""(""#, "Ok(1)"),
    (r#"pub S: u8 = { "n" => 0, "(" <S> ")", ! => 1 };"#, r#""((n)""#, "Ok(1)"),
    (r#"#[inline] Here: usize = <at:@L> => at; pub S: usize = "a" <at:Here> "b" => at;"#, r#""a    b""#, "Ok(5)"),
    (
        r#"pub S: (usize, usize) = { "a" ";" "a" ";" => (0, 0), "a" <l:@L> ! <r:@R> "a" ";" => (l, r) };"#,
        r#""a\n\n\na;""#,
        "Ok((1, 4))",
    ),
    (r#"pub S: u8 = r"[0-9]+" =>? <>.parse().map_err(|_| crate::fail("big"));"#, r#""30""#, "Ok(30)"),
    (r#"pub S: u8 = r"[0-9]+" =>? <>.parse().map_err(|_| crate::fail("big"));"#, r#""300""#, r#"Err("big")"#),
    (
        r#"extern { enum char { "a" => 'a', "b" => 'b', ";" => ';' } }
        pub S: Vec<((), char, ())> = "a" <e:!> ";" => e.dropped_tokens;"#,
        r#""abb;".chars()"#,
        "Ok([((), 'b', ()), ((), 'b', ())])",
    ),
];

const SUPPORT: &str = r#"#![allow(warnings)]
use lalrpop_util::ParseError;

fn fail<L, T>(error: &'static str) -> ParseError<L, T, &'static str> {
    ParseError::User { error }
}

trait UserError {
    fn text(self) -> &'static str;
}

impl<L, T> UserError for ParseError<L, T, &'static str> {
    fn text(self) -> &'static str {
        if let ParseError::User { error } = self { error } else { "syntax" }
    }
}

impl<L, T> UserError for lr1_rt::Error<ParseError<L, T, &'static str>> {
    fn text(self) -> &'static str {
        self.into_user().map_or("syntax", UserError::text)
    }
}
"#;

#[test]
fn both_parsers_give_the_stated_value() {
    if !may_fetch("LALRPOP") {
        return;
    }
    let folder = package_with_lalrpop("lalrpop_errors");
    // `lr1 generate` needs the folder that it writes to.
    folder.write("src/main.rs", "");
    let (mut modules, mut calls, mut expected) = (String::new(), String::new(), String::new());
    for (number, (rules, input, value)) in CASES.iter().enumerate() {
        let (theirs, ours) = (format!("grammars/g{number}.lalrpop"), format!("grammars/g{number}.lr"));
        folder.write(&theirs, format!("use lalrpop_util::ParseError;\ngrammar;\n{rules}"));
        lr1(&folder, &["import", &theirs, "-o", &ours], "").exits(0);
        lr1(&folder, &["generate", &ours, "-o", &format!("src/{number}.rs")], "").exits(0);
        modules += &format!("lalrpop_util::lalrpop_mod!(g{number}); mod i{number} {{ include!(\"{number}.rs\"); }}\n");
        let shown = if value.starts_with("Err") { "UserError::text" } else { "drop" };
        for parse in [format!("g{number}::SParser::new().parse"), format!("i{number}::parse_s")] {
            calls += &format!("println!(\"{{:?}}\", {parse}({input}).map_err({shown}));\n");
            expected += &format!("{value}\n");
        }
    }
    folder.write("src/main.rs", format!("{SUPPORT}{modules}fn main() {{\n{calls}}}"));
    assert_eq!(folder.cargo(&["run"]).exits(0).stdout, expected);
}
