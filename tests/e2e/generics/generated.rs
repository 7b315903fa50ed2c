//! Crosses kinds of generic type with the ways to write their bounds, the kinds of input, and the other features.

use super::program;

/// A generic type. It serves as the type of a rule, of a token and of the error.
struct Shape {
    /// Each parameter with its bounds.
    generics: &'static [(&'static str, &'static str)],
    /// The predicates that can only stand in a `where` clause.
    predicates: &'static str,
    /// Each `%param` with its argument.
    params: &'static [(&'static str, &'static str)],
    ty: &'static str,
    /// An action that makes a value of the type.
    action: &'static str,
    /// The same value, as the program writes it and as `Debug` shows it.
    value: &'static str,
    /// The arguments for all type and const parameters, and for those that the type needs.
    all: &'static str,
    needed: &'static str,
}

const ITEM: Shape = Shape {
    generics: &[("I", "Iterator")],
    predicates: "",
    params: &[("source: &mut I", "&mut Sevens")],
    ty: "I::Item",
    action: "source.next().unwrap()",
    value: "7",
    all: "Sevens",
    needed: "Sevens",
};

const SHAPES: [Shape; 12] = [
    ITEM,
    Shape { generics: &[("I", "Iterator<Item = Item> + ?Sized"), ("Item", "Copy")], all: "Sevens, u8", ..ITEM },
    Shape { generics: &[("I", "Iterator + Extend<&'input str>")], ..ITEM },
    Shape { ty: "Bounded<I>", action: "Bounded(source.next())", value: "Bounded(Some(7))", ..ITEM },
    Shape { predicates: "I::Item: Into<u8>", ty: "<I as Iterator>::Item", ..ITEM },
    Shape {
        generics: &[("I", "Extend<T> + Iterator"), ("T", "")],
        params: &[("source: &mut I", "&mut Sevens"), ("marker: PhantomData<T>", "PhantomData::<char>")],
        all: "Sevens, char",
        needed: "Sevens, char",
        ..ITEM
    },
    Shape {
        generics: &[("T", "?Sized + Convert<I::Item>"), ("I", "Iterator")],
        params: &[("table: &T", "\"\""), ("source: &mut I", "&mut Sevens")],
        ty: "T::Output",
        action: "table.convert(source.next().unwrap())",
        all: "str, Sevens",
        needed: "str, Sevens",
        ..ITEM
    },
    Shape {
        generics: &[("F", "for<'x> Fn(&'x str) -> T"), ("T", "")],
        predicates: "for<'x> &'x T: Debug",
        params: &[("measure: &F", "&(str::len as fn(&str) -> usize)")],
        ty: "T",
        action: "measure(\"letters\")",
        all: "fn(&str) -> usize, usize",
        needed: "usize",
        ..ITEM
    },
    Shape {
        generics: &[("T", "Copy"), ("const N: usize", "")],
        params: &[("row: [T; N]", "[7_u8, 7]")],
        ty: "[T; N]",
        action: "row",
        value: "[7, 7]",
        all: "u8, 2",
        needed: "u8, 2",
        ..ITEM
    },
    Shape {
        generics: &[("'a", ""), ("T", "?Sized + 'a")],
        params: &[("name: &'a T", "\"seven\"")],
        ty: "&'a T",
        action: "name",
        value: "\"seven\"",
        all: "str",
        needed: "str",
        ..ITEM
    },
    Shape {
        generics: &[("'a", ""), ("'b", "'a")],
        params: &[("names: &'a [&'b str]", "&[\"seven\"]")],
        ty: "(&'a [&'b str], &'b str)",
        action: "(names, names[0])",
        value: "([\"seven\"], \"seven\")",
        all: "",
        needed: "",
        ..ITEM
    },
    Shape {
        generics: &[("'a", ""), ("L", "Lend + 'a")],
        params: &[("lender: &'a L", "&Sevens")],
        ty: "L::Loan<'a>",
        action: "lender.lend()",
        ..ITEM
    },
];

/// Where the bounds are written.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Inline,
    Where,
    OtherParam,
    ParamWithNoValue,
}

#[derive(Clone, Copy, PartialEq)]
enum Input {
    /// No value borrows from the text, so a push parser runs actions as the text arrives.
    Text,
    BorrowedText,
    OwnLexer,
}

