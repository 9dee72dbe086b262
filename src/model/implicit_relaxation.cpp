#include "panta/model/implicit_relaxation.hpp"

#include "panta/core/dispatch.hpp"
#include "panta/model/relaxation.hpp"

// Loops over time nodes. Unrolling is what keeps the small systems in registers.
#define PANTA_UNROLL _Pragma("GCC unroll 8")

namespace panta::model {

namespace {

/// The LU factors of I + diag(c) W. W + Wᵀ is positive in the quadrature's norm, so no pivoting is needed.
template <int M>
class TimeSystem {
 public:
  PANTA_INLINE TimeSystem(const std::array<Pack, M>& c, const double* w) {
    PANTA_UNROLL for (int i = 0; i < M; ++i) {
      PANTA_UNROLL for (int j = 0; j < M; ++j) lu_[i][j] =
          i == j ? c[i] * w[i * M + j] + 1. : c[i] * w[i * M + j];
    }
    PANTA_UNROLL for (int k = 0; k < M; ++k) {
      lu_[k][k] = 1. / lu_[k][k];
      PANTA_UNROLL for (int i = k + 1; i < M; ++i) {
        lu_[i][k] *= lu_[k][k];
        PANTA_UNROLL for (int j = k + 1; j < M; ++j) lu_[i][j] -= lu_[i][k] * lu_[k][j];
      }
    }
  }

  PANTA_INLINE std::array<Pack, M> solve(std::array<Pack, M> x) const {
    PANTA_UNROLL for (int i = 1; i < M; ++i) {
      PANTA_UNROLL for (int j = 0; j < i; ++j) x[i] -= lu_[i][j] * x[j];
    }
    PANTA_UNROLL for (int i = M - 1; i >= 0; --i) {
      PANTA_UNROLL for (int j = M - 1; j > i; --j) x[i] -= lu_[i][j] * x[j];
      x[i] *= lu_[i][i];
    }
    return x;
  }

 private:
  std::array<std::array<Pack, M>, M> lu_;
};

/// Cramer's rule, which waits for one division only.
template <>
class TimeSystem<2> {
 public:
  PANTA_INLINE TimeSystem(const std::array<Pack, 2>& c, const double* w)
      : a_(c[0] * w[0] + 1.),
        b_(c[0] * w[1]),
        c_(c[1] * w[2]),
        d_(c[1] * w[3] + 1.),
        scale_(1. / (a_ * d_ - b_ * c_)) {}

  PANTA_INLINE std::array<Pack, 2> solve(std::array<Pack, 2> x) const {
    return {scale_ * (d_ * x[0] - b_ * x[1]), scale_ * (a_ * x[1] - c_ * x[0])};
  }

 private:
  Pack a_, b_, c_, d_, scale_;
};

/// Σ_l row_l value(l)
template <int M, class Value>
PANTA_INLINE Pack combine(const double* row, Value value) {
  Pack sum = row[0] * value(0);
  PANTA_UNROLL for (int l = 1; l < M; ++l) sum += row[l] * value(l);
  return sum;
}

template <int M, class Value>
PANTA_INLINE Pack subtract_combination(Pack start, const double* row, Value value) {
  PANTA_UNROLL for (int l = 0; l < M; ++l) start -= row[l] * value(l);
  return start;
}

/// The independent entries of a symmetric traceless tensor: xx, yy, xy, then xz and yz.
template <int C>
struct Deviator {
  static constexpr int size = C == 3 ? 5 : 3;
  std::array<Pack, size> entries;

