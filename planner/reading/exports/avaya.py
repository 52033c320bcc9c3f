"""Avaya Call Management System: its reports of splits, skills and VDNs by interval, and its database."""

from planner.reading.exports.export import Export

_ABANDONED = "Aban Calls|Aband Calls"

REPORT = Export(
    "an Avaya CMS report",
    marks=("ACD Calls", _ABANDONED),
    columns={
        "calls": "Calls Offered|Inbound Calls|ACD Calls+Aban Calls|ACD Calls+Aband Calls",
        "answered": "ACD Calls",
        "abandoned": _ABANDONED,
        "blocked": "Forced Busy Calls",
        "operators": "Avg Pos Staff|Avg Staff",
    },
)
DATABASE = Export(
    "a table of Avaya CMS's database",
    marks=("acdcalls", "abncalls"),
    columns={
        "calls": "callsoffered|incalls|acdcalls+abncalls",
        "answered": "acdcalls",
        "abandoned": "abncalls",
        "blocked": "busycalls",
        "handle_time": "acdtime+holdtime+acwtime|acdtime+acwtime",
    },
    units={"handle_time": "total s"},
)
