//! Writes a Yacc or textbook grammar as a `.lr` file that has the same automaton.

mod grmtools;
mod order;
mod spelling;

use std::collections::HashSet;

use self::grmtools::{LexFile, Rust};
use self::spelling::{Spellings, spelling_of};
use super::word_list;
use crate::base::diagnostics::{FileId, Location, Problem, Problems, Severity};
use crate::cli::fmt::format_text;
use crate::front::syntax::yacc::grmtools::RustParts;
use crate::front::syntax::{self, ast};
use crate::grammar::{Associativity, Symbol, TerminalId};
use crate::pipeline::{Built, Options, Pipeline};

/// Gives the text of the `.lr` file for `built`, which `pipeline` made.
pub(super) fn import(pipeline: &mut Pipeline, built: &Built) -> Option<String> {
    let Pipeline { sources, problems, .. } = pipeline;
    let (source, is_yacc) = (sources[FileId(0)].text.clone(), built.loaded.file.dialect == ast::Dialect::Yacc);
    let parts = is_yacc.then(|| RustParts::read(FileId(0), &source)).flatten();
    let lex_file = is_yacc.then(|| LexFile::beside(parts.is_some(), sources, problems)).flatten();
    let mut writer = Writer::new(built, problems);
    writer.rust = parts.map(|parts| Rust::new(parts, writer.file, lex_file.is_some()));
    let tokens = match &lex_file {
        Some(lex_file) => {
            grmtools::declare_tokens(lex_file, writer.file, &writer.useful, &mut writer.spellings, problems)
        }
        None => writer.tokens(),
    };
    let (head, tail) = writer.rust.as_ref().map(|rust| (rust.head(problems), rust.tail())).unwrap_or_default();
    if problems.has_errors() {
        return None;
    }
    let rules: String = order::rules(built, &mut pipeline.problems).into_iter().map(|rule| writer.rule(rule)).collect();
    let mut settings =
        pipeline.options.method.map(|method| format!("%method {};\n", method.name())).unwrap_or_default();
    if built.table.has_forks() {
        settings += "%glr;\n";
    }
    let declarations = [head, tokens, writer.display_names(), writer.precedence()];
    let text = |settings: &str| {
        let sections = declarations.iter().map(String::as_str).chain([settings]).filter(|section| !section.is_empty());
        sections.collect::<Vec<_>>().join("\n") + &rules + &tail
    };

    // The conflicts are counted on the result, so that its `%expect` is right whatever had to change.
    let mut imported = Pipeline::new(Options { start: None, ..pipeline.options.clone() });
    imported.sources = pipeline.sources.clone();
    // Messages about the patterns of a `.l` file point into this text, so it must have the lines that the user gets.
    let draft = lex_file.and_then(|_| format_text(&text(&settings))).unwrap_or_else(|| text(&settings));
    let file = syntax::read_text("imported.lr", &draft, &mut imported.sources, &mut imported.problems);
    let loaded = file.and_then(|file| imported.expand(file));
    let Some(Built { table, .. }) = loaded.and_then(|loaded| imported.construct(loaded, &mut |_| {})) else {
        imported.problems.iter().for_each(|problem| pipeline.problems.push(problem.clone()));
        pipeline.sources = imported.sources;
        return None;
    };
    // The user can mend a pattern that lr1 refuses only in the result, so that is still written.
    if imported.problems.has_errors() {
        for error in imported.problems.iter().filter(|problem| problem.severity == Severity::Error) {
            let warning = Problem { severity: Severity::Warning, ..error.clone() };
            pipeline.problems.push(warning.note("this is an error in the imported grammar, to be mended there"));
        }
        pipeline.sources = imported.sources;
    }
    for (directive, count) in [("%expect", table.shift_reduce()), ("%expect_rr", table.reduce_reduce())] {
        if count > 0 {
            settings += &format!("{directive} {count};\n");
        }
    }
    Some(text(&settings).trim_start().to_owned())
}

