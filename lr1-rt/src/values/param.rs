//! Giving an action a `%param` whose type is not written as a reference.

/// The parameter as the parser holds it.
///
/// An alias may hide a mutable reference. Method lookup tries the inherent method first, which reborrows
/// such a reference, and takes [`PassParam`] for any other type.
#[derive(Debug)]
pub struct Param<'a, T>(pub &'a mut T);

impl<'a, T: ?Sized> Param<'a, &mut T> {
    /// The reference, for one action.
    #[inline(always)]
    pub fn pass_to_action(self) -> &'a mut T {
        self.0
    }
}

/// See [`Param`].
pub trait PassParam<T> {
    /// A clone, for one action.
    fn pass_to_action(self) -> T
    where
        T: ClonedParam;
}

impl<T> PassParam<T> for Param<'_, T> {
    #[inline(always)]
    fn pass_to_action(self) -> T
    where
        T: ClonedParam,
    {
        self.0.cloned()
    }
}

/// `Clone`, with a message that names the cause.
#[diagnostic::on_unimplemented(
    message = "a `%param` of type `{Self}` is cloned for each action, but is not `Clone`",
    note = "in the grammar, put `&` or `&mut` before its type"
)]
pub trait ClonedParam {
    /// As `clone`.
    fn cloned(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> ClonedParam for T {
    #[inline(always)]
    fn cloned(&self) -> Self {
        self.clone()
    }
}
