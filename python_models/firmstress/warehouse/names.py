"""One spelling for the names that users give to columns."""

import re
import unicodedata


def plain_name(written: str) -> str:
    """A name in lower case, without accents, and with underscores between the words."""
    letters = unicodedata.normalize("NFKD", written).casefold()
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub(r"[\W_]+", "_", unaccented).strip("_")
