//! The syntax tree. Nodes refer to their parts by [`Id`], so most cost no allocation, and dropping or
//! printing a tree does not recurse, however deep it is.

mod nodes;

use std::borrow::Cow;

use lr1_rt::Span;
pub use nodes::{Id, Node, Nodes};

/// A whole file or string of code.
#[derive(Debug)]
pub struct Chunk<'a> {
    pub block: Block<'a>,
    pub nodes: Nodes<'a>,
}

/// Only the last statement can be a `return`. Lone semicolons are left out.
#[derive(Debug)]
pub struct Block<'a> {
    pub statements: Vec<Id<Statement<'a>>>,
    pub span: Span,
}

/// An identifier, which is ASCII.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub text: &'a [u8],
    pub span: Span,
}

/// A statement. The targets of an assignment are names, fields and indexings.
#[derive(Debug)]
pub enum Statement<'a> {
    Assign { targets: Vec<Id<Expr<'a>>>, values: Vec<Id<Expr<'a>>> },
    Call(Id<Expr<'a>>),
    Label(Name<'a>),
    Goto(Name<'a>),
    Break,
    Do(Block<'a>),
    While { condition: Id<Expr<'a>>, body: Block<'a> },
    Repeat { body: Block<'a>, condition: Id<Expr<'a>> },
    If { branches: Vec<Branch<'a>>, otherwise: Option<Block<'a>> },
    For(Box<NumericFor<'a>>),
    ForIn(Box<GenericFor<'a>>),
    Function { path: Vec<Name<'a>>, method: Option<Name<'a>>, function: Box<Function<'a>> },
    LocalFunction { name: Name<'a>, function: Box<Function<'a>> },
    Local { locals: Vec<Local<'a>>, values: Vec<Id<Expr<'a>>> },
    Return(Vec<Id<Expr<'a>>>),
}

/// The part of an `if` after `if` or `elseif`.
#[derive(Debug)]
pub struct Branch<'a> {
    pub condition: Id<Expr<'a>>,
    pub body: Block<'a>,
}

/// `for name = start, limit, step do body end`
#[derive(Debug)]
pub struct NumericFor<'a> {
    pub name: Name<'a>,
    pub start: Id<Expr<'a>>,
    pub limit: Id<Expr<'a>>,
    pub step: Option<Id<Expr<'a>>>,
    pub body: Block<'a>,
}

/// `for names in values do body end`
#[derive(Debug)]
pub struct GenericFor<'a> {
    pub names: Vec<Name<'a>>,
    pub values: Vec<Id<Expr<'a>>>,
    pub body: Block<'a>,
}

/// One name of a `local` statement.
#[derive(Debug)]
pub struct Local<'a> {
    pub name: Name<'a>,
    pub attribute: Option<Attribute>,
}

/// `<const>` or `<close>`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Const,
    Close,
}

/// A function from its parameters to its `end`.
#[derive(Debug)]
pub struct Function<'a> {
    pub parameters: Vec<Name<'a>>,
    pub is_variadic: bool,
    pub body: Block<'a>,
}

/// An expression. Parentheses are kept, as they cut a list of values down to one.
#[derive(Debug)]
pub enum Expr<'a> {
    Nil,
    Boolean(bool),
    Varargs,
    Number(Number),
    String(Cow<'a, [u8]>),
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Binary(Id<Self>, Binary, Id<Self>),
    Unary(Unary, Id<Self>),
    Parenthesized(Id<Self>),
    Name(&'a [u8]),
    Index { table: Id<Self>, key: Id<Self> },
    Field { table: Id<Self>, name: Name<'a> },
    Call { function: Id<Self>, arguments: Vec<Id<Self>> },
    MethodCall { object: Id<Self>, method: Name<'a>, arguments: Vec<Id<Self>> },
}

/// The value of a numeral.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

/// An entry of a table constructor: `[key] = value`, `name = value` or `value`.
#[derive(Debug)]
pub enum Field<'a> {
    Keyed(Id<Expr<'a>>, Id<Expr<'a>>),
    Named(Name<'a>, Id<Expr<'a>>),
    Positional(Id<Expr<'a>>),
}

/// An operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

/// An operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Not,
    Length,
    Negate,
    BitNot,
}