  PANTA_INLINE static Pack entry_of(const Tensor<Pack, C>& t, int k) {
    return k < 2 ? t(k, k) : k == 2 ? t(0, 1) : t(k - 3, 2);
  }
  PANTA_INLINE Tensor<Pack, C> tensor() const {
    return Tensor<Pack, C>::symmetric([&](int i, int j) {
      return i != j ? entries[i + j + 1] : i < 2 ? entries[i] : -entries[0] - entries[1];
    });
  }
};

/// What one time node remembers: S = −A Z with Z = k devG, k = Δt (3/τ1) det(A)^(5/3).
template <int C>
struct StrainMemory {
  Deviator<C> z;
  Tensor<Pack, C> sink;  ///< A Z
};

struct Update {
  TimeStage stage;
  int count;
  int variables;
  Slices<Pack> states;  ///< at the first relaxed variable
  Pack* integral;       ///< null before the last iteration
};

/// Applies the sinks −S of one variable at one point.
template <int M>
PANTA_INLINE void subtract_sinks(const Update& update, const std::array<Pack, M>& sinks, int place) {
  const auto sink = [&](int l) { return sinks[l]; };
  PANTA_UNROLL for (int t = 0; t < M; ++t) {
    update.states[t][place] =
        subtract_combination<M>(update.states[t][place], update.stage.integration + t * M, sink);
  }
  if (update.integral != nullptr)
    update.integral[place] = subtract_combination<M>(update.integral[place], update.stage.weights, sink);
}

/// A quasi-Newton update of Z. To first order in the strain δ(devG) = −2 a² W δZ with a² = trG/3, so
///   (I + diag(2 k a²) W) δZ = k devG − Z
/// is one small system for all components. It converges at the rate of the strain times min(1, Δt/τ1).
template <int Old, int M, int C>
PANTA_INLINE void relax_strain_at(const TimeStage& stage, double stiffness, Slices<Pack> a,
                                  StrainMemory<C>* memory) {
  constexpr int z_size = Deviator<C>::size, a_size = Tensor<Pack, C>::size;
  std::array<Deviator<C>, M> z;
  std::array<Tensor<Pack, C>, M> guess;
  PANTA_UNROLL for (int t = 0; t < M; ++t) {
    const double* up = stage.interpolation + t * Old;
    const double* w_up = stage.integrated_interpolation + t * Old;
    unroll<z_size>([&](int k) {
      z[t].entries[k] = Old == 1   ? Pack(0.)
                        : Old == M ? memory[t].z.entries[k]
                                   : combine<Old>(up, [&](int l) { return memory[l].z.entries[k]; });
    });
    unroll<a_size>([&](int k) {
      guess[t].entries[k] = Old == 1 ? a[t][k] : subtract_combination<Old>(a[t][k], w_up, [&](int l) {
        return memory[l].sink.entries[k];
      });
    });
  }
  std::array<Pack, M> slope;
  std::array<std::array<Pack, M>, z_size> residual;
  PANTA_UNROLL for (int t = 0; t < M; ++t) {
    Tensor<Pack, C> metric = symmetric_product(guess[t], guess[t]), strain = deviator(metric);
    const Pack k = stiffness * strain_rate_factor(guess[t]);
    slope[t] = 2. * k * mean_diagonal(metric);
    unroll<z_size>([&](int e) { residual[e][t] = k * Deviator<C>::entry_of(strain, e) - z[t].entries[e]; });
  }
  TimeSystem<M> system(slope, stage.integration);
  unroll<z_size>([&](int e) { residual[e] = system.solve(residual[e]); });
  PANTA_UNROLL for (int t = 0; t < M; ++t) {
    unroll<z_size>([&](int e) { z[t].entries[e] += residual[e][t]; });
    memory[t] = {z[t], guess[t] * z[t].tensor()};
  }
  if constexpr (M == 1) memory[1] = memory[0];
}

template <int Old, int M, int C>
PANTA_KERNEL void relax_strain(Update update, double stiffness, Pack* all_memory, int most_nodes) {
  const TimeStage stage = update.stage;
  for (int point = 0; point < update.count; ++point) {
    const Slices<Pack> a{update.states.values + point * update.variables, update.states.stride};
    auto* memory = reinterpret_cast<StrainMemory<C>*>(all_memory) + point * most_nodes;
    relax_strain_at<Old, M, C>(stage, stiffness, a, memory);
    for (int k = 0; k < Tensor<Pack, C>::size; ++k) {
      std::array<Pack, M> sinks;
      PANTA_UNROLL for (int t = 0; t < M; ++t) sinks[t] = memory[t].sink.entries[k];
      subtract_sinks<M>(update, sinks, point * update.variables + k);
    }
  }
}

/// The source of J is linear: S = −y with (I + diag(c) W) y = c b, where c is Δt times the decay rate.
template <int Old, int M>
PANTA_KERNEL void relax_heat(Update update, double dt, Slices<const Pack> rates, int components) {
  for (int point = 0; point < update.count; ++point) {
    std::array<Pack, M> c;
    PANTA_UNROLL for (int t = 0; t < M; ++t) {
      c[t] = dt * combine<Old>(update.stage.interpolation + t * Old, [&](int l) { return rates[l][point]; });
    }
    TimeSystem<M> system(c, update.stage.integration);
    for (int place = point * update.variables; place < point * update.variables + components; ++place) {
      std::array<Pack, M> right;
      PANTA_UNROLL for (int t = 0; t < M; ++t) right[t] = c[t] * update.states[t][place];
      subtract_sinks<M>(update, system.solve(right), place);
    }
  }
}

}  // namespace

int ImplicitRelaxation::memory_per_point(int nodes) const {
  const std::size_t bytes = physics_.variables().planar ? sizeof(StrainMemory<2>) : sizeof(StrainMemory<3>);
  return physics_.material().relaxes_strain() ? nodes * static_cast<int>(bytes / sizeof(Pack)) : 0;
}

void ImplicitRelaxation::update(const TimeStage& stage, double dt, int count, Slices<Pack> states,
                                Slices<const Pack> decay_rates, Pack* memory, int most_nodes,
                                Pack* integral) const {
  const Material& material = physics_.material();
  const VariableSet& variables = physics_.variables();
  const auto from = [&](int first) {
    return Update{stage,
                  count,
                  variables.count(),
                  {states.values + first, states.stride},
                  integral != nullptr ? integral + first : nullptr};
  };
  dispatch<2, 2 * max_time_nodes>(stage.old_nodes + stage.nodes, [&](auto sum) {
    constexpr int old = sum() / 2, nodes = sum() - old;
    if (material.relaxes_strain()) {
      auto kernel = variables.planar ? relax_strain<old, nodes, 2> : relax_strain<old, nodes, 3>;
      kernel(from(variables.distortion()), 3 * dt / material.strain_relaxation_time, memory, most_nodes);
    }
    if (material.relaxes_heat())
      relax_heat<old, nodes>(from(variables.impulse()), dt, decay_rates, variables.components());
  });
}

}  // namespace panta::model
