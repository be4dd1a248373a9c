"""An element as the algorithms see it."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

from macmahon.algebra.core.field import PlainField
from macmahon.algebra.core.fractions import Rational

if TYPE_CHECKING:
    from macmahon.algebra.series.nodes import Node

Value: TypeAlias = "Rational | Node"


class Element:
    __slots__ = ()

    if TYPE_CHECKING:

        @property
        def field(self) -> PlainField: ...
        @property
        def value(self) -> Value: ...
