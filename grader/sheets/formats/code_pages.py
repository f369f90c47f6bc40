"""Bytes to text: by the byte-order mark, else as UTF-8, else in the code page in which they read best."""

import codecs
import re
import unicodedata
from collections.abc import Callable

from grader.core.patterns import regex
from grader.sheets.file_limits import damaged

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (b"\x84\x31\x95\x33", "gb18030"),
)
_SAMPLE_BYTES = 20_000

# An answer sheet is ASCII but for a name and a few signs, which is too little for a statistical detector.
_SIGNS = frozenset("µμ²³¹⁰⁴⁵⁶⁷⁸⁹⁻₁₂₃₄°º×·÷±−–—‘’“”…•½¼¾√≈←→↑↓′″∞€\xa0\u3000，。：；（）、－＋＝℃")
_RARE_SIGNS = frozenset("§¶©®™«»„£¥¬´¨‰†")
_GREEK_SYMBOLS = frozenset("αβγδεθλνπρστφωΔΣΩ")
_COMMON_HANGUL = frozenset(
    "김이박최정강조윤장임한오서신권황안송류전홍고문양손배백허유남심노하곽성차주우구민진나지엄채원천방공현함변염여추도"
    "소석선설마길연위표명기반왕금옥육인맹제모탁국어은편용예경봉사부가복태목형두감호동수영준희재혜미승상철빈아훈환규"
    "학번름답단문항시험과의는을를에다요력축장압없음"
)
_RARE_GREEK = frozenset("ΐΰϊϋ")
# What answers are made of: a wrong code page hardly ever puts one of these against a number.
_IN_ANSWERS = regex(
    r"\d ?(?:[µμ]m\b|мк?м\b|см\b|кН\b|[кМГ]Па\b|[㎜㎝㎛㎫]|× ?\d)|√[\d(]|(?<=[\dmNb]) ?[←-↓]"
    r"|(?:(?<!\w)|(?<=\d[eE]))[–—] ?[\d.(]|(?<![\w ])–[A-Za-z]"
)
_WORD = regex(r"[^\W\d_²³¹µº½¼¾]+|[^\x00-\x7f]")


def decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _decode_marked(data, encoding).lstrip("\ufeff")
    head = data[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        encoding = "utf-16-le" if odd > even else "utf-16-be"
        return _decode_marked(data, encoding)
    if b"\x1b$B" in head and data.isascii():
        return data.decode("iso2022_jp", "replace")
    return decode_unmarked(data)[0]


def _decode_marked(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8-sig":
            raise damaged("file") from error
        return decode_unmarked(data.removeprefix(codecs.BOM_UTF8))[0]


def decode_unmarked(data: bytes, prefer: str = "cp1252") -> tuple[str, str]:
    """Decode text that does not say what it is in. `prefer` wins where code pages read equally well."""
    try:
        return data.decode("utf-8"), "utf-8"
    except UnicodeDecodeError:
        pass
    sample = b"\n".join(re.findall(rb"[^\r\n]+", data[: 50 * _SAMPLE_BYTES]))
    sample = b"\n".join(line for line in sample.split(b"\n") if not line.isascii())[:_SAMPLE_BYTES]
    if len(sample) == _SAMPLE_BYTES:
        sample = sample.rpartition(b"\n")[0] or sample
    scores = {encoding: _score(sample, encoding) - _RARE.get(encoding, 0) for encoding in (prefer, *_CODE_PAGES)}
    encoding = max(scores, key=scores.__getitem__)
    share = _utf8_share(sample)
    if share >= 0.75 or (share >= 0.5 and _score(sample, "utf-8", "ignore") >= max(0.9, scores[encoding] - 0.05)):
        # Lines of a UTF-8 file that were edited in another program.
        return re.sub("[\udc80-\udcff]+", _as_western, data.decode("utf-8", "surrogateescape")), "utf-8"
    return data.decode(encoding, "replace"), encoding


def _utf8_share(sample: bytes) -> float:
    """The share of the characters outside ASCII that are well-formed UTF-8."""
    text = sample.decode("utf-8", "replace")
    return 1 - text.count("\ufffd") / max(1, sum(not character.isascii() for character in text))


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _score(sample: bytes, encoding: str, errors: str = "strict") -> float:
    """From 0 to about 1.5: how much of what is not ASCII looks like words and signs that someone would type."""
    try:
        text = sample.decode(encoding, errors)
    except UnicodeDecodeError:
        return -1
    judge = _CODE_PAGES.get(encoding, _CODE_PAGES["cp1252"])
    total = good = 0.0
    for match in _WORD.finditer(text):
        word = match[0]
        foreign = [character for character in word if not character.isascii()]
        total += len(foreign)
        if word in _SIGNS:
            good += _sign_fits(word, text[match.start() - 1 : match.start()], text[match.end() : match.end() + 1])
        elif word in _RARE_SIGNS:
            around = text[max(0, match.start() - 1) : match.end() + 1].replace(word, "", 1)
            good += 1 if around.isascii() and not any(map(str.isalpha, around)) else 0.3
        elif len(foreign) == 1 and (foreign[0] in _SIGNS or foreign[0] in _GREEK_SYMBOLS):
            good += 0.95 if len(word) <= 4 else 0.5
        elif foreign:
            good += len(foreign) * judge(word)
    letters = {letter for letter in text.lower() if letter.isalpha() and not letter.isascii()} - _SIGNS
    is_one_language = bool(letters) and any(letters <= set(language) for language in _LANGUAGES.get(encoding, ()))
    return good / total + 0.005 * is_one_language + 0.5 * bool(_IN_ANSWERS.search(text)) if total else 0


def _sign_fits(sign: str, before: str, after: str) -> float:
    """A sign in or against a word is more likely a letter of another code page."""
    if not (before + after).isascii() and sign <= "\xff" and sign != "\xa0":
        return 0.5
    if sign in "²³¹":
        return 0.3 if after.isalpha() and (after.islower() and before.islower()) else 1
    if before.isalpha() and sign not in "·×µμ\xa0\u3000’，。：；（）、":
        return 0.6
    return 1


def _well_cased(word: str) -> bool:
    return word.islower() or word.istitle() or word.isupper()


def _latin(languages: tuple[str, ...]) -> Callable[[str], float]:
    alphabets = [frozenset(letters + letters.upper() + "İ") for letters in languages]

    def judge(word: str) -> float:
        foreign = [character for character in word if not character.isascii()]
        if not any(alphabet.issuperset(foreign) for alphabet in alphabets):
            return 0.6 if frozenset().union(*alphabets).issuperset(foreign) else 0.2
        if word[1:] == "m":  # more likely the µm of another code page
            return 0.8
        if len(foreign) > 0.7 * len(word):
            return 0.8 if len(word) == 1 else 0.3
        return 1 if _well_cased(word) else 0.7

    return judge


def _alphabet(script: str, vowels: str) -> Callable[[str], float]:
    def judge(word: str) -> float:
        if not all(unicodedata.name(character, "").startswith(script) for character in word):
            return 0
        sayable = 0.2 <= sum(letter in vowels for letter in word.lower()) / len(word) <= 0.7
        if not sayable or not _RARE_GREEK.isdisjoint(word) or not _well_cased(word):
            return 0.5
        return 0.85 if word.isupper() else 0.98

    return judge


def _script(script: str, weight: float) -> Callable[[str], float]:
    """Without case or written vowels there is little to judge by, so these win only where nothing else reads well."""
    return lambda word: weight * all(unicodedata.name(character, "").startswith(script) for character in word)


def _ideographs(encoding: str, first: bytes, last: bytes, weight: float) -> Callable[[str], float]:
    """Each East Asian code page keeps its everyday characters in one range."""

    def judge(word: str) -> float:
        foreign = [character for character in word if not character.isascii()]
        common = sum(first <= character.encode(encoding, "replace") <= last for character in foreign)
        mixed = len(foreign) < len(word) and len(foreign) < 2
        return weight * (0.5 + 0.5 * common / len(foreign)) * (0.6 if mixed else 1)

    return judge


def _hangul(word: str) -> float:
    foreign = [character for character in word if not character.isascii()]
    return 0.5 + 0.49 * sum(character in _COMMON_HANGUL for character in foreign) / len(foreign) * (len(foreign) > 1)


# The letters that one word may mix.
_WESTERN = ("àâæçèéêëîïôœùûü", "áéíñóúüàèòçïì", "áàâãçéêíóôõú", "äöüßéåšž", "æøåéü")
_CENTRAL = ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_TURKISH = ("çğıöşüâîû",)
_LANGUAGES = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": _TURKISH,
    "cp1257": ("āčēģīķļņšūž", "ąčęėįšųūž"),
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
    "cp437": _WESTERN,
    "iso8859_2": _CENTRAL,
    "cp852": _CENTRAL,
    "mac_latin2": _CENTRAL,
    "cp857": _TURKISH,
}
# These must read clearly better than the usual code pages, with whose letters theirs overlap.
_RARE = dict.fromkeys(
    ("cp437", "iso8859_2", "cp852", "mac_latin2", "cp857", "koi8_r", "iso8859_5", "mac_cyrillic", "euc_jp"), 0.06
)
_CYRILLIC = _alphabet("CYRILLIC", "аеёиоуыэюяіїє")
_CODE_PAGES: dict[str, Callable[[str], float]] = {
    **{encoding: _latin(languages) for encoding, languages in _LANGUAGES.items()},
    "gb18030": _ideographs("gb2312", b"\xb0\xa1", b"\xd7\xf9", 0.96),
    "cp1251": _CYRILLIC,
    "cp1253": _alphabet("GREEK", "αεηιουωάέήίόύώ"),
    "cp932": _ideographs("cp932", b"\x81\x40", b"\x98\x72", 0.95),
    "cp949": _hangul,
    "cp950": _ideographs("cp950", b"\xa4\x40", b"\xc6\x7e", 0.94),
    **dict.fromkeys(("cp866", "koi8_r", "iso8859_5", "mac_cyrillic"), _CYRILLIC),
    "euc_jp": _ideographs("euc_jp", b"\xa4\xa1", b"\xcf\xd3", 0.95),
    "cp1255": _script("HEBREW", 0.8),
    "cp1256": _script("ARABIC", 0.79),
    "cp874": _script("THAI", 0.78),
}
