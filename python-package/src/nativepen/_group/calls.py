"""Running `pengroup` and its relatives, and labelling their results."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from nativepen._arguments import run_fit, split_group
from nativepen._group.cv_fit import CVPenGroupFit
from nativepen._group.fit import PenGroupFit
from nativepen._inputs import Container, as_container, as_identifiers, as_names, as_predictors, as_value
from nativepen._labels import class_labels, column_labels
from nativepen._marshal import Named
from nativepen._survival import as_survival


class Reply(NamedTuple):
    """An operation's result, with what it takes to label it."""

    result: dict[str, Any]
    x: Container
    entries: list[Hashable] | None

    def group_labels(self, fields: dict[str, Any]) -> tuple[Hashable, ...]:
        """Give the user's own label for each group, and take the engine's notes on them out of `fields`."""
        positions, names = fields.pop("group_entries"), fields.pop("group_labels")
        if self.entries is not None:
            return tuple(self.entries[position] for position in positions)
        return tuple(self.x.columns.tolist() if isinstance(self.x, pd.DataFrame) else range(1, len(names) + 1))


def run(operation: str, arguments: Mapping[str, Any]) -> Reply:
    """Convert the arguments that are containers, and call the engine."""
    x = as_predictors(arguments["x"], "x")
    is_cox = isinstance(arguments.get("family"), str) and arguments["family"] == "cox"
    group, group_columns = split_group(arguments.get("group"), x)
    result = run_fit(
        operation,
        arguments,
        x,
        y=(as_survival if is_cox else as_value)(arguments["y"], "y"),
        group=as_identifiers(group, "group"),
        group_columns=group_columns,
        group_multiplier=_as_multipliers(_by_group(arguments.get("group_multiplier"))),
        structure=_as_structure(_by_group(arguments.get("structure"))),
        replicates=as_value(arguments.get("replicates"), "replicates"),
    )
    entries = None if group is None else np.asarray(as_container(group, "group"), dtype=object).ravel().tolist()
    return Reply(result, x, entries)


def fit_path(arguments: Mapping[str, Any]) -> PenGroupFit:
    """Run `pengroup` on any arguments that the engine takes."""
    reply = run("pengroup", arguments)
    return _labelled_fit(reply.result, reply, arguments["y"])


def cross_validate(arguments: Mapping[str, Any]) -> CVPenGroupFit:
    """Run `cv_pengroup` on any arguments that the engine takes."""
    reply = run("cv_pengroup", arguments)
    reply.result["fit"] = _labelled_fit(reply.result["fit"], reply, arguments["y"])
    return CVPenGroupFit(**reply.result)


def _labelled_fit(fields: dict[str, Any], reply: Reply, y: object) -> PenGroupFit:
    groups, fields["group"] = reply.group_labels(fields), np.maximum(fields["group"], -1)
    classes = None if fields["class_rows"] is None else class_labels(y, fields["class_rows"])
    return PenGroupFit(**fields, groups=groups, columns=column_labels(reply.x, fields["schema"]), classes=classes)


def _by_group(values: Any) -> Any:
    """Take a series as a mapping, unless it has no labels of its own."""
    if not isinstance(values, pd.Series):
        return values
    return values.tolist() if values.index.equals(pd.RangeIndex(len(values))) else values.to_dict()


def _as_multipliers(values: Any) -> object:
    if isinstance(values, Mapping):
        return Named(as_value(list(values.values()), "group_multiplier"), as_names(values))
    return as_value(values, "group_multiplier")


def _as_structure(structure: Any) -> object:
    def convert(entry: object) -> object:
        return entry if isinstance(entry, str) else as_value(entry, "structure")

    if isinstance(structure, Mapping):
        return {str(label): convert(entry) for label, entry in structure.items()}
    return [convert(entry) for entry in structure] if isinstance(structure, list | tuple) else convert(structure)
