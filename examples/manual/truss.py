"""Optimises a Python function. Start the server, and put hullfront.py beside this file or on PYTHONPATH."""

import math
from pathlib import Path

from hullfront import optimize


def truss(left: float, right: float, height: float) -> dict:
    """Two bars meet under a load of 100 kN, 4 m from the left support and 1 m from the right."""
    long, short = math.hypot(4, height), math.hypot(1, height)
    return {
        "volume": (left * long + right * short) / 1e4,
        "stress": max(200 * long / (height * left), 800 * short / (height * right)),
    }


front = optimize(Path(__file__).with_name("problem.toml"), truss, budget=40)
print("The lightest design:", min(front, key=lambda design: design["mass"]))
