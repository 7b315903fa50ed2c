//! What every layer uses, and what knows nothing of grammars.

pub(crate) mod cancellation;
pub(crate) mod collections;
pub(crate) mod diagnostics;
pub(crate) mod limits;
