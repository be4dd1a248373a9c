"""A clear error for a call with an option too many, or an argument too few."""

from collections.abc import Callable
from functools import wraps
from inspect import isfunction, signature
from typing import ParamSpec, TypeVar

from macmahon.errors import InputError

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_Class = TypeVar("_Class", bound=type)


class _CallError(InputError, TypeError):
    """Arguments that do not fit a signature. It is the `TypeError` that Python would raise, too."""


def names_options(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Makes a function say what it takes, when it is called with something else."""

    @wraps(function)
    def checked(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        try:
            return function(*arguments, **keywords)
        except TypeError as error:
            if error.__traceback__ is None or error.__traceback__.tb_next is not None:
                raise
            names = [name for name in signature(function).parameters if name not in ("self", "cls")]
            fault = str(error).replace(".__init__", "")
            raise _CallError(f"{fault}. It takes {', '.join(names) or 'no argument'}.") from None

    return checked


def methods_name_options(cls: _Class) -> _Class:
    """Applies `names_options` to the constructor and the public methods of a class."""
    for name, member in list(vars(cls).items()):
        if name == "__init__" or not name.startswith("_"):
            if isinstance(member, classmethod):
                setattr(cls, name, classmethod(names_options(member.__func__)))
            elif isfunction(member):
                setattr(cls, name, names_options(member))
    return cls
