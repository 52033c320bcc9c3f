"""The script that makes the reference tables gives the values in them; here, for some quick rows."""

import pytest

from tests.reference import remake

QUICK_ROWS = {
    "evaluate": [1, 18],
    "queue": [0, 1, 5],
    "staff": [0, 8],
    "redirect": [4],
    "carry_over": [4, 5],
    "uncertain": [0],
}


@pytest.mark.parametrize("name", [path.stem for path in sorted(remake.FOLDER.glob("*.csv"))])
def test_the_script_makes_the_tables_again(name):
    table = remake.read(name).iloc[QUICK_ROWS[name]]
    again = remake.remade(name, table)
    assert (again == "").equals(table == "")
    for column in table.filter(like="expected_"):
        found, expected = (each.loc[table[column] != "", column].astype(float) for each in (again, table))
        accuracy = 1e-4 if name == "uncertain" else 1e-8
        assert found.tolist() == pytest.approx(expected.tolist(), rel=accuracy, abs=1e-12), column