#[derive(Clone, Copy, PartialEq)]
enum ErrorType {
    Default,
    Generic,
    WithLifetime,
}

struct Case {
    shape: &'static Shape,
    place: Place,
    input: Input,
    error: ErrorType,
    recovers: bool,
    has_tree: bool,
    pushes: bool,
    resyncs: bool,
}

impl Case {
    fn params(&self) -> String {
        let Shape { generics, predicates, params, .. } = self.shape;
        let list = |parts: Vec<String>| parts.join(", ");
        let bounded = |&(name, bounds): &(&str, &str)| format!("{name}: {bounds}").trim_end_matches(": ").to_owned();
        let bare = list(generics.iter().map(|generic| generic.0.to_owned()).collect());
        let inline = list(generics.iter().map(bounded).collect());
        let bounds = list(generics.iter().filter(|generic| !generic.1.is_empty()).map(bounded).collect());
        let rest = if predicates.is_empty() { String::new() } else { format!(" where {predicates}") };
        let first = params[0].0;
        let head = match self.place {
            Place::Inline => format!("%param<{inline}> {first}{rest};\n"),
            Place::Where => format!("%param<{bare}> {first} where {bounds}, {predicates};\n"),
            Place::OtherParam => format!("%param<{bare}> {first};\n%param<{inline}> unit: (){rest};\n"),
            Place::ParamWithNoValue => format!("%param<{bare}> where {bounds}, {predicates};\n%param {first};\n"),
        };
        params[1..].iter().fold(head, |text, param| format!("{text}%param {};\n", param.0))
    }

    fn grammar(&self) -> String {
        let Shape { ty, action, .. } = self.shape;
        let (word, tokens) = match self.input {
            Input::Text => ("String", "%token WORD -> String = word:r\"[a-u]\" => word.to_owned();".to_owned()),
            Input::BorrowedText => ("&'input str", "%token WORD = r\"[a-u]\";".to_owned()),
            Input::OwnLexer => (
                "&'src str",
                format!(
                    "%lexer Token<'src, {ty}>;\n%token WORD -> &'src str = Token::Word(word) => word;\n\
                     %token \";\" = Token::Sign(';');\n%token \"!\" = Token::Sign('!');"
                ),
            ),
        };
        let value = match self.input {
            Input::OwnLexer => "Token::Value(value) => value".to_owned(),
            _ => format!("\"v\" => {action}"),
        };
        let (error, failure) = match self.error {
            ErrorType::Default => (String::new(), "\"no\"".to_owned()),
            ErrorType::Generic => (format!("%error {ty};"), action.to_string()),
            ErrorType::WithLifetime => (format!("%error Failure<'e, {ty}>;"), format!("Failure(\"no\", {action})")),
        };
        let features = [(self.recovers, "%recover;"), (self.has_tree, "%tree;"), (self.pushes, "%push_parser;")];
        let features: String = features.iter().filter(|feature| feature.0).map(|feature| feature.1).collect();
        let resync = if self.resyncs { "error \";\" => (\"?\".into(), None)," } else { "" };
        format!(
            r#"{imports}
{params}{error} {features}
{tokens}
%token VALUE -> {ty} = {value};

pub Lines -> _ {{ Line+ }}
Line -> ({word}, Option<{ty}>) {{
    WORD Last<VALUE> ";",
    "!" =>? Err({failure}),
    {resync}
}}
Last<T> -> Option<T> {{ values:T+ => {{ let all: Vec<T> = Vec::<T>::from_iter(values); all.into_iter().last() }} }}
"#,
            params = self.params(),
            imports = self.imports(),
        )
    }

    /// The `use` line, unless it would be unused and raise a warning.
    fn imports(&self) -> String {
        let Shape { generics, predicates, params, ty, .. } = self.shape;
        let written = format!("{generics:?} {predicates} {params:?} {ty}");
        let is_needed =
            ["Debug", "PhantomData", "Convert", "Lend", "Bounded"].iter().any(|name| written.contains(name))
                || self.input == Input::OwnLexer
                || self.error == ErrorType::WithLifetime;
        if is_needed { "use crate::support::*;" } else { "" }.to_owned()
    }

