"""Programs that come from the system's package manager."""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Mapping


def provide(packages: Mapping[str, Callable[[], object]]) -> None:
    """Installs each Debian package whose test fails, or exits with the list to install."""
    missing = [package for package, is_present in packages.items() if not is_present()]
    if not missing:
        return
    names = " ".join(missing)
    if not shutil.which("apt-get") or not (os.geteuid() == 0 or shutil.which("sudo")):
        sys.exit(f"Install what Debian packages as {names}, then try again.")
    print(f"Installing {names}", flush=True)
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    subprocess.run([*apt, "update"], check=True)
    subprocess.run([*apt, "install", "--no-install-recommends", *missing], check=True)


def has_program(name: str) -> Callable[[], object]:
    """The test that a program is on the PATH."""
    return lambda: shutil.which(name)
