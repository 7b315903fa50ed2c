//! `%push_parser`: a struct for each entry point, around the runtime's push parser.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Context;
use super::entries::Signature;
use super::tables::number;
use super::text::{angled, tokens};
use crate::compile::value_stacks::ValueStack;
use crate::grammar::EntryId;

/// What differs between the kinds of push parser.
struct Parts {
    fields: TokenStream,
    new: TokenStream,
    /// The methods `feed` and `finish`.
    methods: TokenStream,
    reset: TokenStream,
}

impl Context<'_> {
    pub(super) fn push_parsers(&self, buffer_bytes: usize) -> TokenStream {
        let mut items = TokenStream::new();
        if self.types.token.is_none() {
            let bytes = number(buffer_bytes as u64);
            items.extend(quote! {
                type __TextParser<E> = __rt::TextParser<__tables::Grammar, E, __MAX_DEPTH, __MAX_MODES, #bytes>;
            });
        }
        items.extend(self.grammar.entries.ids().map(|entry| self.push_parser(entry)));
        items
    }

    fn push_parser(&self, entry: EntryId) -> TokenStream {
        let is_deferred = self.types.token.is_none() && self.holds_input;
        let Parts { fields, new, methods, reset } = match &self.types.item {
            Some(item) => self.token_parts(entry, item),
            None if is_deferred => self.deferred_parts(entry),
            None => self.streaming_parts(entry),
        };
        let (generics, arguments, bounds) = match is_deferred {
            true => {
                let held = self.generics.mentioned_in(&self.types.error);
                let names = angled(held.iter().map(|generic| generic.name.as_str()));
                (tokens(&angled(self.generics.declare_only(&held))), tokens(&names), TokenStream::new())
            }
            false => {
                let names = angled(self.held_generics().map(|generic| generic.name.as_str()));
                (tokens(&self.declare_held()), tokens(&names), tokens(&self.generics.where_clause()))
            }
        };
        let snake = &self.semantics.entries[entry].name;
        let capitalise =
            |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect();
        let camel: String =
            snake.split('_').map(|word| if word.is_empty() { "_".to_owned() } else { capitalise(word) }).collect();
        let name = format_ident!("{camel}Parser");
        let (summary, debug_name) =
            (format!(" [`parse_{snake}`] for an input that arrives in pieces."), name.to_string());
        quote! {
            #[doc = #summary]
            pub struct #name #generics #bounds { #fields }
            impl #generics #name #arguments #bounds {
                /// A parser before its input.
                #[must_use]
                pub fn new() -> Self { Self { #new } }
                #methods
                /// Whether the input so far is complete, unfinished or wrong. No action runs.
                pub fn status(&mut self) -> ::lr1_rt::Status { self.parser.status() }
                /// The terminals that may come next, or in place of a wrong or unfinished token. No action runs.
                pub fn expected(&mut self) -> ::lr1_rt::Expected { self.parser.expected() }
                /// Starts over, and keeps the memory.
                pub fn reset(&mut self) {
                    self.parser.reset();
                    #reset
                }
            }
            impl #generics ::core::default::Default for #name #arguments #bounds {
                fn default() -> Self { Self::new() }
            }
            impl #generics ::core::fmt::Debug for #name #arguments #bounds {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    f.debug_struct(#debug_name).finish_non_exhaustive()
                }
            }
        }
    }

    /// The methods `feed` and `finish`.
    fn push_methods(&self, entry: EntryId, own: MethodParts) -> TokenStream {
        let Signature { input, params, param_types, error, .. } = self.signature();
        let MethodParts { generics, bounds, lifetime, piece, feed, finish } = own;
        let (ty, _) = self.result_of(entry);
        quote! {
            /// Takes the next piece of the input.
            ///
            /// # Errors
            ///
            /// From the first error on, until `finish` hands it over.
            pub fn feed #generics(
                &mut self, #input: #piece, #(#params: #param_types),*
            ) -> ::core::result::Result<(), &#error> #bounds { #feed }
            /// Ends the input, and starts over.
            ///
            /// # Errors
            ///
            /// As for the whole input at once.
            pub fn finish #generics(
                &#lifetime mut self, #(#params: #param_types),*
            ) -> ::core::result::Result<#ty, #error> #bounds { #finish }
        }
    }

    /// The end of a `finish` whose parser gave `__result`.
    fn hand_over(&self, entry: EntryId) -> TokenStream {
        let (_, value) = self.result_of(entry);
        quote! {
            let __result = __result.map(|()| #value);
            __values.clear();
            __result
        }
    }

    fn token_parts(&self, entry: EntryId, token: &str) -> Parts {
        let Signature { input, params, turbofish, .. } = self.actionless_signature();
        let (token, error, values) = (tokens(token), tokens(&self.types.error), tokens(&self.values_type()));
        let (number, hand_over) = (number(entry.0), self.hand_over(entry));
        let start = quote! {
            let __values = &mut self.values;
            let __actions = __Actions { values: __values, input: (), params: &mut (#(#params,)*) };
        };
        let methods = MethodParts {
            piece: quote!(impl ::lr1_rt::IntoToken<#token, #error>),
            feed: quote!(#start self.parser.feed(#input, __terminal_of #turbofish, __actions)),
            finish: quote!(#start let __result = self.parser.finish(__actions); #hand_over),
            ..MethodParts::default()
        };
        Parts {
            fields: quote!(parser: __rt::TokenParser<__tables::Grammar, #error, __MAX_DEPTH>, values: #values,),
            new: quote!(parser: __rt::TokenParser::new(#number), values: __Values::new(),),
            methods: self.push_methods(entry, methods),
            reset: quote!(self.values.clear();),
        }
    }

    /// The field that holds a parser of text, and its initialiser.
    fn text_parser(&self, entry: EntryId) -> (TokenStream, TokenStream) {
        let (error, number) = (tokens(&self.types.error), number(entry.0));
        (quote!(parser: __TextParser<#error>,), quote!(parser: __TextParser::new(#number),))
    }

    /// Actions run as the text arrives.
    fn streaming_parts(&self, entry: EntryId) -> Parts {
        let Signature { input, params, .. } = self.signature();
        let needed = match self.stacks().contains(&ValueStack::Texts) {
            true => quote!(__values.texts.get(0).map(|span| span.start)),
            false => quote!(__rt::None),
        };
        let start = quote!(let (__values, mut __params) = (&mut self.values, (#(#params,)*)););
        let parse = quote! {
            |__chunk| {
                let __input = __chunk.input();
                __chunk.parse(__Actions { values: __values, input: __input, params: &mut __params });
                #needed
            }
        };
        let hand_over = self.hand_over(entry);
        let methods = MethodParts {
            piece: quote!(impl ::core::convert::AsRef<[u8]>),
            feed: quote!(#start self.parser.feed(#input.as_ref(), #parse)),
            finish: quote!(#start let __result = self.parser.finish(#parse); #hand_over),
            ..MethodParts::default()
        };
        let ((field, new), values) = (self.text_parser(entry), tokens(&self.values_type()));
        Parts {
            fields: quote!(#field values: #values,),
            new: quote!(#new values: __Values::new(),),
            methods: self.push_methods(entry, methods),
            reset: quote!(self.values.clear();),
        }
    }

    /// Values that borrow from the text need it to stay where it is, so their actions run only at its end.
    /// The parser then holds nothing generic but an error, and the other generic parameters are its methods'.
    fn deferred_parts(&self, entry: EntryId) -> Parts {
        let Signature { input, params, .. } = self.signature();
        let (generics, bounds) = self.generics.declare_beside(&self.generics.mentioned_in(&self.types.error));
        let parse = format_ident!("parse_{}", self.semantics.entries[entry].name);
        let without_tokens = self.semantics.has_located_errors.then(|| quote!(.map_err(|located| located.error)));
        let methods = MethodParts {
            generics: tokens(&generics),
            bounds: tokens(&bounds),
            lifetime: quote!('input),
            piece: quote!(impl ::core::convert::AsRef<[u8]>),
            feed: quote!(self.parser.feed_text(#input.as_ref())),
            finish: quote!(self::#parse(self.parser.finish_text()?, #(#params),*)#without_tokens),
        };
        let (fields, new) = self.text_parser(entry);
        Parts { fields, new, methods: self.push_methods(entry, methods), reset: TokenStream::new() }
    }
}

/// What differs between the `feed` and `finish` methods of the kinds of push parser.
#[derive(Default)]
struct MethodParts {
    generics: TokenStream,
    bounds: TokenStream,
    /// The lifetime for which `finish` borrows the parser.
    lifetime: TokenStream,
    /// What `feed` takes.
    piece: TokenStream,
    feed: TokenStream,
    finish: TokenStream,
}
