//! A serial console as firmware would have it: no `std`, no allocator, and input a byte at a time.

#![no_std]
#![no_main]
#![deny(unsafe_code)]

use core::fmt::{self, Write};

#[allow(unsafe_code)]
mod board;
#[forbid(unsafe_code)]
mod parser {
    include!(concat!(env!("OUT_DIR"), "/parser.rs"));
}

type Registers = [u16; 2];

fn run(serial: &mut board::Serial) -> fmt::Result {
    let mut registers = Registers::default();
    let mut parser = parser::CommandParser::new();
    while let Some(byte) = serial.read() {
        if byte != b'\n' {
            // An error stays with the parser until the line ends.
            let _ = parser.feed([byte], &mut registers);
            continue;
        }
        match parser.finish(&mut registers) {
            Ok(Some(value)) => writeln!(serial, "{value}")?,
            Ok(None) => writeln!(serial, "ok")?,
            Err(error) => writeln!(serial, "error: {}", error.message())?,
        }
    }
    Ok(())
}
