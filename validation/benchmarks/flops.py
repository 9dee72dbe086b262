"""The predictor's arithmetic for the vortex, whose viscosity and heat conduction are both implicit.

A multiply-add counts as two operations; a sum, product, quotient or root as one; nothing else counts. The
matrix products follow from their sizes. The constants come from counting the instructions that one call of
the predictor executes, with GCC 12 and AVX-512.
"""

VARIABLES = {2: 11, 3: 17}  # by dimension
WITH_FLUX = {2: 8, 3: 11}  # in each direction
POINT_PHYSICS = {2: 136, 3: 307}  # of one evaluation
RELAXATION = {2: (60, 47), 3: (110, 80)}  # a + b m for each of m time nodes


def predictor_flops(dimension: int, degree: int) -> int:
    """For one node of the polynomial and one step; degree >= 1."""
    n, (a, b) = VARIABLES[dimension], RELAXATION[dimension]
    last, most = (degree + 2) // 2, (degree + 1) // 2 + 1  # time nodes to evaluate at, and to relax at
    evaluations = last + sum(1 if k <= 2 else min(k, last) for k in range(1, degree + 1))
    flops = evaluations * (POINT_PHYSICS[dimension] + 2 * n * (degree + 1) * dimension)
    for k in range(1, degree + 1):
        nodes = 1 if k == 1 < degree else min(k + 1, most)
        flops += nodes * (a + b * nodes + 2 * n * (min(k, last) + (last if nodes > last else 0)))
    return flops + 4 * n * last + 4 * dimension * (n + last * WITH_FLUX[dimension])
