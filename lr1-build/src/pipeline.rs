//! The stages in order, from a file to a compiled parser.

use std::path::Path;

use crate::base::diagnostics::{Problem, Problems, Severity, Sources};
use crate::base::limits::Limits;
use crate::compile::lexer::{self, LexerTables};
use crate::compile::{self, Compiled, Purpose};
use crate::front::cfg::Cfg;
use crate::front::expand::{self, Expanded};
use crate::front::files::Disk;
use crate::front::syntax::{self, ast};
use crate::grammar::Grammar;
use crate::grammar::Method;
use crate::grammar::analysis::Analysis;
use crate::grammar::semantics::Semantics;
use crate::lr::automaton::Automaton;
use crate::lr::explain::{self, Effort};
use crate::lr::methods;
use crate::lr::table::{self, Table};
use crate::run;

/// syn recurses on the user's code, with large frames when unoptimised. The readers' limits on
/// nesting are set against this.
const STACK_BYTES: usize = 256 << 20;

/// What a caller may choose.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Overrides `%method`.
    pub(crate) method: Option<Method>,
    /// The only entry point, in place of the `pub` rules.
    pub(crate) start: Option<String>,
    pub(crate) limits: Limits,
    /// What `#[cfg(…)]` tests.
    pub(crate) cfg: Cfg,
}

/// A grammar that was read and checked.
pub(crate) struct Loaded {
    pub(crate) file: ast::File,
    pub(crate) expanded: Expanded,
    /// `None` if the grammar reads no text, or if its patterns have errors.
    pub(crate) lexer: Option<LexerTables>,
    pub(crate) analysis: Analysis,
    /// Whether [`Options::start`] has replaced the grammar's own entry points.
    pub(crate) has_chosen_start: bool,
}

/// A grammar with its table, which may have conflicts.
pub(crate) struct Built {
    pub(crate) loaded: Loaded,
    pub(crate) method: Method,
    pub(crate) automaton: Automaton,
    pub(crate) table: Table,
}

impl Built {
    pub(crate) fn grammar(&self) -> &Grammar {
        &self.loaded.expanded.grammar
    }

    pub(crate) fn semantics(&self) -> &Semantics {
        &self.loaded.expanded.semantics
    }

    pub(crate) fn compile_input(&self) -> compile::Input<'_> {
        let Self { loaded: Loaded { file, expanded, lexer, analysis, has_chosen_start }, automaton, table, .. } = self;
        let (has_chosen_start, lexer) = (*has_chosen_start, lexer.as_ref());
        compile::Input { file, expanded, has_chosen_start, analysis, lexer, automaton, table }
    }

    /// The parser for a command that shows parses. It reports nothing, as [`Pipeline::check_and_compile`] does that.
    #[cfg(feature = "cli")]
    pub(crate) fn compile_for(&self, purpose: Purpose) -> Compiled {
        compile::compile(self.compile_input(), purpose, run::locate_error, &mut Problems::default())
    }
}

/// One grammar's way through the stages. A stage that gives `None` has added an error to `problems`.
#[derive(Default)]
pub(crate) struct Pipeline {
    pub(crate) options: Options,
    pub(crate) sources: Sources,
    pub(crate) problems: Problems,
}

impl Pipeline {
    pub(crate) fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    /// `name` is what messages call the file.
    pub(crate) fn load(&mut self, path: &Path, name: &str) -> Option<Loaded> {
        let file = self.read(path, name).complete()?;
        self.expand(file)
    }

    pub(crate) fn read(&mut self, path: &Path, name: &str) -> syntax::Parsed {
        syntax::read(&Disk, path, name, &self.options.cfg, &mut self.sources, &mut self.problems)
    }

    pub(crate) fn expand(&mut self, file: ast::File) -> Option<Loaded> {
        let expanded = expand::expand(&file, self.options.start.as_deref(), &mut self.problems)?;
        let Expanded { grammar, lexicon, .. } = &expanded;
        let lexer = lexicon
            .as_ref()
            .and_then(|lexicon| lexer::build(grammar, lexicon, &self.options.limits, &mut self.problems));
        let analysis = Analysis::new(grammar);
        Some(Loaded { file, expanded, lexer, analysis, has_chosen_start: self.options.start.is_some() })
    }

