import pandas as pd
import pytest

import planner
from planner.reading.files import read
from planner.reading.files.lists import LISTS, read_list
from planner.reading.tables.origin import cell_name
from tests.reading.files.samples import for_staff, text_file

CONTENT = "Title\ntime,calls\n08:00,5\n\n08:30,-1\n09:00,7\n09:30,some\n"


@pytest.fixture
def table(tmp_path):
    return read(text_file(tmp_path, CONTENT))


def places(table):
    return [message.partition(": calls")[0] for message in for_staff(table).columns["calls"].bad.values()]


def test_addresses_follow_their_rows_through_sorting_filtering_and_new_columns(table):
    assert places(table) == ["forecast.csv, cell B5", "forecast.csv, cell B7"]
    assert places(table.sort_values("time", ascending=False)) == places(table)[::-1]
    assert places(table[table["time"] > "08:45"].assign(remark="")) == ["forecast.csv, cell B7"]


def test_renumbered_or_changed_rows_are_named_by_label_and_never_by_a_wrong_cell(table):
    turned = table.sort_values("time", ascending=False, ignore_index=True)
    assert places(turned) == ['row 0, column "calls"', 'row 2, column "calls"']
    table.loc[0, "calls"] = -9
    assert places(table)[:2] == ['row 0, column "calls"', "forecast.csv, cell B5"]


def test_a_frame_of_the_users_own_is_named_by_its_labels():
    assert places(pd.DataFrame({"calls": [1, -1]}, index=["a", "b"])) == ['row b, column "calls"']


def test_attrs_are_text(table):
    assert {type(each) for each in table.attrs.values()} == {str}


def test_column_letters():
    assert [cell_name(0, column) for column in (0, 25, 26, 701, 702)] == ["A1", "Z1", "AA1", "ZZ1", "AAA1"]


@pytest.mark.parametrize("name", LISTS)
def test_a_list_may_be_in_the_home_folder(tmp_path, monkeypatch, name):
    """Against the same file by its full path."""
    path = text_file(tmp_path, "name,hours\nEarly,8\n", "list.csv")
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    pd.testing.assert_frame_equal(read_list("~/list.csv", name), read_list(path, name))


@pytest.mark.parametrize("job", [planner.staff, planner.fit])
def test_a_refusal_that_names_the_file_still_names_the_option_at_fault(table, job):
    with pytest.raises(planner.InputError, match=r"^forecast\.csv: ") as refusal:
        job(table, columns={"handle_time": "Missing"})
    assert refusal.value.about == "columns"
