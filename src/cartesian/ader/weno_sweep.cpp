#include "panta/cartesian/ader/weno_sweep.hpp"
#include <algorithm>
#include "panta/core/dispatch.hpp"

namespace panta::cartesian {
namespace {

/// The stencils of basis::weno_basis, with their shapes known to the compiler.
template <int M, class Real = double>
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

  explicit Stencils(const RadialBases& bases) : Stencils(*bases[0]) {
    for (int l = 0; l < lane_count; ++l) {
      for (int s = 0; s < count; ++s)
        write_lane(bases[l]->stencils[s].coefficients.values, coefficients[s].data(), l);
      write_lane(bases[l]->means, means.data(), l);
    }
  }

  std::array<double, count> weights{};
  std::array<std::array<Real, M*(M + 2)>, count> coefficients{};
  std::array<Real, M> means{};
  std::array<double, (M + 1) * M> nodal_values{};
};

/// The reconstruction of one value along one line.
template <int M>
struct Candidates {
  static constexpr int count = Stencils<M>::count;
  std::array<std::array<Pack, M>, count> modes;
  std::array<Pack, count> weights;  ///< at first the smoothness indicators σ_s

  template <class Real>
  PANTA_INLINE void fit(const Stencils<M, Real>& stencils, const WenoLine& line, int i) {
    std::array<Pack, 2 * M + 1> differences;
    unroll<2 * M + 1>([&](int k) { differences[k] = line[k][i] - line[M][i]; });
    unroll<count>([&](int s) {
      const int first = Stencils<M>::first(s), cells = Stencils<M>::cells(s);
      std::array<Pack, M> mode;
      unroll<(M + 2) * M>([&](int k) {
        const int c = k / M, a = k % M;
        if (c >= cells || first + c == 0) return;
        const Pack term = stencils.coefficients[s][a * cells + c] * differences[M + first + c];
        mode[a] = c == (first == 0 ? 1 : 0) ? term : mode[a] + term;
      });
      unroll<M>([&](int a) { modes[s][a] = mode[a]; });
      weights[s] = dot(mode, mode);
    });
  }

  /// In proportion to λ_s / (σ_s + ε)^8. With ε a thousandth of the largest σ they have no scale of their
  /// own, and a smooth stencil still outweighs a rough one by 1e19. See also least_oscillation_of.
  template <class Real>
  PANTA_INLINE void weigh(const Stencils<M, Real>& stencils, double least_oscillation) {
    Pack most_oscillation(least_oscillation);
    unroll<count>([&](int s) { most_oscillation = max(most_oscillation, weights[s]); });
    const Pack scale = rough_inverse(most_oscillation);  // only to prevent overflow
    std::array<Pack, count> penalty;
    unroll<count>(
        [&](int s) { penalty[s] = square(square(square((weights[s] + 1e-3 * most_oscillation) * scale))); });
    unroll<count>([&](int s) {
      Pack weight(s < 2 ? 1. : stencils.weights[s]);  // the one-sided stencils come first
      unroll<count>([&](int other) { weight = other == s ? weight : weight * penalty[other]; });
      weights[s] = weight;
    });
  }

  template <class Real>
  PANTA_INLINE void blend(const Stencils<M, Real>& stencils, Pack mean, Pack* nodes, int step) const {
    Pack sum = weights[0];
    unroll<count - 1>([&](int s) { sum += weights[s + 1]; });
    const Pack norm = 1. / sum;
    std::array<Pack, M> mode;
    unroll<M>([&](int a) {
      Pack blended = weights[0] * modes[0][a];
      unroll<count - 1>([&](int s) { blended += weights[s + 1] * modes[s + 1][a]; });
      mode[a] = norm * blended;
      if constexpr (std::is_same_v<Real, Pack>) mean -= stencils.means[a] * mode[a];
    });
    // The modes are odd and even in turn, so a node and its mirror image share the work.
    unroll<M / 2 + 1>([&](int node) {
      const double* values = &stencils.nodal_values[node * M];
      Pack even = mean, odd = values[0] * mode[0];
      unroll<M - 1>([&](int a) { (a % 2 == 0 ? even : odd) += values[a + 1] * mode[a + 1]; });
      nodes[node * step] = 2 * node == M ? even : even + odd;
      if (2 * node < M) nodes[(M - node) * step] = even - odd;
    });
  }
};

/// The states along a line at one point, seen from the frame that moves with the middle one.
///
/// Each variable has weights of its own. In a stream of Mach number M, weights that differ between mass,
/// momentum and energy would put an error of M² times the variation into the pressure, which feeds on itself.
/// The change of frame is linear, so it keeps the means and the order.
template <int M, int C>
struct Comoving {
  static constexpr int size = C + 2;  ///< mass, momentum and energy
  std::array<Pack, C> velocity;
  std::array<std::array<Pack, size>, 2 * M + 1> states;

