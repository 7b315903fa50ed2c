//! The parser beside serde_json.

use std::io::Write;

use example_json::{Value, parse_json};
use fastrand::Rng;

fn convert(value: &Value<'_>) -> serde_json::Value {
    match value {
        Value::Null => serde_json::Value::Null,
        Value::Bool(value) => (*value).into(),
        Value::Number(text) => text.parse().unwrap(),
        Value::String(text) => text.as_ref().into(),
        Value::Array(items) => items.iter().map(convert).collect(),
        Value::Object(members) => members.iter().map(|(key, value)| (key.to_string(), convert(value))).collect(),
    }
}

/// Returns whether the text is JSON.
fn compare(text: &str) -> bool {
    match (parse_json(text), serde_json::from_str::<serde_json::Value>(text)) {
        (Ok(ours), Ok(theirs)) => assert_eq!(convert(&ours), theirs, "{text}"),
        (Err(_), Err(_)) => return false,
        // The RFC's grammar allows these; serde_json's values cannot hold them.
        (Ok(_), Err(error)) => {
            let error = error.to_string();
            assert!(["out of range", "surrogate", "hex escape"].iter().any(|it| error.contains(it)), "{text}: {error}");
        }
        (Err(error), Ok(_)) => panic!("{text}: {error}"),
    }
    true
}

fn document(rng: &mut Rng, depth: usize) -> String {
    fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
        choices[rng.usize(..choices.len())]
    }
    fn string(rng: &mut Rng) -> String {
        let parts = [
            "a",
            "some words ",
            "é",
            "日本",
            "😀",
            "\x7f",
            r"\n",
            r"\\",
            r"\/",
            r#"\""#,
            r"\b\f\r\t",
            r"\u00e9",
            r"\uD83D\ude00",
        ];
        format!("\"{}\"", (0..rng.usize(..6)).map(|_| pick(rng, &parts)).collect::<String>())
    }
    let len = rng.usize(..5);
    let value = match rng.usize(..if depth == 0 { 3 } else { 6 }) {
        0 => pick(rng, &["null", "true", "false"]).to_owned(),
        1 => {
            let whole = rng.i64(..) >> rng.u32(..64);
            format!("{whole}{}{}", pick(rng, &["", ".0", ".125"]), pick(rng, &["", "", "e5", "E-02", "e+1"]))
        }
        2 => string(rng),
        3 => format!("[{}]", (0..len).map(|_| document(rng, depth - 1)).collect::<Vec<_>>().join(",")),
        _ => {
            let members: Vec<_> = (0..len).map(|_| format!("{}:{}", string(rng), document(rng, depth - 1))).collect();
            format!("{{{}}}", members.join(","))
        }
    };
    let spaces = ["", "", " ", "\r\n", "\t", "\n            "];
    format!("{}{value}{}", pick(rng, &spaces), pick(rng, &spaces))
}

#[test]
fn agrees_on_generated_and_damaged_documents() {
    let mut rng = Rng::with_seed(8259);
    let damage: Vec<_> = "{}[],:\"\\0-+.eu \u{c}\n\0é\u{a0}'/".chars().collect();
    let mut rejected = 0;
    for _ in 0..3000 {
        let text = document(&mut rng, 3);
        assert!(compare(&text), "{text}");
        for _ in 0..4 {
            let mut chars: Vec<_> = text.chars().collect();
            let at = rng.usize(..chars.len());
            chars.splice(at..at + rng.usize(..2), rng.bool().then(|| damage[rng.usize(..damage.len())]));
            rejected += usize::from(!compare(&String::from_iter(chars)));
        }
    }
    assert!(rejected > 3000, "only {rejected} damaged documents were wrong");
}

#[test]
fn agrees_on_iso_codes() {
    let Ok(files) = std::fs::read_dir("/usr/share/iso-codes/json") else {
        assert!(std::env::var_os("LR1_NO_SKIP").is_none(), "LR1_NO_SKIP is set, but iso-codes is not installed");
        return writeln!(std::io::stderr(), "skipped: Debian's iso-codes is not installed").unwrap();
    };
    let texts: Vec<_> = files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    assert!(!texts.is_empty() && texts.iter().all(|text| compare(text)));
}
