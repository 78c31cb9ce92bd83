"""Guess the code page of text that is not UTF-8.

A network file holds a few short names, too little for a general detector to tell the Latin
pages apart, or the East Asian ones. Those are told by their alphabets and byte ranges.
"""

import re
import unicodedata

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "gbk": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
    "mac_roman": "Old Mac",
    "cp850": "DOS",
}
"""The encodings that a user can pick from a list, with their plain names."""
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp1257", "mac_roman", "cp850")
_OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874")
_EVERYDAY_CHARACTERS = {
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
    "gbk": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]",
    "cp950": rb"[\xa1\xa4-\xc6][\x40-\xfe]",
}
_ALPHABETS = (
    *("àâæçéèêëîïôœùûü", "äöüß", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäöé", "æøåé"),
    *("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "áéíóöőúüű"),
    *("ăâîşţ", "čćđšž", "çğıöşüâ", "ąčęėįšųūž", "āčēģīķļņšūž"),
)


def guess_code_page(sample: bytes) -> str:
    latin = max(_LATIN_PAGES, key=lambda codec: _latin_fit(sample, codec))
    words = re.findall(rb"[A-Za-z\x80-\xff]*+", sample)
    letters = b"".join(word for word in words if not word.isascii())
    if len(re.findall(rb"[\x80-\xff]", letters)) < 0.55 * len(letters) or len(letters) < 4:
        return latin  # a few accents among plain letters
    asian = max(_EVERYDAY_CHARACTERS, key=lambda codec: _everyday_share(sample, codec))
    if _everyday_share(sample, asian) > 0.8:
        return asian
    from charset_normalizer import from_bytes

    text = b" ".join(word for word in words if not word.isascii())
    matches = from_bytes(text, cp_isolation=list(_OTHER_PAGES))
    codecs = [match.encoding for match in matches]
    # Greek and Hebrew have letters that only end words, which other scripts put anywhere.
    if "cp1255" in codecs and not re.search(
        rb"[\xc0-\xdf]|[\xea\xed\xef\xf3\xf5][\xe0-\xff]", text
    ):
        return "cp1255"
    if "cp1251" in codecs and re.search(rb"\xf2[\xe0-\xff]|[\xc0-\xdf][\xe0-\xff]*\xe0", text):
        return "cp1251"
    return codecs[0] if codecs else latin


def _everyday_share(sample: bytes, codec: str) -> float:
    characters = [c for c in sample[:20_000].decode(codec, "replace") if not c.isascii()]
    pattern = _EVERYDAY_CHARACTERS[codec]
    n_everyday = sum(bool(re.fullmatch(pattern, c.encode(codec, "replace"))) for c in characters)
    return n_everyday / max(len(characters), 1)


def _latin_fit(sample: bytes, codec: str) -> float:
    """How well the accented letters suit one language, from 0 to 1."""
    text = sample.decode(codec, "replace")
    odd = [c.lower()[0].replace("i", "ı") for c in text if not c.isascii()]
    marks = sum(c in "‘’“”–—…«»€£°\xa0" for c in odd)
    in_one = max(sum(c in alphabet for c in odd) for alphabet in _ALPHABETS)
    letters = sum(any(c in alphabet for alphabet in _ALPHABETS) for c in odd)
    misplaced = sum(
        unicodedata.category(c) in ("Lu", "Pi", "Pd", "Po", "Sc", "So")
        for c in re.findall(r"(?<=[a-z])[^\0-\x7f](?=[a-z])", text)
    )
    fit = (marks + (in_one + letters) / 2 - misplaced / 2) / max(len(odd), 1)
    is_usual = codec == "cp1252" and "\ufffd" not in text  # and often of names in mixed languages
    return fit + 0.15 * is_usual
