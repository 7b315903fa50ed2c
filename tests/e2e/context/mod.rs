//! Tokens that depend on what is around them: guards, look-ahead, indentation, line ends and here-documents.

pub mod drivers;
mod features;
mod guards;
mod indent;
mod lines;

lr1_tests::parser!(pub go = "go_lines");
lr1_tests::parser!(pub indented = "indented");
lr1_tests::parser!(pub semicolons = "semicolons");
lr1_tests::parser!(pub shell = "shell");

/// A tag is `<`, letters and `>`. Anything else leaves the `<` an operator.
fn tag(_: &str, rest: &str) -> lr1_rt::Finish {
    match rest.bytes().position(|byte| !byte.is_ascii_lowercase()) {
        Some(end) if rest.as_bytes()[end] == b'>' => lr1_rt::Finish::Length(end + 1),
        Some(_) => lr1_rt::Finish::Declined,
        None => lr1_rt::Finish::Unfinished,
    }
}

/// The message of each error, with its repair.
fn repairs<T, E: std::fmt::Display>(recovered: &lr1_rt::Recovered<T, E>) -> Vec<String> {
    let show =
        |error: &lr1_rt::RepairedError<E>| format!("{}: {}", error.error.message(), error.repair.as_ref().unwrap());
    recovered.errors.iter().map(show).collect()
}
