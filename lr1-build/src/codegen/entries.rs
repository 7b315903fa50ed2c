//! The entry points: `parse_name` and `prefix_name`, and the one function behind all of each kind.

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
    /// programs name them. So it does if it has to take the `%param`s for the lexer.
    pub(super) fn actionless_signature(&self) -> Signature {
        let types = format!("{}, {}", self.types.item.as_deref().unwrap_or("()"), self.types.error);
        if self.semantics.lexer_reads_params()
            || self.generics.mentioned_in(&types).iter().any(|generic| generic.has_value)
        {
            return self.signature();
        }
        let needed = self.generics.only(|generic| generic.name == INPUT || generic.is_in(&types));
        let [generics, bounds, turbofish] =
            [needed.declare(), needed.where_clause(), needed.turbofish()].map(|code| tokens(&code));
        Signature { generics, bounds, turbofish, ..self.signature() }
    }

    /// The function that gives the terminal of a user's token. It may name `__actions`: see [`Self::share`].
    pub(super) fn terminal_of(&self) -> TokenStream {
        let turbofish = self.actionless_signature().turbofish;
        match self.semantics.lexer_reads_params() {
            true => quote!(|__token| __terminal_of #turbofish(__token, __actions.get().params)),
            false => quote!(__terminal_of #turbofish),
        }
    }

    /// The source of tokens for the user's lexer `input`.
    pub(super) fn own_tokens(&self, input: &TokenStream) -> TokenStream {
        let (terminal_of, follows_actions) = (self.terminal_of(), self.semantics.lexer_follows_actions);
        let function = if follows_actions { quote!(own_tokens_following_actions) } else { quote!(own_tokens) };
        quote!(__rt::#function(#input.into_iter(), #terminal_of))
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
        let (values, (share, actions)) = (tokens(&self.values_type()), self.share(self.actions(&signature)));
        let hooks = self.hooks(input);
        let source = match &self.types.token {
            Some(_) => self.own_tokens(input),
            None => quote!(__Runtime::tokens(__entry, #input, #hooks)),
        };
        let shared_function = |name: TokenStream, more: TokenStream, source: TokenStream| {
            quote! {
                #[inline(never)]
                fn #name #generics(
                    __entry: u32, __stack: &mut __rt::StackMemory<__tables::Grammar, __MAX_DEPTH>, __values: &mut #values, #more
                    #input: #input_type, #(#params: #param_types),*
                ) -> __rt::Result<(), #error> #bounds {
                    #share
                    __Runtime::parse(__entry, __stack, #source, #actions)
                }
            }
        };
        let mut items = shared_function(quote!(__parse), quote!(), source.clone());
        if self.semantics.entries.iter().any(|entry| entry.has_prefix) {
            items.extend(shared_function(
                quote!(__prefix),
                quote!(__end: &mut usize,),
                quote!(__rt::prefix(#source, __end)),
            ));
        }
        let (error, locate) = self.error_of_entries();
        for (id, entry) in self.semantics.entries.enumerate() {
            let rule = &self.grammar.nonterminals[self.grammar.entries[id].rule].name;
            let summary = [format!(" Parses the whole input as the rule `{rule}`.")];
            let docs = if entry.docs.is_empty() { &summary[..] } else { &entry.docs[..] };
            let prefix = entry.has_prefix.then(|| format_ident!("prefix_{}", entry.name));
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
            let Some(name) = prefix else { continue };
            let summary = format!(
                " Parses the start of the input as the rule `{rule}`, and gives also the end of its last token."
            );
            items.extend(quote! {
                #[doc = #summary]
                ///
                /// # Errors
                ///
                /// If the rule is unfinished at the first token that cannot continue it, or if an action fails.
                pub fn #name #generics(
                    #input: #input_type, #(#params: #param_types),*
                ) -> ::core::result::Result<(#ty, usize), #error> #bounds {
                    let (mut __values, mut __end) = (__Values #turbofish::new(), 0);
                    let __stack = &mut __rt::Default::default();
                    __prefix #turbofish(#entry, __stack, &mut __values, &mut __end, #input, #(#params),*)#locate?;
                    __rt::Ok((#value, __end))
                }
            });
        }
        items
    }
}
