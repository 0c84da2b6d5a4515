"""Tables of levels in memory, for the tests of reading them."""

import io

import openpyxl
from trilattice.files.table import read_stream


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_stream(io.BytesIO(data), "t.csv", **options)


def workbook(formats=None, **sheets):
    """Return a workbook with these rows on each sheet, and number formats by column letter."""
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
        for letter, code in (formats or {}).items():
            for cell in sheet[letter]:
                cell.number_format = code
    book.save(stream)
    return stream.getvalue()
