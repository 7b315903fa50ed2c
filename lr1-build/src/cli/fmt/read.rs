//! Groups the tokens of a well-formed text into entries, joins each piece of Rust into one word, and settles the
//! optional commas and semicolons.
//!
//! A directive is any words up to a `;`, so only one that holds Rust is named here.

use super::actions::{self, Action};
use super::entry::{Block, Entry, Role, Word};
use super::scan::{Kind, Token, scan};

/// The options that end a guard. Any other name after a `%` there is the operand of a remainder.
const OPTIONS: [&str; 6] = ["push", "pop", "switch", "finish", "join", "first_on_line"];

/// Gives `None` for a text that the front end should have refused.
pub(super) fn file(text: &str) -> Option<Block<'_>> {
    let (mut words, mut comments) = (Vec::new(), Vec::new());
    for token in scan(text).chain([Token { kind: Kind::Sign, text: "", start: text.len(), breaks: 0 }]) {
        match token.kind {
            Kind::Comment => comments.push(token),
            _ => words.push(Word { comments: std::mem::take(&mut comments), token }),
        }
    }
    let (mut closers, mut open) = (Vec::from_iter(0..words.len()), Vec::new());
    for (index, word) in words.iter().enumerate() {
        match word.sign() {
            "(" | "[" | "{" => open.push(index),
            ")" | "]" | "}" => closers[open.pop()?] = index,
            _ => {}
        }
    }
    Reader { text, words, closers, next: 0, taken: Vec::new() }.block(Reader::item)
}

struct Reader<'a> {
    text: &'a str,
    /// A word for each token, and an empty one for the end of the file.
    words: Vec<Word<'a>>,
    /// For an opening bracket, the index of its partner. For any other word, its own index.
    closers: Vec<usize>,
    next: usize,
    /// The words so far of the entry that is being read.
    taken: Vec<Word<'a>>,
}

