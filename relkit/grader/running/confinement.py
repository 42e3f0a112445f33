"""Whether submissions can be confined on this machine."""

import ctypes
import sys
from functools import cache


@cache
def unavailable_reason() -> str | None:
    """None if the kernel will confine a submission; otherwise why not."""
    if sys.platform != "linux":
        return "confinement needs Linux; on Windows, use WSL2"
    if ctypes.CDLL(None).syscall(444, None, 0, 1) < 1:  # asks for Landlock's version
        return "Landlock is missing from this kernel, or is switched off"
    return None
