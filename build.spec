"""PyInstaller's recipe for dist/Shelfcast, on Windows and Linux. Run it with `python start.py package`."""

import sys

sys.path.insert(0, SPECPATH)

from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

from installer import CONSOLE, FOLDER, ICON, ROOT, WINDOWED, contents, dependencies, notices

analysis = Analysis(
    [str(ROOT / "installer" / "entry.py")],
    pathex=[str(ROOT)],
    hiddenimports=[*contents.own_modules(), *collect_submodules("holidays")],  # countries load by name
    datas=[*contents.own_files(), *collect_data_files("holidays"), *copy_metadata("holidays")],
    excludes=[*contents.UNUSED_MODULES, *dependencies.foreign_modules()],
    hooksconfig={"matplotlib": {"backends": ["Agg", "QtAgg"]}},
)

if sys.platform == "win32":
    from installer import windows

    binaries = windows.with_own_runtimes(analysis.binaries)
    details = {
        name: {"icon": str(ICON), "version": windows.version_resource(name)} for name in (WINDOWED, CONSOLE)
    }
else:
    analysis.exclude_system_libraries()  # the desktop's own copies match its drivers and fonts
    binaries = analysis.binaries
    details = {WINDOWED: {}, CONSOLE: {}}

archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=name == CONSOLE, **details[name])
    for name in details
]
files = contents.trim([*binaries, *analysis.datas], lambda path: [name for name, _ in get_imports(path)])
folder = COLLECT(*programs, files, name=FOLDER.name)
notices.write_licences(folder.name)
