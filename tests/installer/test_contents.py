import tomllib
from pathlib import Path

import pytest

from forecasting.evaluation import STUDIES
from forecasting.models import MODELS
from installer import ROOT, contents, dependencies, notices


def kept(entries, links=None):
    entries = [(str(Path(name)), str(Path(source)), kind) for name, source, kind in entries]
    trimmed = contents.trim(entries, lambda source: (links or {}).get(source, []))
    return {Path(name).as_posix() for name, _, _ in trimmed}


def test_modules_loaded_by_name_are_bundled():
    by_name = {f"forecasting.models.{entry.module}" for entry in MODELS.values()}
    by_name |= {f"forecasting.evaluation.studies.{study}" for study in STUDIES}
    assert by_name <= set(contents.own_modules())


def test_a_library_stays_only_while_something_that_stays_links_to_it():
    entries = [
        ("PySide6/QtGui.pyd", "binding", "EXTENSION"),
        ("PySide6/Qt6Gui.dll", "gui", "BINARY"),
        ("PySide6/Qt6Core.dll", "core", "BINARY"),
        ("PySide6/plugins/generic/qtuiotouchplugin.dll", "touch", "BINARY"),
        ("PySide6/Qt6Network.dll", "network", "BINARY"),
        ("Qt6Network.dll", "PySide6/Qt6Network.dll", "SYMLINK"),
        ("lightgbm/bin/lib_lightgbm.dll", "loaded by path", "BINARY"),
    ]
    links = {"binding": ["QT6GUI.dll"], "gui": ["Qt6Core.dll"], "touch": ["Qt6Network.dll"]}
    assert kept(entries, links) == {
        "PySide6/QtGui.pyd",
        "PySide6/Qt6Gui.dll",
        "PySide6/Qt6Core.dll",
        "lightgbm/bin/lib_lightgbm.dll",
    }


@pytest.mark.parametrize(
    ("name", "stays"),
    [
        ("PySide6/plugins/platforms/qwindows.dll", True),
        ("PySide6/Qt/plugins/iconengines/libqsvgicon.so", True),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", False),
        ("PySide6/Qt/plugins/wayland-shell-integration/libxdg-shell.so", False),
        ("holidays/locale/en_US/LC_MESSAGES/FR.mo", True),
        ("holidays/locale/uk/LC_MESSAGES/FR.mo", False),
        ("PySide6/translations/qtbase_pt_BR.qm", True),
        ("PySide6/translations/qtbase_ja.qm", False),
        ("babel/locale-data/es_MX.dat", True),
        ("babel/locale-data/ja.dat", False),
        ("matplotlib/mpl-data/fonts/ttf/DejaVuSans-Bold.ttf", True),
        ("matplotlib/mpl-data/fonts/ttf/STIXGeneral.ttf", False),
    ],
)
def test_unused_files_are_left_out(name, stays):
    assert bool(kept([(name, "source", "DATA")])) == stays


def test_test_tools_are_kept_out_and_dependencies_are_not():
    foreign = set(dependencies.foreign_modules())
    assert {"pytest", "hypothesis"} <= foreign
    assert foreign.isdisjoint({"forecasting", "sklearn", "PIL", "dateutil"})


def test_each_dependency_has_its_licence():
    text = notices.third_party_notices(dependencies.runtime_distributions())
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in text
    assert "PYTHON SOFTWARE FOUNDATION LICENSE" in text
    assert all(f"\n{name} " in text for name in ("lightgbm", "joblib", "xlrd"))


def test_a_wheel_gets_every_module_and_resource():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]
    listed = {
        path for glob in settings["package-data"]["resources"] for path in ROOT.glob(f"resources/{glob}")
    }
    assert {Path(path) for path, _ in contents.own_files()} <= listed
    # A folder with no __init__.py works in a checkout, but setuptools leaves it out.
    modules = set(contents.own_modules())
    assert {module.rpartition(".")[0] for module in modules if "." in module} <= modules
