//! Real Lua files with one to three seeded token edits. The benchmark uses them too.

use std::path::PathBuf;
use std::{fs, io};

const LIBRARIES: [&str; 2] = ["/usr/share/lua/5.4/pl", "/usr/share/lua/5.4/luarocks"];
const LONG_SIGNS: [&str; 10] = ["...", "..", "==", "~=", "<=", ">=", "<<", ">>", "//", "::"];

/// The texts of Debian's lua-penlight and luarocks.
pub fn files() -> io::Result<Vec<String>> {
    let (mut folders, mut paths): (Vec<PathBuf>, _) = (LIBRARIES.iter().map(PathBuf::from).collect(), Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.is_dir() {
                folders.push(path);
            } else if path.extension() == Some("lua".as_ref()) {
                paths.push(path);
            }
        }
    }
    paths.sort();
    paths.iter().map(fs::read_to_string).collect()
}

/// Without end, each file's tokens in turn with the number of edits made to them. An edit deletes a token,
/// or inserts or substitutes another token of the file. Some mutants are still Lua.
pub fn mutants(files: &[String]) -> impl Iterator<Item = (Vec<&str>, usize)> {
    let mut random = fastrand::Rng::with_seed(2020);
    let originals: Vec<_> = files.iter().map(|file| tokens(file)).filter(|tokens| tokens.len() > 3).collect();
    originals.into_iter().cycle().map(move |mut tokens| {
        let edits = random.usize(1..=3);
        for _ in 0..edits {
            let (at, other) = (random.usize(..tokens.len()), tokens[random.usize(..tokens.len())]);
            match random.u8(..3) {
                0 => drop(tokens.remove(at)),
                1 => tokens.insert(at, other),
                _ => tokens[at] = other,
            }
        }
        (tokens, edits)
    })
}

/// The texts of the tokens.
pub fn tokens(mut code: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = code.trim_start().chars().next() {
        code = code.trim_start();
        let length = if let Some(comment) = code.strip_prefix("--") {
            2 + long_bracket(comment).or(comment.find('\n')).unwrap_or(comment.len())
        } else if first == '"' || first == '\'' {
            let mut is_escaped = false;
            let closes = |c| {
                let was_escaped = is_escaped;
                is_escaped = !was_escaped && c == '\\';
                !was_escaped && c == first
            };
            code[1..].find(closes).unwrap() + 2
        } else if first.is_alphanumeric() || first == '_' {
            let in_numeral = |at: usize, c| c == '.' || "+-".contains(c) && code[..at].ends_with(['e', 'E']);
            let goes_on = |at, c: char| c.is_alphanumeric() || c == '_' || first.is_ascii_digit() && in_numeral(at, c);
            code.char_indices().find(|&(at, c)| !goes_on(at, c)).map_or(code.len(), |end| end.0)
        } else {
            let sign = LONG_SIGNS.iter().find(|sign| code.starts_with(**sign));
            long_bracket(code).or(sign.map(|sign| sign.len())).unwrap_or(1)
        };
        tokens.extend(Some(&code[..length]).filter(|token| !token.starts_with("--")));
        code = &code[length..];
    }
    tokens
}

/// The length of the `[==[ … ]==]` that `code` starts with.
fn long_bracket(code: &str) -> Option<usize> {
    let level = code.strip_prefix('[')?.find(|c| c != '=')?;
    let closer = code[1 + level..].starts_with('[').then(|| format!("]{}]", "=".repeat(level)))?;
    Some(code.find(&closer)? + closer.len())
}
