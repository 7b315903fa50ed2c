//! Prints each value of a settings file with its whole path.

use std::process::ExitCode;
use std::{env, fs};

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [path] = arguments.as_slice() else {
        eprintln!("usage: example-indent FILE");
        return ExitCode::from(2);
    };
    let name = path.to_string_lossy();
    let input = match fs::read_to_string(path) {
        Ok(input) => input,
        Err(error) => {
            eprintln!("error: cannot read {name}: {error}");
            return ExitCode::FAILURE;
        }
    };
    match example_indent::parse(&input) {
        Ok(settings) => {
            print!("{}", example_indent::flatten(&settings));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&name, &input));
            ExitCode::FAILURE
        }
    }
}