  PANTA_INLINE static void boost(const std::array<Pack, C>& w, const Pack* from, Pack* to) {
    const Pack mass = from[0];
    Pack energy = from[C + 1] + (0.5 * dot(w, w)) * mass;
    unroll<C>([&](int i) {
      energy += w[i] * from[1 + i];
      to[1 + i] = from[1 + i] + w[i] * mass;
    });
    to[0] = mass;
    to[C + 1] = energy;
  }

  /// Primitive variables are left as they are.
  PANTA_INLINE WenoLine enter(const WenoLine& line, int first, bool is_conserved) {
    const Pack per_mass = is_conserved ? 1. / line[M][first] : Pack(0.);
    std::array<Pack, C> back;
    unroll<C>([&](int i) { back[i] = -(velocity[i] = line[M][first + 1 + i] * per_mass); });
    WenoLine moved;
    unroll<2 * M + 1>([&](int k) {
      boost(back, line[k] + first, states[k].data());
      moved[k] = states[k].data();
    });
    return moved;
  }

  PANTA_INLINE void leave(Pack* nodes, int step) const {
    unroll<M + 1>([&](int node) { boost(velocity, nodes + node * step, nodes + node * step); });
  }
};

/// One loop for all three parts would be a chain of dependent operations too long for the processor to
/// overlap.
template <int M, int C, class Bases>
PANTA_KERNEL void sweep(const Bases& bases, const WenoLine& first_line, const WenoSweep& shape, Pack* out) {
  using Frame = Comoving<M, C>;
  const int n = shape.variables, width = shape.width, chunk = model::max_variables / n * n;
  Stencils<M, std::conditional_t<std::is_same_v<Bases, RadialBases>, Pack, double>> stencils(bases);
  std::array<Candidates<M>, model::max_variables> candidates;
  std::array<Pack, model::max_variables> means;
  std::array<Frame, model::max_variables / Frame::size> frames;
  WenoLine line;
  for (int l = 0; l < shape.lines; ++l, out += (M + 1) * width) {
    unroll<2 * M + 1>([&](int k) { line[k] = first_line[k] + l * (2 * M + 1) * width; });
    for (int first = 0; first < width; first += chunk) {
      const int count = std::min(chunk, width - first);
      for (int at = 0, point = 0; at < count; at += n, ++point) {
        const WenoLine moved = frames[point].enter(line, first + at, shape.is_conserved);
        for (int k = 0; k < Frame::size; ++k) {
          candidates[at + k].fit(stencils, moved, k);
          means[at + k] = moved[M][k];
        }
        for (int k = at + Frame::size; k < at + n; ++k) {
          candidates[k].fit(stencils, line, first + k);
          means[k] = line[M][first + k];
        }
      }
      for (int i = 0; i < count; ++i) candidates[i].weigh(stencils, shape.least_oscillation[i]);
      for (int i = 0; i < count; ++i) candidates[i].blend(stencils, means[i], out + first + i, width);
      for (int at = 0, point = 0; at < count; at += n, ++point) frames[point].leave(out + first + at, width);
    }
  }
}

template <class Bases>
void sweep_with(const Scheme& scheme, const Bases& bases, const WenoLine& line, const WenoSweep& shape,
                Pack* out) {
  dispatch<1, 4>(scheme.nodes - 1, [&](auto degree) {
    return scheme.set.planar ? sweep<degree(), 2, Bases> : sweep<degree(), 3, Bases>;
  })(bases, line, shape, out);
}

}  // namespace

void weno_sweep(const Scheme& scheme, const basis::WenoBasis& basis, const WenoLine& line,
                const WenoSweep& shape, Pack* out) {
  sweep_with(scheme, basis, line, shape, out);
}

void weno_sweep(const Scheme& scheme, const RadialBases& bases, const WenoLine& line, const WenoSweep& shape,
                Pack* out) {
  sweep_with(scheme, bases, line, shape, out);
}

}  // namespace panta::cartesian
