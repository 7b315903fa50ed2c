//! Writes the rules of the `.lr` file.
//!
//! The two notations differ in the value of an alternative with no action. LALRPOP takes the symbols in `<…>`, and lr1
//! those that have a value. Where the results would differ, bindings make the choice explicit.

mod alternative;
mod recovery;
mod symbol;

use std::collections::HashSet;

use super::cfg;
use super::code;
use super::terminals::Terminals;
use super::tree::{Grammar, Rule, Symbol, Terminal};
use super::types::Types;
use crate::base::diagnostics::Location;
use crate::cli::import::names::Names;
use crate::front::syntax::ast::Located;

#[derive(Default)]
pub(super) struct Rules {
    pub(super) text: String,
    /// The terminals whose values are used.
    pub(super) used_for_value: HashSet<Terminal>,
    /// The symbols of `%gap_order`.
    pub(super) gap_order: Vec<String>,
    pub(super) has_fallible_action: bool,
    /// The first alternative whose action uses LALRPOP's implicit `input`.
    pub(super) input_use: Option<Location>,
}

pub(super) fn write(
    grammar: &Grammar,
    terminals: &Terminals,
    types: &Types,
    names: Names,
    gap_order: &[Located<Symbol>],
) -> Rules {
    let pass = |used_for_value| {
        let mut writer = Writer {
            grammar,
            terminals,
            types,
            names: names.clone(),
            rule: &grammar.rules[0],
            new_helpers: String::new(),
            recovery: None,
            rules: Rules { used_for_value, ..Rules::default() },
        };
        grammar.rules.iter().for_each(|rule| writer.rule(rule));
        writer.rules.gap_order = gap_order.iter().map(|symbol| writer.symbol(symbol, false)).collect();
        writer.rules
    };
    // A token that has a value for one rule has it for all, so a first pass finds those.
    let used_for_value = pass(HashSet::new()).used_for_value;
    pass(used_for_value)
}

struct Writer<'a> {
    grammar: &'a Grammar,
    terminals: &'a Terminals,
    types: &'a Types<'a>,
    names: Names,
    /// The rule being written.
    rule: &'a Rule,
    /// The added rules, to write after this rule.
    new_helpers: String,
    /// The rule that stands for a `!` whose value is used.
    recovery: Option<String>,
    rules: Rules,
}

impl<'a> Writer<'a> {
    fn rule(&mut self, rule: &'a Rule) {
        self.rule = rule;
        let ty = self.types.of_rule(rule);
        let mut text = "\n".to_owned();
        for comment in &rule.comments {
            text += &if comment.starts_with("///") { comment.clone() } else { code::plain_comment(comment) };
            text += "\n";
        }
        text += &cfg::attribute(rule.cfg.as_ref(), "");
        text += if rule.is_pub {
            "pub "
        } else if rule.is_inline {
            "%inline "
        } else {
            ""
        };
        text += &applied(&rule.name.value, &rule.parameters);
        text += &if ty == "()" { " {\n".to_owned() } else { format!(" -> {ty} {{\n") };
        for alternative in &rule.alternatives {
            text.extend(alternative.comments.iter().map(|comment| format!("    {}\n", code::plain_comment(comment))));
            text += &cfg::attribute(alternative.cfg.as_ref(), "    ");
            let action = alternative.action.as_ref();
            text += &format!("    {},\n", self.alternative(&alternative.elements, action, ty == "()", alternative.at));
        }
        self.rules.text += &(text + "}\n" + &std::mem::take(&mut self.new_helpers));
    }
}

fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}<{}>", arguments.join(", ")) }
}
