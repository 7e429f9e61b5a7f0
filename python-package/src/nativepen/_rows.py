"""The arguments that every fit takes: its data, and its folds."""

from collections.abc import Mapping
from typing import Any

from nativepen._inputs import Container, as_identifiers, as_value

BY_ROW = ("x", "y", "weights", "offset", "foldid", "id")


def convert_rows(arguments: Mapping[str, Any], x: Container) -> dict[str, object]:
    """Convert the arguments that have a value for each row, and the grid. The rest are passed on as they are."""
    converted = {name: value for name, value in arguments.items() if value is not None} | {"x": x}
    renamed = arguments.get("renamed", {})
    for name in (*BY_ROW, "lambda_"):
        if name in converted:
            convert = as_identifiers if name in ("foldid", "id") else as_value
            converted[name] = convert(converted[name], renamed.get(name, name))
    return converted
