//! Checks a JSON file, and counts its values. Any 400 levels of nesting pass; over 2,048 never do.

use std::path::Path;
use std::process::ExitCode;

use lr1_rt::Span;

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: example-json FILE");
        return ExitCode::from(2);
    };
    match count_values(path.as_ref()) {
        Ok(count) => {
            println!("{count} value{}", if count == 1 { "" } else { "s" });
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn count_values(path: &Path) -> Result<usize, String> {
    let name = path.display().to_string();
    let bytes = std::fs::read(path).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let text = std::str::from_utf8(&bytes).map_err(|error| {
        let at = error.valid_up_to();
        let message = format!("expected UTF-8, found the byte {:#04x}", bytes[at]);
        Span::new(at, at + 1).render(message, &name, &bytes).to_string()
    })?;
    example_json::parse_json(text).map(|value| value.count()).map_err(|error| error.render(&name, text).to_string())
}
