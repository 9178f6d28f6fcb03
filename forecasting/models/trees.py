"""LightGBM, loaded quickly, and so that it also works on a Windows PC without Microsoft's C++ runtime."""

import ctypes
import sys
import threading
from importlib.util import find_spec
from pathlib import Path


class _WithoutScikitLearn:
    """LightGBM imports scikit-learn if it can, for wrappers that we don't use.

    That takes a third of a small shop's whole run. Other threads can import it meanwhile.
    """

    _thread = threading.get_ident()

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name == "sklearn" and threading.get_ident() == self._thread:
            raise ModuleNotFoundError(name, name=name)


if sys.platform == "win32" and (_spec := find_spec("sklearn")) and _spec.origin:
    for _runtime in Path(_spec.origin).parent.glob(".libs/*.dll"):  # its wheel brings the runtime
        ctypes.CDLL(str(_runtime))

sys.meta_path.insert(0, _finder := _WithoutScikitLearn())
try:
    import lightgbm
finally:
    sys.meta_path.remove(_finder)

__all__ = ["lightgbm"]
