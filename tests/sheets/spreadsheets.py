"""Spreadsheets for the base site, and the linter run on them."""

import csv
import io
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl

ONLY = ("--select", "rdf-mismatch")
HEAD = ["local ID", "rdfs:label@en", "rdfs:domain", "rdfs:range", "skos:definition@en[0]", "rdfs:subPropertyOf"]
FIRST = [1, "has physical feature", "Manifestation", "", "Relates a manifestation to how it is made.", ""]
SECOND = [2, "has binding style", "Manifestation", "", "Relates a manifestation to how its leaves are held.", 1]


def text(rows, delimiter=","):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return out.getvalue()


def open_workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def workbook(**sheets):
    return saved(open_workbook(**sheets))


def with_xml(content, old, new):
    """Edit the first worksheet of a saved workbook, to write what openpyxl does not."""
    out = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as original, ZipFile(out, "w", ZIP_DEFLATED) as edited:
        for name in original.namelist():
            part = original.read(name).decode()
            if name.endswith("sheet1.xml"):
                assert old in part
                part = part.replace(old, new, 1)
            edited.writestr(name, part)
    return out.getvalue()


def compared(site, content, name=None):
    name = name or ("a.xlsx" if content[:2] == b"PK" else "a.csv")
    return site.write({name: content}).findings(*ONLY, "--rdf", name)


def messages(site, *rows):
    """Return what is said of these rows, which must be the same in a CSV file and in a workbook."""
    of_text = [finding["message"] for finding in compared(site, text(rows))]
    of_workbook = [finding["message"] for finding in compared(site, workbook(A=rows))]
    assert of_text == [message.replace("a.xlsx", "a.csv") for message in of_workbook]
    return of_text


def at_the_sheet(site, content):
    """Return the one finding, which blames no page."""
    (finding,) = compared(site, content)
    assert finding["path"] in ("a.csv", "a.xlsx"), finding
    return finding
