"""Installs Debian unstable, which has Rocq 9, in a folder. It needs root."""

import subprocess
import sys
from pathlib import Path

from scripts.debian import has_program, provide


def main(root: Path) -> None:
    """Does what is not yet done, and prints Rocq's version."""
    inside = ["chroot", str(root), "env", "DEBIAN_FRONTEND=noninteractive"]
    if not (root / "usr/bin/apt-get").exists():
        provide({"debootstrap": has_program("debootstrap")})
        root.mkdir(parents=True, exist_ok=True)
        subprocess.run(["debootstrap", "--variant=minbase", "sid", root], check=True)
    install = ["apt-get", "-qq", "install", "--no-install-recommends", "coq", "libcoq-stdlib"]
    subprocess.run([*inside, *install], check=True)
    subprocess.run([*inside, "coqc", "--version"], check=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
