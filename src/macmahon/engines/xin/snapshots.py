"""The terms of an elimination in a checkpoint."""

from base64 import b64decode, b64encode
from collections.abc import Iterable

from macmahon.engines.xin.parcel import Parcel
from macmahon.engines.xin.problem import Problem
from macmahon.engines.xin.setting import Setting
from macmahon.runtime import Json
from macmahon.terms import Term


def saved(parcels: Iterable[Parcel]) -> Json:
    return [b64encode(parcel.data).decode() for parcel in parcels]


def restored(snapshot: Json, problem: Problem, setting: Setting) -> list[list[Parcel]]:
    """The parcels of each pool."""
    if "parcels" in snapshot:
        return [[setting.checked(b64decode(text)) for text in pool] for pool in snapshot["parcels"]]
    # Terms that are written out name their factors by places in a table, or else list them.
    factor = snapshot["factors"].__getitem__ if "factors" in snapshot else tuple
    decode, scale = problem.scalars.decode, 1 if problem.scalars.is_rational else problem.scale
    padding = setting.padding
    return [
        [
            setting.parcel(
                [
                    Term(
                        problem.in_integers({tuple(m): decode(c) for m, c in top}, scale),
                        tuple([((*m, *padding), 1, e) for m, e in map(factor, bottom)]),
                    )
                    for top, bottom in pool
                ]
            )
        ]
        for pool in snapshot["pools"]
    ]
