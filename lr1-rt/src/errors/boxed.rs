//! The error type of a grammar that names none.

/// What actions fail with in a grammar that has no `%error`: any error, boxed.
///
#[doc = example!("flags")]
/// let items = [Ok('a'), Err("the lexer failed")];
/// let error: lr1_rt::Error<lr1_rt::BoxError> = parser::parse_flags(items).unwrap_err();
/// assert_eq!(error.user().unwrap().to_string(), "the lexer failed");
/// ```
#[cfg(feature = "alloc")]
pub type BoxError = alloc::boxed::Box<dyn core::error::Error + Send + Sync>;

#[cfg(not(feature = "alloc"))]
pub use unboxed::BoxError;

#[cfg(not(feature = "alloc"))]
mod unboxed {
    use core::convert::Infallible;
    use core::fmt;

    /// Without `alloc` nothing can be boxed, so this has no values: a grammar whose actions fail names its `%error`.
    ///
    /// It can do nothing that the box cannot, as any other crate of a build may turn `alloc` on.
    #[derive(Debug)]
    pub struct BoxError(Infallible);

    impl From<Infallible> for BoxError {
        fn from(never: Infallible) -> Self {
            Self(never)
        }
    }

    impl fmt::Display for BoxError {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            match self.0 {}
        }
    }
}
