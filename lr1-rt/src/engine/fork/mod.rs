//! Generalised LR parsing, for the cells of the table that have several actions.
//!
//! As in Elkhound (McPeak and Necula, 2004), the parser is deterministic while one stack is alive. At a fork its stack
//! becomes the *base* of a graph-structured stack. No action runs from there on: the reductions go into a forest. Once
//! one stack is left, the best trees of the forest are replayed into the actions, and graph and forest are emptied.
//!
//! | module | holds |
//! | --- | --- |
//! | [`graph`] | the stacks, with their common parts shared |
//! | [`forest`] | the parses of the symbols on them, and the choice of the best |
//! | [`step`] | the shift/reduce step on all stacks at once |
//! | [`stretch`] | what a parser remembers from a fork until one stack is left |
//! | [`feed`] | a [`Parser`](super::Parser)'s way into the graph, and out of it again |
//! | [`ambiguity`] | the error for two parses that tie |

mod ambiguity;
mod feed;
mod forest;
mod graph;
mod step;
mod stretch;

pub(crate) use graph::{Base, Graph, NodeId, Tops};
pub(crate) use step::Reduced;
pub use stretch::Forking;
