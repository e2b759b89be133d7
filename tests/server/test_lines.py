import pytest
from lsprotocol import types as lsp

from isbdm_lint.finding import Edit
from isbdm_lint.server.lines import Lines


@pytest.mark.parametrize(("encoding", "first", "second"), [("utf-8", 4, 9), ("utf-16", 2, 4), ("utf-32", 2, 3)])
def test_columns_are_in_the_editors_units(encoding, first, second):
    lines = Lines("\ufeffab\r\né😀\u2028x\r\n", encoding)
    for offset, position in {1: lsp.Position(0, first), 6: lsp.Position(1, second)}.items():
        assert (lines.position(offset), lines.offset(position)) == (position, offset)
    assert (lines.offset(lsp.Position(0, 99)), lines.offset(lsp.Position(9, 0))) == (2, 8)
    assert lines.edit(Edit(0, 0, "\n")).new_text == "\r\n"
