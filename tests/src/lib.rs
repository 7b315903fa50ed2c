//! Helpers for the end-to-end tests. They run commands, and make crates in temporary folders.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Declares `mod parser`, or a module of the given name, from `grammars/NAME.lr`.
#[macro_export]
macro_rules! parser {
    ($grammar:literal) => {
        $crate::parser!(parser = $grammar);
    };
    ($visibility:vis $module:ident = $grammar:literal) => {
        $visibility mod $module {
            include!(concat!(env!("OUT_DIR"), "/", $grammar, ".rs"));
        }
    };
}

/// Gives the root folder of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Says that a check cannot run here. Under `LR1_NO_SKIP=1`, which `.ci/run` sets, that fails the test.
#[track_caller]
pub fn skipped(reason: &str) {
    let may_skip = std::env::var_os("LR1_NO_SKIP").is_none();
    assert!(may_skip, "LR1_NO_SKIP is set, but this check cannot run: {reason}");
    // The test runner would hide what `eprintln!` prints.
    let _ = writeln!(std::io::stderr(), "skipped: {reason}");
}

/// Gives the folder that an environment variable such as `LR1_CORPUS` names. If it names none, the check is
/// [`skipped`].
pub fn data_folder(variable: &str) -> Option<PathBuf> {
    let folder = std::env::var_os(variable).map(PathBuf::from).filter(|folder| folder.is_dir());
    if folder.is_none() {
        skipped(&format!("{variable} names no folder"));
    }
    folder
}

/// Gives the name and the text of each Yacc grammar in `LR1_CORPUS`. If there is none, the check is [`skipped`].
pub fn corpus() -> Vec<(String, String)> {
    let Some(folder) = data_folder("LR1_CORPUS") else { return Vec::new() };
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|extension| extension == "y"));
    let grammar = |path: PathBuf| (path.file_stem().unwrap().display().to_string(), fs::read_to_string(path).unwrap());
    let mut grammars: Vec<_> = paths.map(grammar).collect();
    if grammars.is_empty() {
        skipped("LR1_CORPUS holds no Yacc grammar");
    }
    grammars.sort();
    grammars
}

/// Says whether a program is installed. If it is not, the check is [`skipped`].
pub fn has_program(name: &str) -> bool {
    let is_installed = Command::new(name).arg("--version").output().is_ok();
    if !is_installed {
        skipped(&format!("{name} is not installed"));
    }
    is_installed
}

/// Says whether a test may let cargo fetch `what`. If it may not, the check is [`skipped`].
pub fn may_fetch(what: &str) -> bool {
    let may_fetch = std::env::var_os("LR1_FETCH").is_some_and(|value| value == "1");
    if !may_fetch {
        skipped(&format!("set LR1_FETCH=1 to fetch {what}"));
    }
    may_fetch
}

/// The exit code and the output of a command.
#[derive(Debug)]
pub struct Output {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    /// Runs `command` to its end with `input` as its standard input.
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // The command may end without reading.
            scope.spawn(move || stdin.write_all(input).is_ok());
            child.wait_with_output().unwrap()
        });
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }

    /// Asserts the exit code.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "\n--- stdout\n{}\n--- stderr\n{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} in:\n{}", self.stderr);
        self
    }

    /// Parses standard output as JSON.
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// A temporary folder, whose path has a space in it.
pub struct Folder(tempfile::TempDir);

impl Folder {
    /// Makes a folder that holds these files.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::Builder::new().prefix("lr1 test ").tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    /// Makes a package that depends on this checkout. Its `build.rs` compiles `grammar.lr`, unless `files` has another
    /// `build.rs`.
    pub fn package(name: &str, files: &[(&str, &str)]) -> Self {
        let (runtime, generator) = (root().join("lr1-rt"), root().join("lr1-build"));
        let manifest = format!(
            "[package]\nname = {name:?}\nversion = \"0.1.0\"\nedition = \"2024\"\n\n[workspace]\n\n\
             [profile.dev]\ndebug = false\n\n[build-dependencies]\nlr1-build = {{ path = {generator:?} }}\n\n\
             [dependencies]\nlr1-rt = {{ path = {runtime:?} }}\n"
        );
        let folder = Self::with(&[
            ("Cargo.toml", &manifest),
            ("Cargo.lock", &fs::read_to_string(root().join("Cargo.lock")).unwrap()),
            ("build.rs", "fn main() {\n    lr1_build::compile(\"grammar.lr\").unwrap();\n}\n"),
        ]);
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// Replaces text that must be in the file.
    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "no {old:?} in {name}");
        self.write(name, text.replace(old, new));
    }

    /// Makes a command that runs in this folder. All packages share one target folder, so the generator is built once.
    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let target = std::env::current_exe().unwrap().ancestors().nth(3).unwrap().join("tmp/packages");
        let mut command = Command::new(program);
        command.current_dir(self.path()).env("CARGO_TARGET_DIR", target);
        command.envs([("CARGO_TERM_COLOR", "never"), ("RUST_BACKTRACE", "0"), ("CARGO_INCREMENTAL", "0")]);
        command
    }

    pub fn cargo(&self, arguments: &[&str]) -> Output {
        Output::of(self.command(env!("CARGO")).args(arguments), b"")
    }
}
