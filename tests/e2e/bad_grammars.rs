//! Each `bad-grammars/NAME.lr` gets the messages in `NAME.txt`. `LR1_BLESS=1` writes those anew.
//!
//! The name says whether the grammar is refused or only warned of, so that blessing cannot hide a change in that.

use std::fs;
use std::process::Command;

use lr1_tests::{Output, root};

#[test]
fn messages_are_as_expected() {
    let folder = root().join("tests/bad-grammars");
    let (mut count, mut changed) = (0, String::new());
    for path in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        if !name.ends_with(".lr") {
            continue;
        }
        let mut check = Command::new(env!("CARGO_BIN_EXE_lr1-under-test"));
        let output = Output::of(check.current_dir(&folder).args(["check", name]).env("NO_COLOR", "1"), b"");
        let (code, severity) = if name.starts_with("warning_") { (0, "warning") } else { (1, "error") };
        let messages = output.exits(code).says(severity).says(&format!("{name}:")).stderr;
        let expected = path.with_extension("txt");
        if std::env::var_os("LR1_BLESS").is_some() {
            fs::write(expected, messages).unwrap();
        } else if fs::read_to_string(expected).unwrap_or_default().replace("\r\n", "\n") != messages {
            changed += &format!("--- {name}\n{messages}");
        }
        count += 1;
    }
    assert!(count >= 50, "the grammars were not found");
    assert!(changed.is_empty(), "if these are right, run again with LR1_BLESS=1:\n{changed}");
}
