"""What is installed."""

from typing import TypedDict

from nativepen._engine import call_engine, library_in_use


class Info(TypedDict):
    """What `nativepen_info` gives."""

    version: str
    instruction_set: str
    instruction_sets: tuple[str, ...]
    threads: int
    library: str


def nativepen_info() -> Info:
    """Describe the engine in use, for a methods section or a bug report.

    Returns
    -------
    dict
        ``version``
            The engine's version.
        ``instruction_set``
            "avx512", "avx2" or "portable": the best that the processor can run, unless the environment variable
            ``NATIVEPEN_ISA`` named another when the package was imported. They agree within the solver's tolerance.
        ``instruction_sets``
            All that the processor can run.
        ``threads``
            The default number: ``NATIVEPEN_THREADS``, else ``OMP_NUM_THREADS``, else the cores, at most 8.
        ``library``
            The file that was loaded.

    Examples
    --------
    >>> from nativepen import nativepen_info
    >>> info = nativepen_info()
    >>> info["instruction_set"] in info["instruction_sets"]
    True
    """
    about = call_engine("about", {})
    return Info(
        version=about["version"],
        instruction_set=about["instruction_set"],
        instruction_sets=about["instruction_sets"],
        threads=about["threads"],
        library=str(library_in_use),
    )
