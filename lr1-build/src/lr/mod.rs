//! From a grammar to its Action and Goto table, and the explanation of its conflicts.
//!
//! Each module imports only those listed before it:
//!
//! 1. [`items`] has LR(0) items, with `closure` and `goto`.
//! 2. [`automaton`] has the type that every method returns: states, transitions, and reductions with lookaheads.
//! 3. [`table`] applies precedence to an automaton, which leaves one action in each cell and a list of conflicts.
//! 4. [`methods`] has the five constructions. They come after the table because `minimal` must know what
//!    precedence does to its states.
//! 5. [`explain`] finds an example and a fix for each conflict.

pub(crate) mod automaton;
pub(crate) mod explain;
pub(crate) mod items;
pub(crate) mod methods;
pub(crate) mod table;
