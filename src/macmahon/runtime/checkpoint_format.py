"""A checkpoint as a document, in every version. No other module knows the versions."""

import re
from hashlib import sha256
from typing import NamedTuple, TypeAlias

from macmahon.errors import StorageError
from macmahon.runtime.documents import heading, read_document, to_json
from macmahon.runtime.job import Json
from macmahon.runtime.plan import CallPlan

_VERSION = 3
_OLDER_PLANS = {
    1: CallPlan(False, ("elimination", "cones"), orders_engines=False, splits_measures=False),
    2: CallPlan(splits_measures=False),
}
"""The earlier versions name no plan, since each had only one."""


class Snapshot(NamedTuple):
    finished: bool
    terms: int
    state: str
    """As JSON text, which shares nothing with the job."""


Snapshots: TypeAlias = dict[str, Snapshot]
"""By the digest of the job's identity."""


def digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()


def encode(problem: str, snapshots: Snapshots, plan: CallPlan) -> bytes:
    jobs = ",".join(
        f'{to_json(identity)}:{{"finished":{to_json(finished)},"terms":{to_json(terms)},"state":{state}}}'
        for identity, (finished, terms, state) in snapshots.items()
    )
    content = f'{{"problem":"{problem}","plan":{to_json(plan._asdict())},"jobs":{{{jobs}}}}}'
    start = to_json({**heading("checkpoint", _VERSION), "sha256": digest(content)})
    return f'{start[:-1]},"content":{content}}}\n'.encode()


def decode(data: bytes, problem: str | None, source: str) -> tuple[CallPlan, str, Snapshots]:
    """The plan, the problem and the jobs in a file. If no problem is given, any is accepted."""
    version, document = read_document(data, "checkpoint", _VERSION, source)
    content = document.get("content", {})
    try:
        intact = document.keys() == {"sha256", "content"} and document["sha256"] == digest(to_json(content))
    except RecursionError:
        intact = False
    if not intact:
        raise StorageError(f"{source} is damaged: its checksum does not match.")
    if not isinstance(content, dict) or not isinstance(content.get("jobs"), dict):
        raise StorageError(f"{source} is damaged: it has no table of jobs.")
    if problem is None and re.fullmatch("[0-9a-f]{64}", str(content.get("problem"))):
        problem = content["problem"]
    if problem is None or content.get("problem") != problem:
        raise StorageError(f"{source} is the checkpoint of another problem.")
    snapshots = {}
    for identity, job in content["jobs"].items():
        match job:
            case {"finished": bool(finished), "terms": int(terms), "state": state}:
                snapshots[identity] = Snapshot(finished, terms, to_json(state))
            case _:
                raise StorageError(f"{source} is damaged: one of its jobs is incomplete.")
    if version in _OLDER_PLANS and "plan" in content:
        raise StorageError(f"{source} is damaged: its version has no plan.")
    return _OLDER_PLANS.get(version) or _plan(content.get("plan"), source), problem, snapshots


def _plan(data: Json, source: str) -> CallPlan:
    match data:
        case {
            "presolves": bool(a),
            "engines": [*engines],
            "orders_engines": bool(b),
            "splits_measures": bool(c),
        }:
            if {"elimination", "cones"} <= set(map(str, engines)) <= set(CallPlan().engines):
                return CallPlan(a, tuple(engines), b, c)
    raise StorageError(f"{source} is damaged: its plan is incomplete.")
