//! Text that could end a string, a comment, a script or a line stays text, wherever it is written.

use std::process::Command;

use lr1_tests::{Folder, Output, has_program};

use crate::lr1;

const TEXTS: [&str; 15] = [
    "&amp;",
    "\"#'",
    "</script>",
    "<!--",
    "\\N\\",
    "{0}}",
    "*/",
    "/*",
    "a\ncargo::error=injected",
    "b\rcargo::error=injected",
    "c\u{2028}d",
    "\0",
    "e\u{202e}f",
    "g\u{2066}",
    "\u{85}\x1b",
];

/// File names, where the system allows such.
const STEM: &str = if cfg!(unix) { "\"{*\\<!--\u{202e}\u{2028}cargo::error=injected" } else { "{'\u{202e}" };

/// A string in the grammar with as few escapes as will do. A bare CR would be read as a line's end.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\r', "\\r"))
}

fn lr_grammar() -> String {
    let (literals, all) = (TEXTS.map(quoted).join(", "), quoted(&TEXTS.concat()));
    format!(
        "%tree ast; %recover; %push_parser; %token UNUSED = {all}; %token N = \"n\"; %name N {all};\n\
         %message {all} for S \"m\";\n\
         /// */ \\ \" {{ \u{202e} \u{2028} \0\n/** a\n /* \u{2066} */ \" */\npub S {{ Text, \"m\" \"m\", \"k\" N }}\n\
         Text {{ {literals} }}\n"
    )
}

fn yacc_grammar() -> String {
    let literal = |text: &str| quoted(text).replace('\n', "\\n").replace('\0', "\\1");
    format!("%%\ns: {} | '\\'' | '\\n' | '\"';\n", TEXTS.map(literal).join(" | "))
}

const MAIN: &str = r#"#![deny(warnings)]
pub mod text { include!(concat!(env!("OUT_DIR"), "/lr.rs")); }
pub mod yacc { include!(concat!(env!("OUT_DIR"), "/y.rs")); }
pub mod checked_in;
fn main() {
    for literal in TEXTS {
        text::parse_s(literal).unwrap();
        checked_in::parse_s(literal).unwrap();
        let name = text::parse_s(&format!("m{literal}")).unwrap_err().found().unwrap();
        assert_eq!(name, format!("{literal:?}"));
        yacc::parse_s([yacc::Terminal::from_name(&literal.replace('\0', "\x01")).unwrap()]).unwrap();
    }
    for input in ["m", "k"] {
        let message = text::parse_s(input).unwrap_err().to_string();
        assert!(message.contains(&TEXTS.concat()), "{message:?}");
    }
}
"#;

#[test]
fn rust_and_cargo_read_it_as_text() {
    let (lr, yacc) = (format!("{STEM}.lr"), format!("{STEM}.y"));
    let compile = |path, output| format!("lr1_build::Config::new().output({output:?}).compile({path:?}).unwrap();");
    let script = format!("fn main() {{ {} {} }}", compile(&lr, "lr.rs"), compile(&yacc, "y.rs"));
    let main = format!("{MAIN}const TEXTS: [&str; {}] = {TEXTS:?};", TEXTS.len());
    let files = [(&*lr, &*lr_grammar()), (&yacc, &yacc_grammar()), ("build.rs", &script), ("src/main.rs", &main)];
    let package = Folder::package("awkward", &files);
    lr1(&package, &["generate", &lr, "-o", "src/checked_in.rs"], "").exits(0);
    package.cargo(&["run"]).exits(0).says("UNUSED");

    if cfg!(unix) {
        for name in ["a\ncargo::error=injected", "a\rcargo::error=injected"] {
            package.write(name, "");
            package.write(&lr, format!("%include {name:?}; pub S {{ \"a\" }}"));
            let refused = package.cargo(&["build"]).exits(101).says("has no line break");
            assert!(!refused.stderr.contains(": injected"), "{}", refused.stderr);
        }
    }
}

#[test]
fn json_html_and_graphviz_read_it_as_text() {
    for (extension, grammar) in [("lr", lr_grammar()), ("y", yacc_grammar())] {
        let file = format!("{STEM}.{extension}");
        let folder = Folder::with(&[(&file, &grammar)]);
        let table = lr1(&folder, &["table", &file, "--json"], "").exits(0).json();
        let names = table["action"][0].as_object().unwrap();
        assert!(names.len() > TEXTS.len() && names.contains_key("\"</script>\""), "{names:?}");

        lr1(&folder, &["report", &file, "-o", "page.html"], "").exits(0);
        let page = folder.read("page.html");
        assert_eq!((page.matches("</script>").count(), page.contains("<!--"), page.contains('\0')), (2, false, false));
        let data = page.split_once("application/json\">").unwrap().1.split_once("</script>").unwrap().0;
        let data = serde_json::from_str::<serde_json::Value>(data).unwrap().to_string();
        names.keys().for_each(|name| assert!(data.contains(&serde_json::json!(name).to_string()), "no {name}"));

        if has_program("dot") {
            let drawn = lr1(&folder, &["dot", &file], "").exits(0).stdout;
            let read = Output::of(Command::new("dot").arg("-Tjson"), drawn.as_bytes()).exits(0);
            assert_eq!(read.stderr, "");
            let graph = read.json();
            let labels: Vec<_> =
                graph["edges"].as_array().unwrap().iter().map(|it| &it["_ldraw_"][2]["text"]).collect();
            names.keys().for_each(|name| assert!(labels.iter().any(|it| *it == name), "no {name} in {labels:?}"));
        }
    }
}
