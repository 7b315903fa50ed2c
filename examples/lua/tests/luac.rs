//! Agreement with Lua 5.4's own compiler.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{fs, io};

use example_lua::tree::{Expr, Number};

const LIBRARIES: [&str; 2] = ["/usr/share/lua/5.4/pl", "/usr/share/lua/5.4/luarocks"];
const CUTS_PER_FILE: usize = 8;

/// Runs `program` on `file` as its standard input; `None`, with a note, if it is not installed.
fn run(program: &str, options: &[&str], file: &[u8]) -> Option<Output> {
    let mut command = Command::new(program);
    command.args(options).arg("-").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let Ok(mut child) = command.spawn() else {
        return skip(program);
    };
    // It stops reading at the first error.
    let _ = child.stdin.take().unwrap().write_all(file);
    Some(child.wait_with_output().unwrap())
}

fn skip<T>(missing: &str) -> Option<T> {
    assert!(std::env::var_os("LR1_NO_SKIP").is_none(), "LR1_NO_SKIP is set, but {missing} is not installed");
    let _ = writeln!(io::stderr(), "skipped: {missing} is not installed");
    None
}

/// Asserts that luac and the example agree, and gives whether they accept.
fn agree(file: &[u8], name: &str) -> Option<bool> {
    let theirs = run("luac5.4", &["-p"], file)?;
    let ours = example_lua::parse(example_lua::code(file)).map(drop);
    assert_eq!(ours.is_ok(), theirs.status.success(), "{name}: {ours:?}, {}", String::from_utf8_lossy(&theirs.stderr));
    Some(ours.is_ok())
}

fn lua_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| if path.is_dir() { lua_files(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "lua")).collect()
}

#[test]
fn real_files_whole_and_cut_short() {
    if !LIBRARIES.iter().all(|folder| Path::new(folder).is_dir()) {
        skip::<()>("lua-penlight or luarocks");
        return;
    }
    let mut paths: Vec<_> = LIBRARIES.iter().flat_map(|folder| lua_files(Path::new(folder))).collect();
    paths.sort();
    let mut random = fastrand::Rng::with_seed(54);
    let mut accepted_cuts = 0;
    for path in &paths {
        let file = fs::read(path).unwrap();
        let Some(accepted) = agree(&file, &path.to_string_lossy()) else { return };
        assert!(accepted, "{}", path.display());
        for _ in 0..CUTS_PER_FILE {
            let length = random.usize(..=file.len());
            accepted_cuts += usize::from(agree(&file[..length], &format!("{} to {length}", path.display())).unwrap());
        }
    }
    assert!((paths.len()..paths.len() * (CUTS_PER_FILE - 1)).contains(&accepted_cuts), "{accepted_cuts}");
}

/// A line of corners.txt is `+` or `-`, for valid or not, and code with `¶` for `\n` and `¬` for `\r`.
#[test]
fn corners_of_the_syntax() {
    let mut has_luac = true;
    for corner in include_str!("corners.txt").lines() {
        let file = corner[2..].replace('¶', "\n").replace('¬', "\r").into_bytes();
        assert_eq!(example_lua::parse(example_lua::code(&file)).is_ok(), corner.starts_with('+'), "{corner}");
        has_luac = has_luac && agree(&file, corner).is_some();
    }
}

/// Random numerals and strings, most of them broken: both sides refuse each, or read the same value.
#[test]
fn random_literals_have_the_values_that_lua_gives_them() {
    let mut random = fastrand::Rng::with_seed(54);
    let mut literal = |start: &[u8], pieces: &str, end: &[u8]| {
        let pieces: Vec<&str> = pieces.split('|').collect();
        let middle: String = (0..random.usize(..7)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        [b"return ", start, middle.as_bytes(), end].concat()
    };
    let digits = "0|1|9|.|.|e|E+|e-|p|P-|p+|f|x|_|99999999999|8000000000000801";
    let escapes = "\\|\\|\\z|\\x|\\u{|}|\\u{7FFFFFFF}|\\u{800}|0|25|6|a|n|v|F| |\n|\r|'|é|\x0B";
    let mut chunks = Vec::new();
    for _ in 0..2000 {
        chunks.extend([literal(b"1", digits, b""), literal(b".", digits, b""), literal(b"0x", digits, b"")]);
        chunks.extend([literal(b"\"\xFF", escapes, b"\""), literal(b"'", escapes, b"'")]);
        chunks.extend([literal(b"[=[", "]|=|[|\r|\n|a", b"]=]"), literal(b"1--", "[|]|=|\r|\n|a", b"")]);
    }

    let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("\\x{byte:02x}")).collect::<String>();
    let mut script = String::from(
        r#"local function show(code)
            local chunk = load(code)
            local ran, value = pcall(chunk)
            if not chunk then print("refused")
            elseif math.type(value) == "integer" then print(value)
            elseif math.type(value) then print("float " .. string.unpack("i8", string.pack("d", value)))
            else print((tostring(value):gsub(".", function(c) return ("\\x%02x"):format(c:byte()) end))) end
        end
        "#,
    );
    script.extend(chunks.iter().map(|chunk| format!("show'{}'\n", hex(chunk))));
    let Some(output) = run("lua5.4", &[], script.as_bytes()) else { return };
    let answers: Vec<&str> = str::from_utf8(&output.stdout).unwrap().lines().collect();
    assert_eq!(answers.len(), chunks.len(), "{}", String::from_utf8_lossy(&output.stderr));

    let mut values = 0;
    for (chunk, theirs) in chunks.iter().zip(answers) {
        let code = chunk.escape_ascii();
        let tree = example_lua::parse(chunk);
        assert_eq!(tree.is_err(), theirs == "refused", "{code}");
        let ours = match tree.as_ref().map(|tree| tree.nodes.expressions()) {
            Ok([(Expr::Number(Number::Integer(value)), _)]) => value.to_string(),
            Ok([(Expr::Number(Number::Float(value)), _)]) => format!("float {}", value.to_bits()),
            Ok([(Expr::String(bytes), _)]) => hex(bytes),
            _ => continue,
        };
        assert_eq!(ours, theirs, "{code}");
        values += 1;
    }
    assert!(values > chunks.len() / 4, "{values}");
}
