//! `lr1 parse`

#[cfg(test)]
mod fork_tests;
mod output;
mod recover;
mod trace;
mod typed;

use std::io::{self, Read, Write};
use std::path::PathBuf;

use anyhow::Context;
use lr1_rt::internals::RawTree;
use lr1_rt::{ErrorKind, Span};
use serde_json::Value;

use super::files::require_file;
use super::grammar_args::GrammarArgs;
use super::messages::to_stderr;
use super::{Failure, Outcome, stdout};
use crate::compile::Purpose;
use crate::compile::tree_shape::KindId;
use crate::pipeline::Built;
use crate::run::{Event, Interpreter, ParseResult, Recovery};

/// Parse an input and print its tree, without compiling anything
#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The file to parse [default: standard input]
    input: Option<PathBuf>,
    /// Take the input as terminal names between spaces, a literal by its bare text
    #[arg(long)]
    tokens: bool,
    /// Parse each line on its own, and print a result a line
    #[arg(long)]
    lines: bool,
    /// Show the stack, the input and the action at each step
    #[arg(long, conflicts_with = "json")]
    trace: bool,
    /// Go on after errors: print each with its repair, and the tree of the repaired input
    #[arg(long, conflicts_with = "trace")]
    recover: bool,
    /// Print {"accepted": true, "right_parse": [...]} or {"accepted": false, "token": N, "expected": [...]}
    #[arg(long)]
    json: bool,
}

/// What is parsed at once: the whole input, or with `--lines` one line.
struct Piece<'a> {
    name: &'a str,
    line: usize,
    text: &'a [u8],
    /// It is there if the grammar has a typed view.
    typed: Option<(&'a Interpreter<'a>, &'a typed::Names<'a>)>,
}

/// The parse that has got to the end of a piece.
struct Finished<'a> {
    events: &'a [Event],
    /// It leaves out a line break at the end that the grammar does not take.
    len: usize,
    is_repaired: bool,
}

impl Args {
    pub(super) fn run(self) -> Outcome {
        let (_, built, _) = self.grammar.build_parser()?;
        let (name, input) = self.read_input()?;
        let lexicon = built.loaded.expanded.lexicon.as_ref().filter(|_| !self.tokens);
        if lexicon.is_some() && !built.semantics().finishers.is_empty() {
            to_stderr(
                "warning: `%finish` functions are Rust and are not run here: their tokens end with their patterns",
            );
        }
        if lexicon.is_some() && !built.semantics().guards.is_empty() {
            to_stderr("warning: guards are Rust and are not run here: their tokens are taken only where no other fits");
        }
        let is_text = lexicon.is_none_or(|lexicon| !lexicon.byte_input);
        let input = &input[..];
        if let (true, Err(error)) = (is_text, std::str::from_utf8(input)) {
            let span = Span::new(error.valid_up_to(), error.valid_up_to() + 1);
            let is_utf16 = matches!(input, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
            let message = if is_utf16 { "the input is UTF-16; save it as UTF-8" } else { "the input is not UTF-8" };
            to_stderr(&span.render(message, &name, input).to_string());
            return Err(Failure::Reported);
        }

        let compiled = built.compile_for(match (self.trace, self.recover) {
            (true, _) => Purpose::Trace,
            (_, true) => Purpose::Repair,
            _ => Purpose::Parse,
        });
        let (interpreter, names) = (Interpreter::new(&compiled), typed::Names::new(&compiled));
        let mut out = stdout();
        let mut is_fine = true;
        for (index, text) in self.pieces(input).into_iter().enumerate() {
            let piece =
                Piece { name: &name, line: index + 1, text, typed: names.as_ref().map(|names| (&interpreter, names)) };
            let run = run_on_file(&interpreter, text, self.tokens);
            is_fine &= run.error.is_none();
            if self.trace {
                trace::write(&built, (&interpreter, self.tokens), &run, text, &mut out)?;
            }
            match self.recover(&built, &interpreter, text) {
                Some(recovery) => self.write_recovery(&built, &recovery, &run, &piece, &mut out)?,
                None => self.write_run(&built, &run, &piece, &mut out)?,
            }
        }
        out.flush()?;
        if is_fine { Ok(()) } else { Err(Failure::Reported) }
    }

    fn write_run(&self, built: &Built, run: &ParseResult, piece: &Piece<'_>, out: &mut impl Write) -> io::Result<()> {
        let &Piece { name, line, text, .. } = piece;
        let finished = Finished { events: &run.events, len: run.len, is_repaired: false };
        match &run.error {
            _ if self.json => self.write_json(output::json(run), run.error.is_none().then_some(finished), piece, out),
            None if self.trace => Ok(()),
            None => self.write_tree(built, finished, piece, out),
            Some(error) if self.lines => {
                writeln!(out, "{name}:{line}:{}: error: {}", error.line_column(text).column, error.message)
            }
            Some(error) => {
                out.flush()?;
                to_stderr(&error.render(name, text));
                let is_blank = text.get(error.span.start).is_some_and(u8::is_ascii_whitespace);
                if error.kind == ErrorKind::InvalidToken && is_blank {
                    to_stderr(r#"help: white space is skipped only if the grammar says so, as in `%skip r"\s+";`"#);
                }
                Ok(())
            }
        }
    }

    /// Goes on after errors, if `--recover` asks for that.
    fn recover(&self, built: &Built, interpreter: &Interpreter<'_>, text: &[u8]) -> Option<Recovery> {
        if !self.recover {
            return None;
        }
        let recover = |text| {
            // Without `%recover`, the grammar's `error` alternatives have their turn first.
            let resynced = built.loaded.file.settings.recover.is_none().then(|| interpreter.resync(text, self.tokens));
            resynced.flatten().or_else(|| interpreter.repair(text, self.tokens))
        };
        let (recovery, trimmed) = (recover(text)?, without_line_end(text));
        let fails_at_break = recovery.errors.iter().any(|repaired| repaired.error.span.start == trimmed.len());
        if fails_at_break && trimmed.len() < text.len() { recover(trimmed) } else { Some(recovery) }
    }

    /// `run` is the parse that stopped at the first error.
    fn write_recovery(
        &self,
        built: &Built,
        recovery: &Recovery,
        run: &ParseResult,
        piece: &Piece<'_>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let &Piece { name, line, text, .. } = piece;
        let finished = Finished { events: &recovery.events, len: recovery.len, is_repaired: recovery.is_repaired };
        if self.json {
            let mut object = output::json(run);
            recover::add_to_json(&mut object, built.grammar(), recovery, text);
            self.write_json(object, recovery.has_tree.then_some(finished), piece, out)?;
        } else if self.lines && !recovery.errors.is_empty() {
            writeln!(out, "{}", recover::summary(name, line, recovery, text))?;
        } else {
            recovery.errors.iter().for_each(|error| to_stderr(&error.render(name, text)));
            if recovery.has_tree {
                self.write_tree(built, finished, piece, out)?;
            }
        }
        Ok(())
    }

    fn typed_tree<'a>(
        &self,
        finished: &Finished<'_>,
        piece: &Piece<'a>,
    ) -> Option<(RawTree<KindId, String>, &'a typed::Names<'a>)> {
        let (interpreter, names) = piece.typed?;
        Some((
            interpreter.tree(&piece.text[..finished.len], self.tokens, names.kind_count(), finished.is_repaired)?,
            names,
        ))
    }

    fn write_tree(
        &self,
        built: &Built,
        finished: Finished<'_>,
        piece: &Piece<'_>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        match self.typed_tree(&finished, piece) {
            Some((tree, names)) => names.write_tree(tree.root(), piece.text, self.lines, out),
            None => output::write_tree(built.grammar(), finished.events, piece.text, self.lines, out),
        }
    }

