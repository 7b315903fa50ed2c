//! Compile-time checks that a generated module fits this runtime, and the macro around the module.

/// Fails the build of a generated module whose table format this runtime cannot read.
#[doc(hidden)]
#[macro_export]
macro_rules! require_format {
    (1) => {};
    (2) => {};
    ($format:literal) => {
        ::core::compile_error!(::core::concat!(
            "this parser was generated in table format ",
            $format,
            ", but this version of lr1-rt reads only formats 1 and 2: use the same version of lr1-build and lr1-rt (`cargo update lr1-build lr1-rt`), and generate a checked-in module again"
        ));
    };
}

/// Fails the build of a generated module that needs the feature `alloc`, where it is off.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! require_alloc {
    ($reason:literal) => {};
}

/// Fails the build of a generated module that needs the feature `alloc`, where it is off.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! require_alloc {
    ($reason:literal) => {
        ::core::compile_error!(::core::concat!("this parser needs lr1-rt's feature `alloc`: ", $reason));
    };
}

/// Expands to its input. It makes a generated module one item, which one attribute then keeps rustfmt out of.
#[doc(hidden)]
#[macro_export]
macro_rules! module {
    ($($token:tt)*) => { $($token)* };
}
