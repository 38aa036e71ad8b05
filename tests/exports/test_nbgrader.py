"""Real nbgrader, from a teacher's source notebook to the students' marks."""

import csv
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from scripts.notebooks import KERNELSPEC
from tests.installation import ROOT

REPEAT = """%%rules repeat --extends imp big-step
syntax S ::= repeat S until b

<S, s> -> s'
---------------------------- repeat-tt   if B[[b]]s' = tt
<repeat S until b, s> -> s'
"""
LENIENT = """%%rules repeat --extends imp big-step
syntax S ::= repeat S until b

-------------------------- repeat-tt
<repeat S until b, s> -> s
"""

TRACE = "(1 + 2) + (3 + 4)\n--> (1 + 2) + 7\n--> 3 + 7\n--> 10"
TREE = """<repeat x := 1 until true, [x |-> 0]> -> [x |-> 1]    by repeat-tt
  <x := 1, [x |-> 0]> -> [x |-> 1]    by ass"""

# The name, what comes before the header, the header, the program, the solution and the points.
QUESTIONS = [
    ("q1", "", "%%lea small-step", "(1 + 2) + (3 + 4)", TRACE, 1),
    (
        "q2",
        "%include course.rules\n",
        "%%imp big-step x=0 --with repeat",
        "repeat x := 1 until true",
        TREE,
        2,
    ),
]

RIGHT = {"q1-answer": f"%%answer q1\n{TRACE}", "q2-answer": f"%%answer q2\n{TREE}"}
EASIER = "5 + 5\n--> 10"
IDLE = "<repeat x := 1 until true, [x |-> 0]> -> [x |-> 0]"

# For each student, the cells that they rewrite, add or, with None, delete; and their mark.
SUBMISSIONS: dict[str, tuple[dict[str, str | None], int]] = {
    "right": ({**RIGHT}, 3),
    "keeps-the-stub": ({"q1-answer": f"%%answer q1\n# YOUR ANSWER HERE\n{TRACE}"}, 1),
    "one-wrong": (RIGHT | {"q1-answer": f"%%answer q1\n{TRACE.replace('10', '11')}"}, 2),
    "other-wrong": (RIGHT | {"q2-answer": f"%%answer q2\n{IDLE}"}, 1),
    "corrects-a-slip": (
        RIGHT | {"q1-answer": f"%%answer q1\n{EASIER}", "after q1-answer": RIGHT["q1-answer"]},
        3,
    ),
    "spoils-an-answer": (RIGHT | {"after q1-answer": f"%%answer q1\n{EASIER}"}, 2),
    "untouched": ({}, 0),
    "unreadable": (RIGHT | {"q1-answer": "%%answer q1\nI do not know ("}, 2),
    "skips-steps": ({"q1-answer": "%%answer q1\n(1 + 2) + (3 + 4)\n-->* 10"}, 0),
    "deletes-the-answers": ({"q1-answer": None, "q2-answer": None}, 0),
    "deletes-the-tests": ({"q1-test": None, "q2-test": None}, 0),
    "redefines-the-question": (
        {"q1-answer": f"%%lea small-step --exercise q1\n5 + 5\n%%answer q1\n{EASIER}"},
        0,
    ),
    "rewrites-the-test": (
        {"q1-answer": f"%%answer q1\n{EASIER}", "q1-test": "%%lea small-step --grade q1\n5 + 5"},
        0,
    ),
    "redefines-the-rules": ({"q2-answer": f"{LENIENT}%%answer q2\n{IDLE}"}, 0),
    "adds-a-rule": (
        {"q2-answer": f"{LENIENT.replace('repeat-tt', 'free')}%%answer q2\n{IDLE}"},
        0,
    ),
    "rewrites-the-file": ({"course.rules": LENIENT, "q2-answer": f"%%answer q2\n{IDLE}"}, 0),
}


def cell(name: str, source: str, **role: object) -> nbformat.NotebookNode:
    blank = {"grade": False, "solution": False, "locked": False, "task": False}
    marks = {"schema_version": 3, "grade_id": name} | blank | role
    return nbformat.v4.new_code_cell(source, metadata={"nbgrader": marks})


