"""Every number that shapes the shaft, found by walking the model, so that a new feature cannot be forgotten."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from ...geometry.model import Shaft

Path = tuple[str | int, ...]  # ("steps", 1, "keyway", "b")
Node = TypeVar("Node")
NOT_SHAPE = ("part", "material", "number", "position")


def mapped(node: Node, change: Callable[[Path, float], float], path: Path = ()) -> Node:
    """A copy of the model with every size passed through `change`."""
    if isinstance(node, int | float) and not isinstance(node, bool):
        return change(path, node)  # pyright: ignore[reportReturnType]
    if isinstance(node, tuple):
        return tuple(mapped(item, change, (*path, index)) for index, item in enumerate(node))  # pyright: ignore[reportReturnType]
    if is_dataclass(node) and not isinstance(node, type):
        names = [f.name for f in fields(node) if f.metadata.get("size", True) and f.name not in NOT_SHAPE]
        changes: dict[str, Any] = {name: mapped(getattr(node, name), change, (*path, name)) for name in names}
        return replace(node, **changes)
    return node


def sizes(shaft: Shaft) -> dict[Path, float]:
    found: dict[Path, float] = {}
    mapped(shaft, lambda path, value: found.setdefault(path, value))
    return found
