//! The build script's interface, and what it tells Cargo.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs};

use anyhow::{Context, Result, bail};

use crate::base::diagnostics::Diagnostics;
use crate::codegen::{self, GENERATED_MARK};
use crate::front::cfg::Cfg;
use crate::front::files::{Disk, Files};
use crate::grammar::Method;
use crate::output::write_if_changed;
use crate::pipeline::{Options, Pipeline, with_large_stack};

/// Generates `OUT_DIR/parser.rs` from a grammar, whose path starts at the package's root. Call it from
/// `build.rs`; Cargo runs that again when a file of the grammar changes.
///
/// ```no_run
/// lr1_build::compile("grammar.lr").unwrap();
/// ```
///
/// # Errors
///
/// As [`Config::compile`].
pub fn compile(grammar: impl AsRef<Path>) -> Result<()> {
    Config::new().compile(grammar)
}

/// [`compile`] with options.
///
/// ```no_run
/// lr1_build::Config::new().output("json.rs").compile("json.lr").unwrap();
/// lr1_build::Config::new().output("query.rs").compile("query.lr").unwrap();
/// ```
#[derive(Clone, Debug)]
pub struct Config {
    output: PathBuf,
    options: Options,
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}

impl Config {
    /// The options that [`compile`] uses.
    #[must_use]
    pub fn new() -> Self {
        Self { output: "parser.rs".into(), options: Options::default() }
    }

    /// The module's path, which starts at `OUT_DIR` unless it is absolute; `parser.rs` by default. Each grammar needs
    /// its own.
    pub fn output(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.output = path.as_ref().to_owned();
        self
    }

    /// How to construct the parser, whatever the grammar's `%method` says.
    ///
    /// ```no_run
    /// lr1_build::Config::new().method(lr1_build::Method::Lalr).compile("grammar.y").unwrap();
    /// ```
    pub fn method(&mut self, method: Method) -> &mut Self {
        self.options.method = Some(method);
        self
    }

    /// The most states of the parser, 500,000 by default; past them, construction stops with an error.
    pub fn max_states(&mut self, states: usize) -> &mut Self {
        self.options.limits.max_states = states;
        self
    }

    /// The most states of the lexer, 50,000 by default; past them, construction stops with an error.
    pub fn max_lexer_states(&mut self, states: usize) -> &mut Self {
        self.options.limits.max_lexer_states = states;
        self
    }

    /// Generates the module from a `.lr` grammar, or a recogniser from a Yacc `.y` or a textbook `.bnf` file.
    /// Warnings become Cargo's warnings.
    ///
    /// # Errors
    ///
    /// If the grammar has errors or cannot be read (the error then downcasts to [`Diagnostics`]), if
    /// another grammar was compiled to the same output, or if the output cannot be written. After an
    /// error the output does not compile, so an older parser is never used by mistake. A file that
    /// lr1 did not write is left as it is.
    pub fn compile(&self, grammar: impl AsRef<Path>) -> Result<()> {
        let grammar = grammar.as_ref();
        let out_dir = env::var_os("OUT_DIR").context("OUT_DIR is not set: call lr1_build from a build script")?;
        let output = Path::new(&out_dir).join(&self.output);
        let result = with_large_stack(|| self.compile_to(grammar, &output))
            .context("cannot start a thread")
            .and_then(|result| result);
        if let Err(error) = &result
            && is_absent_or_generated(&output)
        {
            let message = format!("lr1 made no parser of {}: {error:#}", grammar.display());
            // The first error is the one to report.
            let _ = write_if_changed(&output, &format!("{GENERATED_MARK}\n::core::compile_error!({message:?});\n"));
        }
        result
    }

    fn compile_to(&self, grammar: &Path, output: &Path) -> Result<()> {
        let path = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(grammar);
        claim(output, &path)?;
        let mut pipeline = Pipeline::new(Options { cfg: Cfg::from_cargo(), ..self.options.clone() });
        let built = pipeline.build(&path, &grammar.to_string_lossy());
        let included = pipeline.sources.iter().skip(1).map(|file| file.path.as_path());
        std::iter::once(path.as_path()).chain(included).try_for_each(rerun_if_changed)?;
        let canonical_output = Disk.canonical_path(output);
        if pipeline.sources.iter().any(|file| Disk.canonical_path(&file.path) == canonical_output) {
            bail!("{} is the grammar itself: name another output", output.display());
        }

        let diagnostics = Diagnostics::new(&pipeline.problems, &pipeline.sources);
        let Some((built, compiled)) = built else { return Err(diagnostics.into()) };
        for warning in diagnostics.iter().map(ToString::to_string) {
            // A line of its own for each, or the grammar's text could pass for a directive.
            for line in warning.strip_prefix("warning: ").unwrap_or(&warning).split(['\n', '\r']) {
                println!("cargo:warning={line}");
            }
        }

        let part_path = |part| output.with_extension(format!("part{part}.rs"));
        let name_part = |part| part_path(part).file_name().unwrap_or_default().to_string_lossy().into_owned();
        let files = codegen::files(&compiled, built.semantics(), &pipeline.sources, &name_part);
        for (part, text) in files.iter().enumerate().skip(1) {
            write_if_changed(&part_path(part), text)?;
        }
        write_if_changed(output, &files[0])
    }
}

/// Says whether replacing the file would lose nothing but lr1's own work.
fn is_absent_or_generated(path: &Path) -> bool {
    /// The mark comes this early, even below a licence header that a script has added.
    const HEAD_BYTES: u64 = 4096;
    let mut head = Vec::new();
    match fs::metadata(path) {
        Err(error) => error.kind() == std::io::ErrorKind::NotFound,
        Ok(metadata) if !metadata.is_file() => false,
        Ok(_) => {
            let is_read = fs::File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head)).is_ok();
            is_read && String::from_utf8_lossy(&head).contains(GENERATED_MARK)
        }
    }
}

/// Remembers which grammar an output is for.
fn claim(output: &Path, grammar: &Path) -> Result<()> {
    static CLAIMS: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
    let grammar = grammar.canonicalize().unwrap_or_else(|_| grammar.to_owned());
    let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
    let owner = claims.entry(without_detours(output)).or_insert_with(|| grammar.clone());
    if *owner != grammar {
        bail!(
            "both {} and {} are compiled to {}: give each its own file, with `Config::new().output(\"name.rs\")`",
            owner.display(),
            grammar.display(),
            output.file_name().unwrap_or_default().display(),
        );
    }
    Ok(())
}

/// Gives one path for `a/../x.rs` and `x.rs`. The disk cannot say, as the file need not exist yet.
fn without_detours(path: &Path) -> PathBuf {
    let mut direct = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = direct.pop(),
            _ => direct.push(component),
        }
    }
    direct
}

fn rerun_if_changed(path: &Path) -> Result<()> {
    // Relative where possible, so that the build stays fresh when the package is moved.
    let root = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let path = path.strip_prefix(root).unwrap_or(path);
    match path.to_str() {
        Some(text) if !text.contains(['\n', '\r']) => println!("cargo:rerun-if-changed={text}"),
        _ => bail!("Cargo cannot watch {path:?}: rename it so that its path is UTF-8 and has no line break"),
    }
    Ok(())
}
