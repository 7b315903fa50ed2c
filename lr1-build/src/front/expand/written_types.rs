//! Types that rustc would refuse in the module, with advice that does not fit a grammar: `'static`, a new
//! parameter or an unstable feature.

use crate::base::diagnostics::{Location, Problem, Problems};
use crate::front::syntax::ast::{Code, File};
use crate::front::syntax::words::words;

pub(super) fn check(file: &File, problems: &mut Problems) {
    let of_rules = file.rules.iter().filter_map(|rule| rule.ty.as_ref());
    let of_tokens = file.tokens.iter().filter_map(|token| token.ty.as_ref());
    for ty in of_rules.chain(of_tokens).chain(&file.error_type).chain(&file.token_type) {
        check_stored(ty, problems);
    }
    for param in &file.params {
        check_param(&param.ty, problems);
    }
    let pushes_text = file.settings.push_parser.is_some() && file.token_type.is_none();
    if let Some(ty) = file.error_type.as_ref().filter(|ty| pushes_text && ty.value.contains("'input")) {
        let problem = Problem::error("the errors of a `%push_parser` cannot borrow from its text").label(ty.at, "");
        problems.push(problem.help("let the error own its text, or hold a `Span`"));
    }
}

/// The type of something that the parser keeps.
fn check_stored(ty: &Code, problems: &mut Problems) {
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

/// Only an `impl Trait` that is the whole type, or all that a reference leads to, gets a type parameter.
fn check_param(ty: &Code, problems: &mut Problems) {
    if let Some(offset) = ty.value.find(['<', '[', ',']).and_then(|inside| find_word(ty, "impl", inside)) {
        let problem = Problem::error("`impl Trait` cannot stand inside another type of a `%param`");
        let help = "give it a name, as in `%param<T: Trait> items: Vec<T>;`";
        problems.push(problem.label(part(ty, offset, "impl"), "").help(help));
    }
}

/// Whether a comment, a macro or a constant makes the text no guide to the type.
fn is_opaque(ty: &Code) -> bool {
    ty.value.contains(['/', '!', '{'])
}

/// The offset of the first `word` after `from` that is no raw identifier.
fn find_word(ty: &Code, word: &str, from: usize) -> Option<usize> {
    let text = Some(&ty.value).filter(|_| !is_opaque(ty))?;
    let mut offsets = words(&text[from..]).filter(|it| *it == word).map(|it| it.as_ptr().addr() - text.as_ptr().addr());
    offsets.find(|&offset| !text[..offset].ends_with("r#"))
}

fn part(ty: &Code, offset: usize, text: &str) -> Location {
    let start = ty.at.start as usize + offset;
    Location::new(ty.at.file, start..start + text.len())
}
