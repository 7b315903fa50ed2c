//! Each `broken-inputs/NAME.EXAMPLE` gets the messages in `NAME.EXAMPLE.txt` from the grammar of that example.
//! `LR1_BLESS=1` writes those anew.

use std::fs;
use std::process::Command;

use lr1_tests::{Output, root};

#[test]
fn messages_are_as_expected() {
    let folder = root().join("tests/broken-inputs");
    let (mut count, mut changed) = (0, String::new());
    for entry in fs::read_dir(&folder).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let Some((_, example @ ("calc" | "json" | "lua"))) = name.split_once('.') else { continue };
        let mut parse = Command::new(env!("CARGO_BIN_EXE_lr1-under-test"));
        parse.current_dir(&folder).env("NO_COLOR", "1").args(["parse", "--recover"]);
        let output =
            Output::of(parse.arg(root().join(format!("examples/{example}/grammar.lr"))).arg(&name), b"").exits(1);
        let messages = &output.stderr[output.stderr.find("error: ").unwrap()..];
        assert!(messages.lines().all(|line| line.chars().count() <= 100), "{messages}");
        let expected = folder.join(format!("{name}.txt"));
        if std::env::var_os("LR1_BLESS").is_some() {
            fs::write(expected, messages).unwrap();
        } else if fs::read_to_string(expected).unwrap_or_default().replace("\r\n", "\n") != messages {
            changed += &format!("--- {name}\n{messages}");
        }
        count += 1;
    }
    assert!(count >= 30, "the inputs were not found");
    assert!(changed.is_empty(), "if these are right, run again with LR1_BLESS=1:\n{changed}");
}
