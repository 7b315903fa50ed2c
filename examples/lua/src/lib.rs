//! All of Lua 5.4's syntax, to a typed tree with spans.
//!
//! ```
//! use example_lua::tree::{Expr, Statement};
//!
//! let chunk = example_lua::parse(b"return x + 1").unwrap();
//! let Statement::Return(values) = &chunk.nodes[chunk.block.statements[0]] else { panic!() };
//! assert!(matches!(chunk.nodes[values[0]], Expr::Binary(..)));
//! assert_eq!(chunk.nodes.span(values[0]).range(), 7..12);
//! ```

mod malformed;
mod numeral;
mod string;
pub mod tree;

mod parser {
    include!(concat!(env!("OUT_DIR"), "/parser.rs"));
}

pub use malformed::Malformed;
use tree::{Chunk, Nodes};

/// Parses Lua code, which need not be UTF-8.
pub fn parse(code: &[u8]) -> Result<Chunk<'_>, lr1_rt::Error<Malformed>> {
    let mut nodes = Nodes::default();
    let block = parser::parse_chunk(code, &mut nodes)?;
    Ok(Chunk { block, nodes })
}

/// All the errors of some code, each with the repair that let the parser go on.
pub fn errors(code: &[u8]) -> Vec<lr1_rt::RepairedError<Malformed>> {
    parser::recover_chunk(code, &mut Nodes::default()).errors
}

/// The code in a file: what follows a byte-order mark and a first line that starts with `#`. That
/// line's break is kept, so that line numbers stay right.
pub fn code(file: &[u8]) -> &[u8] {
    let file = file.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(file);
    if !file.starts_with(b"#") {
        return file;
    }
    &file[file.iter().position(|&byte| byte == b'\n').unwrap_or(file.len())..]
}
