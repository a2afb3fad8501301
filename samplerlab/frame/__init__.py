"""What every page shares: its link, header, controls, player and exports."""

from samplerlab.frame.page import Page, method_page

__all__ = ["Page", "method_page"]
