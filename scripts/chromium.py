"""Finds a Chromium for the browser tests; run as a script, gets one if there is none."""

import os
import platform
import shutil
import subprocess
import sys

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")


def system_chromium() -> str | None:
    """The browser that PETITPAS_CHROMIUM names or PATH holds. None leaves it to Playwright."""
    return os.environ.get("PETITPAS_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)


def is_root_on_debian() -> bool:
    """Ubuntu does not count: its package only points to a snap."""
    try:
        return platform.freedesktop_os_release()["ID"] == "debian" and os.geteuid() == 0
    except OSError:
        return False


def main() -> None:
    """Installs Debian's package or Playwright's download, unless a browser is there."""
    if system_chromium():
        return
    if is_root_on_debian():
        apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        packages = ["chromium", "fonts-dejavu-core"]
        subprocess.run([*apt, "update"], check=True)
        subprocess.run([*apt, "install", "--no-install-recommends", *packages], check=True)
    else:
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)


if __name__ == "__main__":
    main()
