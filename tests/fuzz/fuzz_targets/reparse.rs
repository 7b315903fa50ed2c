#![no_main]

#[path = "../../e2e/trees/edits.rs"]
mod edits;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut rng = fastrand::Rng::with_seed(text.bytes().map(u64::from).sum());
    let mut random = |bound| rng.usize(..bound);
    // Long comments put checkpoints between the copies, and add little work.
    let copies = |comment: &str| format!("{text}\n{comment}{}\n", " ".repeat(700)).repeat(4);
    if text.len().is_multiple_of(2) {
        edits::edit_and_undo((example_python::parse, example_python::reparse), &copies("#"), 2, &mut random);
    } else {
        edits::edit_and_undo(
            (example_javascript::parse, example_javascript::reparse_script),
            &copies("//"),
            2,
            &mut random,
        );
    }
});