impl<'a> Reader<'a> {
    fn text_at(&self, index: usize) -> &'a str {
        self.words.get(index).map_or("", |word| word.token.text)
    }

    fn kind_at(&self, index: usize) -> Option<Kind> {
        self.words.get(index).map(|word| word.token.kind)
    }

    fn peek(&self) -> &'a str {
        self.text_at(self.next)
    }

    /// Gives the index after the word at `index`, or after the brackets that it opens.
    fn after(&self, index: usize) -> usize {
        self.closers.get(index).map_or(index, |closer| closer + 1)
    }

    /// Adds the next word to the entry, and gives its text.
    fn take(&mut self) -> Option<&'a str> {
        let word = self.words.get(self.next)?;
        self.taken.push(word.clone());
        self.next += 1;
        Some(word.token.text)
    }

    fn take_if(&mut self, text: &str) -> bool {
        self.peek() == text && self.take().is_some()
    }

    /// Leaves out the next word if it is `sign`. Its comments go to the word after it.
    fn drop_if(&mut self, sign: &str) {
        if self.peek() != sign {
            return;
        }
        let Word { comments, token } = self.words[self.next].clone();
        self.next += 1;
        if !comments.is_empty() {
            let word = &mut self.words[self.next];
            let first = word.comments.first_mut().unwrap_or(&mut word.token);
            first.breaks = first.breaks.max(token.breaks.min(1));
            word.comments.splice(..0, comments);
        }
    }

    /// Takes the words before the first for which `is_end` holds as one piece of Rust. It passes over brackets.
    /// `is_end` gets a word's index, and whether every `<` before it is closed, which only in a type means anything.
    fn take_rust(&mut self, is_end: impl Fn(&Self, usize, bool) -> bool) {
        let (mut end, mut angles) = (self.next, 0);
        while !matches!(self.text_at(end), "" | ";" | "}") && !is_end(self, end, angles == 0) {
            angles += i32::from(self.text_at(end) == "<") - i32::from(self.text_at(end) == ">");
            end = self.after(end);
        }
        if end > self.next {
            let mut word = self.words[self.next].clone();
            let text = &self.text[word.token.start..self.words[end - 1].token.end()];
            word.token = Token { kind: Kind::Rust, text, ..word.token };
            self.taken.push(word);
            self.next = end;
        }
    }

    /// Takes Rust up to one of `ends`, or to the `;`.
    fn take_rust_before(&mut self, ends: &[&str]) {
        self.take_rust(|reader, index, _| ends.contains(&reader.text_at(index)));
    }

    fn finish(&mut self, role: Role) -> Entry<'a> {
        Entry { role, words: std::mem::take(&mut self.taken), body: None }
    }

    /// Reads attributes and other entries, and the `}` or the end of the file after them.
    fn block(&mut self, mut entry: impl FnMut(&mut Self) -> Option<Entry<'a>>) -> Option<Block<'a>> {
        let mut entries = Vec::new();
        while !matches!(self.peek(), "" | "}") {
            let entry = if self.peek() == "#" { self.attribute() } else { entry(self) };
            entries.push(entry.filter(|entry| !entry.words.is_empty())?);
        }
        self.take()?;
        Some(Block { entries, end: self.taken.pop()? })
    }

    /// Ends an item whose `{` was just taken.
    fn with_body(&mut self, entry: impl FnMut(&mut Self) -> Option<Entry<'a>>) -> Option<Entry<'a>> {
        let head = self.finish(Role::Item);
        let body = self.block(entry)?;
        self.drop_if(";");
        Some(Entry { body: Some(body), ..head })
    }

    fn attribute(&mut self) -> Option<Entry<'a>> {
        for _ in self.next..self.after(self.next + 1) {
            self.take()?;
        }
        Some(self.finish(Role::Attribute))
    }

    fn item(&mut self) -> Option<Entry<'a>> {
        let second = self.next + 1;
        // No word is reserved, so a rule may be called `use`.
        let is_path = self.kind_at(second) == Some(Kind::Name)
            || self.text_at(second) == ":"
            || self.text_at(second) == "{" && self.text_at(self.after(second)) == ";";
        match self.peek() {
            "use" if is_path => {
                self.take();
                self.take_rust_before(&[]);
                self.take_if(";").then(|| self.finish(Role::Item))
            }
            "%" if self.text_at(second) != "inline" => self.directive(),
            _ => self.rule(),
        }
    }

    fn directive(&mut self) -> Option<Entry<'a>> {
        self.take();
        let name = self.take()?.trim_start_matches("r#");
        match name {
            "input" | "lexer" | "location" | "error" => self.take_rust_before(&[]),
            "param" => self.param(),
            _ => {}
        }
        loop {
            let follows_percent = self.text_at(self.next - 1) == "%";
            match self.take_symbol_part()? {
                ";" => return Some(self.finish(Role::Item)),
                "{" => return self.with_body(Self::item),
                "->" => self.take_rust(|reader, index, is_outside| {
                    is_outside && matches!(reader.text_at(index), "=" | "=>" | "if" | "%")
                }),
                "=" if name == "token" && !self.is_at_text_pattern() => self.take_rust_before(&["if", "=>"]),
                // The third word is the token's own name.
                "if" if matches!(name, "token" | "skip") && self.taken.len() > 3 => self.guard(),
                "finish" if follows_percent => {
                    self.take_if("?");
                    self.take_rust_before(&["if", "=>", "%"]);
                }
                "=>" => {
                    self.take_if("?");
                    self.take_rust_before(&[]);
                }
                _ => {}
            }
        }
    }

    /// Says whether a string or a binding comes next, and not a pattern of Rust.
    fn is_at_text_pattern(&self) -> bool {
        let is_string = self.kind_at(self.next) == Some(Kind::Literal) && self.peek().starts_with(['"', 'r']);
        let colon = self.after(self.next + usize::from(self.peek() == "mut"));
        is_string || self.text_at(colon) == ":" && self.text_at(colon + 1) != ":" && self.peek() != ":"
    }

    fn guard(&mut self) {
        self.take_rust(|reader, index, _| match reader.text_at(index) {
            "%" => OPTIONS.contains(&reader.text_at(index + 1)),
            other => other == "=>",
        });
    }

    fn param(&mut self) {
        if self.take_if("<") {
            self.take_rust(|reader, index, is_outside| is_outside && reader.text_at(index) == ">");
            self.take_if(">");
        }
        if !matches!(self.peek(), "where" | ";") {
            self.take();
            self.take_if(":");
        }
        self.take_rust_before(&[]);
    }

    /// Takes the next word, but passes over the last comma of `Name<A, B,>`.
    fn take_symbol_part(&mut self) -> Option<&'a str> {
        if self.text_at(self.next + 1) == ">" {
            self.drop_if(",");
        }
        self.take()
    }

    fn rule(&mut self) -> Option<Entry<'a>> {
        while self.peek() != "{" {
            if self.take_symbol_part()? == "->" {
                // Braces before other braces are those of a macro in the type.
                self.take_rust(|reader, index, is_outside| {
                    is_outside && reader.text_at(index) == "{" && reader.text_at(reader.after(index)) != "{"
                });
            }
        }
        let (start, end) = (self.words[self.next].token.end(), self.words[self.closers[self.next]].token.start);
        let actions = actions::find(self.text.get(start..end)?)?;
        let mut actions = actions.into_iter().map(|action| Action { end: start + action.end, ..action });
        self.take();
        self.with_body(|reader| reader.alternative(&mut actions))
    }

    fn alternative(&mut self, actions: &mut impl Iterator<Item = Action>) -> Option<Entry<'a>> {
        let (mut depth, mut ends_with_tall_block) = (0, false);
        while depth > 0 || !matches!(self.peek(), "," | "}") {
            match self.take_symbol_part()? {
                "(" | "<" => depth += 1,
                ")" | ">" => depth -= 1,
                "=>" => {
                    let action = actions.next()?;
                    self.take_if("?");
                    self.take_rust(|reader, index, _| reader.words[index].token.start >= action.end);
                    ends_with_tall_block = action.is_block && self.taken.last()?.token.is_multiline();
                    break;
                }
                _ => {}
            }
        }
        self.comma(ends_with_tall_block)?;
        Some(self.finish(Role::Alternative))
    }

    /// Ends an alternative with a comma, unless it ends with a block of several lines.
    fn comma(&mut self, ends_with_tall_block: bool) -> Option<()> {
        // The comma moves up past comments, unless they would then seem to be about the next alternative.
        let next = self.words.get(self.next)?;
        if (next.has_doc_comment() || !next.comments.is_empty() && !next.follows_line_break()) && self.take_if(",") {
            return Some(());
        }
        self.drop_if(",");
        // Without a comma, a doc comment or a symbol called `else` would go with the block.
        let next = self.words.get(self.next)?;
        if !ends_with_tall_block || next.has_doc_comment() || next.token.text == "else" {
            let token = Token { kind: Kind::Sign, text: ",", start: next.token.start, breaks: 0 };
            self.taken.push(Word { comments: Vec::new(), token });
        }
        Some(())
    }
}
