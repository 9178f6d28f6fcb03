"""What only the Windows build needs."""

import sys
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from packaging.version import Version
from PyInstaller.utils.win32 import versioninfo

from forecasting import __version__
from installer.contents import Entry

# LightGBM links to these but brings neither, and a shop's PC may lack them. scikit-learn's wheel has both.
_RUNTIMES = ("msvcp140.dll", "vcomp140.dll")
_ENGLISH, _UNICODE = 0x409, 0x4B0


def with_own_runtimes(binaries: Iterable[Entry]) -> list[Entry]:
    """Only what came with Python and its packages, never a DLL that this PC happens to have."""
    wheel = metadata.distribution("scikit-learn")
    runtimes = [(name, str(wheel.locate_file(f"sklearn/.libs/{name}")), "BINARY") for name in _RUNTIMES]
    return runtimes + [
        (name, source, kind)
        for name, source, kind in binaries
        if name.lower() not in _RUNTIMES
        and any(Path(source).is_relative_to(home) for home in (sys.prefix, sys.base_prefix))
    ]


def version_resource(program: str) -> versioninfo.VSVersionInfo:
    """What Explorer shows under Properties, and Task Manager as the program's name."""
    numbers = (*Version(__version__).release, 0)
    facts = {
        "CompanyName": "The Shelfcast authors",
        "FileDescription": program,
        "FileVersion": __version__,
        "InternalName": program,
        "LegalCopyright": "The Shelfcast authors. MIT License.",
        "OriginalFilename": f"{program}.exe",
        "ProductName": "Shelfcast",
        "ProductVersion": __version__,
    }
    strings = [versioninfo.StringStruct(name, value) for name, value in facts.items()]
    return versioninfo.VSVersionInfo(
        ffi=versioninfo.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[
            versioninfo.StringFileInfo([versioninfo.StringTable(f"{_ENGLISH:04X}{_UNICODE:04X}", strings)]),
            versioninfo.VarFileInfo([versioninfo.VarStruct("Translation", [_ENGLISH, _UNICODE])]),
        ],
    )
