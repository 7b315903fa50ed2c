//! Splits a Yacc file into words, up to its second `%%`.

use super::{Notation, foreign_code};
use crate::base::diagnostics::{FileId, Location, Problem};
use crate::base::limits::Limit;
use crate::front::syntax::ast::Located;

/// A grammar symbol as it is written.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum YaccSymbol {
    Name(String),
    /// `'+'`
    Character(String),
    /// `"+="`, or `_("number")`
    String(String),
}

#[derive(PartialEq, Eq)]
pub(super) enum Word {
    Symbol(YaccSymbol),
    /// A name and its colon.
    LeftSide(String),
    /// The name of a directive, without the `%` and with `-` for `_`.
    Directive(String),
    Number(usize),
    /// `<type>`, or the type of grmtools' `name -> Type:`, which follows its [`Word::LeftSide`].
    Tag,
    /// `{ … }`, the predicate `%?{ … }`, or the Rust that ends the line of one of grmtools' directives.
    Code,
    /// `%{ … %}`
    Prologue,
    /// The first `%%`.
    Separator,
    Bar,
    Semicolon,
    /// The second `%%`, or the end of the file.
    End,
}

/// Splits `text` into words, the last of which is [`Word::End`].
pub(super) fn scan(file: FileId, text: &str, notation: Notation) -> Result<Vec<Located<Word>>, Problem> {
    let mut scanner = Scanner { file, text, notation, offset: 0, start: 0, in_rules: false };
    let mut words: Vec<Located<Word>> = Vec::new();
    loop {
        scanner.skip_ignored()?;
        if scanner.rest().starts_with(':') || scanner.rest().starts_with("->") {
            let ty = scanner.colon()?;
            let Some(Located { value: Word::Symbol(YaccSymbol::Name(name)), at }) = words.pop() else {
                return Err(scanner.error("this colon follows no name").help("a rule starts with `name:`"));
            };
            words.push(Located { value: Word::LeftSide(name), at });
            words.extend(ty.map(|at| Located { value: Word::Tag, at }));
            continue;
        }
        let word = scanner.word()?;
        if let Word::Symbol(YaccSymbol::Name(name)) = &word {
            Limit::NAME_BYTES.check(name.len(), scanner.at())?;
        }
        let is_last = word == Word::End;
        words.push(Located { value: word, at: scanner.at() });
        if is_last {
            return Ok(words);
        }
        if notation == Notation::Grmtools && is_rust_next(&words) && !scanner.rest().trim_start().starts_with('{') {
            scanner.start = scanner.offset;
            scanner.take_while(|c| c != '\n');
            words.push(Located { value: Word::Code, at: scanner.at() });
        }
    }
}

/// Says whether the words end in a directive of grmtools that takes the rest of its line.
fn is_rust_next(words: &[Located<Word>]) -> bool {
    let is = |word: &Located<Word>, names: &[&str]| matches!(&word.value, Word::Directive(name) if names.contains(&name.as_str()));
    words.last().is_some_and(|last| is(last, &["actiontype", "parse-generics", "parse-param"]))
}

/// Says whether the declarations or the first rule's head have something that only grmtools reads.
pub(super) fn is_grmtools(text: &str) -> bool {
    const DIRECTIVES: [&str; 7] =
        ["actiontype", "avoid-insert", "epp", "expect-unused", "grmtools", "implicit-tokens", "parse-generics"];
    let mut scanner =
        Scanner { file: FileId(0), text, notation: Notation::LoneQuotes, offset: 0, start: 0, in_rules: false };
    while scanner.skip_ignored().is_ok() && !scanner.rest().starts_with("->") {
        match scanner.word() {
            Ok(Word::Directive(name)) if DIRECTIVES.contains(&name.as_str()) => return true,
            Ok(Word::Directive(name)) if name == "parse-param" => {
                let rest = scanner.rest().trim_start_matches(|c| is_name_part(c) || c == ' ' || c == '\t');
                if rest.starts_with(':') {
                    return true;
                }
            }
            Ok(Word::End) | Err(_) => return false,
            Ok(_) => {}
        }
    }
    scanner.in_rules && scanner.rest().starts_with("->")
}

