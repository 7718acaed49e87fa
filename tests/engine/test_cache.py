"""The compile cache, in real processes, on one small kernel."""

import os
import subprocess
import sys

import pytest

KERNEL = """
from mdgvrp_core.engine.jit import entry

@entry
def double(number):
    return 2 * number

print(double(21), "cached" if double.stats.cache_hits else "compiled")
"""


@pytest.fixture
def run(tmp_path):
    script = tmp_path / "code" / "kernels" / "double.py"
    script.parent.mkdir(parents=True)
    script.write_text(KERNEL)

    def run(cache):
        environment = os.environ | {"MDGVRP_CACHE": str(cache), "NUMBA_DISABLE_JIT": "0"}
        done = subprocess.run(
            [sys.executable, script], env=environment, capture_output=True, text=True, check=True
        )
        return done.stdout.strip(), done.stderr

    return run


def test_a_damaged_cache_is_named_and_made_anew(run, tmp_path):
    cache = tmp_path / "cache"
    assert run(cache) == ("42 compiled", "")
    (code,) = cache.rglob("*.nbc")
    data = bytearray(code.read_bytes())
    data[len(data) // 2] ^= 0xFF
    code.write_bytes(data)

    answer, warning = run(cache)
    assert answer == "42 compiled"
    assert f"The compile cache in {code.parent} is unreadable" in warning
    assert run(cache) == ("42 cached", "")


def test_a_cache_that_cannot_be_written_costs_only_time(run, tmp_path):
    (tmp_path / "file").touch()
    answer, warning = run(tmp_path / "file" / "cache")
    assert answer == "42 compiled"
    assert "MDGVRP_CACHE" in warning
