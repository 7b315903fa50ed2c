//! The parser's tables as Rust.

use lr1_rt::internals::{ActionTable, GotoTable, ParseTable, Reductions};
use proc_macro2::TokenStream;
use quote::quote;

use super::literals::{bytes, cells, number, records};
use crate::compile::Forks;

pub(super) fn parse_table(table: &ParseTable<'_>) -> TokenStream {
    let (terminals, bounds) = (number(table.terminals), [table.states, table.reduce, table.accept].map(number));
    let (actions, gotos) = (actions(table.actions), gotos(table.gotos));
    let mut call = quote!(rt::ParseTable::new(#terminals, [#(#bounds),*], #actions, #gotos));
    if table.has_empty {
        call.extend(quote!(.with_empty_productions()));
    }
    if let Reductions::Listed { first_unfused, shapes } = table.reductions {
        let (first_unfused, shapes) = (number(first_unfused), records(shapes));
        call.extend(quote!(.with_listed_reductions(#first_unfused, #shapes)));
    }
    call
}

pub(super) fn forks(forks: &Forks) -> TokenStream {
    let (table, productions) = (forks.view(), &forks.productions);
    let [starts, actions, preferences, follow_starts] =
        [table.starts, table.actions, table.preferences, table.follow_starts].map(cells);
    let (follows, limits) = (bytes(table.follows), [table.max_stacks, table.max_forest].map(number));
    let count = number(productions.len() as u64);
    let productions = quote!({ static PRODUCTIONS: [&str; #count] = [#(#productions),*]; &PRODUCTIONS });
    quote!(rt::Forks::new([#starts, #actions], [#preferences, #follow_starts], #productions, #follows, [#(#limits),*]))
}

fn actions(table: ActionTable<'_>) -> TokenStream {
    match table {
        ActionTable::Dense { stride, cells: all } => {
            let (stride, all) = (number(stride), cells(all));
            quote!(rt::dense_actions(#stride, #all))
        }
        ActionTable::Sparse { heads, rows } => {
            let (heads, rows) = (records(heads), records(rows));
            quote!(rt::sparse_actions(#heads, #rows))
        }
    }
}

fn gotos(table: GotoTable<'_>) -> TokenStream {
    match table {
        GotoTable::Direct(all) => {
            let all = cells(all);
            quote!(rt::direct_gotos(#all))
        }
        GotoTable::Sparse { heads, columns } => {
            let (heads, columns) = (records(heads), records(columns));
            quote!(rt::sparse_gotos(#heads, #columns))
        }
    }
}
