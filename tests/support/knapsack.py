"""The linear-programming bound on what any list can earn under the caps."""

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.optimize import linprog


def profit_bound(priced, budget=None, max_contacts=None):
    priced = priced[priced.expected_profit > 0]
    units, _ = pd.factorize(priced.unit_id)
    rows = [sparse.csr_array((np.ones(len(units)), (units, np.arange(len(units)))))]
    limits = [np.ones(units.max() + 1)]
    for use, cap in [(priced.expected_cost, budget), (np.ones(len(units)), max_contacts)]:
        if cap is not None:
            rows.append(sparse.csr_array(np.array([use])))
            limits.append([cap])
    solved = linprog(
        -priced.expected_profit,
        A_ub=sparse.vstack(rows),
        b_ub=np.concatenate(limits),
        method="highs-ipm",
        options={"presolve": False},  # on these long rows it takes far longer than the solve
    )
    assert solved.success
    return -solved.fun
