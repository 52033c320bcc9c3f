"""Asterisk's records. The calls follow the scenarios of its CDR Specification, and are counted by hand."""

import csv
import io

import pandas as pd
import pytest

import planner
from tests.jobs.fit.simulator import MONDAY, Centre, simulate
from tests.reading.exports.reading import CASES, both_ways, counted, from_file, has

FIELDS = "accountcode src dst dcontext clid channel dstchannel lastapp lastdata start answer end duration "
FIELDS = f"{FIELDS} billsec disposition amaflags".split()
TAILS = [
    [],
    ["uniqueid"],
    ["userfield"],
    ["uniqueid", "userfield"],
    ["uniqueid", "userfield", "peeraccount", "linkedid", "sequence"],
]


def record(call, at, duration, billsec, rung, disposition="ANSWERED", lastapp="Dial", **others):
    start = MONDAY + pd.Timedelta(hours=8, seconds=at)
    end = start + pd.Timedelta(seconds=duration)
    return {
        **dict.fromkeys(("accountcode", "userfield", "peeraccount"), ""),
        **{"src": f"0202555{call:04}", "dst": "800", "dcontext": "from-trunk", "clid": "A caller"},
        **{"channel": f"PJSIP/trunk-{call:08x}", "dstchannel": rung, "lastapp": lastapp, "lastdata": "800,t"},
        **{"start": start, "answer": end - pd.Timedelta(seconds=billsec) if billsec else "", "end": end},
        **{"duration": duration, "billsec": billsec, "disposition": disposition, "amaflags": "DOCUMENTATION"},
        **{"uniqueid": f"1772438400.{call}", "linkedid": f"1772438400.{call}", "sequence": at},
        **others,
    }


def text_of(records, fields, header=False):
    text = io.StringIO()
    rows = [fields] * header + [[each[name] for name in fields] for each in records]
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    return text.getvalue()


MEMBER = "Local/101@from-queue-000000aa"
DAY = [
    record(1, 0, 10, 0, "PJSIP/101-00000101", "NO ANSWER"),  # two phones ring
    record(1, 0, 110, 100, "PJSIP/102-00000102"),
    record(10, 200, 70, 60, "PJSIP/101-00000103"),  # a blind transfer
    record(10, 270, 145, 140, "PJSIP/102-00000104", dst="102", dcontext="from-internal"),
    record(3, 500, 45, 45, "", lastapp="Queue"),  # hangs up to music, which Asterisk calls ANSWERED
    record(4, 600, 0, 0, "", "BUSY", src="02025550003"),  # and rings again
    record(5, 700, 330, 330, f"{MEMBER};1", lastapp="Queue"),  # waits 30 s for a member
    record(6, 725, 305, 300, "PJSIP/101-00000105", channel=f"{MEMBER};2", linkedid="1772438400.5"),
    record(7, 1100, 15, 0, "PJSIP/101-00000106", "NO ANSWER"),
    record(7, 1115, 40, 40, "", lastapp="VoiceMail"),
    record(8, 1200, 8, 8, "", lastapp="BackGround"),  # leaves in the menu
    record(9, 1300, 905, 900, "PJSIP/trunk-00000107", channel="PJSIP/101-00000009", dst="02025559999"),
    record(11, 1400, 65, 60, "PJSIP/101-00000108", channel="PJSIP/102-0000000b", src="102", dst="101"),
]


@pytest.mark.parametrize("header", [False, True])
@pytest.mark.parametrize("tail", TAILS)
def test_a_day_of_every_kind_of_call(tmp_path, tail, header):
    for log in both_ways(tmp_path, text_of(DAY, FIELDS + tail, header), header=0 if header else None):
        found = counted(log)
        said = has(found, attempts=6, answered=3, abandoned=2, blocked=1, primary_calls=5, groups=[])
        assert found["handle_time"] == (100 + 200 + 300) / 3
        assert found["patience"] == (10 + 10 + 45 + 30 + 15) / 2
        assert "recognised as Asterisk" in said and "no demand: 2 rows" in said and '"MENU" 1' in said


def test_the_users_choices_beat_the_exports(tmp_path):
    log = from_file(tmp_path, text_of(DAY, FIELDS))
    has(counted(log, columns={"direction": ""}), attempts=8)
    has(counted(log, columns={"group": "Column C", "call_id": ""}), attempts=9, groups=["102", "800"])
    has(counted(log, outcomes={"menu": "abandoned"}), abandoned=3)
    has(counted(log, columns={"handle_time": "Column M"}), handle_time=(110 + 215 + 330) / 3)


def test_a_line_that_is_used_again_is_a_new_call(tmp_path):
    calls = [record(1, at, 60, 50, "SIP/101-1", channel="DAHDI/1-1") for at in (0, 60, 300)]
    has(counted(from_file(tmp_path, text_of(calls, FIELDS))), attempts=2, handle_time=75)


def test_a_help_desk_for_extensions_has_demand(tmp_path):
    calls = [record(n, 100 * n, 60, 50, "SIP/101-1", src=f"30{n}") for n in range(4)]
    has(counted(from_file(tmp_path, text_of(calls, FIELDS))), attempts=4)


