"""The commands and their options."""

import re
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NoReturn, TypeVar

from macmahon import __version__, loops
from macmahon.cli import values
from macmahon.cli.streams import answer, say
from macmahon.notation import FILE_FORMATS
from macmahon.notation.writing.dialects import FORMATS

OPERATORS = {
    "ge": ("OmegaGE", "keep the nonnegative powers of these variables, then set them to 1"),
    "eq": ("OmegaEQ", "keep the terms free of these variables"),
    "ct": ("CT", "take the constant term in these variables"),
    "pt": ("PT", "keep the nonnegative powers of these variables"),
    "res": ("Res", "take the coefficient of the power -1 of these variables"),
}
COMMANDS = {
    "omega": (
        "apply MacMahon's operators to a rational function",
        '"1/((1-l^2*x)*(1-y/l^3))" --ge l',
        "(1 + x^2*y)/((1 - x)*(1 - x^3*y^2))",
    ),
    "gf": (
        "the generating function of a linear system's solutions",
        '"2a >= 3b"',
        "(1 + a^2*b)/((1 - a)*(1 - a^3*b^2))",
    ),
    "series": (
        "the series in q that counts the solutions by degree",
        '"1 <= a <= b <= c" "a + b > c" --terms 10',
        "q^3/((1 - q^2)*(1 - q^3)*(1 - q^4))\n  [0, 0, 0, 1, 0, 1, 1, 2, 1, 3]",
    ),
    "count": ("the number of solutions", '"p + 5n + 10d + 25q + 50h = 100"', "292"),
    "sum": ("the sum of a polynomial over the solutions", '"k^3" "k <= n" --parameters n', "n^2*(n + 1)^2/4"),
    "volume": ("the volume of a polytope, or an integral over it", '"x + y <= 1" --integrand "x*y"', "1/24"),
    "solutions": ("the solutions, one on each line", '"x + 2y = 5"', "[1, 2]\n  [3, 1]\n  [5, 0]"),
    "maximize": (
        "the greatest value of a linear form, and a solution that has it",
        '"5a + 7b" "12a + 17b <= 1000"',
        "416\n  [72, 8]",
    ),
    "minimize": ("the least value, likewise", '"a + b + c" "a + 7b + 10c = 14"', "2\n  [0, 2, 0]"),
    "sample": ("uniformly random solutions, one on each line", '"3a + 5b = 8" --size 2', "[1, 1]\n  [1, 1]"),
    "basis": ("the Hilbert basis of a homogeneous system", '"2a >= 3b"', "[1, 0]\n  [2, 1]\n  [3, 2]"),
    "ehrhart": (
        "the series in q that counts the points of a polytope's dilates",
        '"x + y <= 1" --terms 5',
        "1/(1 - q)^3\n  [1, 3, 6, 10, 15]",
    ),
}
"""For each command: what it gives, and an example with its output."""

WITH_TERMS = ("series", "ehrhart", "omega")
NUMERIC = ("count", "sum", "volume")
OPTIMA = ("maximize", "minimize")
WITH_POINTS = (*OPTIMA, "sample", "basis")

# argparse takes any word that begins with a minus sign for an option. A word that cannot be one, such as
# -x+y>=0, is given this mark, which no argument of a process can contain.
_MARK = "\0"
_Value = TypeVar("_Value")


class _Parser(ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings, allow_abbrev=False, formatter_class=RawDescriptionHelpFormatter)
        self.register("type", None, _unmarked(str))

    def error(self, message: str) -> NoReturn:
        say(f"{self.prog}: error: {message.replace(_MARK, '')}\nSee {self.prog} --help.")
        self.exit(2)

    def _print_message(self, message: str, file: object = None) -> None:
        answer(message.rstrip())


