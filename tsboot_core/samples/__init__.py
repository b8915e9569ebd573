"""The real series that ship with the project."""

from importlib.resources import files

from tsboot_core.errors import InputError

NAMES = ("lynx", "old_faithful", "seat_belts", "nile", "mauna_loa", "rainfall", "us_spending", "nottingham")


def sample_bytes(name: str) -> bytes:
    """A real series that ships with the package.

    Parameters
    ----------
    name
        "lynx", "old_faithful", "seat_belts", "nile", "mauna_loa", "rainfall", "us_spending" or
        "nottingham". The README credits each.

    Returns
    -------
    bytes
        Its CSV file, ready for ``read_series``.
    """
    if name not in NAMES:
        raise InputError(f"There is no sample called {name!r}. Choose from {', '.join(NAMES)}.")
    return files(__name__).joinpath(f"{name}.csv").read_bytes()
