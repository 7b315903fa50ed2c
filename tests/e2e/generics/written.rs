//! Grammars that each show one thing, in every edition.

use super::program;

const CASES: &[(&str, &str)] = &[
    (
        r#"%param<I> it: &mut I where I: Iterator; pub S -> Option<I::Item> { "a" => it.next() }"#,
        r#"assert_eq!(parser::parse_s("a", &mut Sevens).unwrap(), Some(7));"#,
    ),
    // The lifetimes of `%lexer` and `%error` need no `%param`, and do not make a tree need the types of one.
    (
        r#"use crate::support::{Failure, Token};
        %lexer Token<'src, ()>; %error Failure<'src, ()>; %tree; %param log: &mut impl Extend<&'src str>;
        %token A -> &'src str = Token::Word(x) => x;
        pub S -> &'src str { A, a:A b:A =>? { log.extend(Some(a)); Err(Failure(b, ())) } }"#,
        r#"assert_eq!(parser::parse_s(lex("a", || ()), &mut Sevens).unwrap(), "a");
        assert_eq!(parser::parse_s(lex("ab", || ()), &mut Sevens).unwrap_err().user().unwrap().0, "b");"#,
    ),
    (
        r#"use crate::support::Token;
        %lexer &'list Token<'src, ()>; %tree; %recover; %push_parser; %param log: &mut impl Extend<u8>;
        %token A -> &'list &'src str = Token::Word(x) => x;
        pub S -> _ { A }"#,
        r#"let tokens = [Token::Word("a")];
        assert_eq!(parser::parse_s(tokens.iter(), &mut Sevens).unwrap(), &"a");
        assert!(parser::tree_s(tokens.iter()).errors().is_empty());"#,
    ),
    (
        r#"%param<T: std::str::FromStr>; %error T::Err; %push_parser; %token N = r"[0-9]+";
        pub S -> (&'input str, T) { n:N =>? n.parse().map(|value| (n, value)) }"#,
        r#"assert_eq!(parser::parse_s::<u8>("12").unwrap(), ("12", 12));
        let mut pushed = parser::SParser::<u8>::new();
        pushed.feed("300").unwrap();
        assert!(pushed.finish().unwrap_err().user().is_some());
        pushed.feed("30").unwrap();
        assert_eq!(pushed.finish().unwrap(), ("30", 30));"#,
    ),
    (
        r#"%param<'a>; %param<const N: usize>; pub S -> [&'a str; N] { "a" => ["b"; N] }"#,
        r#"assert_eq!(parser::parse_s::<2>("a").unwrap(), ["b", "b"]);"#,
    ),
    // Both `%param`s say `?Sized`, which Rust allows only once.
    (
        r#"%param<T: ?Sized + ToString> a: &T; %param<T: ?Sized> b: &T where T: PartialEq + ?Sized;
        pub S -> (String, bool) { "a" => (a.to_string(), a == b) }"#,
        r#"assert_eq!(parser::parse_s("a", "x", "x").unwrap(), ("x".to_owned(), true));"#,
    ),
    // A rule's parameter hides the `T` that the bound of `I` names, and is a type in an action but not a value.
    (
        r#"%param<I: Iterator + Extend<T>, T: Default> it: &mut I where I::Item: Default;
        pub S -> ((Vec<T>, I::Item), I::Item) { With<Many> Fresh<Next> }
        With<T> -> (T, I::Item) { T => (T::default(), it.next().unwrap()) }
        Fresh<item> -> item { item:item => { drop(item); item::default() } }
        Many -> Vec<T> { "a" => vec![T::default()] }
        Next -> I::Item { "b" => it.next().unwrap() }"#,
        r#"assert_eq!(parser::parse_s::<_, char>("ab", &mut Sevens).unwrap(), ((vec![], 7), 0));"#,
    ),
    // A type that holds a push parser does not have to repeat the bounds.
    (
        r#"%param<E> fail: fn() -> E where E: Clone; %error Vec<E>; %push_parser;
        pub S -> &'input str { "a", "b" =>? Err(vec![fail(); 2]) }"#,
        r#"struct Holder<E>(parser::SParser<E>);
        fn holder<E>() -> Holder<E> { Holder(parser::SParser::new()) }
        let mut pushed = holder().0;
        pushed.feed("b", || 7).unwrap();
        assert_eq!(pushed.finish(|| 7).unwrap_err().user().unwrap(), &[7, 7]);"#,
    ),
    (
        r#"%token N -> u8 = n:r"[0-9]" =>? n.parse();
        pub Call -> _ { Name "(" Args ")" Sign? }
        Args -> _ { Sep<Expr, ","> }
        Expr -> _ { "(" Expr ")", Nested, N }
        Nested -> _ { "[" Tagged<Expr> "]" }
        Tagged<T> -> _ { N ":" value:T }
        Name -> _ { "f", "g" }
        %inline Sign -> _ { sign:"-" Nothing }
        Nothing -> _ { %empty, "." "." }"#,
        r#"assert_eq!(parser::parse_call("g(1,(2),[0:3])-").unwrap(), ("g", vec![1, 2, 3], Some("-")));"#,
    ),
    (
        r#"pub S -> String {
            gen:"a" mut async:"b"? (try, dyn):Pair await:"e" => {
                let call: &dyn Fn() -> usize = &|| span!(gen).start + span!(try).end;
                let _future = async move { match async { await }.await.len() { 0 => await, _ => "" } };
                format!("{gen}{}{}{}{}{}{}", async.take().unwrap(), try, dyn, await, call(), stringify!(gen)) + gen
            }
        }
        Pair -> _ { c:"c" d:"d" }"#,
        r#"assert_eq!(parser::parse_s("abcde").unwrap(), "abcde4gena");"#,
    ),
    (
        r#"%lexer Option<u8>; %push_parser; %param gen: &mut u8; %param async: bool; %param try: u8;
        %token N -> u8 = Some(dyn @ 1..=9) => dyn + try;
        %token ZERO = Some(gen @ 0) | Some(gen @ 10); %token NONE = async @ None;
        pub S { n:N ZERO NONE? => if async { *gen += n } }"#,
        r#"let mut sum = 1;
        parser::parse_s([Some(2), Some(0)], &mut sum, true, 4).unwrap();
        assert_eq!(sum, 7);"#,
    ),
];

#[test]
#[ignore = "slow, so only CI runs it"]
fn each_compiles_with_no_warning_and_runs_in_every_edition() {
    let cases: Vec<_> =
        CASES.iter().map(|(grammar, statements)| (grammar.to_string(), statements.to_string())).collect();
    let program = program("written", &cases);
    program.cargo(&["run"]).exits(0);
    for (old, new) in [("2024", "2021"), ("2021", "2018")] {
        program.edit("Cargo.toml", &format!("edition = \"{old}\""), &format!("edition = \"{new}\""));
        program.cargo(&["check"]).exits(0);
    }
}
