//! The command `fmt`.

mod command;
mod grammars;
mod scatter;
mod style;

use lr1_tests::Folder;
use proc_macro2::{TokenStream, TokenTree};

use crate::lr1;

/// Formats each text, and checks that its content is kept and that a second run changes nothing.
#[track_caller]
fn format_all(texts: &[String]) -> Vec<String> {
    let folder = Folder::with(&[]);
    let names: Vec<_> = (0..texts.len()).map(|index| format!("{index}.lr")).collect();
    names.iter().zip(texts).for_each(|(name, text)| folder.write(name, text));
    let arguments: Vec<_> = ["fmt"].into_iter().chain(names.iter().map(String::as_str)).collect();
    let run = || {
        lr1(&folder, &arguments, "").exits(0);
        names.iter().map(|name| folder.read(name)).collect::<Vec<_>>()
    };
    let (once, twice) = (run(), run());
    for ((text, once), twice) in texts.iter().zip(&once).zip(&twice) {
        assert!(once == twice, "--- text\n{text}\n--- once\n{once}\n--- twice\n{twice}");
        assert_same_content(text, once);
    }
    once
}

/// Asserts that two texts have the same tokens and comments, apart from commas and semicolons.
#[track_caller]
fn assert_same_content(one: &str, other: &str) {
    let visible = |text: &str| text.replace(|c: char| c.is_whitespace() || c == ',' || c == ';', "");
    let words = |text: &str| {
        let tokens = leaves(text.replace("\r\n", "\n").replace('\r', "\n").parse().unwrap());
        tokens.iter().map(TokenTree::to_string).filter(|word| word != "," && word != ";").collect::<Vec<_>>()
    };
    assert!(visible(one) == visible(other) && words(one) == words(other), "--- before\n{one}\n--- after\n{other}");
}

fn leaves(tokens: TokenStream) -> Vec<TokenTree> {
    let leaves_of = |token| match token {
        TokenTree::Group(group) => leaves(group.stream()),
        leaf => vec![leaf],
    };
    tokens.into_iter().flat_map(leaves_of).collect()
}
