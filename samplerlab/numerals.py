"""Numbers as the pages print them, which is as the library does."""

from samplers.core.numerals import digits_for, show, show_exp, show_interval

__all__ = ["digits_for", "show", "show_exp", "show_interval"]
