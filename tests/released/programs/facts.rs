/// What an error says, apart from its wording: the kind, the span, what was found and what was expected.
fn facts<E>(
    error: &lr1_rt::Error<E>,
) -> (lr1_rt::ErrorKind, core::ops::Range<usize>, Option<&'static str>, Vec<&'static str>) {
    (error.kind(), error.span().range(), error.found(), error.expected().collect())
}

/// The kind and the span of the error that a result must be.
#[track_caller]
fn failure<T, E>(result: Result<T, lr1_rt::Error<E>>) -> (lr1_rt::ErrorKind, core::ops::Range<usize>) {
    let error = result.err().expect("an error");
    (error.kind(), error.span().range())
}
