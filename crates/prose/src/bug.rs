//! What is said of a panic.

use std::any::Any;

use crate::{Diagnostic, tr};

impl Diagnostic {
    /// A panic, as the error of the cell that met it.
    pub fn of_panic(panic: &(dyn Any + Send)) -> Self {
        let message =
            match panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied()) {
                Some(cause) => tr!("This is a bug in petitpas, not in your cell: {cause}"),
                None => tr!("This is a bug in petitpas, not in your cell."),
            };
        let hint = tr!(
            "Your definitions are kept. Please report it, with this cell. Setting RUST_BACKTRACE=1 shows where it happened."
        );
        Self::new(0..0, message, hint)
    }
}
