//! What the lexer asks of the user's code, and the answers.

/// What a `%finish?` function says of a match.
///
/// ```
/// use lr1_rt::Finish;
///
/// /// After a `<`: a tag if a `>` closes it on its line. Otherwise the `<` is an operator.
/// fn tag(_opening: &str, rest: &str) -> Finish {
///     let end = rest.lines().next().and_then(|line| line.find('>'));
///     end.map_or(Finish::Declined, |end| Finish::Length(end + 1))
/// }
/// assert_eq!(tag("<", "b> text"), Finish::Length(2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    /// This many more bytes belong to the token.
    Length(usize),
    /// The token has started, and the text ends before it does.
    Unfinished,
    /// This is no such token, so the lexer takes the next best match.
    Declined,
}

impl Finish {
    #[inline(always)]
    pub(crate) fn length(self) -> Option<usize> {
        if let Self::Length(length) = self { Some(length) } else { None }
    }
}

/// A piece of the user's code that the lexer runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hook {
    /// The guard with this number. It answers [`Finish::Declined`] where it is false.
    Guard(u32),
    /// The `%finish` function with this number.
    Finisher(u32),
}
