"""OCaml's top level judges the values and the types of random FUN programs."""

import re
import subprocess

import pytest

from tests.exports.programs import COMPARISONS, programs
from tests.exports.tools import facts

PROGRAMS = programs(300, seed=0)
VIEWS = ("big-step", "small-step", "contextual", "environment", "machine")

INTEGERS_ONLY = "".join(f"let ( {it} ) : int -> int -> bool = ( {it} );;\n" for it in COMPARISONS)
ONE_LINE = "Format.set_margin 100000; Format.set_max_indent 99999;;\n"
BETWEEN = 'let () = print_endline "@@";;'
TYPE_ERROR = "Error: This (expression|function|pattern)"


def ocaml(phrases: list[str], prelude: str = INTEGERS_ONLY) -> list[str]:
    """What the top level answers to each phrase."""
    script = ONE_LINE + prelude + "".join(f"\n{BETWEEN}\n{phrase};;" for phrase in phrases)
    command = ["ocaml", "-noinit", "-noprompt", "-nopromptcont", "-w", "-a"]
    _, *answers = subprocess.check_output(command, input=script + "\n", text=True).split("@@\n")
    assert len(answers) == len(phrases)
    return [answer.strip() for answer in answers]


def ocaml_types(texts: list[str], prelude: str = INTEGERS_ONLY) -> list[str | None]:
    """Each program's type, or None if it has none. Under `fun ()`, it is not run."""
    types: list[str | None] = []
    for answer in ocaml([f"fun () -> ({text})" for text in texts], prelude):
        found = re.fullmatch(r"- : unit -> (.*) = <fun>", answer)
        assert found or re.search(TYPE_ERROR, answer), answer
        types.append(found[1] if found else None)
    return types


def our_types(texts: list[str], view: str) -> list[str | None]:
    parts = facts([f"%%fun {view} --with polymorphism\n{text}" for text in texts])
    assert [part for part in parts if part["outcome"] not in ("value", "fails")] == []
    return [part["result"] if part["outcome"] == "value" else None for part in parts]


@pytest.fixture(scope="module")
def types() -> list[str | None]:
    return ocaml_types([program.unrestricted for program in PROGRAMS])


@pytest.fixture(scope="module")
def values() -> dict[str, str]:
    """The value or the exception of each program that OCaml accepts."""
    texts = [program.text for program in PROGRAMS]
    answers = dict(zip(texts, ocaml([f"({text})" for text in texts]), strict=True))
    return {text: it.split(" = ")[-1] for text, it in answers.items() if "Error: " not in it}


def test_the_programs_are_varied(types: list[str | None], values: dict[str, str]) -> None:
    restricted = ocaml_types([program.text for program in PROGRAMS])
    assert 3 <= sum(it != free for it, free in zip(restricted, types, strict=True)) <= 30
    assert 50 <= types.count(None) <= 150
    assert sum("'b" in found for found in types if found) >= 30
    assert len(set(values.values())) >= 40
    assert "Exception: Division_by_zero." in values.values()


@pytest.mark.parametrize("view", ["type", "infer"])
def test_the_same_types(view: str, types: list[str | None]) -> None:
    texts = [program.text for program in PROGRAMS]
    verdicts = zip(texts, our_types(texts, view), types, strict=True)
    assert [(text, ours, theirs) for text, ours, theirs in verdicts if ours != theirs] == []


@pytest.mark.parametrize("view", VIEWS)
def test_the_same_values(view: str, values: dict[str, str]) -> None:
    parts = facts([f"%%fun {view} --brief\n{text}" for text in values])
    for (text, value), part in zip(values.items(), parts, strict=True):
        if value == "Exception: Division_by_zero.":
            assert part["outcome"] == "stuck", text
        else:
            # OCaml does not show a function's text.
            pattern = re.escape(value).replace("<fun>", r"\(?(fun|fix) .*")
            assert part["outcome"] == "value", text
            assert re.fullmatch(pattern, part["result"]), text


@pytest.mark.parametrize(
    ("text", "ours", "theirs"),
    [
        ("let i = (fun x -> x) (fun x -> x) in (i 1, i true)", "int * bool", None),
        ("fun x y -> x = y", "int -> int -> bool", "'a -> 'a -> bool"),
    ],
    ids=["value restriction", "comparisons"],
)
def test_a_stated_difference(text: str, ours: str, theirs: str | None) -> None:
    assert our_types([text], "type") == [ours]
    assert ocaml_types([text], prelude="") == [theirs]
