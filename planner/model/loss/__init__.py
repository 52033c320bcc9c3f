"""The centre without a queue: Stepanov and Stepanov, Mathematics 9(21), 2811, 2021.

Numbers in brackets in this package are the paper's equations.
"""

from planner.model.loss.general import loss_profile, solve_loss

__all__ = ["loss_profile", "solve_loss"]
