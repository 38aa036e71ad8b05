"""JupyterHub for a class on one machine: each student logs in, and runs, as a system account."""

from traitlets.config import Config

c: Config  # JupyterHub supplies it.

# Students reach this address through a web server that adds HTTPS.
c.JupyterHub.ip = "127.0.0.1"
c.JupyterHub.port = 8000

c.PAMAuthenticator.allowed_groups = {"students", "teachers"}
c.PAMAuthenticator.admin_groups = {"teachers"}

c.Spawner.default_url = "/lab"
c.Spawner.args = [
    "--MappingKernelManager.default_kernel_name=petitpas",
    # Any account could listen to a kernel over TCP. Socket files lie in a private folder.
    "--KernelManager.transport=ipc",
    "--ServerApp.shutdown_no_activity_timeout=3600",
    "--MappingKernelManager.cull_idle_timeout=3600",
]
