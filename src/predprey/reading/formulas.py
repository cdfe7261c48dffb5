"""Formulas in a workbook whose results were never calculated.

A program that writes a workbook cannot calculate. It stores each formula with an empty result, as
openpyxl does, or with 0, as XlsxWriter does, and asks for all to be calculated on loading. A
spreadsheet program stores the real results, and drops that request.
"""

import contextlib
import io
import posixpath
import re
import zipfile
from xml.etree import ElementTree

_FORMULA = rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^<]*(?:</f>|/>)'
_WITHOUT_RESULT = re.compile(_FORMULA + rb"(?:<v ?/>|<v></v>)?</c>")
_WITHOUT_RESULT_OR_ZERO = re.compile(_FORMULA + rb"(?:<v ?/>|<v>0?</v>)?</c>")


def _file_of(sheet: str, workbook: ElementTree.Element, book: zipfile.ZipFile) -> str:
    """Neither a sheet's place nor its number says which file holds it."""
    entry = {x.get("name"): x for x in workbook.iterfind("{*}sheets/{*}sheet")}[sheet]
    (link,) = (value for key, value in entry.items() if key.endswith("}id"))
    links = ElementTree.fromstring(book.read("xl/_rels/workbook.xml.rels"))
    target = {x.get("Id"): x.get("Target", "") for x in links}[link]
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def check_calculated(raw: bytes, sheet: str) -> None:
    with (
        contextlib.suppress(zipfile.BadZipFile, KeyError),  # another format than xlsx
        zipfile.ZipFile(io.BytesIO(raw)) as book,
    ):
        workbook = ElementTree.fromstring(book.read("xl/workbook.xml"))
        requests = (x.get("fullCalcOnLoad") for x in workbook.iterfind("{*}calcPr"))
        is_awaited = any(request in ("1", "true") for request in requests)
        pattern = _WITHOUT_RESULT_OR_ZERO if is_awaited else _WITHOUT_RESULT
        if places := pattern.findall(book.read(_file_of(sheet, workbook, book))):
            raise ValueError(
                f"{len(places)} cells hold formulas that were never calculated, the first in "
                f"{places[0].decode()}. Open the workbook in a spreadsheet program, recalculate "
                "it, and save it again."
            )
