//! `%push_parser`: a struct for each entry point, around the runtime's push parser.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Context;
use super::entries::Signature;
use super::generics::Generics;
use super::tables::number;
use super::text::{angled, tokens};
use crate::compile::value_stacks::ValueStack;
use crate::grammar::EntryId;
use crate::grammar::written::Code;

/// What differs between the kinds of push parser.
struct Parts {
    fields: TokenStream,
    new: TokenStream,
    /// The methods `feed` and `finish`.
    methods: TokenStream,
    reset: TokenStream,
}

/// The generic parameters of an `impl` of a push parser, the arguments of its type, and its `where` clause.
#[derive(Clone)]
struct Header {
    generics: TokenStream,
    arguments: TokenStream,
    bounds: TokenStream,
}

impl Header {
    fn new(generics: &str, arguments: &str, bounds: &str) -> Self {
        Self { generics: tokens(generics), arguments: tokens(arguments), bounds: tokens(bounds) }
    }
}

/// How a push parser is generic.
struct Headers {
    /// The parameters as the struct declares them.
    declaration: TokenStream,
    /// For the struct's `where` clause, and for all that runs no action.
    common: Header,
    /// For `feed` and `finish`.
    of_methods: Header,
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
        let Headers { declaration, common: Header { generics, arguments, bounds }, of_methods } =
            if is_deferred { self.deferred_headers() } else { self.holding_headers() };
        let Header { generics: own_generics, arguments: own_arguments, bounds: own_bounds } = of_methods;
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
            pub struct #name #declaration #bounds { #fields }
            impl #own_generics #name #own_arguments #own_bounds { #methods }
            impl #generics #name #arguments #bounds {
                /// A parser before its input.
                #[must_use]
                pub fn new() -> Self { Self { #new } }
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

    /// A parser that holds the values is generic as they are.
    fn holding_headers(&self) -> Headers {
        let arguments = angled(self.held_generics().map(|generic| generic.name.as_str()));
        let common = Header::new(&self.declare_held(), &arguments, &self.generics.where_clause());
        Headers { declaration: common.generics.clone(), of_methods: common.clone(), common }
    }

    /// The parameters of a parser that runs its actions only at the end. They are those of its error, and the types that
    /// no argument of a method would let rustc infer. The others are its methods'.
    fn deferred_generics(&self) -> Generics {
        self.generics.only(|generic| generic.is_in(&self.types.error) || !generic.has_value && !generic.is_lifetime())
    }

    /// Whether the error's type may be valid only under bounds. The struct then takes it as a last parameter with a
    /// default, which needs no bounds, so that a user's type that holds the parser needs none either.
    fn has_error_parameter(&self) -> bool {
        let is_parameter = |ty: &Code| self.generics.all.iter().any(|generic| generic.name == ty.value);
        let has_bounds = !self.generics.only(|generic| generic.is_in(&self.types.error)).where_clause().is_empty();
        has_bounds && !self.semantics.error_type.as_ref().is_some_and(is_parameter)
    }

    fn deferred_headers(&self) -> Headers {
        let held = self.deferred_generics();
        let names = || held.all.iter().map(|generic| generic.name.as_str());
        let declared = || held.all.iter().map(|generic| generic.declaration.as_str());
        if !self.has_error_parameter() {
            let common = Header::new(&held.declare(), &angled(names()), "");
            return Headers { declaration: common.generics.clone(), of_methods: common.clone(), common };
        }
        Headers {
            declaration: tokens(&angled(declared().chain([format!("__E = {}", self.types.error).as_str()]))),
            common: Header::new(&angled(declared().chain(["__E"])), &angled(names().chain(["__E"])), ""),
            of_methods: Header::new(&held.declare(), &angled(names()), &held.where_clause()),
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
        let (Signature { input, params, .. }, terminal_of) = (self.signature(), self.terminal_of());
        let (token, error, values) = (tokens(token), tokens(&self.types.error), tokens(&self.values_type()));
        let (number, hand_over) = (number(entry.0), self.hand_over(entry));
        let (share, actions) =
            self.share(quote!(__Actions { values: __values, input: (), params: &mut (#(#params,)*) }));
        let start = quote!(let __values = &mut self.values;);
        let methods = MethodParts {
            piece: quote!(impl ::lr1_rt::IntoToken<#token, #error>),
            feed: quote!(#start #share self.parser.feed(#input, #terminal_of, #actions)),
            finish: quote!(#start let __result = { #share self.parser.finish(#actions) }; #hand_over),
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
    fn text_parser(&self, entry: EntryId, error: &str) -> (TokenStream, TokenStream) {
        let (error, number) = (tokens(error), number(entry.0));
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
        let (share, actions) =
            self.share(quote!(__Actions { values: __values, input: __input, params: &mut __params }));
        let (text, hooks) = (
            self.semantics.lexer_reads_params().then(|| quote!(let __text = __chunk.text();)),
            self.hooks(&quote!(__text)),
        );
        let parse = quote! {
            |__chunk| {
                let __input = __chunk.input();
                #text
                #share
                __chunk.parse(#hooks, #actions);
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
        let ((field, new), values) = (self.text_parser(entry, &self.types.error), tokens(&self.values_type()));
        Parts {
            fields: quote!(#field values: #values,),
            new: quote!(#new values: __Values::new(),),
            methods: self.push_methods(entry, methods),
            reset: quote!(self.values.clear();),
        }
    }

    /// Values that borrow from the text need it to stay where it is, so their actions run only at its end.
    fn deferred_parts(&self, entry: EntryId) -> Parts {
        let (Signature { input, params, turbofish, .. }, held) = (self.signature(), self.deferred_generics());
        let (generics, bounds) = self.generics.declare_beside(&held);
        let parse = format_ident!("parse_{}", self.semantics.entries[entry].name);
        // A lexer that reads `%param`s can run only beside the actions.
        let feed = if self.semantics.lexer_reads_params() { quote!(keep_text) } else { quote!(feed_text) };
        let without_tokens = self.semantics.has_located_errors.then(|| quote!(.map_err(|located| located.error)));
        let methods = MethodParts {
            generics: tokens(&generics),
            bounds: tokens(&bounds),
            lifetime: quote!('input),
            piece: quote!(impl ::core::convert::AsRef<[u8]>),
            feed: quote!(self.parser.#feed(#input.as_ref())),
            finish: quote!(self::#parse #turbofish(self.parser.finish_text()?, #(#params),*)#without_tokens),
        };
        let (mut fields, mut new) =
            self.text_parser(entry, if self.has_error_parameter() { "__E" } else { &self.types.error });
        if !held.all.is_empty() {
            fields.extend(tokens(&format!("generics: {},", held.phantom())));
            new.extend(quote!(generics: ::core::marker::PhantomData,));
        }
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
