"""Words that answers of several kinds share."""

from grader.core.patterns import regex

TENSION = (
    r"t|ten|tens|t[ea]n?[st]{1,2}i[oó]?n(?:ed|al)?|tensi(?:le|ve)|tensoin|stretch(?:ed|ing)?|tie|trac[tc]i[oó]n|zug"
    r"|tra[cç]{1,2}[aã]o|trazione|trek|çekme|растяжение|受?拉[力伸]?|引張り?|인장"
)
COMPRESSION = (
    r"compress[aã]o|c|com|comp|compr|com?pres{1,3}(?:i?[oó]ne?|oin|ive|ed|ing)?|compersi?sion|strut|kompression|druc?k"
    r"|basınç|сжатие|受?[压壓][力缩縮]?|圧縮|압축"
)
REASON = regex(r"\b(?:because|since|due to|as|b/c|bc)\b")
HEDGE = regex(r"\b(?:or|maybe|either|both)\b|±|\+/?-")
_LATIN = str.maketrans("аАсСтТВ", "aAcCtTB")  # typed on a Cyrillic keyboard


def latin_letter(text: str) -> str:
    return text.translate(_LATIN) if len(text.strip("().")) == 1 else text
