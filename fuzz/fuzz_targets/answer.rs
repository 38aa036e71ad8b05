//! Any text, as a student's answer, gets a verdict or an error that can be shown.

#![no_main]

const SYSTEMS: [&str; 12] = [
    "lea big-step",
    "lea small-step",
    "lea contextual",
    "fun environment",
    "fun machine",
    "fun type --with polymorphism",
    "imp big-step",
    "imp small-step",
    "imp big-step --style hirschkoff",
    "imp environment",
    "imp machine --style mimram",
    "heap small-step",
];

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The first character chooses the system.
    let mut signs = text.chars();
    let system = SYSTEMS[signs.next().map_or(0, |first| first as usize) % SYSTEMS.len()];
    petitpas::fuzz_cell(&format!("%%{system} --check\n{}", signs.as_str()));
});
