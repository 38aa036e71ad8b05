"""nbgrader for notebooks whose kernel is petitpas. It goes in the course's folder."""

from nbconvert.exporters.exporter import ResourcesDict
from nbformat import NotebookNode
from nbgrader.converters import GenerateAssignment
from nbgrader.preprocessors import ClearSolutions
from nbgrader.utils import is_solution
from traitlets.config import Config

c: Config  # nbgrader supplies it.

LANGUAGE = "petitpas"
STUB = "# YOUR ANSWER HERE"


def headers(source: str) -> list[str]:
    """The lines of an answer cell that its student needs: each `%%answer`, or else its header."""
    lines = [line.strip() for line in source.strip().splitlines()]
    answers = [line for line in lines if line.lower().startswith("%%answer")]
    return answers or [line for line in lines[:1] if line.startswith("%%")]


class ClearAnswers(ClearSolutions):
    """Takes out the solutions as nbgrader does, in its other languages too."""

    def preprocess(
        self, nb: NotebookNode, resources: ResourcesDict
    ) -> tuple[NotebookNode, ResourcesDict]:
        # nbgrader stops at a language that has no stub.
        self.code_stub = {LANGUAGE: STUB} | self.code_stub
        return super().preprocess(nb, resources)

    def preprocess_cell(
        self, cell: NotebookNode, resources: ResourcesDict, cell_index: int
    ) -> tuple[NotebookNode, ResourcesDict]:
        # Without delimiters, nbgrader replaces the whole cell.
        is_replaced = is_solution(cell) and self.begin_solution_delimeter not in cell.source
        kept = headers(cell.source)
        cell, resources = super().preprocess_cell(cell, resources, cell_index)
        if is_replaced and kept and cell.cell_type == "code" and resources["language"] == LANGUAGE:
            cell.source = "\n".join(f"{header}\n{cell.source}" for header in kept)
        return cell, resources


c.GenerateAssignment.preprocessors = [
    ClearAnswers if step is ClearSolutions else step
    for step in GenerateAssignment.preprocessors.default() or []
]
