#![no_main]

#[path = "../../e2e/trees/edits.rs"]
mod edits;

use std::fmt::Debug;

use libfuzzer_sys::Corpus;

libfuzzer_sys::fuzz_target!(|text: &str| -> Corpus {
    if text.len().is_multiple_of(2) {
        edit((example_python::parse, example_python::reparse), text, "#")
    } else {
        edit((example_javascript::parse, example_javascript::reparse_script), text, "//")
    }
});

fn edit<K: Copy + Debug + Eq, E: Debug>(functions: edits::Functions<K, E>, text: &str, comment: &str) -> Corpus {
    // The edits break the text. One that is broken from the start would spend all the time in repair.
    if !functions.0(text).errors().is_empty() {
        return Corpus::Reject;
    }
    let mut rng = fastrand::Rng::with_seed(text.bytes().map(u64::from).sum());
    // Long comments put checkpoints between the copies, and add little work.
    let copies = format!("{text}\n{comment}{}\n", " ".repeat(700)).repeat(4);
    edits::edit_and_undo(functions, &copies, 2, |bound| rng.usize(..bound));
    Corpus::Keep
}
