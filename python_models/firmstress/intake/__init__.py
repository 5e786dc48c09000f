"""Finds a source's files and reads them into typed tables."""

from firmstress.intake.manifest import describe_files, match_headers
from firmstress.intake.notices import Log
from firmstress.intake.opening import Origin
from firmstress.intake.reading import Reader, read_input
from firmstress.intake.sources import find_files

__all__ = ["Log", "Origin", "Reader", "describe_files", "find_files", "match_headers", "read_input"]
