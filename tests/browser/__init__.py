"""Notebooks in real JupyterLab, in Chromium."""
