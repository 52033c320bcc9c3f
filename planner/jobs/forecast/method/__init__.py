"""The forecast of one group, in arrays. `model` fits and predicts, and `backtest` measures its errors.

A day is a number, counted from 1970, and a slot is an interval's place in its day.
"""
