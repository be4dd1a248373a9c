"""Asking the library, and printing, checking and drawing its answer."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import count
from numbers import Rational
from typing import Any

from macmahon.algebra import IteratedLaurentField, IteratedLaurentSeries, RationalFunction
from macmahon.cli.arguments import OPTIMA, WITH_POINTS, WITH_TERMS
from macmahon.cli.questions import Request, operator_question, system_questions
from macmahon.cli.streams import ExitStatus, answer, say
from macmahon.errors import InputError, LimitError, NoClosedFormError
from macmahon.limits import Limits
from macmahon.notation.messages import warn
from macmahon.notation.writing.printing import format_numbers, format_scalar
from macmahon.runtime import RunOptions
from macmahon.terms import RATIONALS

_VERDICTS = {
    "agrees": ExitStatus.DONE,
    "differs": ExitStatus.DIFFERS,
    "inconclusive": ExitStatus.NOT_COMPARED,
}
_LONGEST_FACTORED, _MOST_CONES = 20_000, 100
"""Characters of a fraction, and cones of a series in parameters."""


def run(options: Namespace) -> ExitStatus:
    """Carry out a command."""
    with Limits(**dict(options.limit)):
        if getattr(options, "plot", None) is not None:
            from macmahon import plots

            plots.check_path(options.plot)
        questions = (
            [("", operator_question(options))] if options.command == "omega" else system_questions(options)
        )
        statuses = set()
        for label, question in questions:
            write = partial(_write, label if options.format != "json" else "")
            statuses.add((_list if options.command == "solutions" else _ask)(question, options, write))
    return next(
        (status for status in (ExitStatus.DIFFERS, ExitStatus.NOT_COMPARED) if status in statuses),
        ExitStatus.DONE,
    )


def _write(label: str, text: str) -> None:
    answer(f"{label}: {text}" if label else text)


def _ask(question: Request, options: Namespace, write: Callable[[str], None]) -> ExitStatus:
    """The answer is printed before it is checked or drawn, so neither can lose it."""
    with _run_options(options) as settings:
        whole = question.call(*question.arguments, **question.keywords, **settings)
        result = whole if options.at is None else whole(options.at)
        if isinstance(result, IteratedLaurentSeries) and not options.sum:
            result = _simplified(result, options, settings)
    for line in _lines(result, options):
        write(line)
    whole = result if options.at is None else whole
    status = _verify(whole, question) if options.verify else ExitStatus.DONE
    if options.plot is not None:
        _plot(whole, question, options)
    return status


def _simplified(
    series: IteratedLaurentSeries, options: Namespace, settings: RunOptions
) -> IteratedLaurentSeries:
    """One with no closed form stays as it is, if coefficients are wanted."""
    is_long = settings.get("workers") or settings.get("executor") or settings.get("checkpoint")
    try:  # --max-terms bounds the sum, and not its simplification
        return series.simplify(**settings | {"max_terms": sys.maxsize}) if is_long else series.simplify()
    except NoClosedFormError as error:
        if options.terms is not None or (options.format != "json" and _has_root(series)):
            return series
        reason, name = str(error).partition(". ")[0], "y"
        while name in series.field.names:
            name += "y"
        with suppress(NoClosedFormError):
            polynomial = IteratedLaurentField([*series.field.names, name])(series.minimal_polynomial(name))
            reason += f". The answer is a root {name} of {polynomial}"
        raise NoClosedFormError(f"{reason}. Ask for coefficients with --terms N.") from None


def _has_root(series: IteratedLaurentSeries) -> bool:
    """Whether it is printed with a square root."""
    return "sqrt" in str(series)


def _shortest(result: Any, options: Namespace) -> Any:
    """The product form of a series, where that is shorter and cheap to find."""
    if not hasattr(result, "factor") or options.sum or options.format == "isl":
        return result
    if isinstance(result, IteratedLaurentSeries):
        if not isinstance(result, RationalFunction) or len(str(result)) > _LONGEST_FACTORED:
            return result
    elif result.size > _MOST_CONES:
        return result
    with suppress(LimitError), Limits(expansion=_LONGEST_FACTORED):
        return min(result, result.factor(), key=lambda form: len(str(form)))
    return result


def _list(question: Request, options: Namespace, write: Callable[[str], None]) -> ExitStatus:
    numbers = count() if options.terms is None else range(options.terms)
    for _, solution in zip(numbers, question.call()):
        write(format_numbers(solution, "text" if options.format == "json" else options.format))
    return ExitStatus.DONE


@contextmanager
def _run_options(options: Namespace) -> Iterator[RunOptions]:
    settings: Any = {
        name: getattr(options, name) for name in ("workers", "progress", "max_terms", "checkpoint")
    }
    with ExitStack() as stack:
        if options.scheduler is not None:
            from macmahon.runtime.cluster import connect

            settings["executor"] = stack.enter_context(connect(options.scheduler))
        yield settings


def _lines(result: Any, options: Namespace) -> Iterator[str]:
    extras = _extras(result, options) if options.command in WITH_TERMS else {}
    is_lazy = isinstance(result, IteratedLaurentSeries) and not isinstance(result, RationalFunction)
    if options.format == "json":
        from macmahon.storage import dumps

        yield dumps((extras if is_lazy else {"series": result, **extras}) if extras else result)
        return
    if options.command in WITH_POINTS:
        yield from [_text(result.value, options.format)] if options.command in OPTIMA else ()
        points = [result.point] if options.command in OPTIMA else result
        yield from (format_numbers(point, options.format) for point in points)
    elif not (is_lazy and extras):
        yield _text(_shortest(result, options), options.format)
    if "coefficients" in extras:
        yield format_numbers(extras["coefficients"], options.format)
    if (formula := extras.get("quasipolynomial")) is not None:
        forms = [formula] * options.quasipolynomial + (
            [formula.constituents()] if options.constituents else []
        )
        yield from (format(form, options.format) for form in forms)
        if formula.start > 0:
            warn(f"The formula holds for n >= {format_scalar(formula.start)}.")


def _text(result: Any, language: str) -> str:
    if not isinstance(result, Rational):
        return format(result, language)
    number = RATIONALS.convert(result)
    return f"{{ {format_scalar(number)} }}" if language == "isl" else format_scalar(number, language)


def _extras(series: Any, options: Namespace) -> dict[str, Any]:
    extras: dict[str, Any] = {}
    wants_formula = options.quasipolynomial or options.constituents
    if (wants_formula or options.terms is not None) and not isinstance(series, IteratedLaurentSeries):
        raise InputError("Coefficients need values for the parameters. Give them with --at.")
    if options.terms is not None:
        extras["start"] = options.start or 0
        extras["coefficients"] = series.coefficients(options.terms, start=extras["start"])
        if options.start is None and (first := _first_power(series)) < 0:
            warn(f"The series begins before q^0. To list it from there, add --start {format_scalar(first)}.")
    if wants_formula:
        extras["quasipolynomial"] = series.quasipolynomial()
    return extras


def _first_power(series: Any) -> int:
    """Or 0, if there is none before that."""
    if isinstance(series, RationalFunction):
        return sum(series.ord().exponents) if series else 0
    low = min((sum(origin) for origin in series.node().grid.origins), default=0)
    return next((k for k, c in enumerate(series.coefficients(max(-low, 0), start=low), low) if c), 0)


def _verify(result: Any, question: Request) -> ExitStatus:
    from macmahon.verification import verify

    report = verify(result, question.call, *question.arguments, **question.keywords)
    say(str(report))
    return _VERDICTS[report.status]


def _plot(result: Any, question: Request, options: Namespace) -> None:
    from macmahon import plots

    if hasattr(result, "pieces"):
        plots.chambers(result, path=options.plot)
    elif options.command in ("series", "ehrhart"):
        plots.coefficients(result, path=options.plot)
    elif options.command == "omega":
        plots.elimination(question.call, *question.arguments, path=options.plot)
    elif len(question.system.variables) == 2:
        plots.solutions(question.system, path=options.plot)
    else:
        plots.elimination(*question.system.crude(), path=options.plot)
