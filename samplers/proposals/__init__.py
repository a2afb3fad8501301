"""A target beside its proposal: what the proposal misses, and how high f/g gets."""

from samplers.proposals.coverage import masses
from samplers.proposals.ratio import log_ratio, peak, sound_proposal

__all__ = ["log_ratio", "masses", "peak", "sound_proposal"]
