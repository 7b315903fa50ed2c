//! White space and comments are scattered between the tokens of a grammar, from fixed seeds.

use fastrand::Rng;
use proc_macro2::{Spacing, TokenTree};

use super::{format_all, leaves};

/// The directives and options. Spaces part the grammar's own tokens, and `~` is a space in a string or in Rust.
const TOUR: &str = r##"
    # [ allow ( unused_imports , reason = "x" ) ] use a::{b,~c} ;
    % lexer Token<'input,~u8> ; % location (u8,~u8) ; % error Box<dyn~Fn()~->~u8> ;
    % param < 'a,~T:~Into<Vec<u8>> > seen : &'a~mut~T~where~T:~Copy ; % param < U > where~U:~Copy ; % param < V > ;
    % token A B "c" ; % token "if" if is_strict ; % token if = r"if" ; % token "select"i ;
    % token N -> Map<u8,~u8> = mut text : r#"[0-9"]+"# if text.len()~%~2~==~0 % push M =>? text.parse::<A,~B>() ;
    % token P -> u8 = Token::Pair(n,~_)~|~Token::One~{~n~} if n~>~9 => n ; % token Q = 'a'..='z' ;
    % token R = "[" % finish ? super::up_to(1,~2) if a % switch M ; % fragment F = r"\" ;
    % skip S = r"\s+" % join % first_on_line ; % skip t : "//" if !t.is_empty() % finish f ;
    % mode M , main { % token "a" "b" ; # [ cfg ( unix ) ] % skip "/*" % pop ; } ; % inclusive M ;
    % rank A > "c" > B ; % contextual A ; % reserved "goto" ; % ignore_case ; % keep_tokens ;
    % left "+" "-" ; % right "^" ; % nonassoc "<" ; % precedence NEG ; % expect 1 ; % expect_rr 2 ;
    % method lalr ; % optimize size ; % max_depth 10 ; % max_stacks 5 ; % max_forest 5 ; % glr ; % fork E F ;
    % name A "an~a" ; % message "m" for E "x" "y" ; % message "n" found A ; % include "missing.lr" ;
    % recover ; % tree ast ; % incremental ; % push_parser 16 ; % tokenize ; % prefix E ; % enum X = E F ;
    % indent NL IN DE ; % brackets "(" ")" ; % line_end END before "}" ; % heredoc H after A % finish f ;
    % gap_order A* ( A B )+ Sep < A , "," > ;
    # [ cfg ( all ( feature = "x" , not ( unix ) ) ) ]
    pub E -> Result<A<{~1~}>,~B> {
        l : E "+" mut r : E % prec NEG % shift "else" A % prefer - 1 % as Sum => |a,~b|~f::<A,~B>(a,~',') ,
        ( a , mut b ) : Pair < A , ( B | % empty ) ? , > @ L ! @ R % same_line error =>? {~a~}
        # [ cfg ( false ) ] % empty => if~a~{~b~}~else~{~c~} ,
        async : ( "a~very~long~literal" "and~another~one" | "that~makes~this~group" "too~long~for~any~one~line" |
            "so~that~it~has~to~be~broken" "inside" ) * "and~then~goes~on" => match~a~{~_~=>~async~}.max(2)
    } ;
    % inline Pair < K , V > -> m!{} { K V } pub % inline use { pub , mut } pub -> ! { } use -> _ { "a" , "b" , }
"##;
const SPACES: [&str; 6] = [" ", " ", "   ", "\t", "\n", " \n\t  "];

fn respace(rng: &mut Rng) -> String {
    TOUR.split_whitespace().map(|word| word.replace('~', " ") + SPACES[rng.usize(..SPACES.len())]).collect()
}

/// Adds comments and blank lines around tokens, also inside Rust. `text` must have no doc comments.
fn with_comments(text: &str, rng: &mut Rng) -> String {
    let (mut result, mut end, rarity) = (String::new(), 0, rng.usize(2..30));
    for token in leaves(text.parse().unwrap()) {
        let range = token.span().byte_range();
        let is_joint = matches!(&token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
        if is_joint {
            continue;
        }
        // The text between two leaves holds the brackets.
        let between = &text[end..range.start];
        let is_plain = between.chars().all(|c| c.is_whitespace() || "()[]{}".contains(c));
        let pieces: Vec<_> = if is_plain { between.split_inclusive(|_| true).collect() } else { vec![between] };
        end = range.end;
        for (piece, may_add) in pieces.iter().map(|piece| (*piece, is_plain)).chain([(&text[range], true)]) {
            result += piece;
            while may_add && rng.usize(..rarity) == 0 {
                let number = result.len();
                result += &match rng.u8(..6) {
                    0 => format!(" // {number} \" }}\n"),
                    1 => format!("\n// {number}\n"),
                    2 => format!(" /* {number} /* , */ */"),
                    3 => format!("\n/* {number}\n  ; */ "),
                    4 => "\n\n\n".to_owned(),
                    _ => "\n".to_owned(),
                };
            }
        }
    }
    result + &text[end..]
}

#[test]
fn spacing_makes_no_difference() {
    let texts: Vec<_> = (0..30).map(|seed| respace(&mut Rng::with_seed(seed))).collect();
    let formatted = format_all(&texts);
    formatted.iter().for_each(|text| assert_eq!(text, &formatted[0]));
    assert!(formatted[0].lines().all(|line| line.len() <= 120 && line == line.trim_end()), "{}", formatted[0]);
}

#[test]
fn comments_may_stand_anywhere() {
    // The type of an `%input` cannot hold a comment.
    let lua = include_str!("../../../examples/lua/grammar.lr").replace("/// ", "// ").replace("%input", "%lexer");
    let text = |seed| {
        let mut rng = Rng::with_seed(seed);
        let grammar = if seed % 10 == 0 { lua.clone() } else { respace(&mut rng) };
        with_comments(&grammar, &mut rng).replace('\n', ["\n", "\r\n", "\r"][rng.usize(..3)])
    };
    format_all(&Vec::from_iter((0..60).map(text)));
}
