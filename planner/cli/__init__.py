"""The `planner` command. Its modules import numba and pandas only inside a command, so that help is quick."""

import atexit
import gc
import io
import sys
from typing import Any

import click

from planner import __version__
from planner.cli.commands import command_of
from planner.cli.flags import CommandLine
from planner.cli.serve import serve
from planner.cli.template import template
from planner.errors import PlannerError
from planner.jobs import JOBS
from planner.wording import worded_for

_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # at Python's 700, a tenth of a short run goes on looking for garbage


class _Refusal(click.ClickException):
    exit_code = 2


class _Planner(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # a legacy code page has no π, nor every group's name
                stream.reconfigure(errors="replace")
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)  # the system takes the memory back faster than a last collection
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with worded_for(CommandLine()):
                return super().invoke(ctx)
        except PlannerError as error:
            raise _Refusal(str(error)) from None
        except MemoryError:
            raise _Refusal("There is not enough memory; split the file, or use fewer --jobs.") from None

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_Planner, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="redial-planner")
def main() -> None:
    """Plan a call centre's staff, counting the callers who fail to get through and ring again.

    \b
    To begin:
      planner serve                  opens the planner in your browser
      planner template forecast      writes forecast.xlsx, to fill in
      planner staff forecast.xlsx    writes the plan, forecast-staff.xlsx

    Exit status: 0 if every row is ok; 2 if the input is refused and nothing is written; 3 if the result is
    written but some row is not ok.
    """


for _job in JOBS.values():
    main.add_command(command_of(_job))
main.add_command(template)
main.add_command(serve)
