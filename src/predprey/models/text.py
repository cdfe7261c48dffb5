"""The text of a file, in whatever encoding it was saved."""

import charset_normalizer


def text_of(raw: bytes) -> str:
    match = charset_normalizer.from_bytes(raw).best()
    if match is None:
        raise ValueError("it is no text in a known encoding. Save it as text in UTF-8.")
    return str(match)
