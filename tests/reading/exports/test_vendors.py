"""Other vendors' exports, with invented numbers that are counted by hand."""

import pandas as pd
import pytest

import planner
from planner.reading.files.kinds import TableKind, kind_of
from planner.settings.run import Run
from tests.cases import ROOT
from tests.jobs.fit.logs import fit
from tests.reading.exports.reading import CASES, both_ways, counted, from_file, has

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")

# In each, a call is answered after 20 s and another after 10 s, for 200 s on average; one hangs up after
# 30 s; and there is a call that is no demand.
LOGS = {
    "3CX's call log": """\
Call Time,Call ID,From,To,Direction,Status,Ringing,Talking,Cost,Call Activity Details
2026-03-16T08:00:00,a,2025550100,IVR Main (900),Inbound,Answered,00:00:00,00:00:09,0,
2026-03-16T08:00:09,a,2025550100,Help (800),Inbound Queue,Waiting,00:00:00,00:00:15,0,
2026-03-16T08:00:24,a,2025550100,Desk (101),Inbound,Answered,00:00:05,00:01:00,0,
2026-03-16T08:01:29,a,2025550100,Desk (102),Internal,Answered,00:00:05,00:00:40,0,
2026-03-16T08:05:00,b,2025550101,Help (800),Inbound Queue,Waiting,00:00:00,00:00:30,0,
2026-03-16T08:05:30,b,2025550101,Voicemail Box (999),Inbound,Answered,00:00:00,00:00:25,0,
2026-03-16T08:09:00,c,2025550102,Desk (101),Inbound,Answered,00:00:10,00:05:00,0,
2026-03-16T08:20:00,d,Desk (101),Desk (102),Internal,Answered,00:00:02,00:09:00,0,
Totals,,,,,,00:00:22,00:17:00,0,
""",
    "3CX's call log;": """\
Call Time,Caller ID,Destination,Status,Ringing,Talking,Totals,Cost,Reason
16/03/2026 08:00:00,2025550100,Desk (101),Answered,00:00:20,00:01:40,00:02:00,0,
16/03/2026 08:05:00,2025550101,Help (800),Unanswered,00:00:30,00:00:00,00:00:30,0,
16/03/2026 08:09:00,2025550102,Desk (101),Answered,00:00:10,00:05:00,00:05:10,0,
16/03/2026 08:20:00,Desk (101),2025550199,Answered,00:00:02,00:09:00,00:09:02,0,
""",
    "3CX's call data records": """\
historyid,callid,duration,time-start,time-answered,time-end,from-no,to-no
Call 1,a,00:01:40,2026/03/16 08:00:00,2026/03/16 08:00:20,2026/03/16 08:02:00,2025550100,Ext.101
Call 2,b,,2026/03/16 08:05:00,,2026/03/16 08:05:30,2025550101,Ext.101
Call 3,c,00:05:00,2026/03/16 08:09:00,2026/03/16 08:09:10,2026/03/16 08:14:10,2025550102,Ext.102
Call 4,d,00:09:00,2026/03/16 08:20:00,2026/03/16 08:20:02,2026/03/16 08:29:02,Ext.101,2025550199
""",
    "Cisco UCCX": """\
Node ID - Session ID - Sequence No,Call Start Time,Contact Disposition,Originator DN (Calling Number),\
CSQ Names,Queue Time,Agent Name,Ring Time,Talk Time,Work Time
1-5000-0,03/16/26 08:00:00 AM,2,2025550100,"Sales, Help*",00:00:20,A1,00:00:12,00:00:00,00:00:00
1-5000-0,03/16/26 08:00:00 AM,2,2025550100,"Sales, Help*",00:00:20,A2,00:00:04,00:00:50,00:00:10
1-5000-1,03/16/26 08:01:10 AM,2,2025550100,Help*,00:00:03,A1,00:00:03,00:00:30,00:00:10
1-5001-0,03/16/26 08:05:00 AM,1,2025550101,Help,00:00:30,,00:00:00,00:00:00,00:00:00
1-5002-0,03/16/26 08:09:00 AM,2,2025550102,Help*,00:00:10,A1,00:00:04,00:04:15,00:00:45
1-5003-0,03/16/26 08:20:00 AM,2,2025550103,,00:00:00,,00:00:00,00:00:00,00:00:00
""",
    "Cisco UCCX's": """\
Node ID - Session ID - Sequence No,Start Time,Contact Type,Contact Disposition,Originator DN,Queue Time,\
Talk Time,Hold Time,Work Time
1-5000-0,03/16/26 08:00:00 AM,1,2,2025550100,00:00:20,00:01:00,00:00:30,00:00:10
1-5001-0,03/16/26 08:05:00 AM,1,1,2025550101,00:00:30,00:00:00,00:00:00,00:00:00
1-5002-0,03/16/26 08:09:00 AM,1,2,2025550102,00:00:10,00:04:15,00:00:00,00:00:45
1-5003-0,03/16/26 08:20:00 AM,2,2,4001,00:00:00,00:09:00,00:00:00,00:00:00
""",
    "Genesys Cloud": """\
Media Type,Users,Date,Direction,ANI,Queue,Wrap-up,Conversation ID,Abandoned,Total Queue,Total Handle
voice,A1; A2,3/16/26 08:00 AM,Inbound,tel:+12025550100,Help; Sales,Sold,a,NO,20000,100000
voice,,3/16/26 08:05 AM,Inbound,tel:+12025550101,Help,,b,YES,30000,
voice,A1,3/16/26 08:09 AM,Inbound,tel:+12025550102,Help,Sold,c,NO,10000,300000
voice,,3/16/26 08:12 AM,Inbound,tel:+12025550103,,,d,NO,,
voice,A2,3/16/26 08:20 AM,Outbound,tel:+12025550000,Help,Sold,e,NO,,540000
""",
    "Amazon Connect": """\
ContactId,InitialContactId,InitiationMethod,InitiationTimestamp,CustomerEndpoint.Address,Queue.Name,\
Queue.Duration,Agent.Username,Agent.AgentInteractionDuration,Agent.CustomerHoldDuration,\
Agent.AfterContactWorkDuration
a,,INBOUND,2026-03-16T08:00:00Z,+12025550100,Help,20,A1,40,10,10
a2,a,TRANSFER,2026-03-16T08:01:10Z,+12025550100,Help,4,A2,30,0,10
b,,INBOUND,2026-03-16T08:05:00Z,+12025550101,Help,30,,,,
c,,INBOUND,2026-03-16T08:09:00Z,+12025550102,Help,10,A1,255,0,45
d,,INBOUND,2026-03-16T08:12:00Z,+12025550103,,,,,,
e,,OUTBOUND,2026-03-16T08:20:00Z,+12025550104,Help,,A2,540,0,0
""",
    "Amazon Connect's": """\
Contact ID,Channel,Initiation Timestamp,Queue,Agent,Customer Phone Number,Enqueue timestamp,\
Connected to agent timestamp,Disconnect timestamp
a,Voice,2026-03-16 07:59:00,Help,A1,+12025550100,2026-03-16 08:00:00,2026-03-16 08:00:20,2026-03-16 08:02:00
b,Voice,2026-03-16 08:04:00,Help,,+12025550101,2026-03-16 08:05:00,,2026-03-16 08:05:30
c,Voice,2026-03-16 08:08:00,Help,A1,+12025550102,2026-03-16 08:09:00,2026-03-16 08:09:10,2026-03-16 08:14:10
d,Voice,2026-03-16 08:12:00,,,+12025550103,,,2026-03-16 08:12:09
""",
}


