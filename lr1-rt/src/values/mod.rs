//! What the actions of a generated module use to get at text, spans, errors and `%param`s.

mod action_result;
mod input;
mod param;
mod spans;

pub use action_result::{ActionResult, Convert};
pub use input::Input;
pub(crate) use input::Text;
pub use param::{Param, PassParam};
pub use spans::Spans;
