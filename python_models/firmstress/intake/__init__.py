"""Finds a source's files and reads them into typed tables."""

from firmstress.intake.manifest import check_headers, describe_files
from firmstress.intake.opening import Origin
from firmstress.intake.reading import read_input, read_origins
from firmstress.intake.sources import find_files

__all__ = ["Origin", "check_headers", "describe_files", "find_files", "read_input", "read_origins"]
