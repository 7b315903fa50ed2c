//! `%recover`: `recover_name` for each entry point. And what `error` alternatives need of the actions.

use std::collections::BTreeMap;
use std::fmt::Write;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::Context;
use super::entries::Signature;
use super::routine::field;
use super::tables::number;
use super::text::tokens;
use crate::compile::value_stacks::ValueStack;
use crate::grammar::{Symbol, TerminalId};

impl Context<'_> {
    pub(super) fn recovery(&self) -> TokenStream {
        let signature = self.signature();
        let Signature { generics, bounds, turbofish, input, input_type, params, param_types, .. } = &signature;
        let (values, error) = (tokens(&self.values_type()), tokens(&self.types.error));
        let ((share, actions), hooks) = (self.share(self.actions(&signature)), self.hooks(input));
        let (function, source) = match self.types.token {
            Some(_) => (quote!(recover), self.own_tokens(input)),
            None => (quote!(recover_text), quote!(#input, #hooks)),
        };
        let mut items = quote! {
            fn __recover #generics(
                __entry: u32, __values: &mut #values, #input: #input_type, #(#params: #param_types),*
            ) -> ::lr1_rt::Recovered<(), #error> #bounds {
                #share
                __Runtime::#function(__entry, #source, #actions)
            }
        };
        for (id, entry) in self.semantics.entries.enumerate() {
            let summary = format!(" As [`parse_{}`], but it repairs each syntax error and goes on.", entry.name);
            let (name, entry) = (format_ident!("recover_{}", entry.name), number(id.0));
            let (ty, value) = self.result_of(id);
            items.extend(quote! {
                #[doc = #summary]
                pub fn #name #generics(
                    #input: #input_type, #(#params: #param_types),*
                ) -> ::lr1_rt::Recovered<#ty, #error> #bounds {
                    let mut __values = __Values #turbofish::new();
                    let __recovered = __recover #turbofish(#entry, &mut __values, #input, #(#params),*);
                    __recovered.map(|()| #value)
                }
            });
        }
        items
    }

    /// The literal that actions see as the text of an inserted `terminal`.
    pub(super) fn inserted_text(&self, terminal: TerminalId) -> Option<String> {
        let text = self.compiled.repairs.as_ref().and(self.compiled.lexer.as_ref())?.example(terminal)?;
        Some(match std::str::from_utf8(&text) {
            Ok(text) if self.types.text == "str" => Literal::string(text).to_string(),
            _ => Literal::byte_string(&text).to_string(),
        })
    }

    /// The methods `discard` and `shift_error` of the actions, if there are `error` alternatives.
    pub(super) fn error_methods(&self) -> String {
        let Some(accessing_symbols) = &self.compiled.accessing_symbols else { return String::new() };
        let mut states = BTreeMap::<ValueStack, Vec<String>>::new();
        for (index, symbol) in accessing_symbols.iter().enumerate() {
            if let Some(stack) = symbol.and_then(|symbol| self.stack_of(symbol)) {
                states.entry(stack).or_default().push(index.to_string());
            }
        }
        let mut arms = String::new();
        for (stack, states) in states {
            let _ = writeln!(arms, "            {} => {{ v.{}.take(); }}", states.join(" | "), field(stack));
        }
        let keeps_error = self.grammar.error.and_then(|id| self.stack_of(Symbol::Terminal(id))).is_some();
        let (mut discard, mut keep) = (String::new(), String::new());
        if self.binds_located_error() {
            keep += "let error = v.tokens.attach(error, &v.locations); ";
        } else if self.keeps_tokens() {
            keep += "v.tokens.clear(); ";
        }
        if keeps_error {
            keep += "v.errors.push(error); ";
        }
        if self.keeps_locations() {
            discard += "v.locations.discard(); ";
            keep += "v.locations.shift_error(); ";
        }
        if self.needs_spans() {
            discard += "v.spans.discard()";
            keep += "v.spans.shift_error(span); ";
        } else {
            discard += "__rt::Default::default()";
        }
        format!(
            "    fn discard(&mut self, state: usize) -> __rt::Span {{
        let v = &mut *self.values;
        match state {{
{arms}            _ => {{}}
        }}
        {discard}
    }}
    fn shift_error(&mut self, span: __rt::Span, error: __rt::Error<{}>) {{ let v = &mut *self.values; {keep}}}
",
            self.types.error
        )
    }
}
