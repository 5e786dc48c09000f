"""One spelling for the names that users write."""

import re
import unicodedata
from functools import lru_cache


def plain_name(written: str) -> str:
    """A name in lower case, without accents, and with underscores between the words."""
    letters = unicodedata.normalize("NFKD", written).casefold()
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub(r"[\W_]+", "_", unaccented).strip("_")


@lru_cache(maxsize=1 << 16)
def match_key(written: str) -> str:
    """A name without case, accents or separators, for comparing names."""
    return plain_name(written).replace("_", "")
