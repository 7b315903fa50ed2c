//! The construction and the runtime's loop, tested together.

mod lookahead;
mod mistakes;
mod random;
mod scans;

use lr1_rt::Span;
use lr1_rt::internals::{self as rt, LexError, LexTable, Terminal, TokenSource};

use super::LexerTables;
use crate::base::collections::IdVec;
use crate::base::diagnostics::{FileId, Location, Problem, Problems};
use crate::base::limits::Limits;
use crate::grammar::lexicon::{FinisherId, Lexeme, Lexicon, ModeChange, ModeId};
use crate::grammar::written::{Name, Pattern};
use crate::grammar::{Grammar, TerminalId, testing};

const MAX_MODES: usize = 100;

type Lexer<'i, 't> = rt::Lexer<'i, &'t Loaded<'t>, MAX_MODES>;

struct Loaded<'t>(LexTable<'t>, Option<rt::Conditions<'t>>);

impl<'t> Loaded<'t> {
    fn new(tables: &'t LexerTables, automaton: &'t Option<LexTable<'t>>) -> Self {
        Self(tables.view(), tables.conditions.as_ref().map(|conditions| conditions.view(automaton.as_ref())))
    }
}

fn automaton(tables: &LexerTables) -> Option<LexTable<'_>> {
    tables.conditions.as_ref()?.automaton()
}

impl rt::LexerDefinition for &Loaded<'_> {
    type Room = rt::WithoutLayout;

    const HAS_CONDITIONS: bool = true;

    fn lex_table(&self) -> &LexTable<'_> {
        &self.0
    }

    fn conditions(&self) -> Option<&rt::Conditions<'_>> {
        self.1.as_ref()
    }

    /// Takes the rest up to a `;`, or as many bytes as the match's last digit says.
    fn finish(&self, _: u32, input: &[u8], span: Span) -> Option<usize> {
        let count = char::from(input[span.end - 1]).to_digit(10).map(|count| count as usize);
        count.or_else(|| Some(input[span.end..].iter().position(|&byte| byte == b';')? + 1))
    }
}

struct Spec {
    grammar: Grammar,
    lexicon: Lexicon,
}

/// Reads lines of `NAME pattern options…`. A pattern is `/regex`, `'literal`, or `~literal` in any case.
/// `skip` is a `%skip`, `{NAME}` a fragment, and `rank A B` a `%rank`.
fn spec(lines: &str) -> Spec {
    let lines: Vec<Vec<&str>> = lines.lines().map(|line| line.split_whitespace().collect()).collect();
    let lines: Vec<_> = lines.iter().filter(|words| !words.is_empty()).collect();
    let is_token = |name: &&str| !["skip", "rank"].contains(name) && !name.starts_with('{');
    let names: Vec<_> = lines.iter().map(|words| words[0]).filter(is_token).collect();
    let grammar = testing::grammar(&format!("Start = {}", names.join(" ")));
    let terminal = |name: &str| grammar.terminals.ids().find(|&id| grammar.terminals[id].name == name);
    let mut all = grammar.terminal_set();
    grammar.terminals.ids().for_each(|id| _ = all.insert(id));
    let mut lexicon = Lexicon {
        byte_input: false,
        fragments: Vec::new(),
        modes: vec!["main".to_owned()].into(),
        lexemes: IdVec::new(),
        ranks: Vec::new(),
        contextual: grammar.terminal_set(),
        active: vec![all].into(),
        layout: None,
    };
    for (line, words) in lines.iter().enumerate() {
        let (kind, text) = words[1].split_at(1);
        let at = Location::new(FileId(line as u32), 0..text.len());
        let pattern = Pattern { text: text.into(), is_regex: kind == "/", ignore_case: kind == "~", at };
        if words[0] == "rank" {
            lexicon.ranks.push(words[1..].iter().map(|name| terminal(name).unwrap()).collect());
        } else if words[0].starts_with('{') {
            lexicon.fragments.push((Name { value: words[0].trim_matches(['{', '}']).into(), at }, pattern));
        } else {
            let mut lexeme = Lexeme::plain(terminal(words[0]), pattern);
            let mut mode = |name: &str| {
                let known = lexicon.modes.ids().find(|&id| lexicon.modes[id] == name);
                known.unwrap_or_else(|| lexicon.modes.push(name.into()))
            };
            for option in &words[2..] {
                match option.split_once(':').unwrap_or((option, "")) {
                    ("in", names) => lexeme.modes = names.split(',').map(&mut mode).collect(),
                    ("push", name) => lexeme.mode_change = Some(ModeChange::Push(mode(name))),
                    ("pop", _) => lexeme.mode_change = Some(ModeChange::Pop),
                    ("finish", _) => lexeme.finisher = Some(FinisherId(0)),
                    ("contextual", _) => _ = lexicon.contextual.insert(lexeme.terminal.unwrap()),
                    _ => panic!("no option {option}"),
                }
            }
            lexicon.lexemes.push(lexeme);
        }
    }
    Spec { grammar, lexicon }
}

