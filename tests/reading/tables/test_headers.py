from pathlib import Path

import pandas as pd
import pytest

from planner.errors import InputError
from planner.reading.files import read
from planner.reading.tables.interpret import interpret
from planner.reading.tables.reading import Request
from planner.settings.definitions import SETTINGS
from tests.reading.files.samples import for_staff, groups, values

SPELLINGS = {
    "calls": "CALLS|Calls Offered|callsOffered|CALLSOFFERED|Offered_Calls|Contacts queued|Call Volume|"
    "# Calls|No. of calls|Total Calls|Forecast calls|Calls (forecast)|Calls per interval|Llamadas recibidas|"
    "Nº de llamadas|Ligações|Appels reçus|Nombre d'appels|Anzahl Anrufe|prediction",
    "handle_time": "AHT|aht (s)|AHT [sec]|"
    "AHTSeconds|HandleTime|Avg. Handle Time|Average_Handle_Time_Seconds|"
    "AHT (mm:ss)|tmo (segundos)|TMA|CCT|Tiempo medio de operación|Tempo Médio de Atendimento|"
    "Durée moyenne de traitement|Bearbeitungszeit in Sekunden|Handle\ntime",
    "operators": "Agents|Staffed|Agents staffed|Agentes|Atendentes|Conseillers|Mitarbeiter",
    "answered": "Calls_Answered|Contacts handled|contestados|Chamadas atendidas|Appels répondus",
    "abandoned": "Abandoned Calls|Contacts abandoned|abandonados",
}
LOOK_ALIKES = (
    "Contacts abandoned in 20 seconds|Contacts answered in 20 seconds|Service Level|Service Level %|"
    "Abandoned Rate|Abandoned %|% Answered|Answered (%)|Average Speed of Answer|Occupancy|Outbound calls|"
    "Calls transferred|Max wait time (observed)|Queue time|Total|Required agents|Max handle time|"
    "expected_attempts|blocked_share|redirected_calls|operators_without_redials|case"
)


def everything(table, **choices):
    return interpret(table, Request(list(SETTINGS), **choices))


@pytest.mark.parametrize(
    ("name", "header"),
    [(name, header) for name, headers in SPELLINGS.items() for header in headers.split("|")],
)
def test_the_usual_words(name, header):
    reading = everything(pd.DataFrame({header: [180]}))
    assert {found: values(reading, found) for found in reading.columns} == {name: [180]}


def test_look_alikes_are_no_inputs():
    reading = everything(pd.DataFrame({header: [1] for header in LOOK_ALIKES.split("|")}))
    assert (reading.columns, reading.warnings, reading.timeline.group_names) == ({}, (), ("",))


@pytest.mark.parametrize(
    "header", ["group", "Queue Name", "Split/Skill", "SITE", "Cola", "Fila", "Compétence"]
)
def test_groups(header):
    assert groups(for_staff(pd.DataFrame({header: ["a", " b", "a "], "calls": 1}))) == ["a", "b", "a"]


def test_the_exact_name_beats_a_synonym_and_two_synonyms_need_a_choice(flags):
    table = pd.DataFrame({"Volume": [1], "Offered": [2]})
    assert values(for_staff(table.assign(Calls=3)), "calls") == [3]
    with pytest.raises(InputError, match='any of "Volume", "Offered"; choose, as in --column calls='):
        for_staff(table)
    assert values(for_staff(table, columns={"calls": "offered"}), "calls") == [2]
    assert values(for_staff(table, columns={"calls": "Volume+Offered"}), "calls") == [3]
    with pytest.raises(InputError, match='did you mean "Offered"'):
        for_staff(table, columns={"calls": "Ofered"})


def test_an_empty_choice_leaves_a_column_out():
    table = pd.DataFrame({"calls": [1], "agents": [2]})
    assert list(for_staff(table, columns={"operators": ""}).columns) == ["calls"]


def test_a_choice_for_something_that_is_no_input():
    with pytest.raises(InputError, match="did you mean calls"):
        for_staff(pd.DataFrame({"calls": [1], "n": [2]}), columns={"cals": "n"})


