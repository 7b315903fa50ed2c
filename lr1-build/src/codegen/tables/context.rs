//! The tables for tokens that depend on what is around them, as Rust.

use lr1_rt::internals::IndentTokens;
use proc_macro2::TokenStream;
use quote::quote;

use super::lexer::lex_table;
use super::literals::{cells, number};
use crate::compile::Layout;
use crate::compile::lexer::Conditions;

pub(super) fn conditions(conditions: &Conditions) -> TokenStream {
    let (table, automaton) = (conditions.view(None), conditions.automaton().map(|table| lex_table(&table)));
    let (rows, lookaheads, automaton) = (cells(table.rows), cells(table.lookaheads), automaton.iter());
    quote!(rt::Conditions::new(#rows, #lookaheads)#(.with_automaton(&const { #automaton }))*)
}

pub(super) fn layout(layout: &Layout) -> TokenStream {
    let table = layout.view();
    let (roles, active) = (cells(table.roles), cells(table.active));
    let indent = table.indent.map(|IndentTokens { newline, indent, dedent }| {
        let tokens = [newline, indent, dedent].map(|terminal| number(terminal.0));
        quote!(.with_indent(#(#tokens),*))
    });
    let [after, before] = [table.line_end_after, table.line_end_before].map(|it| it.map(|it| number(it.0)).into_iter());
    let heredoc = table.heredoc.map(|(body, finisher)| {
        let (body, finisher) = (number(body.0), finisher.map(number).map_or(quote!(None), |id| quote!(Some(#id))));
        quote!(.with_heredoc(#body, #finisher))
    });
    quote!(rt::Layout::new(#roles, #active) #indent #(.with_line_end_after(#after))* #(.with_line_end_before(#before))* #heredoc)
}
