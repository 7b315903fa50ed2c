//! A cursor over the tokens of a `.lr` file, with the small steps that directives and rules are read by.
//!
//! A method `is_x` only looks ahead, `eat` and `try_x` take something if it comes next, and the others fail if it does
//! not.

use std::cell::Cell;

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

use super::offsets::Offsets;
use crate::base::diagnostics::{FileId, Location, Problem};
use crate::front::syntax::ast::{Located, Name, Pattern};

/// The result of reading something. The caller reports the error, and decides where reading goes on.
pub(super) type Read<T = ()> = Result<T, Problem>;

/// The file that the tokens come from. It turns their spans into locations.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub(super) file: FileId,
    pub(super) source: &'a str,
    pub(super) offsets: &'a Offsets,
}

impl Text<'_> {
    pub(super) fn at(self, span: Span) -> Location {
        Location::new(self.file, self.offsets.of(span.start())..self.offsets.of(span.end()))
    }

    /// Gives the empty location after the last character that is not white space.
    pub(super) fn end(self) -> Location {
        let end = self.source.trim_end().len();
        Location::new(self.file, end..end)
    }
}

/// A position among the tokens of a file, or of one pair of brackets. It wraps syn's stream, so that syn can read a
/// type or an action from the same position.
pub(super) struct Cursor<'a> {
    pub(super) text: Text<'a>,
    pub(super) input: ParseStream<'a>,
    /// The closing bracket, or the end of the file. Errors point here when the tokens have run out.
    end: Location,
    /// The last token taken.
    pub(super) last: Cell<Option<Span>>,
}