struct Writer<'a> {
    file: &'a ast::File,
    spellings: Spellings,
    /// `None` unless the file is grmtools'.
    rust: Option<Rust<'a>>,
    entries: HashSet<&'a str>,
    /// The alternatives that take part in some sentence.
    useful: HashSet<Location>,
    /// Whether the end of input is written only at the very end of entry points, where a `.lr` file leaves it out.
    is_end_implied: bool,
    has_forks: bool,
    /// The names that the grammar has for the end of input.
    ends: HashSet<&'a ast::Spelling>,
    /// The terminals that are in a precedence line.
    with_precedence: HashSet<&'a ast::Spelling>,
}

impl<'a> Writer<'a> {
    fn new(built: &'a Built, problems: &mut Problems) -> Self {
        let (file, grammar) = (&built.loaded.file, built.grammar());
        let listed = grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        let is_users = |id: &&_| !grammar.is_start(**id);
        let productions: Vec<_> = listed.filter(is_users).map(|&id| &grammar.productions[id]).collect();
        let is_entry = |rule| grammar.entries.iter().any(|entry| entry.rule == rule);
        let end = Symbol::Terminal(TerminalId::END);
        let is_end_implied = productions.iter().all(|production| {
            let inner =
                if is_entry(production.lhs) { production.rhs.strip_suffix(&[end]) } else { Some(&production.rhs[..]) };
            let is_ordinary =
                |&symbol: &Symbol| symbol != end && !matches!(symbol, Symbol::Nonterminal(id) if is_entry(id));
            inner.is_some_and(|symbols| symbols.iter().all(is_ordinary))
        });
        if let Some(production) = productions.iter().find(|production| production.rhs.contains(&end) && !is_end_implied)
        {
            problems.push(
                Problem::warning("a `.lr` rule cannot name the end of input, so it becomes an ordinary token")
                    .label(production.at, "")
                    .help("let the lexer yield that token last where this alternative should apply"),
            );
        }
        Self {
            file,
            spellings: Spellings::new(file),
            rust: None,
            entries: grammar.entries.iter().map(|entry| grammar.nonterminals[entry.rule].name.as_str()).collect(),
            useful: productions.iter().map(|production| production.at).collect(),
            is_end_implied,
            has_forks: built.table.has_forks(),
            ends: file.tokens.iter().filter(|token| is_end(token)).map(|token| &token.name.value).collect(),
            with_precedence: file.precedence.iter().flat_map(|line| &line.terminals).map(|name| &name.value).collect(),
        }
    }

