//! Settings in sections that nest by indentation, read with a logos lexer.

mod lexer;

mod parser {
    include!(concat!(env!("OUT_DIR"), "/parser.rs"));
}

pub use lexer::LexError;

/// `name = value`, or `name:` and the lines indented under it.
#[derive(Debug, PartialEq, Eq)]
pub struct Setting<'input> {
    pub name: &'input str,
    pub value: Value<'input>,
}

/// What a setting holds.
#[derive(Debug, PartialEq, Eq)]
pub enum Value<'input> {
    Number(i64),
    Text(&'input str),
    List(Vec<Self>),
    Section(Vec<Setting<'input>>),
}

/// Parses a whole file.
pub fn parse(input: &str) -> Result<Vec<Setting<'_>>, lr1_rt::Error<LexError>> {
    parser::parse_settings(lexer::Layout::new(input))
}

/// A line `path = value` for each number and text.
pub fn flatten(settings: &[Setting]) -> String {
    let mut lines = String::new();
    settings.iter().for_each(|setting| write(setting.name, &setting.value, &mut lines));
    lines
}

fn write(path: &str, value: &Value, lines: &mut String) {
    match value {
        Value::Number(number) => *lines += &format!("{path} = {number}\n"),
        Value::Text(text) => *lines += &format!("{path} = \"{text}\"\n"),
        Value::List(items) => {
            items.iter().enumerate().for_each(|(index, item)| write(&format!("{path}[{index}]"), item, lines));
        }
        Value::Section(settings) => {
            settings.iter().for_each(|setting| write(&format!("{path}.{}", setting.name), &setting.value, lines));
        }
    }
}