impl Cursor<'_> {
    /// Calls `read` with a cursor at the start of `tokens`.
    pub(super) fn over<T>(
        text: Text<'_>,
        tokens: TokenStream,
        end: Location,
        read: impl FnOnce(&Cursor<'_>) -> Read<T>,
    ) -> Read<T> {
        let mut result = None;
        let rest = (|input: ParseStream<'_>| {
            result = Some(read(&Cursor { text, input, end, last: Cell::new(None) }));
            input.parse::<TokenStream>()
        })
        .parse2(tokens);
        let value = result.expect("syn calls its parser")?;
        // syn reports tokens that it left over inside brackets, such as the `x` of `[u8 x]`, only when it has finished.
        match rest {
            Ok(_) => Ok(value),
            Err(error) => Err(Problem::error("this is not valid Rust").label(text.at(error.span()), error.to_string())),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.input.is_empty()
    }

    pub(super) fn peek(&self) -> Option<TokenTree> {
        self.input.cursor().token_tree().map(|(token, _)| token)
    }

    pub(super) fn bump(&self) -> Option<TokenTree> {
        let token = self
            .input
            .step(|cursor| Ok(cursor.token_tree().map_or((None, *cursor), |(token, rest)| (Some(token), rest))));
        token.ok().flatten().inspect(|token| self.last.set(Some(token.span())))
    }

    /// Gives the location of the next token.
    pub(super) fn here(&self) -> Location {
        if self.is_empty() { self.end } else { self.text.at(self.input.span()) }
    }

    /// Gives the location from `start` to the last token that was taken.
    pub(super) fn since(&self, start: Location) -> Location {
        self.last
            .get()
            .map(|last| self.text.at(last))
            .filter(|last| last.end >= start.start)
            .map_or(start, |last| start.to(last))
    }

    /// Gives the offset at which the spaces before `at` start.
    pub(super) fn space_before(&self, at: Location) -> u32 {
        self.text.source[..at.start as usize].trim_end_matches(' ').len() as u32
    }

    /// Says whether these signs come next, with no space between them.
    pub(super) fn is_punct(&self, signs: &str) -> bool {
        let mut cursor = self.input.cursor();
        for (index, &sign) in signs.as_bytes().iter().enumerate() {
            match cursor.punct() {
                Some((punct, rest))
                    if punct.as_char() == sign as char
                        && (index + 1 == signs.len() || punct.spacing() == Spacing::Joint) =>
                {
                    cursor = rest;
                }
                _ => return false,
            }
        }
        true
    }

    pub(super) fn eat(&self, signs: &str) -> bool {
        let is_here = self.is_punct(signs);
        if is_here {
            for _ in 0..signs.len() {
                self.bump();
            }
        }
        is_here
    }

    pub(super) fn expect(&self, signs: &str) -> Read {
        if self.eat(signs) { Ok(()) } else { Err(self.unexpected(&format!("`{signs}`"))) }
    }

    /// Says whether `word` comes next as a keyword, that is, with a name or a directive after it. No word is reserved:
    /// `pub Name { … }` is an entry point, but `pub { … }` is a rule called `pub`.
    pub(super) fn is_keyword(&self, word: &str) -> bool {
        let next = self.input.cursor().ident().filter(|(ident, _)| ident == word);
        next.is_some_and(|(_, rest)| {
            rest.ident().is_some() || rest.punct().is_some_and(|(punct, _)| punct.as_char() == '%')
        })
    }

    /// Says whether a `use` line comes next, and not a rule called `use`.
    pub(super) fn is_use(&self) -> bool {
        let Some((_, rest)) = self.input.cursor().ident().filter(|(ident, _)| ident == "use") else { return false };
        let is_semicolon =
            |cursor: syn::buffer::Cursor<'_>| cursor.punct().is_some_and(|(punct, _)| punct.as_char() == ';');
        rest.ident().is_some()
            || rest.punct().is_some_and(|(punct, _)| punct.as_char() == ':')
            || rest.group(Delimiter::Brace).is_some_and(|(_, _, after)| is_semicolon(after))
    }

    pub(super) fn is_group(&self, delimiter: Delimiter) -> bool {
        self.input.cursor().group(delimiter).is_some()
    }

    /// Gives the `name` of a `%name` that comes next, without taking it.
    pub(super) fn directive_name(&self) -> Option<String> {
        let (_, rest) = self.input.cursor().punct().filter(|(punct, _)| punct.as_char() == '%')?;
        rest.ident().map(|(ident, _)| ident.to_string())
    }

    pub(super) fn eat_directive(&self, name: &str) -> bool {
        let is_here = self.directive_name().as_deref() == Some(name);
        if is_here {
            self.bump();
            self.bump();
        }
        is_here
    }

    pub(super) fn try_name(&self) -> Option<Name> {
        let (ident, _) = self.input.cursor().ident()?;
        self.bump();
        let name = ident.to_string();
        Some(Located {
            value: name.strip_prefix("r#").map_or(name.clone(), str::to_owned),
            at: self.text.at(ident.span()),
        })
    }

    pub(super) fn name(&self, what: &str) -> Read<Name> {
        self.try_name().ok_or_else(|| self.unexpected(what))
    }

    /// Takes a plain or a raw string. The location beside the pattern includes the quotes.
    pub(super) fn try_string(&self) -> Read<Option<(Pattern, Location)>> {
        let Some((literal, _)) = self.input.cursor().literal() else { return Ok(None) };
        let at = self.text.at(literal.span());
        let syn::Lit::Str(string) = syn::Lit::new(literal) else { return Ok(None) };
        self.bump();
        if !["", "i"].contains(&string.suffix()) {
            let problem =
                Problem::error(format!("a string has the unknown suffix `{}`", string.suffix())).label(at, "");
            return Err(problem.help("put a space after the string; the only suffix is `i`, to ignore case"));
        }
        let written = &self.text.source[at.range()];
        let (open, close) = (written.find('"').unwrap_or(0), written.rfind('"').unwrap_or(0));
        let inside = Location::new(at.file, at.start as usize + open + 1..at.start as usize + close);
        let (is_regex, ignore_case) = (written.starts_with('r'), string.suffix() == "i");
        Ok(Some((Pattern { text: string.value(), is_regex, ignore_case, at: inside }, at)))
    }

    pub(super) fn string(&self, what: &str) -> Read<Located<String>> {
        let (pattern, at) = self.try_string()?.ok_or_else(|| self.unexpected(what))?;
        Ok(Located { value: pattern.text, at })
    }

    pub(super) fn number(&self) -> Read<Located<usize>> {
        let literal = self.input.cursor().literal().map(|(literal, _)| syn::Lit::new(literal));
        let Some(syn::Lit::Int(number)) = literal else { return Err(self.unexpected("a number")) };
        let at = self.here();
        self.bump();
        let value =
            number.base10_parse::<u32>().map_err(|_| Problem::error("this number is too large").label(at, ""))?;
        Ok(Located { value: value as usize, at })
    }

    /// Reads what is between the next brackets.
    pub(super) fn inside<T>(
        &self,
        delimiter: Delimiter,
        what: &str,
        read: impl FnOnce(&Cursor<'_>) -> Read<T>,
    ) -> Read<T> {
        match self.peek() {
            Some(TokenTree::Group(group)) if group.delimiter() == delimiter => {
                self.bump();
                Cursor::over(self.text, group.stream(), self.text.at(group.span_close()), read)
            }
            _ => Err(self.unexpected(what)),
        }
    }

    /// Takes the doc comments that come next, and gives their lines. proc-macro2 has turned each into the tokens `#[doc
    /// = "…"]`, so only the source text tells it from an attribute.
    pub(super) fn docs(&self) -> Vec<String> {
        let mut lines = Vec::new();
        while self.is_punct("#") && self.text.source[self.here().range()].starts_with('/') {
            self.bump();
            let is_inner = self.eat("!");
            if let (Some(TokenTree::Group(group)), false) = (self.bump(), is_inner)
                && let Some(TokenTree::Literal(literal)) = group.stream().into_iter().last()
                && let syn::Lit::Str(text) = syn::Lit::new(literal)
            {
                lines.extend(text.value().split('\n').map(str::to_owned));
            }
        }
        lines
    }

    /// Skips doc comments, which inside an item mean no more than other comments do.
    pub(super) fn skip_docs_in_item(&self) {
        let last = self.last.get();
        while self.is_punct("#") && self.text.source[self.here().range()].starts_with('/') {
            self.bump();
            self.eat("!");
            self.bump();
        }
        self.last.set(last);
    }

    /// Skips the rest of an item with an error: past the next `;` or `{ … }`, or up to the next line that starts with
    /// `%`.
    pub(super) fn skip_item(&self) {
        let starts_line = |at: Location| self.text.source[..at.start as usize].ends_with('\n');
        while let Some(token) = self.bump() {
            let is_end = match token {
                TokenTree::Punct(punct) => punct.as_char() == ';',
                TokenTree::Group(group) => group.delimiter() == Delimiter::Brace && !self.is_punct(";"),
                _ => false,
            };
            if is_end || self.directive_name().is_some() && starts_line(self.here()) {
                return;
            }
        }
    }

    /// Makes the error "expected …, found …". For a literal in single quotes, as Yacc writes it, it adds advice.
    pub(super) fn unexpected(&self, expected: &str) -> Problem {
        let mut at = self.here();
        if matches!(self.peek(), Some(TokenTree::Group(_))) {
            at.end = at.start + 1;
        } else if ["=>", "->", "::"].iter().any(|signs| self.is_punct(signs)) {
            at.end += 1;
        }
        let written = &self.text.source[at.range()];
        let found = match written.lines().next() {
            None => "the end of the file".to_owned(),
            Some(line) => format!("`{}`", line.chars().take(30).collect::<String>()),
        };
        let problem = Problem::error(format!("expected {expected}, found {found}")).label(at, "");
        match written.strip_prefix('\'') {
            Some(rest) => {
                let rest = if rest.is_empty() { &self.text.source[at.end as usize..] } else { rest };
                let word: String = rest.chars().take_while(|&c| c != '\'' && !c.is_whitespace()).collect();
                let problem = problem.help(format!("a literal is written in double quotes: `\"{word}\"`"));
                let is_whole = written == format!("'{word}'") && word != "\"";
                if is_whole { problem.replacement(&format!("\"{word}\"")) } else { problem }
            }
            None => problem,
        }
    }
}
