"""The laws, as a class for pytest to collect."""

from __future__ import annotations

from typing import Any

import pytest
from hypothesis import HealthCheck, Phase, given, reject, settings
from hypothesis import strategies as st

from macmahon.algebra import IteratedLaurentField, MonomialOrder, ReverseLexOrder
from macmahon.errors import LimitError
from macmahon.laws import of_formulas, of_fractions, of_operators, of_series
from macmahon.limits import Limits

_LAWS = {
    law.__name__: law for law in (*of_series.LAWS, *of_operators.LAWS, *of_fractions.LAWS, *of_formulas.LAWS)
}


class Laws:
    """Subclass it under a name that starts with ``Test``, and pytest checks the theory on your order.

    The class attributes are the ``order``, the ``base`` (a SymPy domain), how many ``variables`` the field
    has, and how many random ``examples`` each law gets. They are the same in every run.

    >>> class TestLex(Laws):
    ...     order = LexOrder()
    """

    order: MonomialOrder = ReverseLexOrder()
    base: Any = None
    variables: int = 3
    examples: int = 25

    @pytest.mark.parametrize("law", _LAWS)
    def test_law(self, law: str) -> None:
        """Check the law of that name. A failure shows the smallest counterexample found.

        >>> Laws().test_law("elliotts_identity_holds")
        """
        names = [f"x{i + 1}" for i in range(self.variables)]
        field = IteratedLaurentField(names, order=self.order, base=self.base)

        @settings(
            max_examples=self.examples,
            derandomize=True,
            database=None,
            deadline=None,
            phases=[Phase.generate, Phase.shrink],
            report_multiple_bugs=False,
            suppress_health_check=[HealthCheck.too_slow],
        )
        @given(st.data())
        def check(data: st.DataObject) -> None:
            try:
                # A tight limit discards the rare draw whose expansion is long, instead of waiting for it.
                with Limits(series_steps=10_000):
                    _LAWS[law](field, data.draw)
            except LimitError:
                reject()

        check()
