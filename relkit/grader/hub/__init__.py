"""A course on JupyterHub: setting it up, and what passes between it and the students."""
