//! The types that the grammars of these tests use. This file is copied into their programs.

pub use std::fmt::Debug;
pub use std::marker::PhantomData;

/// Gives 7 for ever, through several traits.
#[derive(Debug)]
pub struct Sevens;

impl Iterator for Sevens {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        Some(7)
    }
}

impl<T> Extend<T> for Sevens {
    fn extend<I: IntoIterator<Item = T>>(&mut self, _: I) {}
}

pub trait Convert<T> {
    type Output;
    fn convert(&self, value: T) -> Self::Output;
}

impl Convert<u8> for str {
    type Output = u16;
    fn convert(&self, value: u8) -> u16 {
        value.into()
    }
}

pub trait Lend {
    type Loan<'a>
    where
        Self: 'a;
    fn lend(&self) -> Self::Loan<'_>;
}

impl Lend for Sevens {
    type Loan<'a> = &'a u8;
    fn lend(&self) -> &u8 {
        &7
    }
}

/// It is a type only where its bound holds.
#[derive(Debug)]
pub struct Bounded<I: Iterator>(pub Option<I::Item>);

#[derive(Debug)]
pub struct Failure<'a, T>(pub &'a str, pub T);

pub enum Token<'a, T> {
    Word(&'a str),
    Value(T),
    Sign(char),
}

/// Takes each byte for a token: `v` for a value, and any other letter for a word.
pub fn lex<T>(text: &str, value: fn() -> T) -> impl Iterator<Item = Token<'_, T>> {
    text.char_indices().map(move |(index, c)| match c {
        'v' => Token::Value(value()),
        'a'..='z' => Token::Word(&text[index..=index]),
        _ => Token::Sign(c),
    })
}

#[track_caller]
pub fn shows(value: impl Debug, expected: &str) {
    assert_eq!(format!("{value:?}"), expected);
}
