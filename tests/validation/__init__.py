"""Runs Panta from outside, to judge its results (validate.py) and to time it (benchmark.py).

To add a benchmark, put its case file in params/, write a function in checks/ that runs it through a Trial
and yields Results, and list that function with its resolution and target in the folder suite.
"""

from pathlib import Path

PARAMS = Path(__file__).resolve().parents[2] / "params"
