//! Oxc's hand-written parser for JavaScript.

use oxc_allocator::Allocator;
use oxc_span::SourceType;

/// It keeps its arena from file to file, which is how Oxc is fastest.
#[derive(Default)]
pub struct Parser(Allocator);

impl Parser {
    /// Builds and drops the tree of a file.
    pub fn accepts(&mut self, text: &str, is_module: bool) -> bool {
        self.0.reset();
        let source_type = if is_module { SourceType::mjs() } else { SourceType::cjs() };
        std::hint::black_box(oxc_parser::Parser::new(&self.0, text, source_type).parse()).errors.is_empty()
    }
}
