//! Why a parse failed, what repair did about it, and how both are shown.

mod boxed;
mod error;
mod expected;
mod fork;
mod label;
#[cfg(feature = "alloc")]
mod located;
mod message;
mod raw;
#[cfg(feature = "alloc")]
mod raw_repair;
#[cfg(feature = "alloc")]
mod repair;
mod sentence;
mod snippet;
mod width;
mod wording;

pub use boxed::BoxError;
pub use error::{Error, ErrorKind};
pub use expected::{Expected, MAX_TERMINALS_WITHOUT_ALLOC, TerminalSet};
pub use fork::{Ambiguity, ForkFault};
pub use label::Label;
#[cfg(feature = "alloc")]
pub use located::LocatedError;
pub use raw::{ActionError, RawError};
pub(crate) use raw::{Opener, Syntax};
#[cfg(feature = "alloc")]
pub use raw_repair::{Change, RawEdit, RawRecovery, RawRepair};
#[cfg(feature = "alloc")]
pub(crate) use repair::render_repaired;
#[cfg(feature = "alloc")]
pub use repair::{Edit, EditKind, Recovered, Repair, RepairedError};
#[cfg(feature = "alloc")]
pub(crate) use sentence::lookalike;
pub use snippet::{LineColumn, render};
pub(crate) use wording::{ChosenWords, MessageId, Phrase};
