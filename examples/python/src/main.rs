//! Checks the syntax of a Python file.

use std::io::{self, Write};
use std::process::ExitCode;
use std::{env, fs};

use lr1_rt::{Repair, Span};

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [path] = arguments.as_slice() else {
        eprintln!("usage: example-python FILE");
        return ExitCode::from(2);
    };
    let name = path.to_string_lossy();
    let errors = match fs::read(path) {
        Ok(file) => check(&name, &file),
        Err(error) => vec![format!("error: cannot read {name}: {error}")],
    };
    // The status says enough if nobody reads on, as in a pipe to `head`.
    let _ = errors.iter().try_for_each(|error| writeln!(io::stderr(), "{error}"));
    if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// The rendered errors of a file, in its order.
fn check(name: &str, file: &[u8]) -> Vec<String> {
    let input = match str::from_utf8(file) {
        Ok(input) => input,
        Err(error) => {
            let span = Span { start: error.valid_up_to(), end: error.valid_up_to() + 1 };
            return vec![span.render("the file is not UTF-8", name, file).to_string()];
        }
    };
    let tree = example_python::parse(input);
    let starts = tree.errors().iter().map(|error| error.span().start);
    let mut errors: Vec<_> = starts.zip(tree.render_errors(name, input).map(|error| error.to_string())).collect();
    // What repair has put in is not the user's mistake.
    let edits: Vec<_> = tree.repairs().iter().flatten().flat_map(Repair::edits).map(|edit| edit.span().start).collect();
    let is_repaired =
        |span: Span| edits.get(edits.partition_point(|&at| at < span.start)).is_some_and(|&at| at <= span.end);
    for error in example_python::early_errors(&tree, input).into_iter().filter(|error| !is_repaired(error.span)) {
        errors.push((error.span.start, error.span.render(error.message, name, input).to_string()));
    }
    errors.sort_by_key(|&(start, _)| start);
    errors.into_iter().map(|(_, text)| text).collect()
}
