//! `%tree name;`: the module with a struct or an enum for each kind of node.
//!
//! The types have the user's names, which may be those of the prelude. So the module names all else by its full path.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::identifiers::{Variants, identifier};
use super::tables::number;
use crate::base::collections::IdVec;
use crate::compile::tree_shape::{KindId, TreeShape};
use crate::grammar::view::{Accessor, Count, Source, View, ViewType, ViewTypeId};

struct Writer<'a> {
    shape: &'a TreeShape,
    view: &'a View,
    kinds: &'a IdVec<KindId, Ident>,
    names: IdVec<ViewTypeId, Ident>,
    /// The type of an untyped node.
    node: TokenStream,
}

/// `kinds` are the variants of `SyntaxKind`.
pub(super) fn module(shape: &TreeShape, view: &View, kinds: &IdVec<KindId, Ident>) -> TokenStream {
    let (mut unique, module) = (Variants::default(), identifier(&view.module));
    let names = view.types.iter().map(|ty| unique.unique(&ty.name)).collect();
    let writer = Writer { shape, view, kinds, names, node: quote!(::lr1_rt::tree::Node<'t, super::SyntaxKind>) };
    let types = view.types.ids().map(|id| writer.item(id));
    quote! {
        /// The typed view of this grammar's trees. Each type is a `Copy` handle on a node, with a method for each binding.
        pub mod #module {
            use ::lr1_rt::format2 as __rt;
            #(#types)*
        }
    }
}

impl Writer<'_> {
    fn item(&self, id: ViewTypeId) -> TokenStream {
        let (ViewType { name: written, docs, variants, accessors }, name, node) =
            (&self.view.types[id], &self.names[id], &self.node);
        let summary = [match variants {
            Some(_) => format!(" A node that is some kind of `{written}`."),
            None => format!(" A node of the kind `{written}`."),
        }];
        let docs = if docs.is_empty() { &summary[..] } else { docs };
        let (definition, arms, own_node) = match variants {
            None => {
                let kind = self.kinds_of(id, &mut Vec::new());
                (quote!(struct #name<'t> { node: #node }), quote!(#(#kind)* => Self { node },), quote!(self.node))
            }
            Some(variants) => self.enum_parts(name, variants),
        };
        let accessors = accessors.iter().map(|accessor| self.accessor(accessor));
        quote! {
            #(#[doc = #docs])*
            #[derive(Clone, Copy, PartialEq, Eq, Hash)]
            pub #definition
            impl<'t> #name<'t> {
                /// The view of `node`, if it is of this type and is no root that was left unfinished.
                #[inline]
                pub fn cast(node: #node) -> __rt::Option<Self> {
                    __rt::Some(match __rt::finished_kind(node)? { #arms _ => return __rt::None })
                }
                /// The node itself, which has the span, the text and all the children.
                #[inline]
                pub fn node(self) -> #node { #own_node }
                #(#accessors)*
            }
            impl ::core::fmt::Debug for #name<'_> {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::Debug::fmt(&Self::node(*self), f)
                }
            }
        }
    }

    /// The definition of an enum, the arms of its `cast`, and the body of its `node`.
    fn enum_parts(&self, name: &Ident, variants: &[ViewTypeId]) -> (TokenStream, TokenStream, TokenStream) {
        let names: Vec<_> = variants.iter().map(|&id| &self.names[id]).collect();
        let docs = variants.iter().map(|&id| format!(" A node that is a `{}`.", self.view.types[id].name));
        let (mut seen, mut arms) = (Vec::new(), TokenStream::new());
        for (&id, name) in variants.iter().zip(&names) {
            let kinds = self.kinds_of(id, &mut seen);
            let value = if self.view.types[id].variants.is_some() {
                quote!(#name::cast(node)?)
            } else {
                quote!(#name { node })
            };
            arms.extend((!kinds.is_empty()).then(|| quote!(#(#kinds)|* => Self::#name(#value),)));
        }
        (
            quote!(enum #name<'t> { #(#[doc = #docs] #names(#names<'t>),)* }),
            arms,
            quote!(match self { #(Self::#names(inner) => inner.node(),)* }),
        )
    }

    /// The kinds of the structs that a value of this type can be, but for the types that have been `seen`.
    fn kinds_of(&self, id: ViewTypeId, seen: &mut Vec<ViewTypeId>) -> Vec<TokenStream> {
        let (mut kinds, mut pending) = (Vec::new(), vec![id]);
        while let Some(id) = pending.pop() {
            if seen.contains(&id) {
                continue;
            }
            seen.push(id);
            match &self.view.types[id].variants {
                Some(variants) => pending.extend(variants.iter().rev()),
                None => kinds.push(&self.kinds[self.shape.kind_of[&id]]),
            }
        }
        kinds.into_iter().map(|kind| quote!(super::SyntaxKind::#kind)).collect()
    }

    fn accessor(&self, Accessor { name, count, result, source }: &Accessor) -> TokenStream {
        let (method, result) = (identifier(name), result.map(|id| &self.names[id]));
        let ty = result.map_or(self.node.clone(), |name| quote!(#name<'t>));
        let found = match source {
            Source::Children(fields) => {
                let function = if *count == Count::Many { quote!(children) } else { quote!(optional_child) };
                let fields = fields.iter().map(|field| number(field.0));
                quote!(__rt::#function(self.node, &[#(#fields),*]))
            }
            Source::Variants(variants) => {
                let names = variants.iter().map(|&id| &self.names[id]);
                quote!(::core::matches!(self, #(Self::#names(_))|*).then(|| self.node()))
            }
        };
        let cast = result.into_iter();
        let (doc, ty, body) = match count {
            Count::One => ("The node", ty, quote!(__rt::required(#found #(.and_then(#cast::cast))*))),
            Count::Optional => {
                ("The node, if there is one,", quote!(__rt::Option<#ty>), quote!(#found #(.and_then(#cast::cast))*))
            }
            Count::Many => (
                "The nodes",
                quote!(impl ::core::iter::DoubleEndedIterator<Item = #ty> + ::core::clone::Clone + use<'t>),
                quote!(#found #(.filter_map(#cast::cast))*),
            ),
        };
        let doc = format!(" {doc} that the grammar binds to `{name}`.");
        quote! {
            #[doc = #doc]
            #[inline]
            pub fn #method(self) -> #ty { #body }
        }
    }
}