    fn statements(&self) -> String {
        let Shape { params, value, all, needed, .. } = self.shape;
        let mut arguments: Vec<_> = params.iter().map(|param| param.1).collect();
        if self.place == Place::OtherParam {
            arguments.insert(1, "()");
        }
        let arguments = arguments.join(", ");
        let input = |text: &str| match self.input {
            Input::OwnLexer => format!("lex(&String::from({text:?}), || {})", self.token_value()),
            _ => format!("&String::from({text:?})"),
        };
        let call = |function: &str, text| format!("parser::{function}_lines::<{all}>({}, {arguments})", input(text));
        let line = format!("(\"a\", Some({value}))");
        let mut code = format!("shows({}.unwrap(), {:?});\n", call("parse", "avv;av;"), format!("[{line}, {line}]"));
        let failure = match self.error {
            ErrorType::Default => "\"no\"".to_owned(),
            ErrorType::Generic => value.to_string(),
            ErrorType::WithLifetime => format!("Failure(\"no\", {value})"),
        };
        code += &format!("shows({}.unwrap_err().user().unwrap(), {failure:?});\n", call("parse", "av;!"));
        if self.resyncs {
            code += &format!("shows({}.unwrap(), {:?});\n", call("parse", "av;v;"), format!("[{line}, (\"?\", None)]"));
        }
        if self.recovers {
            code += &format!("shows(&{}.value.unwrap()[0], {line:?});\n", call("recover", "av;av"));
        }

        let has_values = self.place != Place::ParamWithNoValue;
        let in_error = if self.error == ErrorType::Default { "" } else { needed };
        if self.has_tree {
            let is_generic = self.error != ErrorType::Default || self.input == Input::OwnLexer;
            let types = if !is_generic {
                ""
            } else if has_values {
                all
            } else {
                needed
            };
            code +=
                &format!("assert_eq!(parser::tree_lines::<{types}>({}).root().leaves().count(), 3);\n", input("av;"));
        }
        if self.pushes {
            let names_input = self.shape.generics.iter().any(|generic| generic.1.contains("'input"));
            let is_deferred = self.input == Input::BorrowedText || self.input == Input::Text && names_input;
            let types = if is_deferred && has_values { in_error } else { all };
            let pieces = match self.input {
                Input::OwnLexer => format!("lex(&text, || {})", self.token_value()),
                _ => "text.as_bytes().chunks(1)".to_owned(),
            };
            code += &format!(
                "let text = String::from(\"av;\");\nlet mut pushed = parser::LinesParser::<{types}>::new();\n\
                 for piece in {pieces} {{ pushed.feed(piece, {arguments}).unwrap(); }}\n\
                 shows(pushed.finish({arguments}).unwrap(), {:?});\n",
                format!("[{line}]")
            );
        }
        code
    }

    /// The value as a token holds it. `Debug` does not show the references in it.
    fn token_value(&self) -> String {
        match self.shape.ty {
            "L::Loan<'a>" => "&7".to_owned(),
            _ => self.shape.value.replace("([", "(&[").replace("\"],", "\"][..],"),
        }
    }
}

/// In four cases a shape meets each kind of input, each place for its bounds and each error type. In 36 it meets every
/// combination of the three.
fn cases(per_shape: usize) -> Vec<(String, String)> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut cases = Vec::new();
    for (number, shape) in SHAPES.iter().enumerate() {
        for index in 0..per_shape {
            let (input, error) = (number + index, number / 3 + index + index / 12);
            let case = Case {
                shape,
                place: [Place::Inline, Place::Where, Place::OtherParam, Place::ParamWithNoValue][index % 4],
                input: [Input::Text, Input::BorrowedText, Input::OwnLexer][input % 3],
                error: [ErrorType::Default, ErrorType::Generic, ErrorType::WithLifetime][error % 3],
                recovers: random.u8(0..4) == 0,
                has_tree: random.bool(),
                pushes: random.u8(0..4) > 0,
                resyncs: random.bool(),
            };
            cases.push((case.grammar(), case.statements()));
        }
    }
    cases
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn every_combination_is_well_typed_with_no_warning() {
    program("combinations", &cases(36)).cargo(&["check"]).exits(0);
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn each_shape_runs() {
    program("shapes", &cases(4)).cargo(&["run"]).exits(0);
}
