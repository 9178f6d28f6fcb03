"""Which of the installed distributions Shelfcast needs in order to run."""

import sys
import tomllib
from collections.abc import Iterable
from importlib import metadata

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from installer import ROOT


def runtime_distributions() -> dict[str, metadata.Distribution]:
    """The dependencies in pyproject.toml, and theirs in turn, by name."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    found: dict[str, metadata.Distribution] = {}
    waiting = _names(project["dependencies"])
    while waiting:
        if (name := waiting.pop()) not in found:
            found[name] = metadata.distribution(name)
            waiting += _names(found[name].requires or [])
    return found


def foreign_modules() -> list[str]:
    """Top-level modules that only happen to be installed, such as pytest. Libraries would draw them in."""
    wanted = {"shelfcast", *runtime_distributions()}
    return sorted(
        module
        for module, owners in metadata.packages_distributions().items()
        if module.isidentifier()
        and module not in sys.stdlib_module_names
        and wanted.isdisjoint(map(canonicalize_name, owners))
    )


def _names(requirements: Iterable[str]) -> list[str]:
    return [
        canonicalize_name(requirement.name)
        for requirement in map(Requirement, requirements)
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""})
    ]
