//! A calculator. It evaluates its arguments, or with none is a REPL.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use lr1_rt::{Error, Status};

mod parser {
    include!(concat!(env!("OUT_DIR"), "/parser.rs"));
}

fn main() -> io::Result<ExitCode> {
    let arguments: Vec<_> = std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    let is_fine = if arguments.is_empty() {
        repl()?
    } else {
        let input = arguments.join(" ");
        show(parser::parse_expr(&input), &input)?
    };
    Ok(if is_fine { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Evaluates each line. An unfinished expression goes on in the next.
fn repl() -> io::Result<bool> {
    let mut parser = parser::ExprParser::new();
    let (mut input, mut line) = (String::new(), String::new());
    let mut is_fine = true;
    loop {
        if io::stdin().is_terminal() {
            eprint!("{}", if input.is_empty() { "> " } else { ". " });
        }
        line.clear();
        let is_at_end = io::stdin().read_line(&mut line)? == 0;
        if !input.is_empty() || !line.trim().is_empty() {
            input.push_str(&line);
            if parser.feed(&line).is_err() || is_at_end || parser.status() != Status::Unfinished {
                is_fine &= show(parser.finish(), &input)?;
                input.clear();
            }
        }
        if is_at_end {
            return Ok(is_fine);
        }
    }
}

/// Prints the value or the error, and returns whether it was a value.
fn show(result: Result<i64, Error<&str>>, input: &str) -> io::Result<bool> {
    match &result {
        Ok(value) => writeln!(io::stdout(), "{value}")?,
        Err(error) => eprintln!("{}", error.render("input", input)),
    }
    Ok(result.is_ok())
}
