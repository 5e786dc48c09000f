"""Finds a source's files and reads them into typed tables."""

from firmstress.inputs.manifest import check_headers, describe_files
from firmstress.inputs.opening import Origin
from firmstress.inputs.reading import read_input, read_origins
from firmstress.inputs.sources import find_files

__all__ = ["Origin", "check_headers", "describe_files", "find_files", "read_input", "read_origins"]