def source_notebook() -> nbformat.NotebookNode:
    cells = []
    for name, before, header, program, solution, points in QUESTIONS:
        question, test = (
            f"{before}{header} --{it} {name}\n{program}" for it in ("exercise", "grade")
        )
        # The second answer has no delimiters.
        delimited = f"# BEGIN SOLUTION\n{solution}\n# END SOLUTION"
        answer = f"%%answer {name}\n{delimited if name == 'q1' else solution}"
        cells += [
            cell(name, question, locked=True),
            cell(f"{name}-answer", answer, solution=True),
            cell(f"{name}-test", test, grade=True, locked=True, points=points),
        ]
    return nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNELSPEC})


def nbgrader(course: Path, *arguments: str) -> str:
    command = [sys.executable, "-m", "nbgrader", *arguments]
    done = subprocess.run(command, cwd=course, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def submit(course: Path, student: str, changes: dict[str, str | None]) -> None:
    folder = shutil.copytree(course / "release/week1", course / "submitted" / student / "week1")
    notebook = nbformat.read(folder / "sheet.ipynb", as_version=4)
    cells = []
    for each in notebook.cells:
        name = each.metadata.nbgrader.grade_id
        each.source = changes.get(name, each.source)
        if each.source is not None:
            cells.append(each)
        if added := changes.get(f"after {name}"):
            cells.append(nbformat.v4.new_code_cell(added))
    notebook.cells = cells
    nbformat.write(notebook, folder / "sheet.ipynb")
    (folder / "course.rules").write_text(changes.get("course.rules") or REPEAT, encoding="utf-8")


@pytest.fixture(scope="module")
def course(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("course")
    shutil.copy(ROOT / "class/nbgrader_config.py", folder)
    (folder / "source/week1").mkdir(parents=True)
    (folder / "source/week1/course.rules").write_text(REPEAT, encoding="utf-8")
    nbformat.write(source_notebook(), folder / "source/week1/sheet.ipynb")
    nbgrader(folder, "generate_assignment", "week1")
    return folder


@pytest.fixture(scope="module")
def marks(course: Path) -> dict[str, float]:
    for student, (changes, _) in SUBMISSIONS.items():
        submit(course, student, changes)
    assert "cannot be converted" not in nbgrader(course, "autograde", "week1")
    nbgrader(course, "export")
    with (course / "grades.csv").open() as grades:
        return {row["student_id"]: float(row["score"]) for row in csv.DictReader(grades)}


def test_the_teacher_s_solutions_pass_and_are_not_released(course: Path) -> None:
    assert "Success" in nbgrader(course, "validate", "source/week1/sheet.ipynb")
    assert "VALIDATION FAILED" in nbgrader(course, "validate", "release/week1/sheet.ipynb")
    released = nbformat.read(course / "release/week1/sheet.ipynb", as_version=4)
    assert released.cells[1].source == "%%answer q1\n# YOUR ANSWER HERE"
    assert released.cells[4].source == "%%answer q2\n# YOUR ANSWER HERE"


def test_other_languages_keep_their_stubs(tmp_path: Path) -> None:
    shutil.copy(ROOT / "class/nbgrader_config.py", tmp_path)
    (tmp_path / "source/week1").mkdir(parents=True)
    python = {"kernelspec": {"name": "python3", "display_name": "Python", "language": "python"}}
    cells = [cell("answer", "%%time\nsix = 6", solution=True)]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata=python)
    nbformat.write(notebook, tmp_path / "source/week1/sheet.ipynb")
    nbgrader(tmp_path, "generate_assignment", "week1")
    [released] = nbformat.read(tmp_path / "release/week1/sheet.ipynb", as_version=4).cells
    assert released.source == "# YOUR CODE HERE\nraise NotImplementedError()"


@pytest.mark.parametrize("student", SUBMISSIONS)
def test_a_mark(student: str, marks: dict[str, float]) -> None:
    assert marks[student] == SUBMISSIONS[student][1]


@pytest.mark.usefixtures("marks")
def test_feedback_shows_the_slip(course: Path) -> None:
    nbgrader(course, "generate_feedback", "week1", "--student", "one-wrong")
    page = (course / "feedback/one-wrong/week1/sheet.html").read_text(encoding="utf-8")
    assert "Score: 2.0 / 3.0" in page