def parse(arguments: Sequence[str]) -> Namespace:
    """The options of a command line. Help and misuse end in ``SystemExit``."""
    if not arguments or arguments[0] not in COMMANDS:
        overview = _overview()
        overview.parse_args(arguments[:1])
        overview.error(f"name a command: {', '.join(COMMANDS)}")
    command, *words = arguments
    end = words.index("--") if "--" in words else len(words)
    words = [word if _is_option(word) else _marked(word) for word in words[:end]] + [
        _marked(word) for word in words[end + 1 :]
    ]
    parser = _command(command)
    options = parser.parse_intermixed_args(
        words, Namespace(command=command, at=None, let=None, quasipolynomial=False, constituents=False)
    )
    if command == "sum":  # a Normaliz file or an isl text may bring its own, and no summand has an arrow
        options.summand = options.inputs.pop(0) if options.inputs and "->" not in options.inputs[0] else None
        if not options.inputs and options.file is None:
            parser.error("give the polynomial first, and then the constraints")
    if command in OPTIMA:
        if len(options.inputs) < 1 + (options.file is None):
            parser.error("give the objective first, and then the constraints")
        options.objective = options.inputs.pop(0)
    if bool(options.inputs) == (options.file is not None):
        parser.error("give the input either as arguments or with -f FILE (-f - for standard input)")
    if not all(text.strip() for text in options.inputs):
        parser.error("an input is empty")
    if command == "omega" and len(options.inputs) > 1:
        parser.error('give one expression, in quotes, and several variables as in --ge "l1 l2"')
    if command == "omega" and not options.operators:
        parser.error(f"name the variables to eliminate with one of --{', --'.join(OPERATORS)}")
    if command != "omega" and options.input_format and options.file is None:
        parser.error("--input-format describes the file of -f, and there is none")
    if command in WITH_TERMS and options.start is not None and options.terms is None:
        parser.error("--start goes with --terms")
    given = options.let or []
    options.let = {name: numbers for letters in given for name, numbers in letters.items()}
    if len(options.let) < sum(map(len, given)):
        parser.error("--let gives a letter two values")
    for option in ("checkpoint", "plot") if any(numbers[1:] for numbers in options.let.values()) else ():
        if getattr(options, option, None) is not None:
            parser.error(f"--{option} names one file, so it cannot go with a range in --let")
    return options


def _is_option(word: str) -> bool:
    return bool(re.fullmatch(r"(?s)-f|-h|--[a-z][-a-z]+(=.*)?", word))


def _marked(word: str) -> str:
    return _MARK + word if word.startswith("-") else word


def _unmarked(convert: Callable[[str], _Value]) -> Callable[[str], _Value]:
    return lambda word: convert(word.removeprefix(_MARK))


def _example(command: str) -> str:
    _, typed, shown = COMMANDS[command]
    return f"example:\n  $ macmahon {command} {typed}\n  {shown}"


