"""Bring the many Unicode forms of digits, signs and marks down to one each."""

import re
import unicodedata

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LEVEL = "0123456789-+"
RAISED_RUN = re.compile(f"[{_RAISED}]+")

# Done before NFKC, which would turn º into o and ″ into two primes.
_MARKS = str.maketrans(
    {
        **dict.fromkeys("−–‐‑‒﹣", "-"),
        **dict.fromkeys("º˚", "°"),
        **dict.fromkeys("″“”„", '"'),
        **dict.fromkeys("′‘’´", "'"),
        **dict.fromkeys("⋅∙•・", "·"),
        **dict.fromkeys("∕⁄", "/"),
        # Cyrillic letters that look the same, as in °С.
        **{"С": "C", "К": "K"},
        **dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\u00ad"),
    }
)


def normalise(text: str) -> str:
    text = RAISED_RUN.sub(lambda run: "^" + lowered(run[0]), text.translate(_MARKS))
    # Without the space, 1¼ would become 11/4.
    text = re.sub("[¼-¾⅐-⅞]", r" \g<0>", text)
    text = unicodedata.normalize("NFKC", text).translate(_MARKS)
    return " ".join(text.replace("''", '"').split())


def superscript(power: int | str) -> str:
    return str(power).translate(str.maketrans(_LEVEL, _RAISED))


def lowered(raised: str) -> str:
    return raised.translate(str.maketrans(_RAISED, _LEVEL))
