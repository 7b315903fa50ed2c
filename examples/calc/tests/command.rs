//! The calculator, run as a user runs it.

use std::io::Write;
use std::process::{Command, Stdio};

/// The exit code, standard output and standard error.
fn calc(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_example-calc"));
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn evaluates_as_rust_does() {
    let cases = [
        ("1 + 2 * 3", 1 + 2 * 3),
        ("10 - 4 - 3", 10 - 4 - 3),
        ("-(2 + 5) % 4 * 2", -(2 + 5) % 4 * 2),
        ("64 / 4 / 2 + 1", 64 / 4 / 2 + 1),
    ];
    for (text, value) in cases {
        assert_eq!(calc(&[text], ""), (0, format!("{value}\n"), String::new()));
    }
}

#[test]
fn shows_where_and_why_it_fails() {
    let snippet = "error: division by zero\n --> input:1:5\n  |\n1 | 1 / (2 - 2) + 3\n  |     ^^^^^^^\n";
    assert_eq!(calc(&["1 / (2 - 2) + 3"], ""), (1, String::new(), snippet.to_owned()));
    let cases = [
        ("1 +", "expected an expression, found end of input"),
        ("2 * (3 + 4", "this needs a closing `)`"),
        ("99999999999999999999", "the number is too large"),
        ("9223372036854775807 + 1", "the sum is too large"),
    ];
    for (text, message) in cases {
        let (code, _, errors) = calc(&[text], "");
        assert_eq!((code, errors.lines().next().unwrap()), (1, &*format!("error: {message}")));
    }
}

#[test]
fn the_repl_continues_unfinished_lines_and_survives_errors() {
    let (code, values, errors) = calc(&[], "1 +\n\n(2\n* 3)\n\n4 4\n5 * 5");
    assert_eq!((code, values.as_str()), (1, "7\n25\n"));
    assert_eq!(errors.matches("error:").count(), 1, "{errors}");
}
