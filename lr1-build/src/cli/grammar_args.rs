//! The arguments that every subcommand takes, and the steps from them to a grammar and its table.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::features::{self, Declared, FeatureArgs};
use super::files::require_file;
use super::messages::report;
use super::{Failure, Outcome};
use crate::base::limits::Limits;
use crate::compile::Compiled;
use crate::front::files::{Disk, Files};
use crate::front::syntax::{self, Parsed};
use crate::grammar::Method;
use crate::pipeline::{Built, Loaded, Options, Pipeline};

#[derive(clap::Args)]
pub(super) struct OptionArgs {
    /// How to construct the parser [default: the grammar's %method, or minimal]
    #[arg(long, value_parser = method_parser())]
    method: Option<Method>,
    /// Make this rule the only entry point
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Stop with an error past this many parser states
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_states)]
    max_states: usize,
    /// Stop with an error past this many lexer states
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_lexer_states)]
    max_lexer_states: usize,
    #[command(flatten)]
    pub(super) features: FeatureArgs,
}

/// Parses `--method`. Other tools call LR(1) `lr1`, `clr` or `ielr`, for which clap would suggest the misleading `lr0`
/// or `slr`, so these names get a message of their own.
fn method_parser() -> impl TypedValueParser<Value = Method> {
    let foreign_names = ["lr1", "lr", "clr", "ielr"].map(|name| PossibleValue::new(name).hide(true));
    let names = Method::ALL.map(|method| PossibleValue::new(method.name()));
    PossibleValuesParser::new(names.into_iter().chain(foreign_names)).try_map(|name| {
        let method = Method::ALL.into_iter().find(|method| method.name() == name);
        method.ok_or("the textbook's LR(1) is `canonical`; `minimal`, which is IELR(1), parses alike with fewer states")
    })
}

impl OptionArgs {
    pub(super) fn pipeline(&self) -> Pipeline {
        Pipeline::new(Options {
            method: self.method,
            start: self.start.clone(),
            limits: Limits {
                max_states: self.max_states,
                max_lexer_states: self.max_lexer_states,
                ..Limits::default()
            },
            cfg: features::host(),
        })
    }

    /// Reads and expands the grammar at `path`.
    pub(super) fn load(&self, path: &Path) -> (Pipeline, Option<Loaded>) {
        let (mut pipeline, parsed) = self.read(&Disk, path, features::of_package);
        let loaded = parsed.complete().and_then(|file| pipeline.expand(file));
        (pipeline, loaded)
    }

    /// Reads the grammar at `path`. Asking Cargo for the features takes time, so `features_of` is called only once
    /// the grammar is seen to test one, and the grammar is then read again.
    pub(super) fn read(
        &self,
        files: &dyn Files,
        path: &Path,
        features_of: impl FnOnce(&Path) -> Option<Declared>,
    ) -> (Pipeline, Parsed) {
        let (name, mut pipeline) = (path.to_string_lossy(), self.pipeline());
        let read = |Pipeline { options, sources, problems }: &mut Pipeline| {
            syntax::read(files, path, &name, &options.cfg, sources, problems)
        };
        let mut parsed = read(&mut pipeline);
        if !parsed.tree.tested_features.is_empty() {
            let declared = features_of(path);
            pipeline = self.pipeline();
            for feature in self.features.resolve(declared.as_ref(), &parsed.tree.tested_features) {
                pipeline.options.cfg.set("feature", &feature);
            }
            parsed = read(&mut pipeline);
            if let Some(declared) = &declared {
                features::warn_of_unknown(declared, &parsed.tree.tested_features, &mut pipeline.problems);
            }
        }
        (pipeline, parsed)
    }

    /// Gives the options that differ from their defaults, as they are typed.
    pub(super) fn to_arguments(&self) -> Vec<String> {
        let defaults = Limits::default();
        let changed = |limit: usize, default| (limit != default).then(|| limit.to_string());
        let options = [
            ("--method", self.method.map(|method| method.name().to_owned())),
            ("--start", self.start.clone()),
            ("--max-states", changed(self.max_states, defaults.max_states)),
            ("--max-lexer-states", changed(self.max_lexer_states, defaults.max_lexer_states)),
        ];
        let words = options.into_iter().filter_map(|(flag, value)| Some([flag.to_owned(), value?])).flatten();
        words.chain(self.features.to_arguments()).collect()
    }
}

#[derive(clap::Args)]
pub(super) struct GrammarArgs {
    /// The grammar: a .lr, .y or .bnf file
    pub(super) file: PathBuf,
    #[command(flatten)]
    pub(super) options: OptionArgs,
}

/// Each method prints the problems that it meets, and fails if one is an error.
impl GrammarArgs {
    /// Reads and expands the grammar.
    pub(super) fn load(&self) -> Outcome<(Pipeline, Loaded)> {
        require_file(&self.file)?;
        let (mut pipeline, loaded) = self.options.load(&self.file);
        report(&mut pipeline)?;
        Ok((pipeline, loaded.ok_or(Failure::Reported)?))
    }

    /// Also constructs the table, which may have conflicts.
    pub(super) fn build(&self) -> Outcome<(Pipeline, Built)> {
        let (mut pipeline, loaded) = self.load()?;
        let built = construct(&mut pipeline, loaded);
        report(&mut pipeline)?;
        Ok((pipeline, built.ok_or(Failure::Reported)?))
    }

    /// Also checks the table, and compiles the parser for a module.
    pub(super) fn build_parser(&self) -> Outcome<(Pipeline, Built, Compiled)> {
        let (mut pipeline, built) = self.build()?;
        let compiled = pipeline.check_and_compile(&built, None);
        report(&mut pipeline)?;
        Ok((pipeline, built, compiled.ok_or(Failure::Reported)?))
    }
}

/// Constructs the table. If that takes long and standard error is a terminal, it shows the number of states so far.
pub(super) fn construct(pipeline: &mut Pipeline, loaded: Loaded) -> Option<Built> {
    const PAUSE: Duration = Duration::from_millis(250);
    const CLEAR_LINE: &str = "\r\x1b[K";
    let mut stderr = std::io::stderr();
    let is_terminal = stderr.is_terminal();
    let (mut last, mut has_shown) = (Instant::now(), false);
    let built = pipeline.construct(loaded, &mut |states| {
        if is_terminal && last.elapsed() > PAUSE {
            let _ = write!(stderr, "{CLEAR_LINE}constructing the parser: {states} states");
            (last, has_shown) = (Instant::now(), true);
        }
    });
    if has_shown {
        let _ = write!(stderr, "{CLEAR_LINE}");
    }
    built
}
