"""An element as the algorithms see it."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

import attrs

from macmahon.algebra.core.field import PlainField
from macmahon.algebra.core.fractions import Rational

if TYPE_CHECKING:
    from macmahon.algebra.series.nodes import Node

Value: TypeAlias = "Rational | Node"


@attrs.frozen(eq=False, repr=False)
class Element:
    field: PlainField
    value: Value
