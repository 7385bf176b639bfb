"""The optional packages, and how to get them."""

import os
import shlex
import subprocess
import sys
from importlib.util import find_spec
from typing import Literal

from tanhwave.cli.terminal import Failure

Extra = Literal["plot", "simulate", "dask"]

PACKAGES: dict[Extra, tuple[str, ...]] = {
    "plot": ("matplotlib",),
    "simulate": ("matplotlib", "scipy"),
    "dask": ("dask", "distributed"),
}
"""What each extra installs. These are the names both to import and to install."""


def require(extra: Extra) -> None:
    """Fail, with a command that installs them into this very environment, if the extra's packages are not there."""
    if absent := [package for package in PACKAGES[extra] if find_spec(package) is None]:
        raise Failure(
            f"this needs {' and '.join(absent)} (the '{extra}' extra). To install:\n"
            f"  {_install_command(absent)}\n"
            f'or, in a checkout of tanhwave: pip install ".[{extra}]"'
        )


def _install_command(packages: list[str]) -> str:
    # An environment without pip is most likely one that uv made.
    installer = ["uv", "pip", "install", "--python", sys.executable]
    words = [*([sys.executable, "-m", "pip", "install"] if find_spec("pip") else installer), *packages]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
