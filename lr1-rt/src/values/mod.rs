//! What the actions of a generated module use to get at text, spans, locations, errors and `%param`s.

mod action_result;
mod alias;
mod input;
#[cfg(feature = "alloc")]
mod kept_tokens;
mod locations;
mod param;
mod spans;

pub use action_result::{ActionResult, Convert};
pub use alias::First;
pub use input::Input;
pub(crate) use input::Text;
#[cfg(feature = "alloc")]
pub use kept_tokens::KeptTokens;
pub use locations::Locations;
pub use param::{Param, PassParam};
pub use spans::Spans;
