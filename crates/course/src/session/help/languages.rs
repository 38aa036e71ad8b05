//! What `%help` says of each language.

use report::Message;

pub const IMP_EXAMPLE: &str = "%%imp big-step x=3\ny := 1; while 1 < x do (y := y * x; x := x - 1)";

/// For each language: what it has, and a cell that runs.
pub const LANGUAGES: [(Message, &str); 5] = [
    (Message("EA has integers, `+`, `-` and `*`."), "%%ea small-step\n(1 + 2) * (3 + 4)"),
    (
        Message(
            "LEA has integers, `+`, `-`, `*`, variables and `let x = a in a`. A `let` with no `in` defines a name for later cells.",
        ),
        "%%lea environment\nlet x = 3 in x * x",
    ),
    (
        Message(
            "FUN is a small OCaml: integers, truth values, pairs, `if`, `fun x -> e`, `let` and `let rec`. A `let` with no `in` defines a name for later cells.",
        ),
        "%%fun big-step\nlet rec sum n = if n < 1 then 0 else n + sum (n - 1) in sum 2",
    ),
    (
        Message(
            "IMP has `skip`, `x := a`, `c; c`, `if b then c else c`, `while b do c`, the choice `c or c` and `local x := a in c`. The header gives the initial state.",
        ),
        IMP_EXAMPLE,
    ),
    (
        Message(
            "IMP with a heap adds `x := [a]`, `[a] := a`, `x := alloc(a)` and `free(a)`. The header gives cells as `[1]=5`.",
        ),
        "%%heap small-step\np := alloc(2); [p + 1] := 7; v := [p + 1]; free(p)",
    ),
];
