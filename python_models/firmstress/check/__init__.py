"""`firmstress check`: reads and judges the inputs as a build would, without starting dbt."""

from firmstress.check.examination import Examination, examine
from firmstress.check.proposal import write_map
from firmstress.check.text import as_text

__all__ = ["Examination", "as_text", "examine", "write_map"]
