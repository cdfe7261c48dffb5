"""The text of a file, in whatever encoding it was saved."""

from bs4.dammit import UnicodeDammit

# Tried in turn, where no mark at the start names one. A guess from the letters would garble some
# short files that are valid UTF-8. Excel's plain CSV is cp1252 in western Europe and the Americas.
LIKELY_ENCODINGS = ["utf-8", "cp1252"]


def text_of(raw: bytes) -> str:
    return UnicodeDammit(raw, user_encodings=LIKELY_ENCODINGS).unicode_markup or ""
