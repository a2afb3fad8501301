"""Reading a column of numbers, or two, from pasted text or a file."""

from samplers.data.account import Reading
from samplers.data.errors import DataQuestion
from samplers.data.reader import MAX_BYTES, read

__all__ = ["MAX_BYTES", "DataQuestion", "Reading", "read"]
