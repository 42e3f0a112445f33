"""One person's JupyterLab on a course's hub."""