def test_waits_hidden_in_billsec_are_warned_of(tmp_path):
    calls = [record(n, 100 * n, 60, 60, "SIP/101-1", lastapp="Queue") for n in range(4)]
    assert "includes the wait" in counted(from_file(tmp_path, text_of(calls, FIELDS)))["said"]


def test_a_first_call_that_pandas_took_for_the_header():
    said = has(counted(pd.read_csv(CASES / "column_m.csv")), attempts=13)
    assert "header=None" in said and "2025550100" not in said


@pytest.mark.parametrize("name", ["asterisk_legs.csv", "freepbx_channel.csv"])
def test_a_row_for_each_phone_rung(name):
    has(counted(planner.read(CASES / name)), attempts=14, primary_calls=12, handle_time=200, groups=[])


@pytest.mark.parametrize(
    "columns", [{}, {"outcome": "Column N", "caller": "Column B", "handle_time": "Column M"}]
)
def test_the_m_of_column_m_is_no_unit(columns):
    has(counted(planner.read(CASES / "column_m.csv"), columns=columns), attempts=14, handle_time=9)


EVENTS = """\
1773648000|NONE|NONE|NONE|QUEUESTART|
1773648001|MANAGER|sales|SIP/100|ADDMEMBER|
1773648002|1773647990.9|sales|SIP/100|CONNECT|12|1773648001.8|1
1773648010|1773648010.1|sales|NONE|ENTERQUEUE||02025550101|1
1773648010|1773648010.10|sales|NONE|ENTERQUEUE||02025550102|2
1773648015|1773648010.1|sales|SIP/100|RINGNOANSWER|5000
1773648020|1773648010.1|sales|SIP/101|CONNECT|10|1773648015.3|5
1773648040|1773648010.10|sales|NONE|EXITWITHTIMEOUT|1|2|30
1773648040|1773648010.10|help|NONE|ENTERQUEUE||02025550102|1
1773648045|1773648010.10|help|SIP/102|CONNECT|5|1773648040.4|5
1773648080|1773648010.1|sales|SIP/101|BLINDTRANSFER|801|from-internal|10|60|1
1773648080|1773648010.1|help|NONE|ENTERQUEUE||02025550101|1
1773648090|1773648010.1|help|SIP/100|CONNECT|10|1773648085.5|5
1773648145|1773648010.10|help|SIP/102|ATTENDEDTRANSFER|LINK|Local/1;1|Local/1;2|5|100|1
1773648230|1773648010.1|help|SIP/100|COMPLETEAGENT|10|140|1
1773648300|1773648300.20|sales|NONE|ENTERQUEUE||02025550103|1
1773648325|1773648300.20|sales|NONE|EXITWITHKEY|1|1|1|25
1773648330|NONE|sales|SIP/100|PAUSE|lunch
1773648400|1773648400.21|sales|NONE|ENTERQUEUE||02025550103|1
1773648407|1773648400.21|sales|NONE|ABANDON|1|1|7
1773648500|1773648500.22|sales|NONE|FULL|
1773648600|1773648600.23|sales|NONE|ENTERQUEUE||anonymous|1
"""


def test_every_way_through_a_queue(tmp_path):
    names = ["time", "callid", "queuename", "agent", "event", *(f"data{n}" for n in range(1, 7))]
    frame = pd.read_csv(io.StringIO(EVENTS), sep="|", names=names, dtype={"callid": str})
    dated = frame.assign(time=pd.to_datetime(frame["time"], unit="s"))
    for log in (from_file(tmp_path, EVENTS, "queue_log"), frame, dated, frame.set_axis(range(11), axis=1)):
        found = counted(log, columns={"group": ""})
        said = has(found, attempts=5, answered=2, abandoned=2, blocked=1, primary_calls=4, handle_time=150)
        assert found["patience"] == (10 + 35 + 25 + 7) / 2
        assert '"UNFINISHED" 1' in said and "before the log: 1 call" in said
        assert ("in UTC" in said) == (log is not dated)
    has(counted(frame, outcomes={"EXITWITHKEY": "ignore"}), attempts=4, groups=["help", "sales"])


def test_the_events_of_ten_calls():
    has(counted(planner.read(CASES / "queue_log")), attempts=10, abandoned=2, handle_time=200)


def test_a_simulated_centre_gives_the_same_figures_as_events(tmp_path):
    log, lines = simulate(Centre((100,) * 4, operators=5, places=99), seed=1).drop(columns="first"), []
    for number, call in enumerate(log.itertuples()):
        at, who = int(call.start.timestamp()), f"{int(call.start.timestamp())}.{number}|800"
        lines.append((at, f"{who}|NONE|ENTERQUEUE||{call.caller}|1"))
        if call.outcome == "answered":
            lines.append((at + call.wait, f"{who}|{call.operator}|CONNECT|{call.wait}|1.1|0"))
            ending = f"{who}|{call.operator}|COMPLETECALLER|{call.wait}|{call.handle_time}|1"
            lines.append((at + call.wait + call.handle_time, ending))
        else:
            lines.append((at + call.wait, f"{who}|NONE|ABANDON|1|1|{call.wait}"))
    text = "".join(f"{at}|{rest}\n" for at, rest in sorted(lines, key=lambda line: line[0]))
    plain = counted(log)
    del plain["said"], plain["groups"]
    has(counted(from_file(tmp_path, text)), **plain)
