//! Stands in for a board's support crate, with the C library's standard input and output as the serial
//! line. An entry point and a device cannot be declared without `unsafe`; the parser needs none.

use core::ffi::c_int;
use core::fmt;

#[link(name = "c")]
unsafe extern "C" {
    safe fn getchar() -> c_int;
    safe fn putchar(byte: c_int) -> c_int;
    safe fn abort() -> !;
}

pub struct Serial(());

impl Serial {
    pub fn read(&mut self) -> Option<u8> {
        getchar().try_into().ok()
    }
}

impl fmt::Write for Serial {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().try_for_each(|byte| if putchar(byte.into()) < 0 { Err(fmt::Error) } else { Ok(()) })
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    crate::run(&mut Serial(())).is_err().into()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}

/// The host's `core` is built to unwind, and refers to this. Nothing calls it, as a panic aborts.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

/// Likewise.
#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() -> ! {
    abort()
}
