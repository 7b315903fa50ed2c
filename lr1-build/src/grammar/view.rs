//! The typed view of a tree that `%tree name;` asks for: its types, and which binding names each child.

use lr1_rt::internals::Field;

use super::{EntryId, ProductionId};
use crate::base::collections::{IdVec, id_type};

id_type! {
    /// A struct or an enum of a view.
    ViewTypeId
}

#[derive(Clone)]
pub(crate) struct View {
    pub(crate) module: String,
    pub(crate) types: IdVec<ViewTypeId, ViewType>,
    pub(crate) roots: IdVec<EntryId, ViewTypeId>,
    pub(crate) additions: IdVec<ProductionId, Addition>,
    /// These two are as in the runtime's `Shape`, but by production.
    pub(crate) rows: IdVec<ProductionId, u32>,
    pub(crate) slots: Vec<u32>,
    /// The innermost binding of each [`Field`].
    pub(crate) field_names: Vec<String>,
}

/// What reducing by a production adds to the tree.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Addition {
    Node(ViewTypeId),
    /// Its children go to the node around it.
    Helper,
    /// It is an alternative of an enum, and has one symbol.
    Nothing,
}

#[derive(Clone)]
pub(crate) struct ViewType {
    pub(crate) name: String,
    pub(crate) docs: Vec<String>,
    /// It is `None` for a struct.
    pub(crate) variants: Option<Vec<ViewTypeId>>,
    pub(crate) accessors: Vec<Accessor>,
}

/// The method for a binding.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Accessor {
    pub(crate) name: String,
    pub(crate) count: Count,
    /// It is `None` for a plain `Node`.
    pub(crate) result: Option<ViewTypeId>,
    pub(crate) source: Source,
}

/// How many children a binding names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Count {
    One,
    Optional,
    Many,
}

/// Where an accessor finds its result.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Source {
    /// In the children that have one of these fields.
    Children(Vec<Field>),
    /// In the node of an enum itself, if that is one of these variants.
    Variants(Vec<ViewTypeId>),
}
