//! From the table and the patterns to all that a parser reads.

pub(crate) mod lexer;
pub(crate) mod pack;
mod repairs;
pub(crate) mod wording;

pub(crate) use repairs::Repairs;
pub(crate) use wording::Wording;
