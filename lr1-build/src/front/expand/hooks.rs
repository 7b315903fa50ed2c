//! Collects the user's code that the lexer runs, which is guards and `%finish` functions, and finds the `%param`s that it
//! reads.

use proc_macro2::{TokenStream, TokenTree};

use super::Expander;
use crate::front::syntax::words::{mentions, words};
use crate::grammar::lexicon::{FinisherId, GuardId};
use crate::grammar::semantics::Hook;
use crate::grammar::written::{Code, Finisher, Guard, Param};

impl Expander<'_> {
    pub(super) fn add_guard(&mut self, guard: Guard) -> GuardId {
        let params = params_in([&guard.condition], guard.binding.as_ref(), &self.file.params);
        self.work.guards.push(Hook { code: guard, params })
    }

    pub(super) fn add_finisher(&mut self, finisher: Finisher) -> FinisherId {
        // The path names a function, even if a `%param` has that name too. It may still have generic arguments.
        let is_generic = finisher.path.value.contains("::") && is_generic(&finisher.path, &self.file.params);
        let params = params_in(&finisher.arguments, None, &self.file.params).or(is_generic.then(Vec::new));
        self.work.finishers.push(Hook { code: finisher, params })
    }
}

/// The names of the `%param`s that `pieces` of code read, unless `bindings` hides them. It is `None` if the code needs
/// neither those nor their generic parameters.
pub(super) fn params_in<'c>(
    pieces: impl IntoIterator<Item = &'c Code> + Clone,
    bindings: Option<&Code>,
    params: &[Param],
) -> Option<Vec<String>> {
    let is_in = |code: &Code, name: &str| has_variable(code.value.parse().unwrap_or_default(), name);
    let names = params.iter().filter_map(|param| Some(param.value.as_ref()?.name.value.clone()));
    let is_read = |name: &String| {
        pieces.clone().into_iter().any(|code| is_in(code, name)) && !bindings.is_some_and(|code| is_in(code, name))
    };
    let read: Vec<_> = names.filter(is_read).collect();
    (!read.is_empty() || pieces.into_iter().any(|code| is_generic(code, params))).then_some(read)
}

fn is_generic(code: &Code, params: &[Param]) -> bool {
    let generics = params.iter().flat_map(|param| &param.generics);
    let mut names = generics.filter_map(|generic| words(&generic.value).find(|&word| word != "const"));
    names.any(|name| mentions(&code.value, name))
}

/// Says whether `name` stands in `code` by itself, and not as a field, a method, a macro or a part of a path.
fn has_variable(code: TokenStream, name: &str) -> bool {
    let tokens = Vec::from_iter(code);
    let sign = |index: Option<usize>| match tokens.get(index?) {
        Some(TokenTree::Punct(punct)) => Some(punct.as_char()),
        _ => None,
    };
    tokens.iter().enumerate().any(|(index, token)| match token {
        TokenTree::Group(group) => has_variable(group.stream(), name),
        TokenTree::Ident(ident) if ident == name => {
            let before = [2, 1].map(|distance| sign(index.checked_sub(distance)));
            let after = [1, 2].map(|distance| sign(Some(index + distance)));
            let is_member = before[1] == Some('.') && before[0] != Some('.') || before == [Some(':'); 2];
            !is_member && !matches!(after, [Some(':'), _] | [Some('!'), None])
        }
        _ => false,
    })
}