@pytest.mark.parametrize("name", LOGS)
def test_logs(tmp_path, name):
    for log in both_ways(tmp_path, LOGS[name]):
        found = counted(log)
        said = has(found, attempts=3, answered=2, abandoned=1, handle_time=200, patience=60)
        assert f"recognised as {name}" in said and "not used" not in said
        assert found["groups"] in ([], ["Help"])
        assert kind_of(log) is TableKind.CALL_LOG
        with pytest.raises(planner.InputError, match=r"planner\.fit"):
            planner.staff(log)


@pytest.mark.parametrize("columns", [{}, {"handle_time": "Talking", "wait": "Ringing"}])
def test_outbound_rows_are_counted_and_left_out(columns):
    found = counted(planner.read(CASES / "outbound_rows.csv"), columns=columns)
    assert "no demand: 6 rows" in has(found, attempts=24, handle_time=200)


def test_ciscos_codes():
    has(counted(planner.read(CASES / "uccx.csv")), attempts=24, abandoned=6, handle_time=245, groups=["Help"])
    log = pd.read_csv(CASES / "uccx.csv").replace({"Contact Disposition": {1: 5}})
    has(counted(log), blocked=6)
    has(counted(log, outcomes={"5": "ignore"}), attempts=18)


# In each, 20 and then 31 calls come, and take 290 s and then 310 s.
REPORTS = {
    "an Avaya CMS report": """\
Date,Time,Vector,Inbound Calls,ACD Calls,Avg ACD Time,Avg ACW Time,Aban Calls,Forced Busy Calls
2026/03/16,11:00 AM,7,20,15,4:10,:40,4,1
2026/03/16,11:30 AM,7,31,27,4:30,:40,4,0
""",
    "a table of Avaya CMS": """\
row_date,starttime,split,acdcalls,abncalls,acdtime,holdtime,acwtime
2026-03-16,1100,7,2,18,500,20,60
2026-03-16,1130,7,3,28,800,10,120
""",
    "Cisco UCCX": """\
CSQ Name,Interval Start Time,Interval End Time,Calls Presented,Calls Handled,Calls Abandoned,Avg Handle Time
Help,03/16/26 11:00:00 AM,03/16/26 11:30:00 AM,20,16,4,00:04:50
Help,03/16/26 11:30:00 AM,03/16/26 12:00:00 PM,31,27,4,00:05:10
""",
    "Genesys Cloud": """\
Interval Start,Media Type,Queue Name,Offer,Answer,Avg Handle
03/16/26 11:00 AM,voice,Help,20,16,00:04:50.000
03/16/26 11:30 AM,voice,Help,31,27,00:05:10.000
""",
    "Genesys Cloud's": """\
Interval Start,Media Type,Queue Name,Offer,Answer,Avg Handle
03/16/26 11:00 AM,voice,Help,20,16,290
03/16/26 11:30 AM,voice,Help,31,27,310
""",
    "Amazon Connect": """\
Queue,StartInterval,EndInterval,Contacts handled,Contacts handled incoming,Contacts abandoned,\
Contact handle time
Help,2026-03-16T11:00:00.000Z,2026-03-16T11:30:00.000Z,16,16,4,4640
Help,2026-03-16T11:30:00.000Z,2026-03-16T12:00:00.000Z,31,31,,9610
""",
}


