//! Refuses types that cannot work in the generated module, such as `&str` with no lifetime.
//!
//! rustc would refuse them too, but with advice that cannot be followed in a grammar: to use `'static`, to add a
//! lifetime parameter, or to turn on an unstable feature.

use std::collections::HashSet;

use crate::base::diagnostics::{Location, Problem, Problems};
use crate::front::syntax::ast::{Code, File, Rule};
use crate::front::syntax::identifiers;
use crate::front::syntax::words::{free_lifetimes, words};
use crate::grammar::semantics::Type;

pub(super) fn check(file: &File, problems: &mut Problems) {
    let of_rules =
        file.rules.iter().filter(|rule| rule.placeholder_type().is_none()).filter_map(|rule| rule.ty.as_ref());
    let of_tokens = file.tokens.iter().filter_map(|token| token.ty.as_ref());
    for ty in of_rules.chain(of_tokens).chain(&file.error_type).chain(&file.token_type).chain(&file.location_type) {
        check_stored(ty, problems);
    }
    for rule in &file.rules {
        check_inferred(rule, problems);
    }
    for param in file.params.iter().filter_map(|param| param.value.as_ref()) {
        check_complete(&param.ty, problems);
        check_param(&param.ty, problems);
    }
    let pushes_text = file.settings.push_parser.is_some() && file.token_type.is_none();
    if let Some(ty) = file.error_type.as_ref().filter(|ty| pushes_text && ty.value.contains("'input")) {
        let problem = Problem::error("the errors of a `%push_parser` cannot borrow from its text").label(ty.at, "");
        problems.push(problem.help("let the error own its text, or hold a `Span`"));
    }
}

/// Refuses a lifetime in the type of a rule or a token, if no `%param`, `%lexer` or `%error` names it.
pub(super) fn check_lifetimes(file: &File, types: &[Type], problems: &mut Problems) {
    let declaring = file.params.iter().flat_map(|param| param.pieces()).chain(&file.token_type).chain(&file.error_type);
    let mut known: Vec<_> = declaring.flat_map(|code| free_lifetimes(&code.value)).collect();
    known.sort_unstable();
    known.dedup();
    let mut reported = HashSet::new();
    for ty in types {
        let Type::Written { code, .. } = ty else { continue };
        for lifetime in free_lifetimes(&code.value).filter(|_| !is_opaque(code)) {
            if lifetime == "'input" || known.contains(&lifetime) || !reported.insert(lifetime) {
                continue;
            }
            let at = part(code, lifetime.as_ptr().addr() - code.value.as_ptr().addr(), lifetime);
            let mut problem = Problem::error(format!("the lifetime `{lifetime}` is not declared")).label(at, "");
            if !known.is_empty() {
                problem = problem.note(format!("the grammar's directives name `{}`", known.join("`, `")));
            }
            problems.push(problem.help(format!(
                "the lifetime of the input is `'input`; another one is declared as in `%param<{lifetime}>;`"
            )));
        }
    }
}

/// lr1 cannot see the type of an action, so only a rule with none may leave its type to be inferred.
fn check_inferred(rule: &Rule, problems: &mut Problems) {
    let action = rule.alternatives.iter().find_map(|alternative| alternative.action.as_ref());
    if let (Some(placeholder), Some(action)) = (rule.placeholder_type(), action) {
        let problem = Problem::error(format!("the type of `{}` cannot be inferred", rule.name.value))
            .label(placeholder.at, "")
            .label(action.code.at, "lr1 does not know the type of an action");
        problems.push(problem.help("write the type; `_` is for a rule whose alternatives only pass values on"));
    }
}

/// Refuses a `_` in a type. That of `fn(_: u8)` is a pattern, and a macro or a constant may hold any.
fn check_complete(ty: &Code, problems: &mut Problems) {
    let mut found = None;
    if !ty.value.contains(['!', '{']) && words(&ty.value).any(|word| word == "_") {
        identifiers::visit(&ty.value, &mut |word| {
            if word.name() == "_" && word.next() != ":" {
                found.get_or_insert(word.range().start);
            }
        });
    }
    if let Some(offset) = found {
        let problem = Problem::error("this type cannot be inferred").label(part(ty, offset, "_"), "");
        problems
            .push(problem.help("write it out; only the whole type of a rule may be `_`, as in `Items -> _ { Item* }`"));
    }
}

/// Checks the type of a value that the parser stores: that of a rule, a token or an error.
fn check_stored(ty: &Code, problems: &mut Problems) {
    check_complete(ty, problems);
    if let Some(offset) = find_word(ty, "impl", 0) {
        let problem = Problem::error("this type cannot be `impl Trait`").label(part(ty, offset, "impl"), "");
        problems.push(problem.help("name the type, or box the value as a `Box<dyn Trait>`"));
    }
    // A function's type may leave its lifetimes out.
    if is_opaque(ty) || ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|word| find_word(ty, word, 0).is_some()) {
        return;
    }
    let is_elided = |(offset, _): &(usize, &str)| !ty.value[offset + 1..].trim_start().starts_with('\'');
    if let Some((offset, _)) = ty.value.match_indices('&').find(is_elided) {
        let problem = Problem::error("this reference needs a lifetime").label(part(ty, offset, "&"), "");
        problems.push(problem.help("what borrows from the input is written `&'input str`"));
    } else if let Some(offset) = find_word(ty, "'_", 0) {
        let problem = Problem::error("this lifetime needs a name").label(part(ty, offset, "'_"), "");
        problems.push(problem.help("the lifetime of the input is `'input`"));
    }
}

/// Checks the type of a `%param`. The generated code makes a type parameter for `impl Trait` and for `&mut impl Trait`,
/// but not for one inside another type.
fn check_param(ty: &Code, problems: &mut Problems) {
    if let Some(offset) = ty.value.find(['<', '[', ',']).and_then(|inside| find_word(ty, "impl", inside)) {
        let problem = Problem::error("`impl Trait` cannot be used inside another type of a `%param`");
        let help = "give it a name, as in `%param<T: Trait> items: Vec<T>;`";
        problems.push(problem.label(part(ty, offset, "impl"), "").help(help));
    }
}

/// Says whether the type has a comment, a macro or a constant in it, which a search of its text could misread.
fn is_opaque(ty: &Code) -> bool {
    ty.value.contains(['/', '!', '{'])
}

/// Finds the first `word` at or after the offset `from`, unless it is a raw identifier.
fn find_word(ty: &Code, word: &str, from: usize) -> Option<usize> {
    let text = Some(&ty.value).filter(|_| !is_opaque(ty))?;
    let mut offsets =
        words(&text[from..]).filter(|found| *found == word).map(|found| found.as_ptr().addr() - text.as_ptr().addr());
    offsets.find(|&offset| !text[..offset].ends_with("r#"))
}

fn part(ty: &Code, offset: usize, text: &str) -> Location {
    let start = ty.at.start as usize + offset;
    Location::new(ty.at.file, start..start + text.len())
}