    /// Writes `object`, with the key `tree` added if there is a typed one.
    fn write_json(
        &self,
        object: Value,
        finished: Option<Finished<'_>>,
        piece: &Piece<'_>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let Some((tree, names)) = finished.and_then(|finished| self.typed_tree(&finished, piece)) else {
            return writeln!(out, "{object}");
        };
        let object = object.to_string();
        write!(out, r#"{},"tree":"#, object.strip_suffix('}').unwrap_or(&object))?;
        names.write_json(tree.root(), piece.text, out)?;
        writeln!(out, "}}")
    }

    fn read_input(&self) -> Outcome<(String, Vec<u8>)> {
        match self.input.as_ref().filter(|path| path.as_os_str() != "-") {
            Some(path) => {
                if !path.exists() {
                    let help = "INPUT names a file; give a text on standard input, as in `echo 1+2 | lr1 parse FILE`";
                    return Err(Failure::Usage(format!("there is no file {}\nhelp: {help}", path.display())));
                }
                require_file(path)?;
                let name = path.display().to_string();
                let input = std::fs::read(path).with_context(|| format!("cannot read {name}"))?;
                Ok((name, input))
            }
            None => {
                let mut input = Vec::new();
                io::stdin().read_to_end(&mut input).context("cannot read standard input")?;
                Ok(("<stdin>".to_owned(), input))
            }
        }
    }

    fn pieces<'i>(&self, input: &'i [u8]) -> Vec<&'i [u8]> {
        match self.lines {
            true => input.split_inclusive(|&byte| byte == b'\n').map(without_line_end).collect(),
            false => vec![input],
        }
    }
}

/// An editor ends a file with a line break, which a grammar need not know.
pub(super) fn run_on_file(interpreter: &Interpreter<'_>, text: &[u8], as_names: bool) -> ParseResult {
    let (run, trimmed) = (interpreter.run(text, as_names), without_line_end(text));
    let fails_at_break = run.error.as_ref().is_some_and(|error| error.span.start == trimmed.len());
    if fails_at_break && trimmed.len() < text.len() { interpreter.run(trimmed, as_names) } else { run }
}

fn without_line_end(text: &[u8]) -> &[u8] {
    text.strip_suffix(b"\r\n").or(text.strip_suffix(b"\n")).unwrap_or(text)
}
