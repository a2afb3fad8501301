"""A 32-bit NumPy refuses 64-bit integers in bincount, repeat and reduceat. CI has no such build."""

from pathlib import Path

import samplers

ROOT = Path(samplers.__file__).parent.parent


def test_no_index_is_forced_to_64_bits():
    sources = [path for name in ("samplers", "samplerlab") for path in (ROOT / name).rglob("*.py")]
    forcing = {path.name for path in sources if "np.int64" in path.read_text("utf-8")}
    assert forcing == {"numerical_inversion.py"}, "Use np.intp."  # That reads the bits of doubles.
