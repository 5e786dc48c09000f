"""Works out a text file's encoding."""

import codecs
import re
from functools import partial
from pathlib import Path

from firmstress.warehouse.errors import UserError

CHUNK = 1 << 22
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = "cp1252"
# The code pages of Windows for other scripts. The earlier one wins a tie.
_OTHER_SCRIPTS = ("cp1251", "cp1253", "cp1256", "cp1255", "cp932", "gb18030", "cp949", "cp950")


def encoding_of(path: Path, where: str, setting: str | None) -> tuple[str, bool]:
    """A file's encoding, and whether that is only assumed."""
    with path.open("rb") as raw:
        start = raw.read(CHUNK)
    if marked := marked_encoding(start):
        return marked, False

    has_accents, invalid = False, b""
    with path.open(encoding="utf-8", errors="surrogateescape") as text:
        for chunk in iter(partial(text.read, CHUNK), ""):
            if not chunk.isascii():
                has_accents |= bool(re.search("[^\x00-\x7f\udc80-\udcff]", chunk))
                if not invalid and re.search("[\udc80-\udcff]", chunk):
                    invalid = chunk.encode(errors="surrogateescape")
    if not invalid:
        return "utf-8", False
    if setting:
        return setting, False
    likeliest = likeliest_code_page(invalid)
    # In other scripts, some pairs of letters are valid UTF-8 by chance.
    if has_accents and (likeliest == _WESTERN or _is_mostly_utf8(invalid)):
        raise UserError(
            f"{where} is only partly valid UTF-8. Save it again as UTF-8, or name its code page "
            "in the 'encoding' setting, such as cp1252."
        )
    return likeliest, True


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a file's first bytes show, by a byte-order mark or by their zeros."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    for zeros, encoding in ((start[1:200:2], "utf-16-le"), (start[0:200:2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    return None


def likeliest_code_page(text: bytes) -> str:
    """The code page that makes most sense of bytes that are not UTF-8."""
    cells = [cell for cell in re.split(rb'[,;\t"\r\n]', text) if not cell.isascii()]
    sample = b" ".join(list(dict.fromkeys(cells))[:500])
    # Latin scripts have an accent here and there, and too few in a table to tell them apart.
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    if in_runs <= len(re.findall(rb"[\x80-\xff]", sample)) / 2:
        return _WESTERN
    from charset_normalizer import from_bytes

    found = from_bytes(sample, cp_isolation=list(_OTHER_SCRIPTS), preemptive_behaviour=False)
    ranked = sorted(found, key=lambda m: (m.chaos, -m.coherence, _OTHER_SCRIPTS.index(m.encoding)))
    return ranked[0].encoding if ranked else _WESTERN


def _is_mostly_utf8(text: bytes) -> bool:
    decoded = text.decode(errors="replace")
    return decoded.count("\ufffd") < len(re.findall("[^\x00-\x7f\ufffd]", decoded))
