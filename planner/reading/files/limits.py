"""The sizes past which a file is refused. All are far above a year of quarter-hours for a hundred queues."""

from planner.errors import InputError

MEGABYTE = 2**20
FILE_BYTES = 500 * MEGABYTE
UNZIPPED_BYTES = 1500 * MEGABYTE
ROWS = 10_000_000
CELLS = 60_000_000  # of a sheet, from A1 to its last row and column


def check_size(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise InputError(
            f"{what} is {size / MEGABYTE:,.0f} MB, and the limit is {limit // MEGABYTE:,} MB; split it up."
        )


def check_extent(rows: int, columns: int, what: str) -> None:
    if rows > ROWS or rows * columns > CELLS:
        raise InputError(
            f"{what} spans {rows:,} rows by {columns:,} columns, and the limits are {ROWS:,} rows and "
            f"{CELLS:,} cells; delete any stray cells far from the table, or split it up."
        )
