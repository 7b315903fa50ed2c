//! The entry points: `parse_name`, and the one function behind them all.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Context;
use super::generics::INPUT;
use super::routine::field;
use super::tables::number;
use super::text::tokens;
use crate::grammar::{EntryId, Symbol};

/// What the functions that take a whole input have in common.
pub(super) struct Signature {
    pub(super) generics: TokenStream,
    pub(super) bounds: TokenStream,
    pub(super) turbofish: TokenStream,
    /// The name of the input: `input`, unless a `%param` has that name.
    pub(super) input: TokenStream,
    pub(super) input_type: TokenStream,
    pub(super) params: Vec<TokenStream>,
    pub(super) param_types: Vec<TokenStream>,
    /// `lr1_rt::Error<E>`
    pub(super) error: TokenStream,
}

impl Context<'_> {
    pub(super) fn signature(&self) -> Signature {
        let (generics, types) = (&self.generics, &self.types);
        let is_taken = generics.params.iter().any(|param| param.name == "input");
        let input_type = match &types.item {
            Some(item) => {
                format!("impl ::core::iter::IntoIterator<Item = impl ::lr1_rt::IntoToken<{item}, {}>>", types.error)
            }
            None => format!("&'input {}", types.text),
        };
        Signature {
            generics: tokens(&generics.declare()),
            bounds: tokens(&generics.where_clause()),
            turbofish: tokens(&generics.turbofish()),
            input: if is_taken { quote!(__input) } else { quote!(input) },
            input_type: tokens(&input_type),
            params: generics.params.iter().map(|param| tokens(&param.name)).collect::<Vec<_>>(),
            param_types: generics.params.iter().map(|param| tokens(&param.ty)).collect::<Vec<_>>(),
            error: tokens(&format!("::lr1_rt::Error<{}>", types.error)),
        }
    }

    /// The signature of a function that runs no action. It has only the generics that tokens and errors need, as
    /// nothing would let rustc infer the others. If one of them belongs to a `%param` with a value, it has all: released
    /// programs name them.
    pub(super) fn actionless_signature(&self) -> Signature {
        let types = format!("{}, {}", self.types.item.as_deref().unwrap_or("()"), self.types.error);
        if self.generics.mentioned_in(&types).iter().any(|generic| generic.has_value) {
            return self.signature();
        }
        let needed = self.generics.only(|generic| generic.name == INPUT || generic.is_in(&types));
        let [generics, bounds, turbofish] =
            [needed.declare(), needed.where_clause(), needed.turbofish()].map(|code| tokens(&code));
        Signature { generics, bounds, turbofish, ..self.signature() }
    }

    /// The source of tokens for the user's lexer `input`.
    pub(super) fn own_tokens(&self, input: &TokenStream) -> TokenStream {
        let turbofish = self.actionless_signature().turbofish;
        quote!(__rt::own_tokens(#input.into_iter(), __terminal_of #turbofish))
    }

    /// The actions for `__values`, the input and the params.
    pub(super) fn actions(&self, Signature { input, params, .. }: &Signature) -> TokenStream {
        let text = if self.types.token.is_some() { quote!(()) } else { quote!(__rt::Input::whole(#input)) };
        quote!(__Actions { values: __values, input: #text, params: &mut (#(#params,)*) })
    }

    /// An entry point's type, and the expression that takes its value from `__values`.
    pub(super) fn result_of(&self, entry: EntryId) -> (TokenStream, TokenStream) {
        let rule = self.grammar.entries[entry].rule;
        let value = self.stack_of(Symbol::Nonterminal(rule)).map(|stack| format!("__values.{}.take()", field(stack)));
        (tokens(&self.types.of[self.semantics.nonterminals[rule]]), tokens(value.as_deref().unwrap_or("()")))
    }

    pub(super) fn entry_points(&self) -> TokenStream {
        let signature = self.signature();
        let Signature { generics, bounds, turbofish, input, input_type, params, param_types, error } = &signature;
        let (values, actions) = (tokens(&self.values_type()), self.actions(&signature));
        let source = match &self.types.token {
            Some(_) => self.own_tokens(input),
            None => quote!(__Runtime::tokens(__entry, #input)),
        };
        let mut items = quote! {
            #[inline(never)]
            fn __parse #generics(
                __entry: u32, __stack: &mut __rt::StackMemory<__MAX_DEPTH>, __values: &mut #values,
                #input: #input_type, #(#params: #param_types),*
            ) -> __rt::Result<(), #error> #bounds {
                __Runtime::parse(__entry, __stack, #source, #actions)
            }
        };
        let (error, locate) = self.error_of_entries();
        for (id, entry) in self.semantics.entries.enumerate() {
            let rule = &self.grammar.nonterminals[self.grammar.entries[id].rule].name;
            let summary = [format!(" Parses the whole input as the rule `{rule}`.")];
            let docs = if entry.docs.is_empty() { &summary[..] } else { &entry.docs[..] };
            let (name, entry) = (format_ident!("parse_{}", entry.name), number(id.0));
            let (ty, value) = self.result_of(id);
            items.extend(quote! {
                #(#[doc = #docs])*
                ///
                /// # Errors
                ///
                /// Stops at the first token that cannot come next, or at an action that fails.
                pub fn #name #generics(
                    #input: #input_type, #(#params: #param_types),*
                ) -> ::core::result::Result<#ty, #error> #bounds {
                    let mut __values = __Values #turbofish::new();
                    __parse #turbofish(#entry, &mut __rt::Default::default(), &mut __values, #input, #(#params),*)#locate?;
                    __rt::Ok(#value)
                }
            });
        }
        items
    }
}
