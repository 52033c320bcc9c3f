"""The columns that the page shows as read. The expected ones are those that each file is written with."""

import pytest

from planner.web.submission import Submission
from planner.web.work.tasks import summarise
from tests.reading.exports.reading import CASES


def inputs_shown(job, file):
    layout = summarise(lambda done, total: None, Submission(job, file))["layout"]
    return {each["name"]: each for each in layout["inputs"]}


@pytest.mark.parametrize("header", ['Calls "net"', "Calls; talk from queue", "Calls " + "x" * 70])
def test_a_chosen_header_is_shown_whatever_it_holds(tmp_path, header):
    file = tmp_path / "day.tsv"
    quoted = header.replace('"', '""')
    file.write_text(f'start\t"{quoted}"\t"{quoted}2"\tAHT\n08:00\t100\t5\t180\n09:00\t120\t6\t180\n')
    submission = Submission("staff", file, given={"columns": {"calls": header}})
    inputs = summarise(lambda done, total: None, submission)["layout"]["inputs"]
    assert {each["name"]: each["headers"] for each in inputs if each["headers"]} == {
        "start": ["start"],
        "calls": [header],
        "handle_time": ["AHT"],
    }


def test_the_count_that_divides_a_total_is_no_column_of_the_handle_time(tmp_path):
    file = tmp_path / "day.csv"
    file.write_text("start,Offered,Answered,Total talk time,Total wrap time\n08:00,100,90,9000,900\n")
    assert inputs_shown("staff", file)["handle_time"]["headers"] == ["Total talk time", "Total wrap time"]


def test_what_an_exports_rules_work_out_is_said_beside_that_input():
    inputs = inputs_shown("fit", CASES / "freepbx_channel.csv")
    assert inputs["caller"]["read"] == '"src"'
    assert (inputs["outcome"]["read"], inputs["outcome"]["headers"]) == ("by the rules for this export", [])
