//! `#[cfg(…)]` and lint levels in a grammar, and files that several grammars share.

use lr1_tests::Folder;

use crate::lr1;

lr1_tests::parser!("attributes");

const GRAMMAR: &str = r#"
    %token NUM = r"[0-9]";
    %token NAME = r"[a-z]";
    %left "+";
    %right "^";
    %precedence NEG;
    %name "^" "a power";
    %contextual "^";
    pub E {
        #[cfg(feature = "sum")] E "+" E,
        #[cfg(all(feature = "power", not(feature = "plain")))] E "^" E,
        #[cfg(any(feature = "power", feature = "plain"))] "-" Variable %prec NEG,
        NUM,
    }
    %inline Variable { NAME }
"#;

#[test]
fn a_build_script_sees_the_target() {
    assert_eq!(parser::parse_word("order").unwrap(), if cfg!(target_endian = "little") { "little" } else { "big" });
    assert_eq!(parser::parse_word("on").unwrap(), "on");
    assert!(parser::parse_word("off").is_err());
}

#[test]
fn the_command_takes_features_as_cargo_does() {
    let manifest = "[package]\nname = \"p\"\nversion = \"0.1.0\"\nedition = \"2024\"\n[workspace]\n\
                    [features]\ndefault = [\"sum\"]\nsum = []\npower = []\nplain = []\nfull = [\"power\"]\n";
    let folder = Folder::with(&[("Cargo.toml", manifest), ("src/lib.rs", ""), ("g.lr", GRAMMAR)]);
    for (options, accepted) in [
        ("", [true, false, false]),
        ("--no-default-features", [false, false, false]),
        ("--features full", [true, true, true]),
        ("--no-default-features --features power,plain", [false, false, true]),
        ("--all-features", [true, false, true]),
    ] {
        let arguments: Vec<_> = ["parse", "g.lr"].into_iter().chain(options.split_whitespace()).collect();
        assert_eq!(["1+2", "1^2", "-a"].map(|input| lr1(&folder, &arguments, input).code == Some(0)), accepted);
    }
    assert_eq!(lr1(&folder, &["check"], "").exits(0).stderr, "");
    folder.edit("g.lr", "\"sum\"", "\"summ\"");
    lr1(&folder, &["check"], "").exits(0).says("the package has no feature `summ`");
}

#[test]
fn mistakes_are_named() {
    for (grammar, message) in [
        (r#"pub S { A } #[cfg(feature = "x")] A { "a" }"#, "`A` is disabled"),
        (r#"pub S { A } A { #[cfg(feature = "x")] "a" }"#, "`A` is disabled"),
        (r#"pub S { A } %mode M { #[cfg(false)] %token A = "a"; }"#, "`A` is disabled"),
        (r#"%lexer u8; pub S { "a" } #[cfg(false)] %token "a" = 1;"#, "`\"a\"` is disabled"),
        (r#"pub S { #[cfg(test)] "a" }"#, "cannot test `test`"),
        (r#"pub S { #[cfg(unix, windows)] "a" }"#, "takes one condition"),
        (r#"pub S { "a", #[cfg(unix)] }"#, "nothing follows"),
        (r#"#[allow(unused)] %tree; pub S { "a" }"#, "has no effect here"),
    ] {
        lr1(&Folder::with(&[("g.lr", grammar)]), &["check", "g.lr"], "").exits(1).says(message);
    }
}

#[test]
fn a_shared_file_gets_no_warning_for_what_one_grammar_leaves_unused() {
    let folder = Folder::with(&[
        ("tokens.lr", r#"%token A = "a"; %token B = "b"; %left A "+"; Pair { A A }"#),
        ("one.lr", r#"%include "tokens.lr"; pub S { A }"#),
        ("two.lr", r#"%include "tokens.lr"; %token C = "c"; pub S { B }"#),
    ]);
    assert_eq!(lr1(&folder, &["check", "one.lr"], "").exits(0).stderr, "");
    lr1(&folder, &["check", "two.lr"], "").exits(0).says("the token `C` is never used");
}
