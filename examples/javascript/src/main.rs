//! Checks the syntax of a JavaScript file. A `.mjs` file is a module, and any other a script.

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use example_javascript::{early_errors, parse, parse_module};

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [path] = arguments.as_slice() else {
        eprintln!("usage: example-javascript FILE");
        return ExitCode::from(2);
    };
    let errors = check(Path::new(path));
    for error in &errors {
        eprintln!("{error}");
    }
    if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// The rendered errors of a file.
fn check(path: &Path) -> Vec<String> {
    let name = path.to_string_lossy();
    let input = match fs::read(path).map(String::from_utf8) {
        Ok(Ok(input)) => input,
        Ok(Err(error)) => {
            return vec![format!("error: {name} is not UTF-8, from byte {}", error.utf8_error().valid_up_to())];
        }
        Err(error) => return vec![format!("error: cannot read {name}: {error}")],
    };
    let is_module = path.extension().is_some_and(|extension| extension == "mjs");
    let tree = if is_module { parse_module(&input) } else { parse(&input) };
    let syntax = tree.render_errors(&name, &input).map(|error| error.to_string());
    let early = early_errors(&tree, &input);
    syntax.chain(early.iter().map(|error| error.span.render(error.message, &name, &input).to_string())).collect()
}
