#include "panta/cartesian/weno.hpp"

#include <algorithm>

#include "panta/basis/contraction.hpp"
#include "panta/core/dispatch.hpp"

namespace panta::cartesian {

namespace {

/// The stencils of basis::weno_basis, with their shapes known to the compiler.
template <int M>
struct Stencils {
  static constexpr int count = M == 3 ? 4 : 3;
  static constexpr int cells(int s) { return M == 1 && s == 2 ? 3 : M + 1; }
  static constexpr int first(int s) {
    return s == 0 ? -M : s == 1 ? 0 : s == 2 ? -std::max(M / 2, 1) : -(M + 1) / 2;
  }

  explicit Stencils(const basis::WenoBasis& basis) {
    for (int s = 0; s < count; ++s) {
      weights[s] = basis.stencils[s].weight;
      std::copy_n(basis.stencils[s].coefficients.values.begin(), M * cells(s), coefficients[s].begin());
    }
    std::copy_n(basis.nodal_values.values.begin(), nodal_values.size(), nodal_values.begin());
  }

  std::array<double, count> weights{};
  std::array<std::array<double, M*(M + 2)>, count> coefficients{};
  std::array<double, (M + 1) * M> nodal_values{};
};

/// Weights λ_s / (σ_s + ε)^8, normalised. With ε a thousandth of the largest σ they have no scale of their
/// own, and a smooth stencil still outweighs a rough one by 1e19.
template <int M>
PANTA_INLINE auto nonlinear_weights(const Stencils<M>& stencils,
                                    std::array<Pack, Stencils<M>::count> roughness) {
  constexpr int count = Stencils<M>::count;
  Pack roughest(1e-280);
  unroll<count>([&](int s) { roughest = max(roughest, roughness[s]); });
  const Pack scale = 1. / roughest;
  unroll<count>([&](int s) { roughness[s] = square(square(square(roughness[s] * scale + 1e-3))); });
  std::array<Pack, count> weights;
  Pack sum(0.);
  unroll<count>([&](int s) {
    weights[s] = Pack(stencils.weights[s]);
    unroll<count>([&](int other) { weights[s] = other == s ? weights[s] : weights[s] * roughness[other]; });
    sum += weights[s];
  });
  const Pack norm = 1. / sum;
  unroll<count>([&](int s) { weights[s] *= norm; });
  return weights;
}

/// From 2M + 1 averages to M + 1 nodal values, along one axis.
template <int M>
PANTA_KERNEL void sweep(const basis::WenoBasis& basis, int blocks, int width, const Pack* in, Pack* out) {
  using Set = Stencils<M>;
  const Set stencils(basis);
  for (int block = 0; block < blocks; ++block, in += (2 * M + 1) * width, out += (M + 1) * width) {
    for (int i = 0; i < width; ++i) {
      const Pack mean = in[M * width + i];
      std::array<std::array<Pack, M>, Set::count> modes;
      std::array<Pack, Set::count> roughness;
      unroll<Set::count>([&](int s) {
        unroll<M>([&](int a) {
          modes[s][a] = Pack(0.);
          unroll<M + 2>([&](int c) {
            if (c >= Set::cells(s) || Set::first(s) + c == 0) return;
            modes[s][a] += stencils.coefficients[s][a * Set::cells(s) + c] *
                           (in[(M + Set::first(s) + c) * width + i] - mean);
          });
        });
        roughness[s] = dot(modes[s], modes[s]);
      });
      const auto weights = nonlinear_weights(stencils, roughness);
      std::array<Pack, M> blend;
      unroll<M>([&](int a) {
        blend[a] = weights[0] * modes[0][a];
        unroll<Set::count - 1>([&](int s) { blend[a] += weights[s + 1] * modes[s + 1][a]; });
      });
      unroll<M + 1>([&](int node) {
        Pack value = mean;
        unroll<M>([&](int a) { value += stencils.nodal_values[node * M + a] * blend[a]; });
        out[node * width + i] = value;
      });
    }
  }
}

}  // namespace

Weno::Weno(const Scheme& scheme, const Grid& grid, Boundaries& boundaries)
    : scheme_(scheme),
      patch_(scheme, grid, boundaries, 1, scheme.nodes - 1),
      basis_(basis::weno_basis(scheme.nodes - 1)) {
  for (std::vector<Pack>& stage : stages_) stage.resize(scheme.in_cell(patch_.side()) * scheme.variables);
}

Mask Weno::reconstruct(const Slots& cells, const CellField& averages, double time, Pack* polynomial) {
  const int n = scheme_.variables, points = scheme_.in_cell(scheme_.nodes);
  const auto kernel = dispatch<1, 4>(scheme_.nodes - 1, [](auto degree) { return sweep<degree()>; });
  patch_.load(cells, averages, time);
  const Pack* in = patch_.values();
  for (int d = 0; d < scheme_.dimension; ++d) {
    Pack* out = d + 1 == scheme_.dimension ? polynomial : stages_[d].data();
    kernel(basis_, power(patch_.side(), scheme_.dimension - 1 - d), n * power(scheme_.nodes, d), in, out);
    in = out;
  }
  const Mask flat = !scheme_.physics->admissible(polynomial, points);
  const Pack* mean = patch_.values() + scheme_.in_cell(patch_.side()) / 2 * n;
  for (int i = 0; any(flat) && i < points; ++i) copy_where(flat, mean, n, polynomial + i * n);
  return flat;
}

}  // namespace panta::cartesian
