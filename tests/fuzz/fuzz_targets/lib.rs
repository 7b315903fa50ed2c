//! What the targets share.

use std::process::ExitCode;
use std::sync::LazyLock;

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

fn path(name: &str) -> String {
    FOLDER.path().join(name).to_str().unwrap().to_owned()
}

/// Runs the `lr1` command in this process, with limits that keep a run short.
fn lr1(command: &str, grammar: &str, output: &str) -> bool {
    let limits = ["--max-states", "2000", "--max-lexer-states", "2000"];
    let arguments = ["lr1", command, &path(grammar), "-o", &path(output)];
    lr1_build::cli::run(arguments.into_iter().chain(limits).map(Into::into)) == ExitCode::SUCCESS
}

fn generate_module(grammar: &str) {
    if lr1("generate", grammar, "parser.rs") {
        let module = std::fs::read_to_string(path("parser.rs")).unwrap();
        syn::parse_file(&module).expect("a module is valid Rust");
    }
    // The places of tokens are kept for each thread, and this one lives on.
    proc_macro2::extra::invalidate_current_thread_spans();
}

/// Takes `text` to a module, by its own reader and through `lr1 import`. It may be refused, but nothing may panic.
pub fn generate(extension: &str, text: &[u8]) {
    // An included file could be any on this computer.
    if extension == "lr" && text.windows(7).any(|word| word == b"include") {
        return;
    }
    let name = format!("grammar.{extension}");
    std::fs::write(path(&name), text).unwrap();
    if extension != "lalrpop" {
        generate_module(&name);
    }
    // `import` would keep a copy of each earlier one.
    let _ = std::fs::remove_file(path("imported.lr"));
    if extension != "lr" && lr1("import", &name, "imported.lr") {
        generate_module("imported.lr");
    }
}

/// Formats `text` twice. It may be refused only if it is no grammar in UTF-8, and the second run must change nothing.
pub fn format(text: &[u8]) {
    let file = path("grammar.lr");
    std::fs::write(&file, text).unwrap();
    let run = |arguments: &[&str]| lr1_build::cli::run(arguments.iter().map(Into::into)) == ExitCode::SUCCESS;
    if run(&["lr1", "fmt", &file]) {
        assert!(run(&["lr1", "fmt", "--check", &file]), "formatting twice differs from formatting once");
        return;
    }
    assert_eq!(std::fs::read(&file).unwrap(), text, "a file that was refused has changed");
    // Zeros may be UTF-16, and an included file could be any on this computer.
    if str::from_utf8(text).is_ok_and(|text| !text.contains('\0') && !text.contains("include")) {
        assert!(!lr1("generate", "grammar.lr", "parser.rs"), "a correct grammar was refused");
    }
}