    /// `progress` hears the number of states now and then.
    pub(crate) fn construct(&mut self, loaded: Loaded, progress: &mut dyn FnMut(usize)) -> Option<Built> {
        let declared = loaded.file.settings.method.as_ref().map(|method| method.value);
        let method = self.options.method.or(declared).unwrap_or_default();
        let grammar = &loaded.expanded.grammar;
        let automaton = methods::build(grammar, &loaded.analysis, method, &self.options.limits, progress)
            .map_err(|problem| self.problems.push(problem))
            .ok()?;
        let mut table = Table::new(grammar, &automaton);
        table::fork_at_loops(grammar, &loaded.analysis, &mut table);
        Some(Built { loaded, method, automaton, table })
    }

    pub(crate) fn explain_input<'a>(&'a self, built: &'a Built) -> explain::Input<'a> {
        explain::Input {
            file: &built.loaded.file,
            start: self.options.start.as_deref(),
            sources: &self.sources,
            grammar: built.grammar(),
            analysis: &built.loaded.analysis,
            automaton: &built.automaton,
            table: &built.table,
            method: built.method,
            limits: &self.options.limits,
        }
    }

    /// Makes the parser for a module, unless the table or the grammar's words for errors have faults.
    /// With no `effort`, conflicts that are only warnings are counted and not explained.
    pub(crate) fn check_and_compile(&mut self, built: &Built, effort: Option<Effort>) -> Option<Compiled> {
        self.check_table(built, effort);
        if self.problems.has_errors() {
            return None;
        }
        let compiled = compile::compile(built.compile_input(), Purpose::Module, run::locate_error, &mut self.problems);
        let ties = |entry, sentence: &[_]| run::is_ambiguous(&compiled, entry, sentence);
        for problem in explain::ambiguous_forks(&self.explain_input(built), effort.unwrap_or(Effort::Build), &ties) {
            self.problems.push(problem);
        }
        (!self.problems.has_errors()).then_some(compiled)
    }

    fn check_table(&mut self, built: &Built, effort: Option<Effort>) {
        let is_yacc = built.loaded.file.dialect == ast::Dialect::Yacc;
        let severity = if is_yacc { Severity::Warning } else { Severity::Error };
        let summary = unexpected_conflicts(built, severity);
        if let (Some(_), Some(effort)) = (&summary, effort.or((!is_yacc).then_some(Effort::Build))) {
            for problem in explain::conflicts(&self.explain_input(built), severity, effort) {
                self.problems.push(problem);
            }
        }
        let has_no_fatal_conflict = summary.is_none() || is_yacc;
        if let Some(problem) = summary {
            self.problems.push(problem);
        }
        if has_no_fatal_conflict {
            let endless = table::find_endless_reduction(built.grammar(), &built.loaded.analysis, &built.table);
            if let Some(problem) = endless {
                self.problems.push(problem);
            }
            table::needless_forking(&built.loaded.file, built.grammar(), &built.table, &mut self.problems);
            if !is_yacc || effort.is_some() {
                let is_whole = !built.loaded.file.disabled.has_alternatives;
                table::warnings(built.grammar(), &built.automaton, &built.table, is_whole, &mut self.problems);
            }
        }
    }

    /// Every stage before the module is written.
    pub(crate) fn build(&mut self, path: &Path, name: &str) -> Option<(Built, Compiled)> {
        let loaded = self.load(path, name)?;
        let built = self.construct(loaded, &mut |_| {})?;
        let compiled = self.check_and_compile(&built, None)?;
        Some((built, compiled))
    }
}

/// Compares the table's conflicts with `%expect` and `%expect_rr`.
pub(crate) fn unexpected_conflicts(built: &Built, severity: Severity) -> Option<Problem> {
    let settings = &built.loaded.file.settings;
    // Bison's `%expect` counts forks too, and is of no more use once they are all forks.
    if built.loaded.file.dialect == ast::Dialect::Yacc
        && settings.glr.is_some()
        && built.table.unresolved().count() == 0
    {
        return None;
    }
    let kinds = [
        ("shift/reduce", built.table.shift_reduce(), &settings.expect_shift_reduce),
        ("reduce/reduce", built.table.reduce_reduce(), &settings.expect_reduce_reduce),
    ];
    let mut counts = Vec::new();
    let mut labels = Vec::new();
    for (kind, found, expected) in kinds {
        if found != expected.as_ref().map_or(0, |count| count.value) {
            counts.push(format!("{found} {kind} conflict{}", if found == 1 { "" } else { "s" }));
            labels.extend(expected.iter().map(|count| (count.at, format!("exactly {} expected here", count.value))));
        }
    }
    let problem = Problem::new(severity, format!("the grammar has {}", counts.join(" and ")));
    (!counts.is_empty()).then(|| labels.into_iter().fold(problem, |problem, (at, text)| problem.label(at, text)))
}

/// Runs `work` on a thread whose stack is large enough for any grammar within the limits.
pub(crate) fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
