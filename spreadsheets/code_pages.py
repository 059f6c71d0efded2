"""Guessing the code page of text that is not Unicode.

charset-normalizer tells scripts apart well, but a list of names has too few accents for it to
tell the Latin code pages apart. Those are judged by whether their words could be spelt that way.
"""

import re
import unicodedata
from itertools import islice

# The commonest first, which wins a tie.
_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850", "cp1254", "cp1257")
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
_ALPHABETS = {
    "Czech and Slovak": "áäčďéěíĺľňóôŕřšťúůýž",
    "French": "àâæçéèêëîïôœùûüÿ",
    "German and Nordic": "äåæéöøüß",
    "Hungarian": "áéíóöőúüű",
    "Icelandic": "áæðéíóöúýþ",
    "Italian": "àèéìòù",
    "Latvian and Lithuanian": "āąčēėęģīįķļņšūųž",
    "Polish": "ąćęłńóśźż",
    "Portuguese and Spanish": "áàâãçéêíñóôõúüºª",
    "Romanian": "ăâîşţ",
    "South Slavic": "čćđšž",
    "Turkish": "çğıöşüİ",
}
_LETTERS = [set(letters + letters.upper()) for letters in _ALPHABETS.values()]
# Marks that stand at the edge of a word, or alone, in ordinary text.
_PUNCTUATION = "\xa0–—‘’“”„«»…•·°²€£§©®"
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
# In East Asian code pages, a character's second byte may be an ASCII sign.
_WIDE_WORD = re.compile(rb"[\x40-\xff]+")
_SAMPLE_WORDS = 500
# With more than this share of odd words in every Latin code page, the script is another.
_MOST_ODD = 0.34
# Korean and Chinese code pages use the same bytes. Read as Korean, about two in five Chinese
# characters come out as hanja, which Korean text hardly uses.
_MOST_HANJA = 0.15
# Where Greek begins, after the Latin letters, signs and accents.
_PAST_LATIN = "\u0370"
_NOT_ASCII = re.compile(rf"[^\x00-\x7f{_PUNCTUATION}]+")


def guess_code_page(data: bytes) -> str:
    """The likeliest encoding of text that does not say which it is in."""
    if is_chinese_passing_for_utf8(data):
        return "gb18030"
    words = [word for word in dict.fromkeys(_WORD.findall(data)) if not word.isascii()]
    words = words[:_SAMPLE_WORDS]
    if 2 * sum(_decodes(word, "utf-8") for word in words) > len(words):
        # Mostly UTF-8. Decoding it so names the line that is not; a code page would garble it all.
        return "utf-8"
    odd = {
        page: sum(_is_odd(word.decode(page)) for word in words)
        for page in _LATIN
        if _decodes(data, page)
    }
    latin = min(odd, key=odd.__getitem__)
    if odd[latin] <= _MOST_ODD * len(words):
        return latin
    return _other_script(data) or latin


def _other_script(data: bytes) -> str:
    # Imported here because it is slow to load and few files get this far.
    from charset_normalizer import from_bytes

    words = (word for word in _WIDE_WORD.findall(data) if not word.isascii())
    sample = b" ".join(islice(words, _SAMPLE_WORDS))
    if 3 * sum(byte > 127 for byte in sample) < len(sample):
        return ""
    best = from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best()
    if best and best.encoding == "cp949" and _decodes(data, "gb18030"):
        scripts = [_script(letter) for letter in str(best) if not letter.isascii()]
        if scripts.count("CJK") > _MOST_HANJA * len(scripts):
            return "gb18030"
    return best.encoding if best else ""


def is_chinese_passing_for_utf8(data: bytes) -> bool:
    """Whether GBK is valid UTF-8 by chance, as “一楼” is. Its words then mix scripts: “һ¥”."""
    if data.isascii() or not (_decodes(data, "gb2312") and _decodes(data, "utf-8")):
        return False
    words = set(_NOT_ASCII.findall(data.decode()))
    mixed = [word for word in words if max(word) >= _PAST_LATIN and len({*map(_script, word)}) > 1]
    return 2 * len(mixed) > len(words)


def _script(letter: str) -> str:
    return unicodedata.name(letter, "").partition(" ")[0]


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _is_odd(word: str) -> bool:
    for part in re.split("[\xa0’–]", word.strip(_PUNCTUATION)):
        accented = [letter for letter in part if not letter.isascii()]
        if not any(letters.issuperset(accented) for letters in _LETTERS):
            return True
        if len(accented) == len(part) > 2:
            return True
        if not part.isupper() and any(c.isupper() and not c.isascii() for c in part[1:]):
            return True
        if part[:1].islower() and part[:1] in accented and part[1:2].isupper():
            return True
    return False
