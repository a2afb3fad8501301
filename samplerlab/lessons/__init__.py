"""Lessons: rows of set-ups that Next and Previous move through."""
