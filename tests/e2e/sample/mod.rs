//! The command `sample`.

mod bison;

use std::collections::BTreeSet;

use lr1_tests::Folder;

use crate::lr1;

const LANGUAGE: &str = r##"%skip r"\s+";
%fragment DIGIT = r"[0-9]";
%token NUM = r"{DIGIT}+";
%token NAME = r"[a-z]+";
%token OPEN = "\"" %push Text;
%token "}" %pop;
%mode Text { %token TEXT = r#"[^"$]+"#; %token CLOSE = "\"" %pop; %token "${" %push main; }
%token "go to" = r"go to\b";
%nonassoc "<";
%left "+";
pub Program { (Statement ";")* }
Statement { "let" NAME "=" Expr, "go to" NAME, error }
Expr { Expr "<" Expr, Expr "+" Expr, NUM, NAME, OPEN (TEXT | "${" Expr "}")* CLOSE }
"##;

#[test]
fn sentences_parse_as_text_and_as_names() {
    let folder = Folder::with(&[("language.lr", LANGUAGE)]);
    for form in [&[][..], &["--tokens"]] {
        for amount in [&["--count", "50"][..], &["--cover"]] {
            let sample = lr1(&folder, &[&["sample", "language.lr"], form, amount].concat(), "").exits(0);
            assert_eq!(sample.stderr, "");
            assert!(["let", "go to", "<", "${"].iter().all(|text| sample.stdout.contains(text)), "{sample:?}");
            lr1(&folder, &[&["parse", "language.lr", "--lines"], form].concat(), &sample.stdout).exits(0);
        }
    }
}

#[test]
fn the_seed_decides_and_texts_vary() {
    let folder = Folder::with(&[("word.lr", "%token WORD = r\"[a-z]+\";\npub S { WORD }")]);
    let sample = |seed| lr1(&folder, &["sample", "word.lr", "--seed", seed, "--count", "20"], "").exits(0).stdout;
    assert_eq!(sample("1"), sample("1"));
    assert_ne!(sample("1"), sample("2"));
    assert!(BTreeSet::from_iter(sample("1").lines()).len() > 10);
}

#[test]
fn what_has_no_sentence_is_reported() {
    let folder = Folder::with(&[
        ("lost.y", "%%\ns: a | b;\na: 'x';\nb: 'x';"),
        ("joined.lr", "%token WORD = r\"[a-z]+\";\npub S { WORD WORD }"),
    ]);
    let cover = lr1(&folder, &["sample", "lost.y", "--cover"], "").exits(0).says("no sentence for productions 2, 4");
    assert_eq!(cover.stdout, "x\n");
    lr1(&folder, &["sample", "joined.lr"], "").exits(1).says("--tokens");
}