def test_an_open_choice_of_what_is_not_needed_is_only_a_warning(flags):
    reading = for_staff(pd.DataFrame({"calls": [1], "Net Agents": [2], "Scheduled Agents": [3]}))
    assert list(reading.columns) == ["calls"]
    assert "--column operators=" in reading.warnings[0]


def test_a_misspelt_setting_is_warned_of():
    assert (
        "did you mean redial_first" in for_staff(pd.DataFrame({"calls": [1], "redial_frist": 1})).warnings[0]
    )


@pytest.mark.parametrize(
    ("columns", "seconds", "warns"),
    [
        ({"AHT (min)": 3.5}, 210, False),
        ({"AHT (min)": "3:30"}, 210, False),
        ({"Handle time (ms)": 210_000}, 210, False),
        ({"Total Handle Time": 1680, "Calls handled": 8}, 210, False),
        ({"Total handle time (min)": 28, "Answered": 8}, 210, False),
        ({"Total Handle Time": "02:00:00", "Answered": 8}, 900, False),
        ({"Total Handle Time": 2100}, 210, True),
        ({"Total Handle Time": 1, "AHT": 210}, 210, False),
        ({"Avg Talk Time": "3:00", "Avg ACW": 30}, 210, False),
        ({"Talk": 170, "Hold": 10, "Wrap-up": 30}, 210, False),
        ({"Total talk time": 1440, "Total wrap time": 240, "Answered": 8}, 210, False),
        ({"Talk time": 210}, 210, True),
    ],
)
def test_handle_time_from_units_totals_and_parts(columns, seconds, warns):
    reading = for_staff(pd.DataFrame({"calls": [10], **columns}))
    assert values(reading, "handle_time") == [seconds]
    assert bool(reading.warnings) == warns


def test_a_total_that_does_not_say_so_is_warned_of():
    table = pd.DataFrame({"calls": [2, 8, 4], "Handle Time": [380, 1400, 700]})
    assert "rises and falls with the calls" in for_staff(table).warnings[0]
    assert not for_staff(table.assign(**{"Handle Time": [190, 175, 175]})).warnings


def test_a_total_over_no_calls_is_a_bad_cell():
    table = pd.DataFrame({"calls": 5, "Total handle time": [0, 400], "answered": [0, 2]})
    column = for_staff(table).columns["handle_time"]
    assert "no calls were handled" in column.bad[0]
    assert column.values[1] == 200


def test_calls_by_the_hour_are_scaled_to_the_interval():
    table = pd.DataFrame({"time": ["08:00", "08:15"], "Calls per hour": [100, 200]})
    assert values(for_staff(table), "calls") == [25, 50]


def test_results_are_inputs_only_where_they_are_asked_for():
    results = {"Status": "ok", "Note": "", "Required operators": 9, "Attempts": 13, "Blocked share": 0.1}
    table = pd.DataFrame({"Offered": [12], "Required Agents": 1, **results})
    sources = {"operators": ("operators", "required_operators"), "attempts": ("attempts", "calls")}

    def taken(table):
        return {name: column.values[0] for name, column in everything(table, sources=sources).columns.items()}

    assert taken(table) == {"calls": 12, "attempts": 13, "operators": 9}
    assert taken(table.assign(attempts_input=11))["attempts"] == 11
    assert taken(table.assign(primary_calls=10))["attempts"] == 12


@pytest.mark.parametrize(
    "path", sorted((Path(__file__).parents[2] / "reference").glob("*.csv")), ids=lambda path: path.name
)
def test_the_reference_files_are_read_as_pandas_reads_them(path):
    plain = pd.read_csv(path, dtype=str).replace(["never", "unlimited"], "inf")
    reading = everything(read(path))
    inputs = {name for name, column in reading.columns.items() if "expected_" not in column.headers[0]}
    assert inputs == set(plain.columns) & set(SETTINGS)
    for name in inputs - {"answer_target"}:
        assert values(reading, name) == [
            float(cell) if isinstance(cell, str) else None for cell in plain[name]
        ]
