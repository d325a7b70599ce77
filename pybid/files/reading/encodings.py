"""Turn the bytes of a text file into text, without ever guessing silently.

chardet names the encoding. It is not asked about text that spells words in Windows-1252, since
a list of names is too unlike prose: it takes "Noé Arène, Zoë Dale" for Greek.
"""

import codecs
import re
from contextlib import suppress
from itertools import islice

from pybid.errors import RosterError
from pybid.files.reading.sheets import quoted

_WIDE = ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]
_CODE_PAGES = [
    *("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"),
    *("cp932", "gb18030", "cp949", "big5", "mac-roman", "cp850"),
]
_ENOUGH_TO_DETECT = 100  # bytes outside ASCII
_FOREIGN = re.compile(rb"[\x80-\xff][A-Za-z\x80-\xff]{0,60}")
_WORD_START = re.compile(rb"[A-Za-z]*\Z")

# What a word in another code page looks like when it is read as Windows-1252.
_NOT_WESTERN = re.compile(
    r"""
      \ufffd                                         # a byte that the page does not define
    | [À-ÿ]{4} | ^[À-ÿ]{3}$                          # accented letters and nothing else
    | [a-z][À-ÞŠŒŽŸ]                                 # an accented capital after a small letter
    | [A-Za-zÀ-ÿ][¡-¬¯±³µ¶¸¹¼-¿×÷ƒˆ˜‚„†‡‰][A-Za-zÀ-ÿ]  # a symbol inside a word
    | [a-z][³¹¾¿‚‰]$ | ^[£¥¯ƒ][a-z]                  # or at its edge
    | [¡-¿ƒ][¡-ÿ]{2}                                 # a run of symbols
    """,  # noqa: RUF001
    re.VERBOSE,
)


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """Return the text, and a warning if the encoding had to be worked out."""
    if encoding := encoding or _wide_encoding(data[:200]):
        return _decode_as(data, encoding).removeprefix("\ufeff"), []
    data = data.removeprefix(codecs.BOM_UTF8)
    with suppress(UnicodeDecodeError):
        return data.decode(), []

    words = [
        _WORD_START.findall(data, max(found.start() - 20, 0), found.start())[0] + found[0]
        for found in islice(_FOREIGN.finditer(data), 2000)
    ]
    strays = [word for word in words if word.decode(errors="ignore").encode() != word] or words
    odd = sum(bool(_NOT_WESTERN.search(word.decode("cp1252", "replace"))) for word in strays)
    if odd > len(strays) // 20:
        encoding = name = _code_page(b" ".join(strays))
        text = _decode_as(data, encoding)
    elif len(strays) == len(words):
        encoding, name = "cp1252", "Windows-1252"
        text = data.decode(encoding, "replace")
    else:  # two editors have written to it
        encoding, name = "cp1252", "a mix of UTF-8 and Windows-1252"
        text = re.sub("[\udc80-\udcff]+", _as_western, data.decode(errors="surrogateescape"))
    example = b", ".join(list(dict.fromkeys(strays))[:4]).decode(encoding, "replace")
    return text, [
        f"The file is not UTF-8, and was read as {name}, which gives {quoted(example)}. "
        "If that is misspelled, import it with --encoding."
    ]


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _guesses(sample: bytes, among: list[str]) -> list[str]:
    """The encodings that the sample may be in, the likeliest first."""
    from chardet import detect_all

    found = detect_all(sample, ignore_threshold=True, include_encodings=[*among, "cp1252"])
    return [codecs.lookup(name).name for guess in found if (name := guess["encoding"])]


def _wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, which show themselves by a mark or by their zeros."""
    if not start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) and 0 not in start:
        return None
    return next((name for name in _guesses(start, _WIDE)[:1] if name in _WIDE), None)


def _code_page(sample: bytes) -> str:
    """Name the code page if there is enough text to tell it by, and otherwise ask."""
    likely = _guesses(sample, _CODE_PAGES)
    if likely and sum(byte > 0x7F for byte in sample) >= _ENOUGH_TO_DETECT:
        return likely[0]
    readings = [
        f"  --encoding {page} gives {quoted(sample.decode(page, 'replace'))}"
        for page in dict.fromkeys([*likely[:3], "cp1252", "mac-roman", "cp850"])
    ]
    raise RosterError(
        "It is not UTF-8, and its encoding cannot be told for certain.",
        hint="Save it again as CSV UTF-8, or name the encoding:\n" + "\n".join(readings),
    )


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        raise RosterError(
            f"It is not valid {encoding} text.",
            hint="Name its encoding with --encoding, or save it again as CSV UTF-8.",
        ) from error
    except (LookupError, ValueError) as error:
        raise RosterError(
            f"{quoted(encoding)} is not a known encoding.",
            hint="Try one such as cp1250 or mac-roman.",
        ) from error
