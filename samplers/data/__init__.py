"""Reading a column of numbers from pasted text or a file."""
