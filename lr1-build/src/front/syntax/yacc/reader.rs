//! Reads the declarations and rules of a Yacc file from its words.

use std::collections::HashSet;

use super::scanner::{Word, YaccSymbol};
use super::{MID_RULE_PREFIX, Notation};
use crate::base::diagnostics::{Location, Problem, Problems};
use crate::front::syntax::ast::{Located, Name, Settings};
use crate::grammar::Associativity;

/// Directives of Bison, Berkeley Yacc and grmtools that concern only their generated code.
const IGNORED: &str = "actiontype avoid-insert code debug define defines destructor epp error-verbose expect-unused \
    file-prefix fixed-output-files grmtools header ident initial-action language lex-param locations \
    name-prefix no-lines output param parse-generics parse-param printer pure-parser require skeleton \
    token-table type union verbose yacc";

/// A Yacc file, with its symbols as they were written.
#[derive(Default)]
pub(super) struct YaccFile {
    pub(super) tokens: Vec<Token>,
    /// The names that `%nterm` declares.
    pub(super) nonterminals: Vec<Name>,
    pub(super) precedence: Vec<(Associativity, Vec<Located<YaccSymbol>>)>,
    /// The names that `%start` gives, or else the left side of the first rule.
    pub(super) starts: Vec<Name>,
    /// The order is Bison's: the empty production of a mid-rule action comes before the production that holds it.
    pub(super) productions: Vec<Production>,
    /// `%no-default-prec`: only `%prec` gives a production precedence.
    pub(super) explicit_precedence_only: bool,
    pub(super) settings: Settings,
}

pub(super) struct Token {
    pub(super) name: Located<YaccSymbol>,
    pub(super) number: Option<usize>,
    pub(super) alias: Option<Located<String>>,
}

pub(super) struct Production {
    pub(super) lhs: Name,
    pub(super) rhs: Vec<Located<YaccSymbol>>,
    pub(super) precedence: Option<Located<YaccSymbol>>,
    /// `%dprec N`
    pub(super) preference: Option<Located<i32>>,
    pub(super) at: Location,
}

pub(super) fn read(words: &[Located<Word>], notation: Notation, problems: &mut Problems) -> Result<YaccFile, Problem> {
    let mut reader = Reader { words, notation, next: 0, mid_rules: 0, written: YaccFile::default(), problems };
    reader.declarations()?;
    reader.rules()?;
    if notation == Notation::Grmtools {
        reader.written.unquote_declared_names();
    }
    Ok(reader.written)
}

impl YaccFile {
    /// In grmtools, `"INT"` is the token `INT` wherever a declaration has that name.
    fn unquote_declared_names(&mut self) {
        let name_of =
            |token: &Token| if let YaccSymbol::Name(name) = &token.name.value { Some(name.clone()) } else { None };
        let mut names: HashSet<_> = self.tokens.iter().filter_map(name_of).collect();
        for production in &self.productions {
            names.remove(&production.lhs.value);
        }
        let declared = self.tokens.iter_mut().map(|token| &mut token.name);
        let with_precedence = self.precedence.iter_mut().flat_map(|(_, line)| line);
        let in_rules = self
            .productions
            .iter_mut()
            .flat_map(|production| production.rhs.iter_mut().chain(&mut production.precedence));
        for symbol in declared.chain(with_precedence).chain(in_rules) {
            if let YaccSymbol::String(text) = &symbol.value
                && names.contains(text)
            {
                symbol.value = YaccSymbol::Name(text.clone());
            }
        }
    }
}

struct Reader<'a> {
    words: &'a [Located<Word>],
    notation: Notation,
    /// The index of the next word. It never goes past [`Word::End`].
    next: usize,
    mid_rules: usize,
    written: YaccFile,
    problems: &'a mut Problems,
}