def _overview() -> _Parser:
    description = "MacMahon's partition analysis: exact generating functions, counts and Ehrhart series."
    parser = _Parser(prog="macmahon", description=description, epilog=_example("gf"))
    parser.add_argument(
        "--version", action="version", version=f"macmahon {__version__} ({loops.description()})"
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for command, (summary, *_) in COMMANDS.items():
        commands.add_parser(command, help=summary)
    return parser


def _command(command: str) -> _Parser:
    summary, inputs = COMMANDS[command][0], "EXPRESSION" if command == "omega" else "CONSTRAINT ..."
    first = "POLYNOMIAL " if command == "sum" else "OBJECTIVE " * (command in OPTIMA)
    parser = _Parser(
        prog=f"macmahon {command}",
        usage=f"%(prog)s {first}({inputs} | -f FILE) [options]",
        description=f"{summary[0].upper()}{summary[1:]}.",
        epilog=_example(command),
    )
    (_expression_options if command == "omega" else _system_options)(parser)
    if command == "solutions":
        _listing_options(parser)
    else:
        (_point_options if command in WITH_POINTS else _answer_options)(parser, command)
        _run_options(parser)
    parser.add_argument_group("limits").add_argument(
        "--limit",
        action="append",
        default=[],
        type=_unmarked(values.limit),
        metavar="NAME=VALUE",
        help=f"set a limit: {', '.join(values.LIMIT_NAMES)}",
    )
    return parser


def _expression_options(parser: _Parser) -> None:
    add = parser.add_argument_group("input").add_argument
    add("inputs", nargs="*", metavar="EXPRESSION", help="a rational function")
    add("-f", "--file", help="read the expression from a file, or with - from standard input")
    add("--field", metavar="NAMES", help="all the variables, in order (default: the eliminated ones first)")
    add("--parameters", metavar="NAMES", help="the letters in the numerator's exponents")
    add("--free", metavar="NAMES", help="the parameters that may be negative")
    add = parser.add_argument_group("operators, applied in the order written").add_argument
    for flag, (operator, meaning) in OPERATORS.items():
        step = _unmarked(partial(lambda *pair: pair, operator))
        add(f"--{flag}", dest="operators", action="append", type=step, metavar="NAMES", help=meaning)


def _system_options(parser: _Parser) -> None:
    add = parser.add_argument_group("input").add_argument
    add("inputs", nargs="*", metavar="CONSTRAINT", help='such as "1 <= a < 2b" or "a + b = 1 mod 2"')
    add("-f", "--file", help="read a LattE, cdd, Normaliz, PolyLib or text file, or with - standard input")
    add("--input-format", choices=FILE_FORMATS, help="the file's format (default: told by its content)")
    add("--variables", metavar="NAMES", help="all the unknowns, in order (default: natural order)")
    add("--parameters", metavar="NAMES", help="answer with a formula in these")
    add("--free", metavar="NAMES", help="the unknowns and parameters that may be negative")
    letters = "values for letters, as in k=4; with k=1..6, one answer for each"
    add("--let", action="append", type=_unmarked(values.letters), metavar="VALUES", help=letters)
    add("--show", action="store_true", help="write the system as it was understood to standard error")


def _listing_options(parser: _Parser) -> None:
    add = parser.add_argument_group("answer").add_argument
    add("--terms", type=_unmarked(values.nonnegative), metavar="N", help="stop after N solutions")
    add("--format", choices=(*FORMATS, "json"), default="text", help="the answer's language (default: text)")


def _point_options(parser: _Parser, command: str) -> None:
    add = parser.add_argument_group("answer").add_argument
    if command == "sample":
        add("--size", type=_unmarked(values.nonnegative), metavar="N", help="draw N solutions (default: 1)")
        add("--seed", type=_unmarked(values.integer), metavar="K", help="make the draws repeatable")
    add("--format", choices=(*FORMATS, "json"), default="text", help="the answer's language (default: text)")
    add("--verify", action="store_true", help="compare the answer with the definition, and report")
    parser.set_defaults(plot=None)


def _answer_options(parser: _Parser, command: str) -> None:
    add = parser.add_argument_group("answer").add_argument
    if command != "ehrhart":
        add("--at", type=_unmarked(values.point), metavar="VALUES", help="the parameters' values: m=3,n=10")
    if command == "series":
        degrees = "the unknowns' degrees: 1,2,3 or a=1,b=2; several gradings go between semicolons"
        add("--weights", type=_unmarked(values.gradings), help=degrees)
        add("--names", metavar="NAMES", help="the series' variables, one for each grading")
    if command in ("count", "series"):
        cycles = 'count orbits under this permutation, as in "(a b)(c d)"; may be repeated'
        add("--up-to", action="append", metavar="CYCLES", help=cycles)
    if command == "volume":
        add("--integrand", metavar="POLYNOMIAL", help="integrate this")
    if command in WITH_TERMS:
        add("--terms", type=_unmarked(values.nonnegative), metavar="N", help="also print N coefficients")
        add("--start", type=_unmarked(values.integer), metavar="K", help="begin them at q^K (default: 0)")
    if command in ("series", "ehrhart"):
        add("--summand", metavar="POLYNOMIAL", help="sum this over the solutions, in place of 1")
        add("--quasipolynomial", action="store_true", help="also print the coefficient of q^n as a formula")
        add("--constituents", action="store_true", help="also print that formula by residue")
    if command not in NUMERIC:
        add("--sum", action="store_true", help="leave a sum of fractions, which can be far quicker")
    formats = (*FORMATS, "json", *["isl"] * (command in NUMERIC))
    add("--format", choices=formats, default="text", help="the answer's language (default: text)")
    add("--verify", action="store_true", help="compare the answer with the definition, and report")
    add("--plot", metavar="FILE", help="save a picture, as .png, .svg or .pdf")


def _run_options(parser: _Parser) -> None:
    add, positive = parser.add_argument_group("long runs").add_argument, _unmarked(values.positive)
    add("--workers", type=positive, metavar="N", help="use N processes")
    add("--scheduler", metavar="ADDRESS", help="use the Dask cluster at this address")
    add("--checkpoint", metavar="FILE", help="save progress there, and resume from it")
    add("--max-terms", type=positive, metavar="N", help="give up after N units of work")
    add("--no-progress", dest="progress", action="store_false", default=None, help="show no progress bar")
