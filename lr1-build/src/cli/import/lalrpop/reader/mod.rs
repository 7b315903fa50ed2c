//! Reads a LALRPOP file from its words. This file has the top level, and the `extern` and `match` blocks.

mod attributes;
mod cursor;
mod rule;

use std::collections::HashMap;

use self::cursor::Cursor;
use super::Features;
use super::scanner::{Kind, Word};
use super::tree::{Conversion, Grammar, MatchEntry, Terminal};
use crate::base::diagnostics::{Problem, Problems};
use crate::front::syntax::ast::Located;

pub(super) fn read(
    text: &str,
    words: &[Word],
    features: Features,
    problems: &mut Problems,
) -> Result<Grammar, Problem> {
    let mut reader = Reader {
        cursor: Cursor::new(text, words),
        features,
        grammar: Grammar::default(),
        conversion_indices: HashMap::new(),
        problems,
    };
    reader.head()?;
    while reader.cursor.peek().kind != Kind::End {
        reader.item()?;
    }
    if !reader.grammar.rules.iter().any(|rule| rule.is_pub && rule.parameters.is_empty()) {
        return Err(reader.cursor.expected("a `pub` rule that is no macro"));
    }
    Ok(reader.grammar)
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    features: Features<'a>,
    grammar: Grammar,
    /// The place of each terminal, with its `#[cfg]`, among the grammar's conversions.
    conversion_indices: HashMap<(Terminal, Option<String>), usize>,
    problems: &'a mut Problems,
}

impl Reader<'_> {
    /// Reads everything up to and including `grammar<…>(…) where …;`.
    fn head(&mut self) -> Result<(), Problem> {
        loop {
            self.grammar.comments.extend(self.cursor.comments_above());
            self.attributes()?;
            if !self.cursor.sees("use") {
                break;
            }
            self.use_item()?;
        }
        self.cursor.expect("grammar")?;
        let mut is_first = true;
        if self.cursor.eat("<") {
            while self.cursor.has_item(&mut is_first, ">")? {
                let at = self.cursor.peek().at;
                self.grammar.generics.push(Located { value: self.cursor.ty(&[","])?, at });
            }
        }
        is_first = true;
        if self.cursor.eat("(") {
            while self.cursor.has_item(&mut is_first, ")")? {
                let name = self.cursor.advance().text.to_owned();
                self.cursor.expect(":")?;
                self.grammar.parameters.push((name, self.cursor.ty(&[","])?));
            }
        }
        if self.cursor.eat("where") && !self.cursor.sees(";") {
            self.grammar.predicates = Some(self.cursor.ty(&[";"])?.trim_end_matches(',').to_owned());
        }
        self.cursor.expect(";")
    }

    fn use_item(&mut self) -> Result<(), Problem> {
        self.grammar.uses.push(self.cursor.code()? + ";");
        self.cursor.expect(";")
    }

    fn item(&mut self) -> Result<(), Problem> {
        if self.cursor.sees("use") {
            self.use_item()
        } else if self.cursor.eat("extern") {
            self.extern_block()
        } else if self.cursor.eat("match") {
            self.tier()?;
            while self.cursor.eat("else") {
                self.tier()?;
            }
            Ok(())
        } else {
            self.rule()
        }
    }

    fn extern_block(&mut self) -> Result<(), Problem> {
        self.cursor.expect("{")?;
        while !self.cursor.eat("}") {
            if self.cursor.eat("enum") {
                self.grammar.token_type = Some(self.cursor.ty(&["{"])?);
                self.cursor.expect("{")?;
                let mut is_first = true;
                while self.cursor.has_item(&mut is_first, "}")? {
                    self.conversion()?;
                }
                continue;
            }
            self.cursor.expect("type").map_err(|_| self.cursor.expected("`type`, `enum` or `}`"))?;
            let name = self.cursor.name()?;
            self.cursor.expect("=")?;
            let value = self.cursor.ty(&[";"])?;
            match name.value.as_str() {
                "Location" => self.grammar.location_type = Some(Located { value, at: name.at }),
                "Error" => self.grammar.error_type = Some(value),
                _ => return Err(Problem::error("expected `Location` or `Error`").label(name.at, "")),
            }
            self.cursor.expect(";")?;
        }
        Ok(())
    }

    fn conversion(&mut self) -> Result<(), Problem> {
        let attributes = self.attributes()?;
        let Located { value: terminal, at } = self.cursor.terminal()?;
        self.cursor.expect("=>")?;
        let (mut pattern, mut payload_types, mut depth) = (String::new(), Vec::new(), 0);
        while depth > 0 || !(self.cursor.sees(",") || self.cursor.sees("}")) {
            let word = self.cursor.advance();
            depth += word.nesting();
            pattern += if word.gap.is_empty() || pattern.is_empty() { "" } else { " " };
            if word.kind == Kind::End {
                return Err(self.cursor.expected("the rest of the pattern"));
            } else if word.text == "<" {
                pattern += &format!("v{}", payload_types.len());
                payload_types.push(self.cursor.ty(&[])?);
                self.cursor.expect(">")?;
            } else {
                pattern += word.text;
            }
        }
        if pattern.is_empty() {
            return Err(self.cursor.expected("a pattern"));
        }
        if !attributes.is_off {
            self.add_conversion(Conversion { terminal, at, cfg: attributes.cfg, pattern, payload_types });
        }
        Ok(())
    }

    /// Of a terminal that is declared twice, LALRPOP tries the last pattern in the place of the first.
    fn add_conversion(&mut self, new: Conversion) {
        let conversions = &mut self.grammar.conversions;
        let index =
            *self.conversion_indices.entry((new.terminal.clone(), new.cfg.clone())).or_insert(conversions.len());
        let Some(old) = conversions.get_mut(index) else { return conversions.push(new) };
        self.problems.push(
            Problem::warning("this terminal is declared twice, and only its last pattern counts")
                .label(new.at, "this is kept")
                .label(old.at, "LALRPOP ignores this"),
        );
        *old = new;
    }

    /// Reads one `{ … }` of a `match`.
    fn tier(&mut self) -> Result<(), Problem> {
        self.cursor.expect("{")?;
        let (mut tier, mut is_first) = (Vec::new(), true);
        while self.cursor.has_item(&mut is_first, "}")? {
            if self.cursor.eat("_") {
                tier.push(MatchEntry::Others);
                continue;
            }
            let pattern = self.cursor.terminal()?;
            if let Terminal::Name(_) = pattern.value {
                return Err(Problem::error("expected a literal, a regex or `_`").label(pattern.at, ""));
            }
            tier.push(if !self.cursor.eat("=>") {
                MatchEntry::Token { name: pattern.value.clone(), pattern }
            } else if self.cursor.eat("{") {
                self.cursor.expect("}")?;
                MatchEntry::Skip(pattern)
            } else {
                MatchEntry::Token { name: self.cursor.terminal()?.value, pattern }
            });
        }
        self.grammar.tiers.push(tier);
        Ok(())
    }
}
