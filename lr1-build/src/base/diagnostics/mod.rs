//! Errors and warnings about a grammar.
//!
//! Each stage reports a [`Problem`], which points into the [`Sources`]. Before it leaves the crate it becomes a
//! [`Diagnostic`], which needs no sources and is rendered as rustc's messages are.

mod fix;
mod nearest;
mod problem;
mod rendered;
mod source;

pub(crate) use fix::{Edit, Fix};
pub(crate) use nearest::nearest;
pub(crate) use problem::{Problem, Problems};
pub use rendered::{Diagnostic, Diagnostics, Severity};
pub(crate) use source::{FileId, Location, SourceFile, Sources};
