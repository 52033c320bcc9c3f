"""Write docs/reference.md from the definitions: `python -m docs.scripts.reference`."""

from pathlib import Path

from planner.cli.flags import flag
from planner.jobs import JOBS
from planner.jobs.definition import Option
from planner.settings.definitions import SETTINGS, Kind, Role, Setting
from planner.settings.results import RESULTS
from planner.settings.values import default_in_words, range_in_words

PAGE = Path(__file__).parent.parent / "reference.md"
_COMMANDS = [name for name, job in JOBS.items() if job.is_calculator]
_OPENING = """\
# Settings and results

<!-- Written by `python -m docs.scripts.reference`; change the definitions and run that again. -->

## Settings

Each setting has one name. It is a Python keyword (`handle_time=`), a flag (`--handle-time`), a row of a
workbook's `Settings` sheet, and a column for a value that changes by interval. A flag or keyword beats a
cell, a cell beats the sheet, and the sheet beats the default. A blank cell takes the sheet's value or the
default, with a warning; a blank count is never taken for 0.

Durations are seconds, or `2m30s`, `2:30`, `00:02:30`. Shares are `0.8` or `80%`. Two more columns label a
row: `start`, and `group` for a queue, skill or site that is planned apart.

A command accepts a setting that does not bear on it, and hands it on to the next command with its result.
"""
_RESULTS = """
## Results

Every input row and column comes back in its order, with the results to its right. Results of an earlier run
are replaced, except those that this run took as inputs. A column of your own with a result's name is kept as
`NAME_input`. Measures describe the answer: after staffing, after redirection. `shifts`, `roster` and `fit`
return rows of their own; see [shifts](guides/shifts.md), [roster](guides/roster.md) and [fit](guides/fit.md).
So do [forecast](guides/forecast.md) and [spread](guides/spread.md).

| result | only from | meaning |
| --- | --- | --- |
"""
_CLOSING = """
## Exit status

| status | meaning |
| --- | --- |
| 0 | Every row is `ok`. |
| 2 | The input is refused, and nothing is written. |
| 3 | The result is written, but some row is not `ok`. |
"""


def page() -> str:
    text = _OPENING
    for role in Role:
        text += f"\n### {role.value}\n\n| setting | meaning | allowed | default | used by |\n"
        text += "| --- | --- | --- | --- | --- |\n"
        text += "".join(_row(setting) for setting in SETTINGS.values() if setting.role is role)
    rows = (f"| `{result.name}` | {result.command} | {result.help} |\n" for result in RESULTS.values())
    return text + _RESULTS + "".join(rows) + _commands() + _CLOSING


def _commands() -> str:
    text = "\n## Commands\n\nEach is also a Python function, which takes an option as a keyword.\n"
    for job in JOBS.values():
        text += f"\n### {job.name}\n\n{job.purpose} {job.input_help}\n"
        text += "\n| option | meaning | default |\n| --- | --- | --- |\n" if job.options else ""
        for each in job.options:
            default = "" if isinstance(each, Option) else default_in_words(each)
            text += f"| `{flag(each.name)}` | {each.help} | {default} |\n"
    return text


def _row(setting: Setting) -> str:
    if setting.kind in (Kind.CHOICE, Kind.GOALS):
        allowed = ", ".join(f"`{choice}`" for choice in setting.choices) or setting.kind.value
    else:
        allowed = range_in_words(setting) + (f", or `{setting.endless}`" if setting.endless else "")
    users = [command for command in _COMMANDS if setting.name in JOBS[command].settings]
    users += ["roster"] if setting.role is Role.PEOPLE else []
    name = f"`{setting.name}`" + (f" ({setting.symbol})" if setting.symbol else "")
    used_by = "all" if len(users) == len(_COMMANDS) else ", ".join(users)
    return f"| {name} | {setting.help} | {allowed} | {default_in_words(setting)} | {used_by} |\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
