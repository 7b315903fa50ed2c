//! Random edits of a text, after each of which a reparse is compared with a fresh parse. Generated programs and the fuzz
//! target use this file too.

use std::fmt::Debug;
use std::ops::Range;

use lr1_rt::ErrorKind;
use lr1_rt::tree::Tree;

/// A grammar's `tree_name` and `reparse_name`.
pub type Functions<K, E> = (fn(&str) -> Tree<K, E>, fn(&mut Tree<K, E>, &str, Range<usize>));

/// Makes `count` edits, and undoes each at some later time. It gives how many of the texts were correct. `random(n)` is below `n`.
pub fn edit_and_undo<K: Copy + Debug + Eq, E: Debug>(
    (parse, reparse): Functions<K, E>,
    original: &str,
    count: usize,
    mut random: impl FnMut(usize) -> usize,
) -> usize {
    let (mut text, mut tree, mut undos, mut correct) = (original.to_owned(), parse(original), Vec::new(), 0);
    let mut left = count;
    while left > 0 || !undos.is_empty() {
        let is_undo = left == 0 || random(5) < undos.len().min(3) + 1;
        let (range, new) = undos.pop_if(|_| is_undo).unwrap_or_else(|| {
            let (range, new) =
                random_edit(&text, undos.last().map(|(range, _): &(Range<usize>, _)| range.end), &mut random);
            undos.push((range.start..range.start + new.len(), text[range.clone()].to_owned()));
            left -= 1;
            (range, new)
        });
        let before = text.clone();
        text.replace_range(range.clone(), &new);
        reparse(&mut tree, &text, range.clone());
        let fresh = parse(&text);
        if let Err(difference) = compare(&tree, &fresh, &text) {
            panic!("{difference}\nafter {new:?} has replaced {range:?} of {before:?}");
        }
        correct += usize::from(fresh.errors().is_empty());
    }
    correct
}

/// A range, and a piece of the same text to put in its place. Half of the edits go on where the `last` has ended.
fn random_edit(text: &str, last: Option<usize>, random: &mut impl FnMut(usize) -> usize) -> (Range<usize>, String) {
    let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    let word_start = |at: usize| text[..boundary(at)].trim_end_matches(|c: char| c.is_alphanumeric() || c == ' ').len();
    let piece = |start: Option<usize>, random: &mut dyn FnMut(usize) -> usize| {
        let (start, len) = (start.unwrap_or_else(|| random(text.len() + 1)), [0, 0, 1, 1, 4, 40, 300, 3000][random(8)]);
        let (start, end) = (boundary(start), boundary(start + len));
        if random(2) == 0 { start..end } else { word_start(start)..word_start(end).max(word_start(start)) }
    };
    let start = last.filter(|_| random(2) == 0).or((random(20) == 0).then(|| random(2) * text.len()));
    (piece(start, random), text[piece(None, random)].to_owned())
}

/// What a reparse promises: the tree of a correct text, and for a broken one all its bytes and its first error.
pub fn compare<K: Copy + Debug + Eq, E: Debug>(
    tree: &Tree<K, E>,
    fresh: &Tree<K, E>,
    text: &str,
) -> Result<(), String> {
    let first_error = |tree: &Tree<K, E>| {
        let error = tree.errors().iter().find(|error| error.kind() != ErrorKind::Ambiguous).or(tree.errors().first());
        error.map(|error| format!("{error:?} {:?}", Vec::from_iter(error.expected())))
    };
    if first_error(tree) != first_error(fresh) {
        return Err(format!("the errors are {:?}, and not {:?}", tree.errors(), fresh.errors()));
    }
    let spelled = tree.root().leaves().map(|leaf| text.get(leaf.span().range())).collect::<Option<String>>();
    let mut spans = tree.errors().iter().flat_map(|error| [Some(error.span()), error.opener()]).flatten();
    if spelled.as_deref() != Some(text) || !spans.all(|span| text.get(span.range()).is_some()) {
        return Err(format!("the tree or its errors do not fit the text: {:?}", tree.errors()));
    }
    // Only repair may choose differently.
    let outline = |tree: &Tree<K, E>| format!("{tree:?}");
    if fresh.repairs().iter().chain(tree.repairs()).all(Option::is_none)
        && !tree.root().events().eq(fresh.root().events())
        || fresh.errors().is_empty()
            && !tree.root().descendants().map(|it| it.field()).eq(fresh.root().descendants().map(|it| it.field()))
    {
        let (own, wanted) = (outline(tree), outline(fresh));
        return Err(format!("the trees differ: {:?}", own.lines().zip(wanted.lines()).find(|(a, b)| a != b)));
    }
    Ok(())
}