impl<'a> Reader<'a> {
    fn peek(&self) -> &'a Located<Word> {
        &self.words[self.next]
    }

    fn eat(&mut self, word: &Word) -> bool {
        let found = self.peek().value == *word;
        self.next += usize::from(found);
        found
    }

    fn expected(&self, what: &str) -> Problem {
        Problem::error(format!("expected {what}")).label(self.peek().at, "")
    }

    /// Takes the next symbol of a list, skipping any `<type>`.
    fn symbol(&mut self) -> Option<Located<YaccSymbol>> {
        while self.eat(&Word::Tag) {}
        let Located { value: Word::Symbol(mention), at } = self.peek() else { return None };
        self.next += 1;
        Some(Located { value: mention.clone(), at: *at })
    }

    fn number(&mut self) -> Option<Located<usize>> {
        let &Located { value: Word::Number(value), at } = self.peek() else { return None };
        self.next += 1;
        Some(Located { value, at })
    }

    fn count(&mut self, directive: &str) -> Result<Located<usize>, Problem> {
        self.number().ok_or_else(|| self.expected(&format!("a number after `%{directive}`")))
    }

    fn names(&mut self, directive: &str) -> Result<Vec<Name>, Problem> {
        let mut names = Vec::new();
        while let Some(Located { value, at }) = self.symbol() {
            let YaccSymbol::Name(value) = value else {
                return Err(Problem::error(format!("`%{directive}` takes the names of rules")).label(at, "a token"));
            };
            names.push(Located { value, at });
        }
        Ok(names)
    }

    fn declarations(&mut self) -> Result<(), Problem> {
        while !self.eat(&Word::Separator) {
            match &self.peek().value {
                Word::Directive(name) => self.declaration(name)?,
                Word::Prologue | Word::Semicolon => self.next += 1,
                Word::LeftSide(_) | Word::End => {
                    return Err(self.expected("`%%`").help("a Yacc file is: declarations, a line `%%`, then rules"));
                }
                _ => return Err(self.expected("a declaration such as `%token`, or `%%`")),
            }
        }
        Ok(())
    }

    fn declaration(&mut self, directive: &str) -> Result<(), Problem> {
        let at = self.peek().at;
        self.next += 1;
        match directive {
            "token" | "term" => self.tokens(),
            "left" => self.precedence(Associativity::Left),
            "right" => self.precedence(Associativity::Right),
            "nonassoc" | "binary" => self.precedence(Associativity::Non),
            "precedence" => self.precedence(Associativity::Unspecified),
            "start" => {
                let names = self.names(directive)?;
                self.written.starts.extend(names);
            }
            "nterm" => {
                let names = self.names(directive)?;
                self.written.nonterminals.extend(names);
            }
            "expect" => self.written.settings.expect_shift_reduce = Some(self.count(directive)?),
            "expect-rr" => self.written.settings.expect_reduce_reduce = Some(self.count(directive)?),
            "default-prec" => self.written.explicit_precedence_only = false,
            "no-default-prec" => self.written.explicit_precedence_only = true,
            "glr-parser" | "nondeterministic-parser" => self.written.settings.glr = Some(at),
            "skeleton" if matches!(&self.peek().value, Word::Symbol(YaccSymbol::String(file)) if file.starts_with("glr")) =>
            {
                self.written.settings.glr = Some(at);
                self.next += 1;
            }
            "prec" | "empty" | "dprec" | "merge" => {
                return Err(Problem::error(format!("`%{directive}` belongs in a rule's alternative")).label(at, ""));
            }
            _ => {
                if !IGNORED.split(' ').any(|known| known == directive) {
                    self.problems
                        .push(Problem::warning(format!("unknown directive `%{directive}`")).label(at, "ignored"));
                }
                while matches!(self.peek().value, Word::Symbol(_) | Word::Number(_) | Word::Tag | Word::Code) {
                    self.next += 1;
                }
            }
        }
        Ok(())
    }

    fn tokens(&mut self) {
        while let Some(name) = self.symbol() {
            let number = self.number().map(|number| number.value);
            let alias = match self.peek() {
                Located { value: Word::Symbol(YaccSymbol::String(text)), at }
                    if !matches!(name.value, YaccSymbol::String(_)) && self.notation != Notation::Grmtools =>
                {
                    self.next += 1;
                    Some(Located { value: text.clone(), at: *at })
                }
                _ => None,
            };
            self.written.tokens.push(Token { name, number, alias });
        }
    }

    fn precedence(&mut self, associativity: Associativity) {
        let mut line = Vec::new();
        while let Some(name) = self.symbol() {
            let number = self.number().map(|number| number.value);
            line.push(name.clone());
            self.written.tokens.push(Token { name, number, alias: None });
        }
        self.written.precedence.push((associativity, line));
    }

    fn rules(&mut self) -> Result<(), Problem> {
        let (mut first, mut current) = (None, None);
        loop {
            let word = self.peek();
            match (&word.value, &current) {
                (Word::LeftSide(name), _) => {
                    let lhs = Located { value: name.clone(), at: word.at };
                    self.alternative(&lhs)?;
                    first.get_or_insert_with(|| lhs.clone());
                    current = Some(lhs);
                }
                (Word::Bar, Some(lhs)) => self.alternative(lhs)?,
                (Word::Directive(name), _) => self.declaration(name)?,
                (Word::Semicolon | Word::Prologue, _) => self.next += 1,
                (Word::End, Some(_)) => break,
                _ => return Err(self.expected("a rule").help("a rule is written `name: symbols | symbols;`")),
            }
        }
        if self.written.starts.is_empty() {
            self.written.starts.extend(first);
        }
        Ok(())
    }

    /// Reads a left side or a `|`, and the alternative after it.
    fn alternative(&mut self, lhs: &Name) -> Result<(), Problem> {
        let opener = self.peek().at;
        self.next += 1;
        let (mut rhs, mut precedence, mut preference) = (Vec::new(), None, None);
        let (mut extent, mut empty): (Option<Location>, _) = (None, None);
        // An action proves to be a mid-rule action when a symbol or another action follows it.
        let mut action: Option<Location> = None;
        loop {
            let word = self.peek();
            let mut at = word.at;
            match &word.value {
                Word::Symbol(_) | Word::Code => {
                    if let (Some(action), Some(extent)) = (action.take(), extent) {
                        rhs.push(self.mid_rule(action, extent.to(action)));
                    }
                    if let Word::Symbol(mention) = &word.value {
                        rhs.push(Located { value: mention.clone(), at });
                    } else {
                        at.end = at.start + 1;
                        action = Some(at);
                    }
                    extent = Some(extent.map_or(at, |extent| extent.to(at)));
                    self.next += 1;
                }
                Word::Tag => self.next += 1,
                Word::Directive(name) if name == "empty" => {
                    empty = Some(at);
                    self.next += 1;
                }
                Word::Directive(name) if name == "prec" => {
                    self.next += 1;
                    let terminal = self.symbol().ok_or_else(|| self.expected("a token after `%prec`"))?;
                    if precedence.replace(terminal).is_some() {
                        return Err(Problem::error("an alternative takes only one `%prec`").label(at, "the second"));
                    }
                }
                Word::Directive(name) if name == "merge" => {
                    self.problems.push(
                        Problem::warning("`%merge` is ignored: the parser gives only one parse of an input")
                            .label(at, "")
                            .note("where Bison would merge two parses, the input is an error that names both")
                            .help("choose one of them with `%dprec`"),
                    );
                    self.next += 1;
                }
                Word::Directive(name) if name == "dprec" => {
                    self.next += 1;
                    let Located { value, at } = self.count(name)?;
                    preference = Some(Located { value: value.try_into().unwrap_or(i32::MAX), at });
                }
                Word::Directive(name) if matches!(name.as_str(), "expect" | "expect-rr") => {
                    self.next += 1;
                    self.count(name)?;
                }
                Word::Number(_) => return Err(self.expected("a symbol").help("as a token, write it in quotes")),
                _ => break,
            }
        }
        let at = match (empty, rhs.last(), extent) {
            (Some(empty), Some(_), _) => {
                return Err(Problem::error("`%empty` in an alternative that has symbols").label(empty, "remove this"));
            }
            (_, Some(last), Some(extent)) if !last.is_mid_rule() => extent.to(last.at),
            _ => empty.or(extent).unwrap_or(opener),
        };
        self.written.productions.push(Production { lhs: lhs.clone(), rhs, precedence, preference, at });
        Ok(())
    }

    /// Adds the empty rule that stands for a mid-rule action. Productions are numbered by location, so this one's is
    /// the alternative up to the action, which sorts before the whole alternative.
    fn mid_rule(&mut self, action: Location, at: Location) -> Located<YaccSymbol> {
        self.mid_rules += 1;
        let name = format!("{MID_RULE_PREFIX}{}", self.mid_rules);
        let lhs = Located { value: name.clone(), at: action };
        self.written.productions.push(Production { lhs, rhs: Vec::new(), precedence: None, preference: None, at });
        Located { value: YaccSymbol::Name(name), at: action }
    }
}

impl Located<YaccSymbol> {
    fn is_mid_rule(&self) -> bool {
        matches!(&self.value, YaccSymbol::Name(name) if name.starts_with(MID_RULE_PREFIX))
    }
}
