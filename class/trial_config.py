"""The class's hub, to try alone: it needs no accounts, so it does not guard one user's files."""

import atexit
import os
import secrets
import shutil
from collections.abc import Callable
from pathlib import Path
from tempfile import mkdtemp

from jupyterhub.spawner import SimpleLocalProcessSpawner
from traitlets.config import Config

c: Config  # JupyterHub supplies these two.
load_subconfig: Callable[[str], None]

HERE = Path(__file__).resolve().parent
NOTEBOOKS = HERE.parent / "notebooks"
USERS = ["student1", "student2"]

load_subconfig(str(HERE / "jupyterhub_config.py"))

password = os.environ.get("PETITPAS_HUB_PASSWORD")
if not password:
    password = secrets.token_urlsafe(12)
    print(f"Log in as {' or '.join(USERS)}, with the password {password}", flush=True)

c.JupyterHub.authenticator_class = "shared-password"
c.SharedPasswordAuthenticator.user_password = password
c.Authenticator.allowed_users = set(USERS)

c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = str(Path.cwd() / "home" / "{username}")
c.Spawner.args = [*c.Spawner.args, "--allow-root"]

# A socket file's path holds about 100 bytes, which the homes may already take up.
sockets = mkdtemp()
atexit.register(shutil.rmtree, sockets, ignore_errors=True)
c.Spawner.environment = {"JUPYTER_RUNTIME_DIR": lambda spawner: f"{sockets}/{spawner.user.name}"}


def hand_out_the_course(spawner: SimpleLocalProcessSpawner) -> None:
    """Gives a user the notebooks at their first visit."""
    if not Path(spawner.home_dir).exists():
        shutil.copytree(NOTEBOOKS, spawner.home_dir)


c.Spawner.pre_spawn_hook = hand_out_the_course
