mod partial;

use std::fs;

use crate::base::diagnostics::{Problems, Sources};
use crate::front::files::Disk;
use crate::front::syntax::ast::{File, Symbol, TokenDefinition};
use crate::front::syntax::{read, read_text};
use crate::pipeline::with_large_stack;

/// Gives the syntax tree, or each error as `name:line:column: message`.
fn outcome(read: impl FnOnce(&mut Sources, &mut Problems) -> Option<File> + Send) -> Result<File, Vec<String>> {
    let (mut sources, mut problems) = (Sources::default(), Problems::default());
    with_large_stack(|| read(&mut sources, &mut problems)).unwrap().ok_or_else(|| {
        let shown = problems.iter().map(|problem| {
            let (at, source) = (problem.labels[0].at, &sources[problem.labels[0].at.file]);
            let (line, column) = source.line_column(at.start);
            format!("{}:{line}:{column}: {}", source.name, problem.message)
        });
        shown.collect()
    })
}

fn from_text(text: &str) -> Result<File, Vec<String>> {
    outcome(|sources, problems| read_text("g.lr", text, sources, problems))
}

/// Reads the first of these files.
fn from_files(files: &[(&str, &[u8])]) -> Result<File, Vec<String>> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    outcome(|sources, problems| {
        read(&Disk, &folder.path().join(files[0].0), files[0].0, &Default::default(), sources, problems).complete()
    })
}

fn rule_names(file: &File) -> Vec<&str> {
    file.rules.iter().map(|rule| rule.name.value.as_str()).collect()
}

#[test]
fn actions_are_kept_as_written() {
    for code in [
        r###"r#""}"#"###,
        r"'\''",
        "'}'",
        "x as &'static str",
        "r#type",
        r#""$1 <>""#,
        "1 /* a /* b */ } */ + 2",
        "|a, b| a + b",
        "f(a < b, c > d)",
        "Vec::<(u8, u8)>::new()",
        "HashMap::<u8, u8>::new()",
        "match x { _ => 1, }",
    ] {
        let file = from_text(&format!("S {{ A => {code}, B }}")).unwrap();
        assert_eq!(file.rules[0].alternatives.len(), 2, "{code}");
        assert_eq!(file.rules[0].alternatives[0].action.as_ref().unwrap().code.value, code);
    }
}

#[test]
fn signs_may_touch() {
    let file = from_text("S { x:P<Q<A>,B,>+?=>?x, A (B C) => {} D }").unwrap();
    let [first, second, _] = &file.rules[0].alternatives[..] else { panic!("{file:?}") };
    assert!(
        matches!(&first.elements[0].symbol.value, Symbol::Optional(item) if matches!(item.value, Symbol::OneOrMore(_)))
    );
    assert!(first.action.as_ref().unwrap().is_fallible);
    assert_eq!(second.elements.len(), 2);
}

#[test]
fn keywords_are_names() {
    let file = from_text("%token if else; pub type { if r#fn else } r#fn { use } use { pub } pub { mut } mut { if }");
    assert_eq!(rule_names(&file.unwrap()), ["type", "fn", "use", "pub", "mut"]);
}

#[test]
fn doc_comments_may_stand_anywhere() {
    let text = "//! top\n%token A /// a\n B /** b */; %left /// l\n A;\n/// entry\npub S { /// one\n A /// two\n (B /// three\n | A) \
                => 1 /// four\n, /// five\n } /// last";
    let file = from_text(text).unwrap();
    assert_eq!((file.tokens.len(), file.rules[0].alternatives[0].elements.len()), (2, 2));
    assert_eq!(file.rules[0].docs, [" entry"]);
}

