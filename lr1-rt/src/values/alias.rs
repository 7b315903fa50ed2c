//! Writing a type alias that has a parameter only for the sake of a bound.

/// The first type of a pair.
///
/// An alias of `I::Item` has to repeat the bounds of `I`, and so to declare the `T` of `I: Iterator + Extend<T>`.
/// Rust refuses a parameter that an alias does not use, so the alias is `<(I::Item, *const T) as First>::Type`.
pub trait First {
    /// The first type.
    type Type;
}

impl<A, B> First for (A, B) {
    type Type = A;
}
