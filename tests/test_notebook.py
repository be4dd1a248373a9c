"""The notebook runs in a real kernel, as do the services that behave differently there."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).parent.parent

LONG_RUN = f"""
import os, sys
sys.path.insert(0, {str(ROOT)!r})
from tests.runtime.jobs import Squares, finish
class Endless(Squares):
    def take(self):
        return None if self.terms > 120 and self.processes - {{os.getpid()}} else super().take()
job = finish(Endless(10**5, pause=0.02), workers=2)
"""


@pytest.mark.hard
def test_the_notebook_runs_with_typeset_results_pictures_progress_and_workers(tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    notebook = nbformat.read(ROOT / "docs" / "paper.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(LONG_RUN))
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    *paper, long_run = [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]
    kinds = [kind for outputs in paper for output in outputs for kind in output.get("data", ())]
    assert kinds.count("text/latex") >= 8 and kinds.count("image/png") == 2
    assert "adding squares" in "".join(output.text for output in long_run if output.name == "stderr")
