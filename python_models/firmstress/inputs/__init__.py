"""Finds a source's files and reads them into typed tables."""

from firmstress.inputs.reading import read_input
from firmstress.inputs.sources import describe_files, find_files

__all__ = ["describe_files", "find_files", "read_input"]
