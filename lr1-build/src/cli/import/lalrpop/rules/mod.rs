//! Writes the rules of the `.lr` file.
//!
//! The two notations differ in the value of an alternative with no action. LALRPOP takes the symbols in `<…>`, and lr1
//! those that have a value. Where the results would differ, bindings make the choice explicit.

mod alternative;
mod symbol;

use std::collections::{HashMap, HashSet};

use super::code;
use super::terminals::Terminals;
use super::tree::{Grammar, Rule, Terminal};
use super::types::Types;
use crate::base::diagnostics::{Location, Problem, Problems};
use crate::cli::import::names::Names;

#[derive(Default)]
pub(super) struct Rules {
    pub(super) text: String,
    /// The terminals whose values are used.
    pub(super) used_for_value: HashSet<Terminal>,
    pub(super) has_fallible_action: bool,
    /// The first alternative whose action uses LALRPOP's implicit `input`.
    pub(super) input_use: Option<Location>,
}

pub(super) fn write(
    grammar: &Grammar,
    terminals: &Terminals,
    types: &Types,
    names: Names,
    problems: &mut Problems,
) -> Result<Rules, Problem> {
    let pass = |used_for_value, problems: &mut Problems| {
        let mut writer = Writer {
            grammar,
            terminals,
            types,
            names: names.clone(),
            problems,
            rule: &grammar.rules[0],
            helpers: HashMap::new(),
            new_helpers: String::new(),
            recovery: None,
            rules: Rules { used_for_value, ..Rules::default() },
        };
        grammar.rules.iter().try_for_each(|rule| writer.rule(rule)).map(|()| writer.rules)
    };
    // A token that has a value for one rule has it for all, so a first pass finds those.
    let used_for_value = pass(HashSet::new(), &mut Problems::default())?.used_for_value;
    pass(used_for_value, problems)
}

struct Writer<'a> {
    grammar: &'a Grammar,
    terminals: &'a Terminals,
    types: &'a Types<'a>,
    names: Names,
    problems: &'a mut Problems,
    /// The rule being written.
    rule: &'a Rule,
    /// The name of each rule that was made for a group, by its definition. Equal groups must share one rule, as two
    /// would conflict.
    helpers: HashMap<String, String>,
    /// The helpers to write after this rule.
    new_helpers: String,
    /// The rule that stands for a `!` whose value is used.
    recovery: Option<String>,
    rules: Rules,
}

impl<'a> Writer<'a> {
    fn rule(&mut self, rule: &'a Rule) -> Result<(), Problem> {
        self.rule = rule;
        let ty = self.types.of_rule(rule);
        let mut text = "\n".to_owned();
        for comment in &rule.comments {
            text += &if comment.starts_with("///") { comment.clone() } else { code::plain_comment(comment) };
            text += "\n";
        }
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
            let action = alternative.action.as_ref();
            text += &format!("    {},\n", self.alternative(&alternative.elements, action, ty == "()", alternative.at)?);
        }
        self.rules.text += &(text + "}\n" + &std::mem::take(&mut self.new_helpers));
        Ok(())
    }

    /// Writes the code that turns a byte offset into the grammar's `Location` type.
    fn location(&self, offset: &str) -> String {
        match self.grammar.location_type() {
            "usize" => offset.to_owned(),
            ty if ty.contains('<') => format!("<{ty}>::try_from({offset}).unwrap()"),
            ty => format!("{ty}::try_from({offset}).unwrap()"),
        }
    }
}

fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}<{}>", arguments.join(", ")) }
}
