"""Text tables for reprs."""

from collections.abc import Mapping, Sequence, Sized


def format_table(row_names: Sequence[str], columns: Mapping[str, Sequence[str]]) -> str:
    """Lay out columns flush right under their headings, after row names flush left."""
    names = ["", *row_names]
    name_width = max(map(len, names))
    lines = [name.ljust(name_width) for name in names]
    for heading, entries in columns.items():
        cells = [heading, *entries]
        width = max(map(len, cells))
        lines = [f"{line}  {cell:>{width}}" for line, cell in zip(lines, cells, strict=True)]
    return "\n".join(line.rstrip() for line in lines)


def significant(values: Sequence[float], digits: int = 4) -> list[str]:
    """Round to significant digits, keeping trailing zeros, and leave a missing value blank."""
    return ["" if value != value else f"{value:#.{digits}g}".removesuffix(".") for value in values]


def probability(value: float) -> str:
    """Write a p-value or a rate to four decimals, and leave a missing one blank."""
    return "" if value != value else "<0.0001" if value < 1e-4 else f"{value:.4f}"


def counted(count: int, noun: str) -> str:
    """Write "1 row" or "2 rows"."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def describe_dropped(dropped: Sized) -> str:
    """Write what follows a number of rows, if others were dropped."""
    return f" ({len(dropped)} dropped for missing values)" if len(dropped) else ""
