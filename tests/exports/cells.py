"""A cell of each kind of output, with names that LaTeX would refuse as they are."""

NAMES = "a_b := 2; été := a_b + 1; σ' := été * 2"
LOOP = "n_1 := 3; while 0 < n_1 do (é := é + n_1; α := é; n_1 := n_1 - 1)"
BINDINGS = "let a_b = 1 in let été = a_b + 2 in let α = été in α + a_b"
FUNCTION = "let rec f_1 é = if é < 1 then 0 else é + f_1 (é - 1) in let α = 2 in f_1 α"

DERIVATIONS = {
    "nielson": f"%%imp big-step\n{LOOP}",
    "mimram": f"%%imp big-step --style mimram\n{NAMES}",
    "hirschkoff": f"%%imp big-step --style hirschkoff\n{NAMES}",
    "lea": f"%%lea big-step\n{BINDINGS}",
    "closures": f"%%fun environment\n{FUNCTION}",
}

TRACES = {
    "commands": f"%%imp small-step\n{LOOP}",
    "contexts": f"%%lea contextual\n{BINDINGS}",
    "machine": f"%%fun machine\n{FUNCTION}",
}

SHEETS = {
    "imp-rules": "%rules imp big-step",
    "mimram-rules": "%rules imp small-step --style mimram",
    "hirschkoff-rules": "%rules imp big-step --style hirschkoff",
    "lea-rules": "%rules lea contextual",
    "fun-rules": "%rules fun environment",
}

OTHERS = [
    "%%imp big-step\na_b := 1; é := α / 0",
    "%%fun small-step\n1 + été_α",
    "%%imp big-step\nwhile true do é_α := 1",
    "%%imp small-step --steps 5\nwhile true do é_α := é_α + 1",
    "%%imp big-step n=1000\nwhile 0 < n do n := n - 1",
    "%%imp small-step n=1000\nwhile 0 < n do n := n - 1",
    "%%imp big-step\nжук := 1; 数 := жук",
    "%%imp graph\né_α := 1 or é_α := 2",
    f"%%imp compare\n{NAMES}",
    f"%%imp tree\n{NAMES}",
    f"%%imp big-step --latex\n{NAMES}",
    f"%%imp big-step --source\n{NAMES}",
    "%%lea free\nlet a_b = é in a_b + α",
    "%help",
]

MISTAKE = "%%imp big-step\né_α := 1 + } $ # \\ % ^ ~ &"

EVERY_OUTPUT = [*DERIVATIONS.values(), *TRACES.values(), *SHEETS.values(), *OTHERS]
