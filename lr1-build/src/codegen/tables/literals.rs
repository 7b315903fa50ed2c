//! Numbers and arrays of numbers as Rust.

use lr1_rt::internals::{Cells, Records};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// A longer array is a `static`, so that the binary holds it once however many loops use it. A shorter one is a
/// literal, which the compiler can see into and reaches with one load less.
const MOST_LITERAL_BYTES: usize = 128;

/// A literal with no suffix.
pub(crate) fn number(value: impl Into<u64>) -> Literal {
    Literal::u64_unsuffixed(value.into())
}

pub(crate) fn cells(cells: Cells<'_>) -> TokenStream {
    let (width, bytes) = (number(cells.width), bytes(cells.bytes));
    quote!(rt::cells(#width, #bytes))
}

pub(super) fn records<const N: usize>(records: Records<'_, N>) -> TokenStream {
    let (widths, bytes) = (records.widths.map(number), bytes(records.bytes));
    quote!(rt::records([#(#widths),*], #bytes))
}

pub(super) fn bytes(bytes: &[u8]) -> TokenStream {
    let (len, literal) = (Literal::usize_unsuffixed(bytes.len()), Literal::byte_string(bytes));
    match bytes.len() {
        0..=MOST_LITERAL_BYTES => quote!(#literal),
        _ => quote!({ static BYTES: [u8; #len] = *#literal; &BYTES }),
    }
}
