"""The formulas of each model in symbols: ρ = λ/μ, r channels, N units."""

from typing import Any

from relkit.markov import Formulas, State

SYMBOLS: dict[State, str] = {
    "idle_probability": "P_0",
    "refusal_probability": "P_r",
    "wait_probability": "P_w",
    "busy_channels": r"\bar k",
    "mean_in_queue": "L_q",
    "mean_in_system": "L",
}


def formulas_of(model: str) -> Formulas:
    """Formulas after the first may use its result, the symbol P_0."""
    from sympy import Sum, factorial, symbols

    rho, idle = symbols("rho P_0", positive=True)
    r, n = symbols("r N", integer=True, positive=True)
    k = symbols("k", integer=True, nonnegative=True)
    found: dict[State, Any]
    if model == "single_channel":
        found = {
            "idle_probability": 1 - rho,
            "mean_in_queue": rho**2 / (1 - rho),
            "mean_in_system": rho / (1 - rho),
        }
    elif model == "multi_channel":
        waiting = rho**r / (factorial(r) * (1 - rho / r))
        found = {
            "idle_probability": 1 / (Sum(rho**k / factorial(k), (k, 0, r - 1)) + waiting),
            "wait_probability": idle * waiting,
            "mean_in_queue": idle * waiting * rho / r / (1 - rho / r),
        }
        found["mean_in_system"] = found["mean_in_queue"] + rho
    elif model == "with_refusals":
        refusal = idle * rho**r / factorial(r)
        found = {
            "idle_probability": 1 / Sum(rho**k / factorial(k), (k, 0, r)),
            "refusal_probability": refusal,
            "busy_channels": rho * (1 - refusal),
        }
    else:
        ways = factorial(n) / factorial(n - k) * rho**k
        served, queued = ways / factorial(k), ways / (factorial(r) * r ** (k - r))
        first, rest = (k, 0, r), (k, r + 1, n)
        found = {
            "idle_probability": 1 / (Sum(served, first) + Sum(queued, rest)),
            "mean_in_queue": idle * Sum((k - r) * queued, rest),
            "mean_in_system": idle * (Sum(k * served, first) + Sum(k * queued, rest)),
        }
    return Formulas(found, SYMBOLS)
