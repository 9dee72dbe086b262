"""The predictor's arithmetic for the vortex, whose viscosity and heat conduction are both implicit.

A multiply-add counts as two operations; a sum, product, quotient or root as one; nothing else counts. These
are the vector instructions that a step executes within Predictor::run or Predictor::find_mean_change, in a
build by GCC 12 for AVX2. To count again, join `valgrind --tool=callgrind --dump-instr=yes` with `objdump -d`.
"""

# For one degree of freedom and step: by method and dimension, from degree 1.
PREDICTOR_FLOPS = {
    ("dg", 2): [836, 1626, 3118, 5626, 8216, 12647, 16781],
    ("dg", 3): [1632, 3290, 6107, 11016, 15934, 24711, 32543],
    ("fv", 2): [3314, 13255, 46430, 131679],
    ("fv", 3): [13039, 80764],
}
