"""Technical diagnostics (техническая диагностика): find a fault, recognise a state, forecast."""

from relkit.diagnostics.decision import (
    LinearClassifier,
    LinearDecision,
    linear_classifier,
    linear_decision,
)
from relkit.diagnostics.fault_table import SOUND, DoubleFault, DoubleFaults, FaultTable
from relkit.diagnostics.forecast import Forecast, forecast_drift
from relkit.diagnostics.plans import SearchPlan, adaptive_plan, fixed_plan
from relkit.diagnostics.search import SearchOrder, search_order
from relkit.diagnostics.thresholds import (
    DecisionRule,
    bayes_rule,
    neyman_pearson_rule,
    threshold_rule,
)

__all__ = [
    "SOUND",
    "DecisionRule",
    "DoubleFault",
    "DoubleFaults",
    "FaultTable",
    "Forecast",
    "LinearClassifier",
    "LinearDecision",
    "SearchOrder",
    "SearchPlan",
    "adaptive_plan",
    "bayes_rule",
    "fixed_plan",
    "forecast_drift",
    "linear_classifier",
    "linear_decision",
    "neyman_pearson_rule",
    "search_order",
    "threshold_rule",
]