def load_of(plan):
    """In erlangs, which the operators carry but for what is lost."""
    return (plan["busy_operators"] / (1 - plan["loss_ratio"])).tolist()


@pytest.mark.parametrize("name", REPORTS)
def test_reports_by_interval(tmp_path, name):
    for table in both_ways(tmp_path, REPORTS[name]):
        plan = planner.staff(table)
        assert load_of(plan) == pytest.approx([20 * 290 / 1800, 31 * 310 / 1800])
        assert f"recognised as {name}" in " ".join(Run.of(plan.attrs).readings)
        assert kind_of(table) is TableKind.INTERVALS
        with pytest.raises(planner.InputError, match=r"planner\.staff"):
            fit(table)


def test_avayas_calls_are_those_answered_and_those_abandoned():
    for table in (planner.read(CASES / "avaya.csv"), pd.read_csv(CASES / "avaya.csv")):
        first = planner.evaluate(table).iloc[:1]
        assert load_of(first) == pytest.approx([20 * 290 / 1800])
        assert (first["busy_operators"] / first["occupancy"]).tolist() == pytest.approx([9.4])
    assert load_of(planner.staff(table, columns={"calls": "ACD Calls"}))[0] == pytest.approx(16 * 290 / 1800)
    assert load_of(planner.staff(table.assign(calls=50)))[0] == pytest.approx(50 * 290 / 1800)
    assert load_of(planner.staff(table, handle_time=90))[0] == pytest.approx(20 * 90 / 1800)


def test_genesys_has_milliseconds_and_blank_idle_intervals():
    plan = planner.staff(planner.read(CASES / "genesys_ms.csv"))
    assert load_of(plan)[0] == pytest.approx(20 * 290.00025 / 1800, rel=1e-9)
    assert set(plan["status"]) == {"ok"} and plan["required_operators"].iloc[-1] == 0


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
@pytest.mark.parametrize("name", ["avaya.csv", "genesys_ms.csv"])
def test_a_result_is_the_next_commands_input(tmp_path, name, suffix):
    plan = planner.staff(planner.read(CASES / name))
    planner.write(plan, tmp_path / f"plan.{suffix}")
    again = planner.evaluate(
        planner.read(tmp_path / f"plan.{suffix}"), columns={"operators": "required_operators"}
    )
    assert again["loss_ratio"].tolist() == pytest.approx(plan["loss_ratio"].tolist())


def test_the_kind_of_any_table(tmp_path):
    logs = [
        *(CASES / name for name in ("queue_log", "column_m.csv", "no_outcome.csv")),
        ROOT / "data/call_log.csv",
    ]
    assert {kind_of(planner.read(path)) for path in logs} == {TableKind.CALL_LOG}
    assert kind_of(planner.read(ROOT / "data/emergency_week.csv")) is TableKind.INTERVALS
    assert kind_of(planner.read(ROOT / "data/shifts.csv")) is TableKind.SHIFT_LIST
    assert kind_of(from_file(tmp_path, "Fruit,Colour\nPear,Green\n")) is None


def test_an_export_is_found_among_other_sheets(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame({"Agent": ["A1"], "Team": ["Day"]}).to_excel(book, sheet_name="Agents", index=False)
        pd.read_csv(CASES / "uccx.csv").to_excel(book, sheet_name="Calls", index=False, startrow=2)
    has(counted(planner.read(tmp_path / "book.xlsx")), attempts=24, handle_time=245)
