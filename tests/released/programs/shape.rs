/// A tree on one line: a node as `Kind(children)`, and a leaf as `Kind@span`.
fn shape<K: Copy + core::fmt::Debug>(node: lr1_rt::tree::Node<'_, K>) -> String {
    if node.is_leaf() {
        return format!("{:?}@{:?}", node.kind(), node.span().range());
    }
    format!("{:?}({})", node.kind(), node.children().map(shape).collect::<Vec<_>>().join(" "))
}
