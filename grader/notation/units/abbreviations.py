"""Units as they are said and abbreviated, in the grammar's spelling: `lb per sq. in.` is `lb/in^2`."""

from grader.core.patterns import regex

_DEGREES_OF = regex(r"(?:°|(?<![^\W\d])(?:delta_)?deg(?:rees?)?[._]?) ?(C|F|K|R|[Cc]elsius|[Ff]ahrenheit|[Kk]elvin)\b")
_WORD = r"[^\W\d_]+"
_REWRITES = [
    (regex(pattern), plain)
    for pattern, plain in (
        (r"(?i)\bmili", "milli"),
        (r"μ(?=[a-z]{5})(?!strain)", "micro"),
        (r"''", '"'),
        (r"(?i)\bp\.s\.i\b", "psi"),
        (r"(?i)(?<![^\W\d])(k(?=\.n\b)|[cm](?=\.m\b)|[kmg](?=\.pa\b))\.", r"\1"),  # K.N., m.m.
        (r"(?<![^\W\d])([CF])°|\^?(?<![^\W\d])o([CF])\b", r"°\1\2"),
        (r"(?<=\d)-(?=(?:in|inch|ft|foot|lb|kip|[cm]?m|k?N)\b)", " "),  # 1/8-in
        (r"平方(\w+)", r"\1^2"),
        (r"(?<=\d) ?万", "*1e4 "),
        (r"""(\d+)° ?([\d.]+)'(?: ?([\d.]+)")?""", r"(\1+\2/60+0\3/3600)°"),
        (r"(?i)(?<![^\W\d])(in|ft|lbs?|lbf|sq|cu|kips?|deg)\.(?!\w)", r"\1"),
        (r"(?i)(?<![^\W\d])(sq|cu)\.", r"\1 "),
        (r"(?<=\d), ?(?=[^\W\d])", " "),
        (r"(?i)(?<![^\W\d])(kilo|mega|giga|milli|centi|micro|nano)[- ](?=[a-z])", r"\1"),
        (r"(?<![^\W\d])([kK](?= [Nn]\b)|[kKMG](?= [Pp][Aa]\b)|M(?= N\b)|μ(?= [mε]\b)) ", r"\1"),
        (r"(?i)(?<![^\W\d])(lb|kg|pound|kilogram|tonne)s?[-_ ]?\(?(?:force|f)\b(?:(?<=\(f)\))?", r"\1 force"),
        (r"(?i)(lb|kg) force", r"\1f"),
        (r"(?i)(pound|kilogram|tonne) force", r"\1force"),
        (rf"(?i)(?<![^\W\d])(?:square |sq ?(?=in|ft|[cm]?m\b))({_WORD})", r"\1^2"),
        (rf"(?i)(?<![^\W\d])(?:cubic|cu) ({_WORD})", r"\1^3"),
        (r"(?i) squared\b", "^2"),
        (r"(?i) cubed\b", "^3"),
        (r"(?i) to the (?:fourth|4th)(?: power)?", "^4"),
        (r"(?i) per cent\b", " %"),
        (r"(?i) per ", "/"),
        (r"(?i)(?<![^\W\d])(?:k(ft|in)|(ft|in)k)\b", r"kip \1\2"),
        (r"(?<=[^\W\d_])[-.](?=[^\W\d_])(?!sqrt|sin|cos|tan|pi)", " "),  # kip-ft, N.m
        (r"(?<=[mntCKF])-([1-4])(?:(?![\w.]| ?[^\W\d])|(?= ?(?:K|°C)))", r"^-\1"),  # N mm-2
        (r"""([\d.]+) ?(?:ft|feet|') ?-? ?([\d.]+) ?(?:in|inches|")$""", r"(\1 ft + \2 in)"),
    )
]


def plain_units(text: str) -> str:
    text = join_degrees(text)
    for pattern, plain in _REWRITES:
        text = pattern.sub(plain, text)
    return text


def join_degrees(text: str) -> str:
    """`deg C`, `° C` and `degrees Celsius` are one unit, not an angle times something."""
    return _DEGREES_OF.sub(lambda scale: "°" + scale[1][0].upper(), text)
