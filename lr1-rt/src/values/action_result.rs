//! Converting the error of a `=>?` action to the grammar's.

use core::marker::PhantomData;

/// An action's result, whose error `X` is to become `E`.
///
/// `map_err(From::from)` would leave `X` unknown in `Ok(text.parse()?)` and `Err("no".into())`. Here
/// method lookup tries the inherent method first, which makes an unknown `X` into `E`, and takes
/// [`Convert`] only for an `X` that is known to differ.
#[derive(Debug)]
pub struct ActionResult<T, E, X>(Result<T, X>, PhantomData<E>);

impl<T, E, X> ActionResult<T, E, X> {
    /// Wraps the result.
    #[inline(always)]
    pub fn new(result: Result<T, X>) -> Self {
        Self(result, PhantomData)
    }
}

impl<T, E> ActionResult<T, E, E> {
    /// The result as it is.
    #[inline(always)]
    pub fn convert_action_error(self) -> Result<T, E> {
        self.0
    }
}

/// See [`ActionResult`].
pub trait Convert<T, E, X> {
    /// The result, with its error converted.
    fn convert_action_error(self) -> Result<T, E>
    where
        E: From<X>;
}

impl<T, E, X> Convert<T, E, X> for ActionResult<T, E, X> {
    #[inline(always)]
    fn convert_action_error(self) -> Result<T, E>
    where
        E: From<X>,
    {
        self.0.map_err(E::from)
    }
}
