//! A cursor over the words of a LALRPOP file, with the small steps that every part of the reader takes.

use crate::base::diagnostics::{Location, Problem};
use crate::cli::import::lalrpop::scanner::{self, Kind, Word};
use crate::cli::import::lalrpop::tree::Terminal;
use crate::front::syntax::ast::Located;

/// How deep groups, macro arguments, repetitions and `#[cfg]` conditions may nest.
const MAX_NESTING: usize = 64;

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    words: &'a [Word<'a>],
    /// The index of the next word. It never goes past [`Kind::End`].
    next: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str, words: &'a [Word<'a>]) -> Self {
        Self { text, words, next: 0 }
    }

    pub(super) fn peek(&self) -> Word<'a> {
        self.words[self.next]
    }

    pub(super) fn rest(&self) -> &'a [Word<'a>] {
        &self.words[self.next..]
    }

    pub(super) fn advance(&mut self) -> Word<'a> {
        let word = self.peek();
        self.next += usize::from(word.kind != Kind::End);
        word
    }

    /// Gives the location from `start` to the last word that was read.
    pub(super) fn since(&self, start: Location) -> Location {
        Location { end: self.words[self.next.saturating_sub(1)].at.end.max(start.start), ..start }
    }

    pub(super) fn text_since(&self, start: Location) -> &'a str {
        &self.text[self.since(start).range()]
    }

    /// If the next words spell `text` with no space between them, as `=`, `>` and `?` spell `=>?`, gives their number.
    fn spelling(&self, mut text: &str) -> Option<usize> {
        for (index, word) in self.rest().iter().enumerate() {
            text = text.strip_prefix(word.text).filter(|_| index == 0 || word.gap.is_empty())?;
            if text.is_empty() {
                return Some(index + 1);
            }
        }
        None
    }

    pub(super) fn sees(&self, text: &str) -> bool {
        self.spelling(text).is_some()
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        self.spelling(text).inspect(|count| self.next += count).is_some()
    }

    pub(super) fn expected(&self, what: &str) -> Problem {
        let found = if self.peek().kind == Kind::End { "the file ends here" } else { "" };
        Problem::error(format!("expected {what}")).label(self.peek().at, found)
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<(), Problem> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub(super) fn deeper(&self, depth: usize) -> Result<usize, Problem> {
        let too_deep = || Problem::error(format!("this nests more than {MAX_NESTING} deep")).label(self.peek().at, "");
        (depth < MAX_NESTING).then_some(depth + 1).ok_or_else(too_deep)
    }

    /// Says whether another item of a list follows. It takes the comma before that item, or else the list's `closer`.
    pub(super) fn has_item(&mut self, is_first: &mut bool, closer: &str) -> Result<bool, Problem> {
        if !std::mem::take(is_first) && !self.eat(",") && !self.sees(closer) {
            return Err(self.expected(&format!("`,` or `{closer}`")));
        }
        Ok(!self.eat(closer))
    }

    pub(super) fn name(&mut self) -> Result<Located<String>, Problem> {
        let value = match self.peek() {
            Word { kind: Kind::Name, text, .. } => text.trim_start_matches("r#"),
            Word { kind: Kind::EscapedName, text, .. } => text.trim_matches('`'),
            _ => return Err(self.expected("a name")),
        };
        Ok(Located { value: value.to_owned(), at: self.advance().at })
    }

    pub(super) fn string(&mut self) -> Result<String, Problem> {
        let literal = syn::parse_str::<syn::LitStr>(self.peek().text).map_err(|_| self.expected("a valid string"))?;
        self.advance();
        Ok(literal.value())
    }

    pub(super) fn terminal(&mut self) -> Result<Located<Terminal>, Problem> {
        let Word { kind, at, .. } = self.peek();
        let value = match kind {
            Kind::String => Terminal::Literal(self.string()?),
            Kind::RawString => Terminal::Regex(self.string()?),
            _ => Terminal::Name(self.name().map_err(|_| self.expected("a terminal"))?.value),
        };
        Ok(Located { value, at })
    }

    /// Reads Rust up to a `,`, a `;` or a closing bracket that it did not open.
    pub(super) fn code(&mut self) -> Result<String, Problem> {
        self.balanced(&[",", ";"], false)
    }

    /// Reads a type, or a list of bounds, up to one of `ends` or a closing bracket that it did not open.
    pub(super) fn ty(&mut self, ends: &[&str]) -> Result<String, Problem> {
        let first = self.next;
        let ty = self.type_with_symbols(ends)?;
        match self.words[first..self.next].iter().find(|word| word.text == "#") {
            Some(hash) => Err(Problem::error("only a rule's type can hold a `#Symbol#`").label(hash.at, "")),
            None => Ok(ty),
        }
    }

    /// As [`Self::ty`], but the type may hold `#Symbol#`.
    pub(super) fn type_with_symbols(&mut self, ends: &[&str]) -> Result<String, Problem> {
        let ty = self.balanced(ends, true)?;
        if ty.is_empty() { Err(self.expected("a type")) } else { Ok(ty) }
    }

    fn balanced(&mut self, ends: &[&str], has_angles: bool) -> Result<String, Problem> {
        let (start, mut open) = (self.peek().at, Vec::new());
        loop {
            if self.eat("->") {
                continue;
            }
            let word = self.peek();
            let nesting = match word.text {
                "<" if has_angles => 1,
                ">" if has_angles => -1,
                _ => word.nesting(),
            };
            match open.last() {
                None if nesting < 0 || word.kind == Kind::End || ends.contains(&word.text) => break,
                Some(&at) if word.kind == Kind::End => return Err(Problem::error("this is never closed").label(at, "")),
                _ if nesting > 0 => open.push(word.at),
                _ if nesting < 0 => drop(open.pop()),
                _ => {}
            }
            self.advance();
        }
        Ok(self.text_since(start).to_owned())
    }

    /// The comments on the lines before the next word.
    pub(super) fn comments_above(&self) -> Vec<String> {
        self.comments(|is_on_first_line| !is_on_first_line || self.next == 0)
    }

    /// The comments on the line of the last word.
    pub(super) fn comments_beside(&self) -> Vec<String> {
        self.comments(|is_on_first_line| is_on_first_line)
    }

    fn comments(&self, wanted: impl Fn(bool) -> bool) -> Vec<String> {
        let all = scanner::comments(self.peek().gap).into_iter();
        all.filter(|&(_, is_on_first_line)| wanted(is_on_first_line)).map(|(text, _)| text.to_owned()).collect()
    }
}
