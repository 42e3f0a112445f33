"""Testing, operation and maintenance (испытания, эксплуатация и техническое обслуживание)."""

from relkit.maintenance.coefficient_method import (
    BASE_RATE,
    RELIABILITY_COEFFICIENTS,
    OperatingRate,
    operating_rate,
)
from relkit.maintenance.period import Maintained, maintenance_period, maintenance_period_formula
from relkit.maintenance.plans import PLANS, PlanEstimate, evaluate_test
from relkit.maintenance.repairable import RepairableElement, availability_formula, readiness
from relkit.maintenance.sample_size import failures_needed, units_needed, units_needed_for_mean

__all__ = [
    "BASE_RATE",
    "PLANS",
    "RELIABILITY_COEFFICIENTS",
    "Maintained",
    "OperatingRate",
    "PlanEstimate",
    "RepairableElement",
    "availability_formula",
    "evaluate_test",
    "failures_needed",
    "maintenance_period",
    "maintenance_period_formula",
    "operating_rate",
    "readiness",
    "units_needed",
    "units_needed_for_mean",
]
