"""Estimates the code page of a text that is not Unicode."""

import re

_HEBREW_WORD = re.compile(rb"[^\xea\xed\xef\xf3\xf5]+[^\xeb\xee\xf0\xf6]")
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, *range(1253, 1258), 932, 936, 949, 950)]
_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257")
# The letters beyond ASCII of one language each, the commonest code page first.
_ALPHABETS = {
    "cp1252": "äöüßé àâæçéèêëîïôœùûü áéíñóúü áàâãçéêíóôõú àèéìòù åäæéöø",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áéíóöőúüű ăâîşţ čćđšž",
    "cp1254": "âçğ\N{LATIN SMALL LETTER DOTLESS I}İöşü",
}


def estimate_code_page(data: bytes) -> str:
    """Return the likeliest code page of `data`."""
    from charset_normalizer import from_bytes

    fields = dict.fromkeys(re.split(rb"[,;\t\r\n\"]+", data))
    sample = b" ".join(field for field in fields if not field.isascii())
    if _is_hebrew(sample):
        return "cp1255"
    match = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    if match and match.encoding == "cp949" and _is_chinese(sample):
        return "cp936"
    if match and match.encoding not in _LATIN and re.search(rb"[\x80-\xff]{3}", sample):
        return match.encoding
    if re.search(rb"(?<!\S)[\xc0-\xff]{4,}(?!\S)", sample):  # A word without a Latin letter.
        return "cp1251"
    # Statistics need more text than this to tell the Latin code pages apart.
    for code_page, alphabets in _ALPHABETS.items():
        if any(_is_written_in(sample.decode(code_page, "replace"), a) for a in alphabets.split()):
            return code_page
    return "cp1252"


def _is_hebrew(sample: bytes) -> bool:
    """Tell whether a sample is in the Hebrew code page.

    Its letters are also small Cyrillic ones, but five of them stand only at a word's end.
    """
    words = re.findall(rb"[\x80-\xff]+", sample)
    if len(words) < 2 or sum(map(len, words)) < 8 or re.search(rb"[\x80-\xdf\xfb-\xff]", sample):
        return False
    return all(map(_HEBREW_WORD.fullmatch, words))


def _is_chinese(sample: bytes) -> bool:
    """Tell whether a sample that passes for Korean is Chinese.

    Taken for Korean, Chinese mixes Hangul with the ideographs that Korean hardly uses.
    """
    has_ideographs = re.search("[\u4e00-\u9fff\uf900-\ufaff]", sample.decode("cp949", "replace"))
    return bool(has_ideographs) and "\ufffd" not in sample.decode("gb2312", "replace")


def _is_written_in(text: str, alphabet: str) -> bool:
    """Tell whether a text's letters beyond ASCII are all of one alphabet.

    Signs such as ° pass, unless they stand inside a word; Ø also means a diameter.
    """
    letters = {char for char in text if char.isalpha() and not char.isascii()} - set("Øµºª")
    broken_word = re.search(r"\ufffd|[A-Za-z][¹³£¥¿¯¾¼][A-Za-z]", text)
    return not broken_word and letters <= set(alphabet + alphabet.upper())