impl Spec {
    fn try_build(&self, limits: Limits) -> (Option<LexerTables>, Vec<Problem>) {
        let mut problems = Problems::default();
        let tables = super::build(&self.grammar, &self.lexicon, &limits, &mut problems);
        assert_eq!(tables.is_none(), problems.has_errors());
        (tables, problems.iter().cloned().collect())
    }

    fn build(&self) -> LexerTables {
        let (tables, problems) = self.try_build(Limits::default());
        assert!(problems.is_empty(), "{problems:?}");
        tables.unwrap()
    }

    /// The tokens as `NAME:text`, for a parser that refuses some terminals.
    fn lex_refusing(&self, input: impl AsRef<[u8]>, entry: u32, refused: &[&str]) -> String {
        let (tables, input) = (self.build(), input.as_ref());
        let name = |terminal: Terminal| self.grammar.terminals[TerminalId(terminal.0)].name.as_str();
        let tokens = tokens(&tables, input, entry, |terminal| !refused.contains(&name(terminal)));
        let shown = tokens.iter().map(|(found, span)| {
            let kind = found.as_ref().map_or_else(|fault| format!("{fault:?}"), |&terminal| name(terminal).into());
            format!("{kind}:{}", String::from_utf8_lossy(&input[span.range()]))
        });
        shown.collect::<Vec<_>>().join(" ")
    }

    fn lex(&self, input: impl AsRef<[u8]>) -> String {
        self.lex_refusing(input, 0, &[])
    }
}

type Found = (Result<Terminal, LexError<()>>, Span);

fn found(lexer: &mut Lexer<'_, '_>, token: rt::Token) -> Found {
    (if token.terminal == Terminal::INVALID { Err(lexer.fault()) } else { Ok(token.terminal) }, token.span)
}

fn tokens(tables: &LexerTables, input: &[u8], entry: u32, accepts: impl Fn(Terminal) -> bool) -> Vec<Found> {
    let automaton = automaton(tables);
    let loaded = Loaded::new(tables, &automaton);
    let mut lexer = Lexer::new(&loaded, input, entry);
    let next = || {
        let (token, ()) = TokenSource::<()>::next(&mut lexer, &accepts);
        (token.terminal != Terminal::END).then(|| found(&mut lexer, token))
    };
    std::iter::from_fn(next).collect()
}

/// The tokens of an input that comes in chunks which end at `cuts`, and whose used part is dropped.
fn tokens_in_chunks(
    tables: &LexerTables,
    input: &[u8],
    entry: u32,
    cuts: impl Iterator<Item = usize>,
    accepts: impl Fn(Terminal) -> bool,
) -> Vec<Found> {
    let automaton = automaton(tables);
    let loaded = Loaded::new(tables, &automaton);
    let (mut place, mut base, mut all) = (Lexer::new(&loaded, &[], entry).suspend(0), 0, Vec::new());
    for cut in cuts.map(Some).chain([None]) {
        let mut lexer = Lexer::resume(&loaded, &input[base..cut.unwrap_or(input.len())], place);
        while let Some(token) = match cut {
            Some(_) => lexer.next_in_chunk(&accepts, |_| {}),
            None => Some(lexer.next_with_skips(&accepts, |_| {})).filter(|token| token.terminal != Terminal::END),
        } {
            let (what, span) = found(&mut lexer, token);
            all.push((what, Span::new(base + span.start, base + span.end)));
        }
        let used = lexer.place().open_skip().map_or(lexer.place().offset(), |span| span.start);
        (place, base) = (lexer.suspend(used), base + used);
    }
    all
}
