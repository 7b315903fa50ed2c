//! Finds the name to suggest in "did you mean …?".

/// Longer names are not compared, as that costs the product of the lengths.
const MAX_NAME_BYTES: usize = 64;

/// Gives the known name that `name` is most likely a misspelling of. Case is ignored, and about one character in three
/// may differ. Of names that are equally near the least wins, so the order of `known` does not matter.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let lower = |name: &str| name.chars().flat_map(char::to_lowercase).collect::<Vec<_>>();
    let (wanted, max_distance) = (lower(name), name.chars().count().div_ceil(3));
    let close = known.filter(|known| known.len() <= MAX_NAME_BYTES && known.len().abs_diff(name.len()) <= max_distance);
    let distances = close.map(|known| (distance(&wanted, &lower(known)), known));
    distances
        .filter(|(distance, _)| *distance <= max_distance && *distance < wanted.len())
        .min()
        .map(|(_, known)| known)
}

/// Counts the fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b` (the optimal
/// string alignment distance).
fn distance(a: &[char], b: &[char]) -> usize {
    let (mut two_rows_up, mut row_above) = (Vec::new(), (0..=b.len()).collect::<Vec<_>>());
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let is_swap = i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j];
            let diagonal =
                if is_swap && a[i] != b[j] { two_rows_up[j - 1] + 1 } else { row_above[j] + usize::from(a[i] != b[j]) };
            row.push(diagonal.min(row_above[j + 1] + 1).min(row[j] + 1));
        }
        two_rows_up = std::mem::replace(&mut row_above, row);
    }
    row_above[b.len()]
}
