"""`coqc` accepts the definitions and the proofs of `--rocq`, and refuses false ones."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from tests.exports.systems import SYSTEMS
from tests.exports.tools import facts

GOALS = [(name, goal) for name, (*_, goals) in SYSTEMS.items() for goal in goals]
COQC = os.environ.get("PETITPAS_COQC", "coqc")
NO_AXIOM = "Closed under the global context"


def source(*cells: str) -> str:
    """The last cell's Rocq."""
    parts = facts(list(cells))
    assert all(part["ok"] for part in parts), [part["message"] for part in parts]
    assert "source" in parts[-1], parts[-1]
    return parts[-1]["source"]


def proof(name: str, goal: str) -> str:
    rules, options, _ = SYSTEMS[name]
    return source(f"%%rules {name}{rules}", f"%%derive {name} --rocq {options}\n{goal}")


def coqc(script: str, folder: Path) -> subprocess.CompletedProcess[str]:
    (folder / "lesson.v").write_text(script, encoding="utf-8")
    command = [COQC, "-q", "lesson.v"]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)


def assert_proved(script: str, folder: Path) -> None:
    """The script proves its theorem, from no axiom and with nothing admitted."""
    done = coqc(f"{script}\nPrint Assumptions goal.\n", folder)
    assert NO_AXIOM in done.stdout, f"{script}\n{done.stderr}"
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("name", SYSTEMS)
def test_definitions(name: str, tmp_path: Path) -> None:
    rules = SYSTEMS[name][0]
    script = source(f"%%rules {name}{rules}", f"%rules {name} --rocq")
    assert "Prop :=" in script
    done = coqc(script, tmp_path)
    assert (done.returncode, done.stderr) == (0, ""), script


def test_the_words_that_rocq_9_3_reserves_are_no_names(tmp_path: Path) -> None:
    rules = "%%rules words\nsyntax n ::= Z | S(n)\n\n-------- is\nof(n, n)"
    script = source(rules, "%%derive words --rocq\nof(Z, Z)")
    assert not {"of", "is"} & set(re.findall(r"\w+", script))
    assert_proved(script, tmp_path)


@pytest.mark.parametrize(("name", "goal"), GOALS)
def test_a_proof(name: str, goal: str, tmp_path: Path) -> None:
    assert_proved(proof(name, goal), tmp_path)


@pytest.mark.parametrize(
    ("semantics", "goal", "theorem"),
    [
        ("big-step", "1 + 2 * (3 - 7) ==> ?k", "(-7)%Z."),
        ("small-step", "(1 + 2) + 3 * 4 --> ?a", "(a_of_k (12)%Z))."),
        ("small-step --with any-order", "(1 + 2) + 3 * 4 --> 3 + ?a", "(a_of_k (4)%Z)))."),
        ("big-step --with errors", "1 + (2 + 0) ==> ?v", " bot."),
    ],
)
def test_a_semantics_of_ea(semantics: str, goal: str, theorem: str, tmp_path: Path) -> None:
    assert coqc(source(f"%rules ea {semantics} --rocq"), tmp_path).returncode == 0
    script = source(f"%%derive ea {semantics} --rocq\n{goal}")
    assert f"{theorem}\nProof." in script
    assert_proved(script, tmp_path)


@pytest.mark.parametrize(
    ("name", "goal", "right", "wrong"),
    [
        ("order", "le(Z, S(Z))", "goal : le Z (S Z)", "goal : le (S Z) Z"),
        ("order", "le(Z, S(Z))", "refine (L1 Z).", ""),
        ("order", "le(Z, S(Z))", "refine (L1 Z).", "refine (L2 Z Z _)."),
        # Changed in the theorem and in its proof alike, so only a side condition can object.
        ("lists", "sorted(Cons(1, Cons(2, Nil)))", "(1)%Z", "(3)%Z"),
        ("lists", "absent(1, Cons(2, Nil))", "(1)%Z", "(2)%Z"),
        ("arithmetic", "divide(-7, 2, ?k, ?r)", "(-3)%Z", "(-4)%Z"),
        ("arithmetic", "divide(0, 2, ?k, ?r)", "(2)%Z", "(0)%Z"),
        ("cycles", "endless(A)", "CoInductive", "Inductive"),
    ],
)
def test_a_tampered_proof(name: str, goal: str, right: str, wrong: str, tmp_path: Path) -> None:
    script = proof(name, goal)
    assert_proved(script, tmp_path)
    done = coqc(script.replace(right, wrong), tmp_path)
    assert done.returncode == 1
    assert "Syntax error" not in done.stderr


@pytest.mark.parametrize(
    ("name", "lemma"),
    [
        ("order", "~ le (S Z) Z. Proof. inversion 1. Qed."),
        (
            "lists",
            "~ sorted (Cons 2%Z (Cons 1%Z Nil)). Proof. inversion 1; auto with zarith. Qed.",
        ),
        ("mutual", "~ odd Z. Proof. inversion 1. Qed."),
    ],
)
def test_the_definitions_say_no_more_than_the_rules(name: str, lemma: str, tmp_path: Path) -> None:
    script = source(f"%%rules {name}{SYSTEMS[name][0]}", f"%rules {name} --rocq")
    assert_proved(f"{script}\nTheorem goal : {lemma}", tmp_path)
