"""Installs what the export tests need, unless it is there: TeX, pandoc and pdftotext."""

import shutil
import subprocess
from collections.abc import Callable

from scripts.debian import has_program, provide


def has_tex_file(name: str) -> Callable[[], object]:
    """The test that TeX can find a file."""
    return lambda: (
        shutil.which("kpsewhich")
        and subprocess.run(["kpsewhich", name], capture_output=True, check=False).stdout
    )


PACKAGES = {
    "fonts-lmodern": has_tex_file("lmroman10-regular.otf"),
    "lmodern": has_tex_file("lmodern.sty"),
    "pandoc": has_program("pandoc"),
    "poppler-utils": has_program("pdftotext"),
    "tex-gyre": has_tex_file("tgtermes.sty"),
    "texlive-fonts-recommended": has_tex_file("rsfs10.tfm"),
    "texlive-latex-extra": has_tex_file("adjustbox.sty"),
    "texlive-luatex": has_tex_file("luaotfload.sty"),
    "texlive-plain-generic": has_tex_file("ulem.sty"),
    "texlive-science": has_tex_file("ebproof.sty"),
    "texlive-xetex": has_program("xelatex"),
}

if __name__ == "__main__":
    provide(PACKAGES)
