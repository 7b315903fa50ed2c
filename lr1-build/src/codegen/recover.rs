//! `%recover`: `recover_name` for each entry point. And what `error` alternatives need of the actions.

use std::collections::BTreeMap;
use std::fmt::Write;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::entries::Signature;
use super::routine::ValueStack;
use super::text::tokens;
use super::{Context, allow_all};
use crate::compile::Repairs;
use crate::compile::pack::Packed;
use crate::grammar::{Symbol, TerminalId};
use crate::pipeline::Built;

impl Context<'_> {
    pub(super) fn recovery(&self, repairs: &Repairs) -> TokenStream {
        let signature = self.signature();
        let Signature { generics, bounds, turbofish, input, input_type, params, param_types, .. } = &signature;
        let (allow, values, set_up) = (allow_all(), tokens(&self.values_type()), self.set_up(&signature));
        let (error, call) =
            (tokens(&self.types.error), self.call_recover(input, &quote!(__tokens), &quote!(__actions)));
        let mut items = quote! {
            #allow
            static __REPAIRS: __rt::Repairs = { use __rt as rt; #repairs };
            #allow
            fn __recover #generics(
                __entry: u32, __values: &mut #values, #input: #input_type, #(#params: #param_types),*
            ) -> ::lr1_rt::Recovered<(), #error> #bounds {
                #set_up
                #call
            }
        };
        for (id, entry) in self.semantics.entries.enumerate() {
            let summary = format!(" As [`parse_{}`], but it repairs each syntax error and goes on.", entry.name);
            let (name, number) = (format_ident!("recover_{}", entry.name), Literal::u32_unsuffixed(id.0));
            let (ty, value) = self.result_of(id);
            items.extend(quote! {
                #[doc = #summary]
                #allow
                pub fn #name #generics(
                    #input: #input_type, #(#params: #param_types),*
                ) -> ::lr1_rt::Recovered<#ty, #error> #bounds {
                    let mut __values = __Values #turbofish::new();
                    let __recovered = __recover #turbofish(#number, &mut __values, #input, #(#params),*);
                    __recovered.map(|()| #value)
                }
            });
        }
        items
    }

    /// Repairs the tokens `source` of `input`, from the entry point `__entry`.
    pub(super) fn call_recover(&self, input: &TokenStream, source: &TokenStream, actions: &TokenStream) -> TokenStream {
        let text = if self.types.token.is_some() { quote!(&[]) } else { quote!(#input.as_ref()) };
        quote! {
            __rt::recover::<_, _, _, __MAX_DEPTH>(
                __tables::Grammar, __STARTS[__entry as usize], #source, #text, &__REPAIRS, &mut #actions
            )
        }
    }

    /// The literal that actions see as the text of an inserted `terminal`.
    pub(super) fn inserted_text(&self, terminal: TerminalId) -> Option<String> {
        let text = self.settings.recover.and(self.lexer)?.example(terminal)?;
        Some(match std::str::from_utf8(&text) {
            Ok(text) if self.types.text == "str" => Literal::string(text).to_string(),
            _ => Literal::byte_string(&text).to_string(),
        })
    }

    /// The methods `discard` and `shift_error` of the actions, if there are `error` alternatives.
    pub(super) fn error_methods(&self, built: &Built, packed: &Packed) -> String {
        if !self.has_error_alternatives {
            return String::new();
        }
        let mut states = BTreeMap::<ValueStack, Vec<String>>::new();
        for (index, (_, state)) in packed.states().enumerate() {
            let item = built.automaton.kernels[built.automaton.states[state].kernel][0];
            let before = &self.grammar.productions[item.production].rhs[..item.dot as usize];
            if let Some(stack) = before.last().and_then(|&symbol| self.stack_of(symbol)) {
                states.entry(stack).or_default().push(index.to_string());
            }
        }
        let mut arms = String::new();
        for (stack, states) in states {
            let _ = writeln!(arms, "            {} => {{ self.values.{stack}.take(); }}", states.join(" | "));
        }
        let keeps_error = self.grammar.error.and_then(|id| self.stack_of(Symbol::Terminal(id))).is_some();
        let keep = if keeps_error { "self.values.errors.push(error); " } else { "" };
        let (span, keep_span) = match self.needs_spans() {
            true => ("self.values.spans.discard()", "self.values.spans.shift(token.span); "),
            false => ("__rt::Default::default()", ""),
        };
        format!(
            "    fn discard(&mut self, state: usize) -> __rt::Span {{
        match state {{
{arms}            _ => {{}}
        }}
        {span}
    }}
    fn shift_error(&mut self, token: __rt::Token, error: __rt::Error<{}>) {{ {keep}{keep_span}}}
",
            self.types.error
        )
    }
}

/// An expression of the type `rt::Repairs`.
impl ToTokens for Repairs {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { closers_of, closers, .. } = self;
        let spellings = self.spellings.iter().map(|(label, text)| quote!(rt::Spelling { label: #label, text: #text }));
        let insertable = self.insertable.iter().map(|&(terminal, penalty)| {
            let [terminal, penalty] = [terminal.0, penalty].map(Literal::u32_unsuffixed);
            quote!((rt::Terminal(#terminal), #penalty))
        });
        tokens.extend(quote! {
            rt::Repairs {
                spellings: &[#(#spellings),*],
                insertable: &[#(#insertable),*],
                closers_of: #closers_of,
                closers: #closers,
            }
        });
    }
}
