/// The edits of all repairs: the kind, the span, the terminal and the text of each.
fn edits<T, E>(
    recovered: &lr1_rt::Recovered<T, E>,
) -> Vec<(lr1_rt::EditKind, core::ops::Range<usize>, Option<&'static str>, &'static str)> {
    let edits = recovered.errors.iter().flat_map(|it| &it.repair).flat_map(|repair| repair.edits());
    edits.map(|edit| (edit.kind(), edit.span().range(), edit.terminal(), edit.text())).collect()
}
