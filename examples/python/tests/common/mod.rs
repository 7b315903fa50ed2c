//! What the tests share.

/// The snippets of corners.txt, and whether each is valid. A line is `+` or `-`, a space, and code with `¶` for `\n`,
/// `¬` for `\r`, `→` for a tab, `§` for a form feed, `∅` for a null character and `¤` for a byte-order mark.
pub fn corners() -> impl Iterator<Item = (String, bool)> {
    let decode = |character| match character {
        '¶' => '\n',
        '¬' => '\r',
        '→' => '\t',
        '§' => '\x0C',
        '∅' => '\0',
        '¤' => '\u{FEFF}',
        other => other,
    };
    let lines = include_str!("../corners.txt").lines().filter(|line| line.starts_with(['+', '-']));
    lines.map(move |line| (line[2..].chars().map(decode).collect(), line.starts_with('+')))
}

/// Text for random edits to put in.
pub fn random_piece(random: &mut fastrand::Rng) -> &'static str {
    const PIECES: &str = "( ) [ ] { } , , : : ; . ... = == := += -> * ** / - ~ | @ < ! !r \\ # ' \" ''' f' f\" \n \n\t \
        x _ 0 1.5 2j 's' b's' f'{x}' None and as async await case class def del else except for from if import in is \
        lambda match not or pass return type with yield";
    random.choice(PIECES.split(' ').collect::<Vec<_>>()).unwrap()
}
