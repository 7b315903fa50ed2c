//! grmtools' CPCT+, with its default limit of half a second for each input.

use cfgrammar::NewlineCache;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{LexParseError, Lexeme, RTParserBuilder, RecoveryKind};
use lrtable::{Minimiser, StateTable};

type Lexer = LRNonStreamingLexer<'static, 'static, DefaultLexerTypes>;

pub struct Repairer {
    grammar: YaccGrammar,
    table: StateTable<u32>,
}

impl Repairer {
    pub fn new(yacc: &str) -> Self {
        let grammar = YaccGrammar::new(YaccKind::Original(YaccOriginalActionKind::NoAction), yacc).unwrap();
        let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).unwrap();
        Self { grammar, table }
    }

    /// The tokens with these names.
    pub fn lexer<'a>(&self, names: impl Iterator<Item = &'a str>) -> Lexer {
        let lexeme = |(at, name)| Ok(DefaultLexeme::new(self.grammar.token_idx(name).unwrap().into(), at, 1));
        LRNonStreamingLexer::new("", names.enumerate().map(lexeme).collect(), NewlineCache::new())
    }

    /// The names of the tokens that the parser takes, after its repairs. It is `None` if an error has no repair.
    pub fn repaired_tokens(&self, lexer: &Lexer) -> Option<Vec<&str>> {
        let parser = RTParserBuilder::new(&self.grammar, &self.table).recoverer(RecoveryKind::CPCTPlus);
        let (ids, _) = parser.parse_map(lexer, &|lexeme| vec![lexeme.tok_id()], &|_, parts| parts.concat());
        ids?.into_iter().map(|id| self.grammar.token_name(cfgrammar::TIdx(id))).collect()
    }

    /// Whether each error was repaired.
    pub fn repair(&self, lexer: &Lexer) -> Vec<bool> {
        let parser = RTParserBuilder::new(&self.grammar, &self.table).recoverer(RecoveryKind::CPCTPlus);
        let (_, errors) = parser.parse_map(lexer, &|_| (), &|_, _| ());
        errors.iter().map(|it| matches!(it, LexParseError::ParseError(error) if !error.repairs().is_empty())).collect()
    }
}
