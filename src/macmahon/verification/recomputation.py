"""Comparing a whole answer with those of other methods, at a random point modulo a prime.

It is not known which method gave the answer, so it counts as verified only if two agree with it.
"""

from collections.abc import Callable, Mapping
from secrets import randbits
from time import monotonic
from typing import Any
from warnings import catch_warnings

import attrs

from macmahon import costs
from macmahon.algebra import ElliottRational
from macmahon.algebra.core.equality import value_at
from macmahon.errors import DivergenceError, LimitError
from macmahon.runtime.run import DEADLINE
from macmahon.verification.clock import Clock
from macmahon.verification.report import Verification

FOR_SYSTEMS = {"cones": "vertex cones", "elimination": "elimination"}
FOR_OPERATORS = {
    "contributing": "the contributing factors",
    "complementary": "the complementary factors",
    "elliott": "Elliott's reduction",
}


def completed(
    report: Verification, result: Any, call: Callable[..., Any], methods: Mapping[str, str], clock: Clock
) -> Verification:
    """The report of an enumeration, with what the methods add to it."""
    if report.complete or report.status == "differs":
        return report
    agreeing: list[str] = []
    waiting, tried = list(methods), dict[str, float]()
    while waiting and len(agreeing) < 2:
        method = waiting.pop(0)
        seconds = clock.seconds_left / (1 + sum(other not in tried for other in waiting))
        if seconds <= 1.5 * tried.get(method, 0):
            continue
        try:
            answer = within(seconds, call, method)
        except LimitError:
            waiting += [method] * (method not in tried)  # the others may leave it more time
            tried[method] = seconds
            continue
        except DivergenceError as error:
            return Verification(status="differs", compared=0, details=f"there is no such sum. {error}")
        if not _agree(result, answer):
            details = f"the whole result is not the answer found by {methods[method]}."
            return Verification(
                status="differs", compared=report.compared + 1, details=details, complete=True
            )
        agreeing.append(methods[method])
    if len(agreeing) < 2:
        doubt = (
            f" Only {agreeing[0]} gave a whole answer in time. It is the same, but may be where the result "
            "came from."
            if agreeing
            else ""
        )
        return attrs.evolve(report, details=report.details + doubt)
    found = f"whole result is that found by {' and by '.join(agreeing)}"
    found += "." if isinstance(result, int) else ", at a random point modulo a prime."
    details = f"{report.details} The {found}" if report else f"the {found}"
    return Verification(status="agrees", compared=report.compared + 1, details=details, complete=True)


def within(seconds: float, call: Callable[..., Any], method: str | None) -> Any:
    token = DEADLINE.set(monotonic() + seconds)
    try:
        with catch_warnings(action="ignore"):
            return call(
                method=method, progress=False, max_terms=int(min(seconds, 1e6) * 4e9 / costs.TERM) + 1
            )
    finally:
        DEADLINE.reset(token)


def _agree(result: Any, answer: Any) -> bool:
    if isinstance(result, ElliottRational):
        try:
            seed, base = randbits(60), result.field.scalars
            return bool(
                value_at(result.value, base, seed) == value_at(answer.value, answer.field.scalars, seed)
            )
        except ZeroDivisionError:  # a pole at the point, or a prime that divides a coefficient's denominator
            return bool(result.field(answer) == result)
    return bool(result == answer)
