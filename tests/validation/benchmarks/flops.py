"""The predictor's arithmetic for the vortex, whose viscosity and heat conduction are both implicit.

A multiply-add counts as two operations; a sum, product, quotient or root as one; nothing else counts. These
are the vector instructions that a step executes within Predictor::run or Predictor::find_mean_change, in a
build by GCC 12 for AVX2. To count again, join `valgrind --tool=callgrind --dump-instr=yes` with `objdump -d`.
"""

# For one degree of freedom and step: by method and dimension, from degree 1.
PREDICTOR_FLOPS = {
    ("dg", 2): [836, 1590, 3091, 5570, 8169, 12574, 16717],
    ("dg", 3): [1632, 3212, 6048, 10896, 15834, 24554, 32406],
    ("fv", 2): [3314, 13147, 46322, 131399],
    ("fv", 3): [13039, 80062],
}
