//! The user's code that the lexer runs: guards and `%finish` functions.
//!
//! Each is a function among the user's code. Those that read no `%param` are reached through the grammar's trait. The others
//! get to the runtime as a closure, which borrows the `%param`s from the actions for each call.

use std::fmt::Write;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Context;
use super::aligned::Item;
use super::entries::Signature;
use super::generics::{Generics, Param};
use super::respell;
use super::tables::number;
use super::text::{tokens, tuple};
use super::user_code::UserCode;
use crate::grammar::semantics::Hook;

impl Generics {
    /// The `%param`s with these names, each with its position.
    pub(super) fn params_named<'a>(&'a self, names: &'a [String]) -> impl Iterator<Item = (usize, &'a Param)> {
        let plain = |name: &'a str| name.trim_start_matches("r#");
        self.params
            .iter()
            .enumerate()
            .filter(move |(_, param)| names.iter().any(|name| plain(name) == plain(&param.name)))
    }

    /// `name: Type, …` as the lexer's code gets them. It may run more than once for a token, so it cannot change them.
    pub(super) fn declare_for_hook(&self, names: &[String]) -> String {
        let declare = |(_, param): (_, &Param)| match param.in_action.strip_prefix("&mut ") {
            Some(referent) => format!(", {}: &{referent}", param.name),
            None => format!(", {}: {}", param.name, param.in_action),
        };
        self.params_named(names).map(declare).collect()
    }
}

/// The argument for a `%param`, out of the tuple `__params`.
pub(super) fn argument((index, param): (usize, &Param)) -> TokenStream {
    tokens(&match (param.in_action.starts_with("&mut "), param.is_reference) {
        (true, _) => format!("&*__params.{index}"),
        (_, true) => format!("__params.{index}"),
        _ => format!("__rt::Param(&mut __params.{index}).pass_to_action()"),
    })
}

impl<'a> UserCode<'a> {
    /// `fn __guard0(text, params…) -> Finish` for each guard, and `fn __finish0(text, rest, params…) -> Finish`.
    pub(super) fn add_hooks(&self, items: &mut Vec<Item<'a>>) {
        for (id, Hook { code: guard, params }) in self.semantics.guards.enumerate() {
            let item = Item::default().text(&self.hook_head(&format!("__guard{}", id.0), "", params));
            let item = match &guard.binding {
                Some(binding) => item.text("match __v {").respelled(binding, respell::in_pattern(&binding.value)),
                None => item.text("match __v { _"),
            };
            items.push(item.text("=>__rt::guard(").code(&guard.condition).text(") }}"));
        }
        for (id, Hook { code: finisher, params }) in self.semantics.finishers.enumerate() {
            let rest = format!(", __rest: &'input {}", self.types.text);
            let head = self.hook_head(&format!("__finish{}", id.0), &rest, params);
            let item = Item::default().text(&head).text(if finisher.may_decline { "" } else { "__rt::finish(" });
            let item = item.code(&finisher.path).text("(__v, __rest");
            let item = finisher.arguments.iter().fold(item, |item, argument| item.text(",").code(argument));
            items.push(item.text(if finisher.may_decline { ") }" } else { ")) }" }));
        }
    }

    fn hook_head(&self, name: &str, more: &str, params: &Option<Vec<String>>) -> String {
        let (generics, bounds) = match params {
            Some(_) => (self.generics.declare(), self.generics.where_clause()),
            None => ("<'input>".to_owned(), String::new()),
        };
        let mut head =
            format!("#[inline] #[allow(unused_variables)] fn {name}{generics}(__v: &'input {}{more}", self.types.text);
        let _ = write!(
            head,
            "{}) -> __rt::Finish{bounds} {{ ",
            self.generics.declare_for_hook(params.as_deref().unwrap_or(&[]))
        );
        head
    }
}

impl Context<'_> {
    /// The body of a function that runs the hooks that read `%param`s, or else those that do not. It is `None` if there
    /// are no such hooks.
    pub(super) fn hook_match(&self, with_params: bool) -> Option<TokenStream> {
        let (matched, rest) = (quote!(__text.get(__matched.range())?), quote!(__text.get(__rest..)?));
        let guards = self
            .semantics
            .guards
            .enumerate()
            .map(|(id, hook)| ("Guard", "__guard", id.0, &hook.params, quote!(#matched)));
        let finishers = self.semantics.finishers.enumerate();
        let finishers =
            finishers.map(|(id, hook)| ("Finisher", "__finish", id.0, &hook.params, quote!(#matched, #rest)));
        let turbofish = with_params.then(|| tokens(&self.generics.turbofish()));
        let arm = |(variant, prefix, id, params, texts): (&str, &str, u32, &Option<Vec<String>>, _)| {
            let (variant, function, id) = (format_ident!("{variant}"), format_ident!("{prefix}{id}"), number(id));
            let params = self.generics.params_named(params.as_deref().unwrap_or(&[])).map(argument);
            quote!(__rt::Hook::#variant(#id) => __rt::Some(#function #turbofish(#texts #(, #params)*)),)
        };
        let arms: Vec<_> = guards.chain(finishers).filter(|hook| hook.3.is_some() == with_params).map(arm).collect();
        (!arms.is_empty()).then(|| quote!(match __hook { #(#arms)* _ => __rt::None }))
    }

    /// The type of the tuple of all `%param`s.
    pub(super) fn params_type(&self) -> TokenStream {
        tokens(&tuple(self.generics.params.iter().map(|param| param.ty.clone())))
    }

    /// `__run`, which runs the hooks that read `%param`s.
    pub(super) fn param_hooks(&self) -> Option<TokenStream> {
        let (body, text, params) = (self.hook_match(true)?, tokens(self.types.text), self.params_type());
        let Signature { generics, bounds, .. } = self.signature();
        Some(quote! {
            #[inline(always)]
            fn __run #generics(
                __hook: __rt::Hook, __text: &'input #text, __matched: __rt::Span, __rest: usize, __params: &mut #params
            ) -> __rt::Option<__rt::Finish> #bounds { #body }
        })
    }

    /// The runtime's argument `hooks` for `text`, in a parse that runs no action. It may name `__actions`: see
    /// [`Self::share`].
    pub(super) fn actionless_hooks(&self, text: &TokenStream) -> TokenStream {
        if !self.semantics.lexer_reads_params() {
            return quote!(__rt::no_params);
        }
        let turbofish = tokens(&self.generics.turbofish());
        quote! {
            |__hook: __rt::Hook, __matched: __rt::Span, __rest: usize| {
                __run #turbofish(__hook, #text, __matched, __rest, __actions.get().params)
            }
        }
    }

    /// The same for a parse with actions.
    pub(super) fn hooks(&self, text: &TokenStream) -> TokenStream {
        let hooks = self.actionless_hooks(text);
        if self.semantics.lexer_follows_actions { quote!(__rt::FollowingActions(#hooks)) } else { hooks }
    }

    /// The statements that make `__actions` if the lexer has to share them, and the argument that gives the runtime `actions`.
    pub(super) fn share(&self, actions: TokenStream) -> (TokenStream, TokenStream) {
        match self.semantics.lexer_reads_params() {
            true => (
                quote!(let __actions = #actions; let __actions = &__rt::SharedActions::new(__actions);),
                quote!(__actions),
            ),
            false => (TokenStream::new(), actions),
        }
    }
}
