//! Why a parse failed, what repair did about it, and how both are shown.

mod boxed;
mod error;
mod expected;
#[cfg(feature = "alloc")]
mod located;
mod message;
mod raw;
#[cfg(feature = "alloc")]
mod raw_repair;
#[cfg(feature = "alloc")]
mod repair;
mod snippet;
mod width;
mod wording;

pub use boxed::BoxError;
pub use error::{Error, ErrorKind};
pub use expected::{Expected, MAX_TERMINALS_WITHOUT_ALLOC, TerminalSet};
#[cfg(feature = "alloc")]
pub use located::LocatedError;
pub use raw::{ActionError, RawError};
#[cfg(feature = "alloc")]
pub use raw_repair::{RawRecovery, RawRepair};
#[cfg(feature = "alloc")]
pub use repair::{Edit, EditKind, Recovered, Repair, RepairedError};
pub use snippet::LineColumn;
pub(crate) use wording::ChosenWords;
