"""What Seaway needs of the operating system."""

import platform

from seaway.errors import InputError


def check_platform() -> None:
    """Its workers fork, its runs lock files, and it deletes files that are still mapped."""
    if platform.system() == "Windows":
        raise InputError(
            "Seaway does not run on Windows itself. Install it in the Windows Subsystem for Linux "
            "(`wsl --install`)."
        )
