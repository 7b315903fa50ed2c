//! Writes the part of the `.lr` file above the rules: `use` lines, parameters and tokens.

use super::rules::Rules;
use super::terminals::Terminals;
use super::tree::{Conversion, Grammar};
use super::{cfg, code};
use crate::base::diagnostics::{Problem, Problems};
use crate::cli::import::word_list;
use crate::front::syntax::ast::Located;

pub(super) fn write(grammar: &Grammar, terminals: &Terminals, rules: &Rules, problems: &mut Problems) -> String {
    let comments: String = grammar.comments.iter().map(|comment| code::plain_comment(comment) + "\n").collect();
    let mut settings = parameters(grammar, rules, problems);
    if grammar.error_type.is_some() || rules.has_fallible_action {
        settings += &format!("%error {};\n", grammar.action_error_type());
    }
    if let Some(location) = grammar.location_type.as_ref().filter(|ty| ty.value != "usize") {
        settings += &format!("%location {};\n", location.value);
    }
    if !rules.gap_order.is_empty() {
        settings += "// This keeps each `@L` and `@R` beside an empty symbol where LALRPOP puts it.\n";
        settings += &word_list("%gap_order", &rules.gap_order);
    }
    let tokens = match &grammar.token_type {
        Some(ty) => {
            let tokens: String = grammar
                .conversions
                .iter()
                .map(|conversion| cfg::attribute(conversion.cfg.as_ref(), "") + &token(conversion, terminals, rules))
                .collect();
            format!("%lexer {ty};\n{tokens}")
        }
        None => terminals.lexer.clone(),
    };
    // A `use lalrpop_util::…` line is dropped if nothing needs it any more, as is usual once `ParseError::User` is gone
    // from the actions.
    let is_needed = |item: &&String| {
        let mut imported = code::names(item).filter(|name| name.starts_with(char::is_uppercase));
        !item.starts_with("use lalrpop_util")
            || !item.contains(char::is_uppercase)
            || imported.any(|name| code::mentions(&rules.text, name) || code::mentions(&settings, name))
    };
    let uses: String = grammar.uses.iter().filter(is_needed).map(|item| format!("{item}\n")).collect();
    let sections = [comments, uses, settings, tokens];
    sections.into_iter().filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n")
}

fn parameters(grammar: &Grammar, rules: &Rules, problems: &mut Problems) -> String {
    let mut parameters: Vec<_> = grammar.parameters.iter().map(|(name, ty)| format!(" {name}: {ty}")).collect();
    if let (None, Some(at)) = (&grammar.token_type, rules.input_use) {
        parameters.push(" input: &'input str".to_owned());
        let warning = Problem::warning("actions see the whole input only as a parameter").label(at, "uses `input`");
        problems.push(warning.help("`%param input` is added: pass the text to the parser a second time"));
    }
    let is_input = |generic: &Located<String>| generic.value == "'input";
    let needs_declaring = |generic: &Located<String>| !generic.value.starts_with('\'') || generic.value.contains(':');
    if parameters.is_empty() && (!grammar.generics.iter().all(is_input) || grammar.predicates.is_some()) {
        parameters.push(String::new());
    }
    if let Some(first) = parameters.first_mut() {
        if first.is_empty() || grammar.generics.iter().any(needs_declaring) || grammar.predicates.is_some() {
            let generics: Vec<_> = grammar.generics.iter().map(|generic| generic.value.as_str()).collect();
            *first = format!("<{}>{first}", generics.join(", "));
        }
        if let Some(predicates) = &grammar.predicates {
            *first += &format!(" where {predicates}");
        }
    }
    parameters.iter().map(|parameter| format!("%param{parameter};\n")).collect()
}

fn token(conversion: &Conversion, terminals: &Terminals, rules: &Rules) -> String {
    let Conversion { terminal, pattern, payload_types, .. } = conversion;
    let info = terminals.get(terminal);
    let (name, ty) = (&info.spelling, &info.ty);
    if !payload_types.is_empty() {
        let values: Vec<_> = (0..payload_types.len()).map(|index| format!("v{index}")).collect();
        format!("%token {name} -> {ty} = {pattern} => {};\n", code::tuple(&values))
    } else if rules.used_for_value.contains(terminal) {
        format!("%token {name} -> {ty} = token @ {pattern} => token;\n")
    } else {
        format!("%token {name} = {pattern};\n")
    }
}
