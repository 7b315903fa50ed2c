//! A tree as indented text.

use alloc::string::String;
use core::fmt;

use super::{Node, Step};

/// A deeper node is printed with its depth as a number, so that the output grows only as the tree does.
const DEEPEST_INDENT: usize = 60;

impl<K: Copy + fmt::Debug> Node<'_, K> {
    /// An indented outline with a line for each node, with its [field](Self::field), and the leaves' texts from `input`.
    ///
    #[doc = example!()]
    /// let outline = parser::tree_sum("7").root().outline("7").to_string();
    /// assert_eq!(outline, "Sum@0..1\n  Term@0..1\n    NUM@0..1 \"7\"\n");
    /// ```
    pub fn outline(self, input: &(impl AsRef<[u8]> + ?Sized)) -> impl fmt::Display {
        struct Outline<'t, 'i, K>(Node<'t, K>, &'i [u8]);
        impl<K: Copy + fmt::Debug> fmt::Display for Outline<'_, '_, K> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.write_outline(Some(self.1), f)
            }
        }
        Outline(self, input.as_ref())
    }

    pub(super) fn write_outline(self, input: Option<&[u8]>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SPACES: &str = match str::from_utf8(&[b' '; 2 * DEEPEST_INDENT]) {
            Ok(spaces) => spaces,
            Err(_) => unreachable!(),
        };
        let mut depth = 0;
        for step in self.walk() {
            let Step::Enter(node) = step else {
                depth -= 1;
                continue;
            };
            f.write_str(&SPACES[..2 * depth.min(DEEPEST_INDENT)])?;
            if depth > DEEPEST_INDENT {
                write!(f, "[{depth}] ")?;
            }
            if let Some(field) = node.field() {
                write!(f, "{field}: ")?;
            }
            write!(f, "{node:?}")?;
            if let Some(text) = input.filter(|_| node.is_leaf()).and_then(|input| input.get(node.span().range())) {
                write!(f, " {:?}", String::from_utf8_lossy(text))?;
            }
            f.write_str("\n")?;
            depth += 1;
        }
        Ok(())
    }
}
