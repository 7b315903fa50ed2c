//! The command, run on files.

use std::process::Command;

/// The exit code and all that was printed.
fn check(name: &str, content: &[u8]) -> (i32, String) {
    let folder = env!("CARGO_TARGET_TMPDIR");
    std::fs::write(format!("{folder}/{name}"), content).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_example-json")).arg(name).current_dir(folder).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn errors_have_line_column_and_what_was_expected() {
    let (code, text) = check("comma.json", b"{\r\n\t\"a\": [1 2]}");
    assert_eq!(code, 1);
    assert!(text.starts_with("error: expected \"]\" or \",\", found number \"2\"\n --> comma.json:2:10\n"), "{text}");
    assert_eq!(check("marked.json", b"\xef\xbb\xbf[1]"), (0, "2 values\n".to_owned()));
    let (code, text) = check("latin.json", b"[\n\"caf\xe9\"]");
    assert_eq!(code, 1);
    assert!(text.starts_with("error: expected UTF-8, found the byte 0xe9\n --> latin.json:2:5\n"), "{text}");
}

#[test]
fn nesting_is_limited_as_stated() {
    let costliest = "{\"a\":0,\"b\":".repeat(400) + "0" + &"}".repeat(400);
    assert_eq!(check("deep.json", costliest.as_bytes()), (0, "801 values\n".to_owned()));
    let (code, text) = check("deeper.json", ("[".repeat(100_000) + &"]".repeat(100_000)).as_bytes());
    assert_eq!(code, 1);
    assert!(text.contains("nests too deeply") && text.contains("deeper.json:1:2049"), "{text}");
}
