"""What a planner would otherwise run: pandas and pyworkforce, workbook to workbook.

Arguments: the forecast, the workbook to write, and how many columns it is to have.
"""

import sys

import pandas as pd
from pyworkforce.queuing import ErlangC


def positions(table: pd.DataFrame) -> list[dict[str, float]]:
    return [
        ErlangC(transactions=calls, aht=handle_time / 60, asa=20 / 60, interval=60).required_positions(0.8)
        for calls, handle_time in zip(table["calls"], table["handle_time"], strict=True)
    ]


if __name__ == "__main__":
    forecast = pd.read_excel(sys.argv[1])
    results = pd.DataFrame(positions(forecast))
    for number in range(int(sys.argv[3]) - forecast.shape[1]):
        forecast[f"result_{number}"] = results.iloc[:, number % results.shape[1]]
    forecast.to_excel(sys.argv[2], index=False)
