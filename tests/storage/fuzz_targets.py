"""The two loaders as targets for `tests.fuzz`."""

import json
from hashlib import sha256
from pathlib import Path

from macmahon import LinearSystem
from macmahon.runtime import checkpoint
from macmahon.storage import dumps, loads

MEMBERS = json.loads(Path(__file__).with_name("result-1.json").read_text())["result"]["members"]
CONTENT = '{"problem":"ab","jobs":{"cd":{"finished":false,"terms":3,"state":[[1,-2],{"k":null},"x",true]}}}'
BOX = LinearSystem("2x <= n; y <= n; y <= 3", parameters="n")
BLOCKS = BOX.count()


def result(data):
    text = dumps(loads(data))
    assert dumps(loads(text)) == text


def whole_checkpoint(data):
    version, _, snapshots = checkpoint.decode(data, "ab", "The file")
    assert checkpoint.decode(checkpoint.encode("ab", snapshots, version), "ab", "The file") == (
        version,
        "ab",
        snapshots,
    )


def signed(content):
    digest = sha256(content).hexdigest().encode()
    return b'{"format":"macmahon-checkpoint","version":1,"sha256":"%b","content":%b}' % (digest, content)


def checkpoint_content(data):
    """No mutation would get past the checksum by itself."""
    whole_checkpoint(signed(data))


TARGETS = {"result": [result], "checkpoint": [whole_checkpoint, checkpoint_content]}
SEEDS = {
    "result": [
        json.dumps({"format": "macmahon-result", "version": 1, "result": member}, separators=(",", ":"))
        for member in [*MEMBERS.values(), {"kind": "record", "members": {"n": "1"}}]
    ]
    + [dumps(formula) for formula in (BLOCKS, BLOCKS / (BLOCKS + 1), 2 * BOX.volume())],
    "checkpoint": [CONTENT, signed(CONTENT.encode()).decode()],
}
