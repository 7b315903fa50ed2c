//! The entry points: `parse_name`, and the one function behind them all.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::generics::INPUT;
use super::text::tokens;
use super::{Context, allow_all};
use crate::compile::pack::Packed;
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
        let input_type = match &types.token {
            Some(token) => {
                format!("impl ::core::iter::IntoIterator<Item = impl ::lr1_rt::IntoToken<{token}, {}>>", types.error)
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

    /// For what runs no action. It has the `%param`s' generics only if tokens or errors need them, as
    /// nothing else would let rustc infer them.
    pub(super) fn actionless_signature(&self) -> Signature {
        let types = format!("{} {}", self.types.token.as_deref().unwrap_or_default(), self.types.error);
        if self.generics.mentioned_in(&types).iter().any(|generic| generic.name != INPUT) {
            return self.signature();
        }
        Signature { generics: quote!(<'input>), bounds: quote!(), turbofish: quote!(), ..self.signature() }
    }

    /// Statements that make `__tokens` and `__actions` from the input, `__entry`, `__values` and the params.
    pub(super) fn set_up(&self, Signature { input, params, .. }: &Signature) -> TokenStream {
        let turbofish = self.actionless_signature().turbofish;
        let (source, text) = match &self.types.token {
            Some(_) => (quote!(__rt::OwnLexer::new(#input.into_iter(), __terminal_of #turbofish)), quote!(())),
            None => (
                quote!(__rt::Lexer::<_, __MAX_MODES>::new(__Lexicon(#input), #input.as_ref(), __entry)),
                quote!(__rt::Input::whole(#input)),
            ),
        };
        quote! {
            let __tokens = #source;
            let mut __actions = __Actions { values: __values, input: #text, params: &mut (#(#params,)*) };
        }
    }

    /// An entry point's type, and the expression that takes its value from `__values`.
    pub(super) fn result_of(&self, entry: EntryId) -> (TokenStream, TokenStream) {
        let rule = self.grammar.entries[entry].rule;
        let value = self.stack_of(Symbol::Nonterminal(rule)).map(|stack| format!("__values.{stack}.take()"));
        (tokens(&self.types.of[self.semantics.nonterminals[rule]]), tokens(value.as_deref().unwrap_or("()")))
    }

    pub(super) fn entry_points(&self, packed: &Packed) -> TokenStream {
        let signature = self.signature();
        let Signature { generics, bounds, turbofish, input, input_type, params, param_types, error } = &signature;
        let (allow, values, set_up) = (allow_all(), tokens(&self.values_type()), self.set_up(&signature));
        let starts = self.grammar.entries.ids().map(|id| Literal::u32_unsuffixed(packed.start(id).0));
        let mut items = quote! {
            #allow
            const __STARTS: &[__rt::State] = &[#(__rt::State(#starts)),*];
            #allow
            #[inline(never)]
            fn __parse #generics(
                __entry: u32, __states: &mut __rt::States<__MAX_DEPTH>, __values: &mut #values,
                #input: #input_type, #(#params: #param_types),*
            ) -> __rt::Result<(), #error> #bounds {
                #set_up
                __rt::parse(__tables::Grammar, __STARTS[__entry as usize], __states, __tokens, &mut __actions)
            }
        };
        for (id, entry) in self.semantics.entries.enumerate() {
            let rule = &self.grammar.nonterminals[self.grammar.entries[id].rule].name;
            let summary = [format!(" Parses the whole input as the rule `{rule}`.")];
            let docs = if entry.docs.is_empty() { &summary[..] } else { &entry.docs[..] };
            let (name, number) = (format_ident!("parse_{}", entry.name), Literal::u32_unsuffixed(id.0));
            let (ty, value) = self.result_of(id);
            items.extend(quote! {
                #(#[doc = #docs])*
                ///
                /// # Errors
                ///
                /// Stops at the first token that cannot come next, or at an action that fails.
                #allow
                pub fn #name #generics(
                    #input: #input_type, #(#params: #param_types),*
                ) -> ::core::result::Result<#ty, #error> #bounds {
                    let mut __values = __Values #turbofish::new();
                    __parse #turbofish(#number, &mut __rt::States::new(), &mut __values, #input, #(#params),*)?;
                    __rt::Ok(#value)
                }
            });
        }
        items
    }
}
