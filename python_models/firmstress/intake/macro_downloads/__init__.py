"""Finds and reads macro history and scenarios in the layouts that their publishers use."""

from firmstress.intake.macro_downloads.finding import HISTORY, SCENARIOS, find_downloads
from firmstress.intake.macro_downloads.reading import Downloads, read_downloads, refuse_unread

__all__ = ["HISTORY", "SCENARIOS", "Downloads", "find_downloads", "read_downloads", "refuse_unread"]
