"""Model files: the elements and the nodes of an integrity scheme, in TOML.

>>> from relkit.modelfile import load_example
>>> round(load_example("controller").reliability("F1", t=8760), 6)
0.95749
"""

from relkit.modelfile.reader import (
    example_names,
    example_path,
    load_example,
    parse_model,
    read_model,
)

__all__ = ["example_names", "example_path", "load_example", "parse_model", "read_model"]
