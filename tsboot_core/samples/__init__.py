"""The real series that ship with the project."""

from importlib.resources import files

from tsboot_core.errors import InputError

NAMES = ("lynx", "old_faithful")


def sample_bytes(name: str) -> bytes:
    """A real series that ships with the package.

    Parameters
    ----------
    name
        "lynx" or "old_faithful".

    Returns
    -------
    bytes
        Its CSV file, ready for ``read_series``.
    """
    if name not in NAMES:
        raise InputError(f"There is no sample called {name!r}. Choose {' or '.join(NAMES)}.")
    return files(__name__).joinpath(f"{name}.csv").read_bytes()
