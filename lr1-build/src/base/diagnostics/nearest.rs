//! "Did you mean …?"

/// Longer names are not compared, as that costs the product of the lengths.
const LONGEST: usize = 64;

/// The known name that `name` is most likely a slip for.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let lower = |name: &str| name.chars().flat_map(char::to_lowercase).collect::<Vec<_>>();
    let (wanted, most) = (lower(name), name.chars().count().div_ceil(3));
    let close = known.filter(|known| known.len() <= LONGEST && known.len().abs_diff(name.len()) <= most);
    let distances = close.map(|known| (distance(&wanted, &lower(known)), known));
    distances.filter(|(distance, _)| *distance <= most && *distance < wanted.len()).min().map(|(_, known)| known)
}

/// The fewest insertions, deletions, replacements and swaps of neighbours.
fn distance(a: &[char], b: &[char]) -> usize {
    let (mut older, mut old) = (Vec::new(), (0..=b.len()).collect::<Vec<_>>());
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let is_swap = i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j];
            let diagonal = if is_swap && a[i] != b[j] { older[j - 1] + 1 } else { old[j] + usize::from(a[i] != b[j]) };
            row.push(diagonal.min(old[j + 1] + 1).min(row[j] + 1));
        }
        older = std::mem::replace(&mut old, row);
    }
    old[b.len()]
}
