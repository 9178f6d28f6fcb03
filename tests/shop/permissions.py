import os
from contextlib import contextmanager

_NOBODY = 65534


@contextmanager
def read_only(folder):
    """Windows has the mark only for files. Root may write anywhere, so it steps down for the while."""
    marked = [path for path in folder.iterdir() if path.is_file()] if os.name == "nt" else [folder]
    is_root = os.name != "nt" and os.geteuid() == 0
    for path in marked:
        path.chmod(0o555)
    if is_root:
        os.seteuid(_NOBODY)
    try:
        yield
    finally:
        if is_root:
            os.seteuid(0)
        for path in marked:
            path.chmod(0o755)
