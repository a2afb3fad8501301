"""Checking draws that were made elsewhere against the law that they should follow."""

from samplers.checking.arguments import refuse_skipped_nan
from samplers.checking.record import CheckRun
from samplers.checking.specimens import SPECIMENS, Specimen

__all__ = ["SPECIMENS", "CheckRun", "Specimen", "refuse_skipped_nan"]
