//! Checks the syntax of a Lua file.

use std::process::ExitCode;
use std::{env, fs};

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [path] = arguments.as_slice() else {
        eprintln!("usage: example-lua FILE");
        return ExitCode::from(2);
    };
    let name = path.to_string_lossy();
    let file = match fs::read(path) {
        Ok(file) => file,
        Err(error) => {
            eprintln!("error: cannot read {name}: {error}");
            return ExitCode::FAILURE;
        }
    };
    let code = example_lua::code(&file);
    match example_lua::parse(code) {
        Ok(chunk) => {
            let (statements, expressions) = (chunk.nodes.statements().len(), chunk.nodes.expressions().len());
            println!("{name}: {statements} statements, {expressions} expressions");
            ExitCode::SUCCESS
        }
        Err(_) => {
            for error in example_lua::errors(code) {
                eprintln!("{}", error.render(&name, code));
            }
            ExitCode::FAILURE
        }
    }
}
