"""Laws: named families, typed formulas, and locating and integrating their mass."""
