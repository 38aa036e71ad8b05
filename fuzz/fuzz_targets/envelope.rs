//! Any frames, signed or not, are dropped or get `busy`, one reply and `idle`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| petitpas::fuzz_envelope(data));
