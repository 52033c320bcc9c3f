"""Redraw Figures 3, 4, 5 and A1 of the paper: `python -m docs.scripts.figures`. Needs the `docs` extra."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import planner
from planner.model.centre import Centre
from planner.model.steady import distribution

MODEL = planner.Model(handle_time=120, redial_first=0.8, redial_delay=24, give_up_time=600)


def _losses(axes: Axes, *, at_operator: bool) -> None:
    chances, results = np.linspace(0, 0.6, 31), []
    for chance in chances:
        model = replace(MODEL, loss_before=chance, loss_before_repeat=1.3 * chance)
        if at_operator:
            model = replace(model, loss_after=chance, loss_after_repeat=1.3 * chance)
        results.append(planner.performance(model, calls=660, operators=30))
    axes.plot(chances, [result.loss_ratio for result in results], label="loss_ratio")
    axes.plot(chances, [result.occupancy for result in results], label="occupancy")
    title = "Figure 4: and at the operator" if at_operator else "Figure 3: losses on the way in"
    axes.set(title=title, xlabel="loss_before" + " = loss_after" * at_operator, ylim=(0, 1))
    axes.legend()


def _redirection(axes: Axes) -> None:
    shares = np.linspace(0, 0.6, 61)
    for chance in (0.7, 0.8, 0.9, 0.99):
        model = replace(MODEL, redial_first=chance)
        losses = [planner.performance(model, 1350 * (1 - share), 30).loss_ratio for share in shares]
        axes.plot(shares, losses, label=f"redial chance {chance}")
    axes.axhline(0.05, color="grey", linestyle="--", label="target")
    axes.set(title="Figure 5: redirection", xlabel="redirect_share", ylabel="loss_ratio")
    axes.legend()


def _states(axes: Axes) -> None:
    chances = distribution(Centre(*map(float, (20, 10, 0, 0.7, 0.9, 0, 0, 0, 0, 0))), 20, 1e-14).chances[:21]
    with np.errstate(divide="ignore"):
        image = axes.imshow(np.ma.masked_less(np.log10(chances.T), -14), origin="lower", aspect="auto")
    axes.figure.colorbar(image, label="log10 P(j, i); white is under -14")
    axes.set(title="Figure A1: where the probability is", xlabel="redialling, j", ylabel="busy operators, i")
    axes.set(xticks=range(0, 21, 5), yticks=range(0, 21, 5))


if __name__ == "__main__":
    figure = Figure(figsize=(10, 7), layout="constrained")
    panels = figure.subplots(2, 2).ravel()
    _losses(panels[0], at_operator=False)
    _losses(panels[1], at_operator=True)
    _redirection(panels[2])
    _states(panels[3])
    figure.savefig(Path(__file__).parent.parent / "images" / "paper.png", dpi=90)
