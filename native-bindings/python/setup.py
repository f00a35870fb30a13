"""Puts the native library in the wheel: the one that SYMNMF_LIBRARY names, or else one published from the checkout."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

REPOSITORY = Path(__file__).resolve().parents[2]


def read_version() -> str:
    return str(re.findall("<Version>(.*)</Version>", (REPOSITORY / "Directory.Build.props").read_text())[0])


def copy_library(source: Path, package: Path) -> None:
    files = [file for file in source.glob("libsymnmf*") if file.suffix in (".so", ".dylib", ".dll")]
    if not any(file.stem == "libsymnmf" for file in files):
        raise FileNotFoundError(f"There is no libsymnmf in {source}.")
    for stale in package.glob("libsymnmf*"):
        stale.unlink()
    for file in files:
        shutil.copy(file, package)


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        package = Path(self.build_lib) / "symnmf"
        package.mkdir(parents=True, exist_ok=True)
        shutil.copy(REPOSITORY / "LICENSE", package)
        if named := os.environ.get("SYMNMF_LIBRARY"):
            copy_library(Path(named) if Path(named).is_dir() else Path(named).parent, package)
            return
        with tempfile.TemporaryDirectory() as folder:
            project = REPOSITORY / "native-bindings" / "SymNmf.Exports"
            subprocess.run(["dotnet", "publish", str(project), "-c", "Release", "-o", folder], check=True)
            copy_library(Path(folder), package)


class NativeDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    """Through ctypes the library is tied to the platform, but not to a version of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=read_version(),
    distclass=NativeDistribution,
    cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython},
)
