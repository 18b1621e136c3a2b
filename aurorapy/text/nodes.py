"""How the front ends declare the nodes of their syntax trees."""

from dataclasses import dataclass
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False, frozen_default=True)
def node(cls: type[T]) -> type[T]:
    """A dataclass that compares and hashes by identity, so that an analysis can use it as a key.

    The type checker holds it frozen. Enforcing that at run time too would double the cost of
    declaring each class and of making each node, and `aurorapy run` pays both at every start.
    """
    return dataclass(slots=True, eq=False, repr=False)(cls)
