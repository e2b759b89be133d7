import pytest

from isbdm_lint.finding import Edit, Fix, fix_title


@pytest.mark.parametrize(
    ("fix", "title"),
    [
        (Fix((Edit(0, 1, "b"),), title="Rename the key"), "Rename the key"),
        (Fix((Edit(0, 1, "a\\*", reads="a*"),)), 'Change to "a*"'),
        (Fix((Edit(0, 0, ":"), Edit(4, 4, ":"))), 'Insert ":"'),
        (Fix((Edit(0, 1, ""),)), "Delete it"),
        (Fix((Edit(0, 0, " "),)), "Mend the spacing"),
        (Fix((Edit(0, 1, "a"), Edit(2, 3, "b"))), "Make 2 edits"),
    ],
)
def test_every_fix_has_a_title(fix, title):
    assert fix_title(fix) == title