#[test]
fn only_a_bare_span_macro_is_ours() {
    let file = from_text(r#"S { x:A => (span!(x), tracing::span!(), span!(Level::INFO, "x")) }"#).unwrap();
    let action = file.rules[0].alternatives[0].action.as_ref().unwrap();
    assert!(!action.uses_span);
    assert_eq!(Vec::from_iter(action.span_names.iter().map(|name| name.value.as_str())), ["x"]);
}

#[test]
fn a_token_of_the_users_lexer_may_be_a_char() {
    let file = from_text("%lexer char; %token DIGIT = '0'..='9';").unwrap();
    assert!(
        matches!(&file.tokens[0].definition, TokenDefinition::Rust { pattern: code, .. } if code.value == "'0'..='9'")
    );
}

#[test]
fn long_chains_are_refused_before_they_fill_the_stack() {
    for link in ["- ", "1 % ", "1 >> ", "f()", "return ", "{1} + ", "|a, b| ", "A::<fn() -> B, ", "a::"] {
        for start in ["S { A => ", "%mode M { %token A -> u8 = \"a\" => ", "%token A -> u8 = \"a\" => "] {
            let text = format!("{start}{} 1 {}", link.repeat(5000), if start.contains('{') { "}" } else { ";" });
            assert!(from_text(&text).unwrap_err()[0].ends_with("this nests too deeply"), "{start}{link}");
        }
    }
    assert!(from_text(&format!("S {{ {}A{} }}", "(".repeat(5000), ")".repeat(5000))).is_err());
}

#[test]
fn rust_that_cannot_be_formatted_is_refused_where_it_would_be() {
    for (text, found) in [
        ("%token A = T::A(box a);", "box"),
        ("%token A = \"a\" %finish f::<{ become g() }>;", "become"),
        ("%param p: unsafe<'a> u8;", "unsafe <"),
        ("%param p: [u8; { fn f(); 1 }];", ";"),
        ("%param<T: [const] X> p: T;", "const"),
        ("%param<T> p: impl use<T> + X;", "use"),
    ] {
        assert!(from_text(text).unwrap_err()[0].ends_with(&format!("`{found}` is not supported here")), "{text}");
    }
    assert!(from_text("%param<const N: usize> p: *const [u8; { N }]; %token A = T { word: \"box\", .. };").is_ok());
    let boxes = format!("%token A = {}a;", "box ".repeat(5000));
    assert!(from_text(&boxes).unwrap_err()[0].ends_with("this nests too deeply"));
}

#[test]
fn long_lists_are_not_nesting() {
    assert!(from_text(&format!("S {{ A => {}1 }}", "- ".repeat(4000))).is_ok());
    assert!(from_text(&format!("S {{ {} }}", "A => {} ".repeat(5000))).is_ok());
    assert!(from_text(&"/// doc\n".repeat(5000)).is_ok());
    assert!(from_text(&"S -> &'a u8 { A }".repeat(2500)).is_ok());
    assert_eq!(from_text(&format!("%token {};", "A ".repeat(20_000))).unwrap().tokens.len(), 20_000);
}

#[test]
fn an_unclosed_brace_is_found_by_its_indentation() {
    let text = "S {\n    A => {\n        1\n    ,\n    B => 2,\n}\nT { A }\n";
    assert_eq!(from_text(text).unwrap_err(), ["g.lr:2:10: this `{` is never closed"]);
    assert_eq!(from_text("S {\n    A,\nT {\n    A\n}\n").unwrap_err(), ["g.lr:1:3: this `{` is never closed"]);
}

#[test]
fn files_read_alike_however_they_were_saved() {
    let text = "// größe\npub Größe {\n\t\"é\" |\n}\n";
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
    for bytes in [
        text.into(),
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
    ] {
        let errors = from_files(&[("g.lr", &bytes)]).unwrap_err();
        assert_eq!(errors, ["g.lr:3:6: expected a symbol, `=>` or `,`, found `|`"]);
    }
    assert_eq!(from_files(&[("g.lr", b"S {\r\n \"\xe9\" }")]).unwrap_err(), ["g.lr:2:3: the file is not UTF-8"]);
}

#[test]
fn a_diamond_of_includes_is_read_once() {
    let file = from_files(&[
        ("g.lr", br#"%include "sub/a.lr"; %include "b.lr"; S { A }"#),
        ("sub/a.lr", br#"%include "../c.lr"; A { C }"#),
        ("b.lr", br#"%include "c.lr"; B { C }"#),
        ("c.lr", b"C { X }"),
    ]);
    assert_eq!(rule_names(&file.unwrap()), ["C", "A", "B", "S"]);
}

#[test]
fn faults_of_includes_are_reported_in_their_file() {
    let with = |included: &[u8]| from_files(&[("g.lr", br#"%include "a.lr";"#), ("a.lr", included)]).unwrap_err();
    assert_eq!(with(br#"%include "g.lr";"#), ["a.lr:1:10: `g.lr` includes itself"]);
    assert_eq!(with(b"\n%tokn A;"), ["a.lr:2:1: unknown directive `%tokn`"]);
}
