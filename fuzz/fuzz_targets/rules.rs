//! Any text is taken as rules or refused, and rules that are taken can be shown, searched and run.

#![no_main]

/// A header, and the cells that use what it defines.
const USES: [(&str, &str); 6] = [
    (
        "own",
        "%rules own --induction\n%rules own --rocq\n%%derive own --iterate 2\n%%derive own --all\nle(?a, ?b)",
    ),
    ("own big-step", "%%own\n1 + 2\n%%own tree\nlet x = 1 in x"),
    ("own small-step", "%%own small-step\n1 + 2\n%%own graph\nx := 1; skip"),
    ("own --extends imp big-step", "%%imp --with own\nwhile x < 2 do x := x + 1"),
    ("own --extends fun contextual", "%%fun contextual --with own\n(fun x -> x + 1) 2"),
    ("own --extends fun type", "%%fun type --with own\nfun x -> x 1\n%%fun infer --with own\nlet y = 1 in y"),
];

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The first character chooses the header.
    let mut signs = text.chars();
    let (header, uses) = USES[signs.next().map_or(0, |first| first as usize) % USES.len()];
    petitpas::fuzz_cell(&format!("%%rules {header}\n{}\n{uses}", signs.as_str()));
});
