//! Refuses types that cannot work in the generated module, such as `&str` with no lifetime.
//!
//! rustc would refuse them too, but with advice that cannot be followed in a grammar: to use `'static`, to add a
//! lifetime parameter, or to turn on an unstable feature.

use crate::base::diagnostics::{Location, Problem, Problems};
use crate::front::syntax::ast::{Code, File};
use crate::front::syntax::words::words;

pub(super) fn check(file: &File, problems: &mut Problems) {
    let of_rules = file.rules.iter().filter_map(|rule| rule.ty.as_ref());
    let of_tokens = file.tokens.iter().filter_map(|token| token.ty.as_ref());
    for ty in of_rules.chain(of_tokens).chain(&file.error_type).chain(&file.token_type).chain(&file.location_type) {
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

/// Checks the type of a value that the parser stores: that of a rule, a token or an error.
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