    fn alternatives(&self) -> impl Iterator<Item = &'a ast::Alternative> {
        self.file.rules.iter().flat_map(|rule| &rule.alternatives)
    }

    /// Lists the tokens to declare. Names that stand only for a precedence level or for the end of input are left out.
    fn declared(&self) -> Vec<&'a ast::Token> {
        let used: HashSet<_> = self.alternatives().flat_map(|alternative| self.symbols(alternative)).collect();
        let levels: HashSet<_> =
            self.alternatives().filter_map(|alternative| Some(&alternative.precedence.as_ref()?.value)).collect();
        let is_token = |token: &&ast::Token| {
            used.contains(&token.name.value) || !(levels.contains(&token.name.value) || is_end(token))
        };
        self.file.tokens.iter().filter(is_token).collect()
    }

    fn tokens(&self) -> String {
        let names: Vec<_> = self.declared().iter().map(|token| self.spellings.get(&token.name.value)).collect();
        word_list("%token", &names)
    }

    /// Writes a `%name` for each token with an alias, as Bison's messages call a token by its alias.
    fn display_names(&self) -> String {
        let line = |token: &ast::Token| match &token.definition {
            ast::TokenDefinition::Text { lexeme, .. } => {
                Some(format!("%name {} {:?};\n", self.spellings.get(&token.name.value), lexeme.pattern.text))
            }
            _ => None,
        };
        let of_grmtools = self.rust.as_ref().map(|rust| rust.display_names(self.file, &self.spellings));
        self.declared().into_iter().filter_map(line).chain(of_grmtools).collect()
    }

    fn precedence(&self) -> String {
        let line = |line: &ast::PrecedenceLine| {
            let directive = match line.associativity {
                Associativity::Left => "%left",
                Associativity::Right => "%right",
                Associativity::Non => "%nonassoc",
                Associativity::Unspecified => "%precedence",
            };
            word_list(directive, &line.terminals.iter().map(|name| self.spellings.get(&name.value)).collect::<Vec<_>>())
        };
        self.file.precedence.iter().map(line).collect()
    }

    fn symbols(&self, alternative: &ast::Alternative) -> Vec<ast::Spelling> {
        let mut symbols: Vec<_> = alternative.elements.iter().map(spelling_of).collect();
        if self.is_end_implied {
            symbols.pop_if(|last| self.ends.contains(last));
        }
        symbols
    }

    /// Writes a rule. Its useless alternatives are kept as comments.
    fn rule(&self, rule: &ast::Rule) -> String {
        let name = self.spellings.get(&ast::Spelling::Name(rule.name.value.clone()));
        let is_useful = |alternative: &ast::Alternative| self.useful.contains(&alternative.at);
        let visibility = if self.entries.contains(rule.name.value.as_str()) { "pub " } else { "" };
        let name = name + &self.rust.as_ref().map(|rust| rust.arrow(rule)).unwrap_or_default();
        let comment = |alternative| self.rust.as_ref().map(|rust| rust.comment(alternative)).unwrap_or_default();
        let texts = rule
            .alternatives
            .iter()
            .map(|alternative| (is_useful(alternative), comment(alternative), self.alternative(rule, alternative)));
        let texts: Vec<_> = texts.collect();
        match texts.as_slice() {
            [] => String::new(),
            [(true, comment, only)] if comment.is_empty() => format!("\n{visibility}{name} {{ {only} }}\n"),
            _ if texts.iter().any(|&(is_useful, ..)| is_useful) => {
                let line = |(is_useful, comment, text): &(bool, String, String)| {
                    format!("{comment}    {}{text},\n", if *is_useful { "" } else { "// useless: " })
                };
                format!("\n{visibility}{name} {{\n{}}}\n", texts.iter().map(line).collect::<String>())
            }
            _ => {
                let comments: String = texts.iter().map(|(_, comment, _)| comment.as_str()).collect();
                let texts: Vec<_> = texts.iter().map(|(.., text)| text.as_str()).collect();
                let rule = format!("{name} {{ {} }}", texts.join(", ")).replace('\n', " ");
                format!("\n// useless: {rule}\n{comments}")
            }
        }
    }

    fn alternative(&self, rule: &ast::Rule, alternative: &ast::Alternative) -> String {
        let mut words: Vec<_> = self.symbols(alternative).iter().map(|symbol| self.spellings.get(symbol)).collect();
        let (action, bound) = self.rust.as_ref().map(|rust| rust.action(rule, alternative)).unwrap_or_default();
        if let Some(word) = bound.and_then(|index| words.get_mut(index)) {
            word.insert_str(0, "value:");
        }
        let mut symbols = if words.is_empty() { "%empty".to_owned() } else { words.join(" ") };
        if let Some(preference) = alternative.preference.as_ref().filter(|_| self.has_forks) {
            symbols += &format!(" %prefer {}", preference.value);
        }
        match &alternative.precedence {
            Some(level) if self.with_precedence.contains(&level.value) => {
                format!("{symbols} %prec {}{action}", self.spellings.get(&level.value))
            }
            Some(_) => format!("{symbols} %prec _{action}"),
            None => symbols + action,
        }
    }
}

fn is_end(token: &ast::Token) -> bool {
    matches!(token.definition, ast::TokenDefinition::End)
}
