//! Writes the types, actions, parameter and `use` lines of a grmtools grammar.

use std::collections::HashMap;

use super::super::spelling::{Spellings, spelling_of, text_of};
use crate::base::diagnostics::{Problem, Problems};
use crate::front::syntax::ast;
use crate::front::syntax::yacc::grmtools::RustParts;

pub(in super::super) struct Rust<'a> {
    parts: RustParts<'a>,
    /// The type of each rule whose value is not `()`.
    types: HashMap<&'a str, String>,
}

impl<'a> Rust<'a> {
    pub(in super::super) fn new(parts: RustParts<'a>, file: &'a ast::File, reads_text: bool) -> Self {
        let common = parts.line("actiontype").map(|line| line.value);
        // Without a lexer there is no text to borrow from.
        let lifetime = if reads_text { "'input" } else { "'static" };
        let typed = |rule: &'a ast::Rule| {
            let ty = parts.type_after(rule.name.at).or(common).filter(|&ty| ty != "()")?;
            Some((rule.name.value.as_str(), ty.replace("'lexer", lifetime).replace("'input", lifetime)))
        };
        Self { types: file.rules.iter().filter_map(typed).collect(), parts }
    }

    /// The `use` lines and the `%param`.
    pub(in super::super) fn head(&self, problems: &mut Problems) -> String {
        let (mut head, items) = self.program();
        if !items.trim().is_empty() {
            problems.push(
                Problem::warning("a `.lr` file holds no Rust items, so these are kept as a comment")
                    .label(self.parts.program().at, "")
                    .help("move them to the module around the parser's, where `use super::*;` finds them"),
            );
            if !head.contains("use super::*;") {
                head += "use super::*;\n";
            }
        }
        if let Some(at) = self.parts.place_of("avoid-insert") {
            problems
                .push(Problem::warning("`%avoid_insert` is left out").label(at, "it only guides grmtools' repairs"));
        }
        let generics = self.parts.line("parse-generics");
        let declared = generics.as_ref().map(|generics| format!("<{}>", generics.value)).unwrap_or_default();
        match (self.parts.line("parse-param"), generics) {
            (Some(param), _) => head += &format!("%param{declared} {};\n", param.value),
            (None, Some(_)) => head += &format!("%param{declared};\n"),
            (None, None) => {}
        }
        head
    }

    /// Splits the text after the second `%%` into its `use` items and the rest.
    fn program(&self) -> (String, String) {
        let (mut uses, mut items, mut is_in_use, mut is_after_attribute) = (String::new(), String::new(), false, false);
        for line in self.parts.program().value.lines() {
            is_in_use |= line.starts_with("use ") && !is_after_attribute;
            *(if is_in_use { &mut uses } else { &mut items }) += &format!("{line}\n");
            is_in_use &= !line.contains(';');
            is_after_attribute = line.starts_with("#[");
        }
        (uses, items)
    }

    /// The other items, as a comment.
    pub(in super::super) fn tail(&self) -> String {
        let items = comment(&self.program().1, "");
        if items.is_empty() { items } else { format!("\n{items}") }
    }

    pub(in super::super) fn display_names(&self, file: &ast::File, spellings: &Spellings) -> String {
        let line = |(token, text)| {
            let token = file.tokens.iter().find(|declared| text_of(&declared.name.value) == token)?;
            Some(format!("%name {} {text:?};\n", spellings.get(&token.name.value)))
        };
        self.parts.display_names().filter_map(line).collect()
    }

    /// ` -> Type`, or nothing.
    pub(in super::super) fn arrow(&self, rule: &ast::Rule) -> String {
        self.types.get(rule.name.value.as_str()).map(|ty| format!(" -> {ty}")).unwrap_or_default()
    }

    /// The old action, as lines of comment.
    pub(in super::super) fn comment(&self, alternative: &ast::Alternative) -> String {
        comment(self.parts.action(alternative.at).unwrap_or(""), "    ")
    }

    /// Gives the new action, and the index of the symbol that it needs bound as `value`. An old action that only
    /// passes a rule's value on is translated, and any other is left to do.
    pub(in super::super) fn action(
        &self,
        rule: &ast::Rule,
        alternative: &ast::Alternative,
    ) -> (&'static str, Option<usize>) {
        let Some(ty) = self.types.get(rule.name.value.as_str()) else { return ("", None) };
        let number =
            self.parts.action(alternative.at).and_then(|action| action.trim().strip_prefix('$')?.parse::<usize>().ok());
        let has_same_type = |&index: &usize| matches!(alternative.elements.get(index).map(spelling_of), Some(ast::Spelling::Name(name)) if self.types.get(name.as_str()) == Some(ty));
        match number.and_then(|number| number.checked_sub(1)).filter(has_same_type) {
            Some(index) => (" => value", Some(index)),
            None => (" => todo!()", None),
        }
    }
}

/// Turns `code` into lines of comment, without the indentation that its later lines share.
fn comment(code: &str, indent: &str) -> String {
    let margin_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let margin = code.lines().skip(1).filter(|line| !line.trim().is_empty()).map(margin_of).min().unwrap_or(0);
    let line = |line: &str| format!("{indent}// {}", &line[margin.min(margin_of(line))..]).trim_end().to_owned() + "\n";
    code.trim().lines().map(line).collect()
}