/// Gives the text of a token that grmtools has in quotes. grmtools knows no escapes there, but whoever names a token
/// `'\n'` means a line break by it.
pub(super) fn grmtools_token(quoted: &str) -> &str {
    match quoted {
        r"\n" => "\n",
        r"\r" => "\r",
        r"\t" => "\t",
        r"\\" => "\\",
        _ => quoted,
    }
}

struct Scanner<'a> {
    file: FileId,
    text: &'a str,
    notation: Notation,
    offset: usize,
    /// Where the current word starts.
    start: usize,
    in_rules: bool,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn at(&self) -> Location {
        Location::new(self.file, self.start..self.offset)
    }

    fn error(&self, message: impl Into<String>) -> Problem {
        Problem::error(message).label(self.at(), "")
    }

    fn unclosed(&self, opener: &str, closer: &str) -> Problem {
        Problem::error(format!("this `{opener}` is never closed"))
            .label(Location::new(self.file, self.start..self.start + opener.len()), "")
            .help(format!("add the missing `{closer}`"))
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.offset += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, belongs: fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    /// Skips what means nothing to the grammar: space, comments, `#line`, the names of `exp[left]`,
    /// and the commas and equals signs of older Yaccs.
    fn skip_ignored(&mut self) -> Result<(), Problem> {
        loop {
            self.take_while(|c| c.is_whitespace() || c == ',' || c == '=');
            self.start = self.offset;
            if self.eat("/*") {
                self.offset += self.rest().find("*/").ok_or_else(|| self.unclosed("/*", "*/"))? + 2;
            } else if self.eat("//") || self.eat("#line") {
                self.take_while(|c| c != '\n');
            } else if self.eat("[") {
                self.take_while(|c| is_name_part(c) || c.is_whitespace());
                if !self.eat("]") {
                    return Err(self.unclosed("[", "]"));
                }
            } else {
                return Ok(());
            }
        }
    }

    /// Takes a rule's colon, and the `-> Type` that grmtools puts before it. Gives the place of the type.
    fn colon(&mut self) -> Result<Option<Location>, Problem> {
        let type_start = self.eat("->").then_some(self.offset);
        loop {
            self.offset += self.rest().find(':').ok_or_else(|| {
                Problem::error("this rule has no colon")
                    .label(Location::new(self.file, self.start..self.start + 1), "")
                    .help("a Yacc rule is `name: symbols;`; for rules like `E -> E + T`, name the file `.bnf`")
            })?;
            if self.take_while(|c| c == ':').len() == 1 {
                return Ok(type_start.map(|start| Location::new(self.file, start..self.offset - 1)));
            }
        }
    }

    fn word(&mut self) -> Result<Word, Problem> {
        let Some(first) = self.rest().chars().next() else { return Ok(Word::End) };
        Ok(match first {
            '%' => self.percent()?,
            '{' => self.code()?,
            '<' => self.tag()?,
            '\'' | '"' if self.notation == Notation::Grmtools => self.grmtools_quoted()?,
            '\'' => Word::Symbol(YaccSymbol::Character(self.quoted("'")?)),
            '"' => Word::Symbol(YaccSymbol::String(self.quoted("\"")?)),
            '_' if self.rest().starts_with("_(\"") => {
                self.offset += 2;
                let alias = self.quoted("\"")?;
                if !self.eat(")") {
                    return Err(self.unclosed("_(", ")"));
                }
                Word::Symbol(YaccSymbol::String(alias))
            }
            '0'..='9' => self.number()?,
            _ if is_name_part(first) && first != '-' => Word::Symbol(YaccSymbol::Name(self.name().to_owned())),
            _ => {
                self.offset += first.len_utf8();
                match first {
                    '|' => Word::Bar,
                    ';' => Word::Semicolon,
                    _ => {
                        let shown = first.escape_debug();
                        return Err(self
                            .error(format!("`{shown}` means nothing here in a Yacc file"))
                            .help(format!("as a token, write it in quotes: `'{shown}'`")));
                    }
                }
            }
        })
    }

    fn name(&mut self) -> &'a str {
        let name = self.take_while(is_name_part);
        if name.ends_with('-') && self.rest().starts_with('>') {
            self.offset -= 1;
            return &name[..name.len() - 1];
        }
        name
    }

    fn percent(&mut self) -> Result<Word, Problem> {
        if self.eat("%%") {
            return Ok(if std::mem::replace(&mut self.in_rules, true) { Word::End } else { Word::Separator });
        }
        if self.rest().starts_with("%{") {
            let end = foreign_code::end_of_prologue(self.text, self.offset, self.notation);
            self.offset = end.ok_or_else(|| self.unclosed("%{", "%}"))?;
            return Ok(Word::Prologue);
        }
        if self.eat("%?") {
            self.take_while(char::is_whitespace);
            if self.rest().starts_with('{') {
                self.start = self.offset;
                return self.code();
            }
            return Err(self.error("`%?` needs a predicate in braces"));
        }
        self.offset += 1;
        match self.take_while(is_name_part) {
            "" => Err(self.error("a directive's name must follow `%`").help("as a token, write it in quotes: `'%'`")),
            name => Ok(Word::Directive(name.replace('_', "-"))),
        }
    }

    fn code(&mut self) -> Result<Word, Problem> {
        let end = foreign_code::end_of_braces(self.text, self.offset, self.notation);
        self.offset = end.ok_or_else(|| self.unclosed("{", "}"))?;
        Ok(Word::Code)
    }

    fn tag(&mut self) -> Result<Word, Problem> {
        let (mut depth, mut previous) = (0_usize, 0);
        for (index, byte) in self.rest().bytes().enumerate() {
            match byte {
                b'<' => depth += 1,
                b'>' if previous != b'-' => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                self.offset += index + 1;
                return Ok(Word::Tag);
            }
            previous = byte;
        }
        Err(self.unclosed("<", ">"))
    }

    fn number(&mut self) -> Result<Word, Problem> {
        let radix = if self.eat("0x") || self.eat("0X") { 16 } else { 10 };
        let digits = self.take_while(char::is_alphanumeric);
        let number = usize::from_str_radix(digits, radix);
        number.map(Word::Number).map_err(|_| self.error("this is not a number, and a name cannot start with a digit"))
    }

    /// The first character is never the closing quote, so `"""` is a token.
    fn grmtools_quoted(&mut self) -> Result<Word, Problem> {
        let (quote, rest) = self.rest().split_at(1);
        let mut line = rest.char_indices().take_while(|&(_, c)| c != '\n').skip(1);
        let is_closer = |&(at, c): &(usize, char)| {
            // The text of an `%epp` may hold an escaped quote. In the token `"\"`, the backslash is the first character.
            quote.starts_with(c)
                && (rest[..at].len() == 1 && !rest[at + 1..].starts_with(quote)
                    || !rest[..at].ends_with('\\')
                    || &rest[..at] == r"\\")
        };
        let (end, _) = line.find(is_closer).ok_or_else(|| self.unclosed(quote, quote))?;
        self.offset += end + 2;
        let text = rest[..end].replace(&format!("\\{quote}"), quote);
        Ok(Word::Symbol(YaccSymbol::String(grmtools_token(&text).to_owned())))
    }

    /// Reads the text between two `quote`s, and undoes C's escapes in it.
    fn quoted(&mut self, quote: &str) -> Result<String, Problem> {
        let mut value = String::new();
        let open = self.offset;
        self.offset += 1;
        while !self.eat(quote) {
            let Some(next) = self.rest().chars().next().filter(|&c| c != '\n') else {
                self.start = open;
                return Err(self.unclosed(quote, quote));
            };
            self.offset += next.len_utf8();
            value.push(if next == '\\' { self.escape()? } else { next });
        }
        Ok(value)
    }

    fn escape(&mut self) -> Result<char, Problem> {
        let first = self.rest().chars().next().unwrap_or('\n');
        let (prefix, radix, most_digits) = match first {
            '0'..='7' => (0, 8, 3),
            'x' | 'U' => (1, 16, 8),
            'u' => (1, 16, 4),
            _ => {
                let named = "abfnrtv\\'\"?".find(first).ok_or_else(|| {
                    self.error("this literal has an unknown escape").help("for a backslash, write `\\\\`")
                })?;
                self.offset += 1;
                return Ok(b"\x07\x08\x0c\n\r\t\x0b\\'\"?"[named].into());
            }
        };
        let digits = &self.rest()[prefix..];
        let count = digits.chars().take(most_digits).take_while(|c| c.is_digit(radix)).count();
        self.offset += prefix + count;
        let code = u32::from_str_radix(&digits[..count], radix).ok();
        code.and_then(char::from_u32).ok_or_else(|| self.error("this escape is not the number of a character"))
    }
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '-')
}
