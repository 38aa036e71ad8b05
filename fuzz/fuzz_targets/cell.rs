//! Any text gets an outcome for each of its parts, and each can be shown in every format.

#![no_main]

libfuzzer_sys::fuzz_target!(|code: &str| petitpas::fuzz_cell(code));
