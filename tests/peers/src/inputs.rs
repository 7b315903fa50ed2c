//! The texts that are parsed.

use std::path::PathBuf;

use anyhow::{Context, Result};
use fastrand::Rng;

use crate::{Needs, process, scratch};

const BYTES: usize = 4_000_000;
const SEED: u64 = 1;

pub struct Input {
    pub text: String,
    /// Known for the reference inputs.
    pub checksum: Option<u64>,
}

/// An array of objects, some indented and some compact.
pub fn json() -> Result<Input> {
    load("json", 177_319, |random, text| {
        text.push('[');
        while text.len() < BYTES {
            let indent = random.bool().then_some(1);
            json_container(random, text, 1, indent, true);
            text.push_str(",\n");
        }
        text.push_str("{}]\n");
    })
}

/// Integer expressions, each ending in a semicolon.
pub fn expr() -> Result<Input> {
    load("expr", 10_862_802_410_020_712_981, |random, text| {
        while text.len() < BYTES {
            expression(random, text, 0);
            text.push_str(";\n");
        }
    })
}

pub fn corpus_file(name: &str) -> Result<PathBuf> {
    data::corpus_file(name).context(Needs("the folder of Yacc grammars that LR1_CORPUS names"))
}

/// The UTF-8 files under `folder` that have one of the `extensions`, in order, but for those in the `excluded` folders.
#[cfg(feature = "languages")]
pub fn files(folder: &std::path::Path, extensions: &[&str], excluded: &[&str]) -> Result<Vec<String>> {
    let mut paths = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    let mut texts = Vec::new();
    for path in paths.iter().filter(|path| !excluded.iter().any(|name| path.ends_with(name))) {
        if path.is_dir() {
            texts.extend(files(path, extensions, excluded)?);
        } else if extensions.iter().any(|&extension| path.extension() == Some(extension.as_ref())) {
            texts.extend(String::from_utf8(std::fs::read(path)?));
        }
    }
    Ok(texts)
}

/// The reference input if its script and Python are there, or else a like one from `generate`.
fn load(language: &str, checksum: u64, generate: fn(&mut Rng, &mut String)) -> Result<Input> {
    let script = data::shared().join("bench/inputs.py");
    let (input, source) = match process::installed("python3") {
        Ok(mut python) if script.is_file() => {
            python.arg(script).args([language, &BYTES.to_string(), &SEED.to_string()]);
            let text = scratch::kept(language, || process::output(&mut python))?;
            (Input { text, checksum: Some(checksum) }, "the reference input")
        }
        _ => {
            let mut text = String::new();
            generate(&mut Rng::with_seed(SEED), &mut text);
            (Input { text, checksum: None }, "the built-in generator")
        }
    };
    println!("{} bytes of {language} from {source}.\n", input.text.len());
    Ok(input)
}

fn pick(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

fn integer(random: &mut Rng, most_digits: u32) -> String {
    let digits = random.u32(1..=most_digits);
    random.u64(..10u64.pow(digits)).to_string()
}

/// `indent` is the level of the brackets, or `None` for no white space.
fn json_container(random: &mut Rng, text: &mut String, depth: u32, indent: Option<usize>, is_object: bool) {
    let mut keys = ["id", "at", "kind", "owner", "address", "revision", "labels", "description", "n", "modified_by"];
    random.shuffle(&mut keys);
    let line = |extra: usize| indent.map_or(String::new(), |level| format!("\n{}", "  ".repeat(level + extra)));
    text.push(if is_object { '{' } else { '[' });
    for (index, key) in keys[..random.usize(..keys.len())].iter().enumerate() {
        text.push_str(if index == 0 { "" } else { "," });
        text.push_str(&line(1));
        if is_object {
            text.push_str(&format!("\"{key}\":{}", if indent.is_some() { " " } else { "" }));
        }
        json_value(random, text, depth + 1, indent.map(|level| level + 1));
    }
    text.push_str(&line(0));
    text.push(if is_object { '}' } else { ']' });
}

fn json_value(random: &mut Rng, text: &mut String, depth: u32, indent: Option<usize>) {
    const WORDS: &[&str] = &["a", "on", "red", "stack", "grammar", "lookahead", "1987", "Oslo", "/usr/lib", "end."];
    const RARE_WORDS: &[&str] = &[r"\n", r#"\""#, r"\\", r"\u00fc", "Zürich", "東京", "🦀"];
    if random.u32(..20) + depth < 7 {
        let is_object = random.bool();
        return json_container(random, text, depth, indent, is_object);
    }
    let scalar = match random.u32(..20) {
        0..10 => {
            let word = |random: &mut Rng| {
                let words = if random.u32(..20) == 0 { RARE_WORDS } else { WORDS };
                pick(random, words)
            };
            format!("\"{}\"", (0..random.usize(1..9)).map(|_| word(random)).collect::<Vec<_>>().join(" "))
        }
        10..15 => integer(random, 9),
        15..17 => format!("{}{}.{}", pick(random, &["", "-"]), integer(random, 4), integer(random, 5)),
        17 => format!("{}e-{}", integer(random, 3), integer(random, 1)),
        _ => pick(random, &["true", "false", "null"]).into(),
    };
    text.push_str(&scalar);
}

fn expression(random: &mut Rng, text: &mut String, depth: u32) {
    const OPERATORS: &[&str] = &["+", "+", "+", "+", "-", "-", "-", "*", "*", "*", "|", "^", "&", "<<", ">>"];
    for index in 0..random.usize(2..7) {
        if index > 0 {
            let space = if random.u32(..5) == 0 { "" } else { " " };
            text.extend([space, pick(random, OPERATORS), space]);
        }
        if random.u32(..10) == 0 {
            text.push('-');
        }
        if random.u32(..24) + depth < 6 {
            text.push('(');
            expression(random, text, depth + 1);
            text.push(')');
        } else {
            text.push_str(&integer(random, 6));
        }
    }
}
