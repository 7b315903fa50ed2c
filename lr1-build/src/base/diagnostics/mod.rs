//! What is wrong with a grammar, and where.
//!
//! Stages report a [`Problem`], which points into [`Sources`]. At the crate's edge it becomes a
//! [`Diagnostic`], which stands alone and is rendered as rustc would.

mod nearest;
mod problem;
mod rendered;
mod source;

pub(crate) use nearest::nearest;
pub(crate) use problem::{Problem, Problems};
pub use rendered::{Diagnostic, Diagnostics, Severity};
pub(crate) use source::{FileId, Location, SourceFile, Sources};
