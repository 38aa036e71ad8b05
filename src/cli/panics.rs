//! A panic is reported once, by whoever catches it.

use std::panic::{self, AssertUnwindSafe};

pub const HINT: &str = "Please report it. Setting RUST_BACKTRACE=1 shows where it happened.";

/// Keeps Rust's own message out of the output, unless a backtrace is asked for.
pub fn silence() {
    if std::env::var_os("RUST_BACKTRACE").is_none_or(|wanted| wanted == "0") {
        panic::set_hook(Box::new(|_| {}));
    }
}

/// The result of some work, or a sentence about its panic.
pub fn caught<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let owned = panic.downcast_ref::<String>().map(String::as_str);
        let cause = owned.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("no cause given");
        tr!("This is a bug in petitpas: {cause}.")
    })
}
