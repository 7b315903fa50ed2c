//! What the actions of a generated module use to get at text, spans, errors and `%param`s.

mod input;
mod outcome;
mod param;
mod spans;

pub use input::Input;
pub(crate) use input::Text;
pub use outcome::{Convert, Outcome};
pub use param::{Param, PassParam};
pub use spans::Spans;
