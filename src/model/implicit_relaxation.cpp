#include "panta/model/implicit_relaxation.hpp"

#include "panta/core/dispatch.hpp"
#include "panta/model/relaxation.hpp"
#include "panta/model/relaxation_rate.hpp"

// Loops over time nodes. Unrolling is what keeps the small systems in registers.
#ifdef __clang__
#define PANTA_UNROLL  // Clang warns of a loop that it has unrolled before it reads the request
#else
#define PANTA_UNROLL _Pragma("GCC unroll 8")
#endif

namespace panta::model {

namespace {

/// The LU factors of I + diag(c) W. W + Wᵀ is positive in the quadrature's norm, so no pivoting is needed.
template <int M>
class TimeSystem {
 public:
  PANTA_INLINE TimeSystem(const std::array<Pack, M>& c, const Pack* w) {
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
  PANTA_INLINE TimeSystem(const std::array<Pack, 2>& c, const Pack* w)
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

/// The same by the cofactors.
template <>
class TimeSystem<3> {
 public:
  PANTA_INLINE TimeSystem(const std::array<Pack, 3>& c, const Pack* w) {
    auto matrix = Tensor<Pack, 3>::from(
        [&](int i, int j) { return i == j ? c[i] * w[3 * i + j] + 1. : c[i] * w[3 * i + j]; });
    cofactors_ = cofactors(matrix);
    scale_ = 1. / determinant(matrix);
  }

  PANTA_INLINE std::array<Pack, 3> solve(std::array<Pack, 3> x) const {
    std::array<Pack, 3> y;
    unroll<3>(
        [&](int i) { y[i] = scale_ * sum_in_block<3>(0, [&](int j) { return cofactors_(j, i) * x[j]; }); });
    return y;
  }

 private:
  Tensor<Pack, 3> cofactors_;
  Pack scale_;
};

/// Σ_l row_l value(l)
template <int M, class Value>
PANTA_INLINE Pack combine(const Pack* row, Value value) {
  Pack sum = row[0] * value(0);
  PANTA_UNROLL for (int l = 1; l < M; ++l) sum += row[l] * value(l);
  return sum;
}

template <int M, class Value>
PANTA_INLINE Pack subtract_combination(Pack start, const Pack* row, Value value) {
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
  Tensor<Pack, C> sink;  ///< A Z; during an update, the guess of A
  Pack k;
};

/// One call's work on the variables of one source. Kernels copy it, so that no store can change it.
struct Update {
  const Pack* integration;
  const Pack* interpolation;
  const Pack* integrated_interpolation;
  const Pack* weights;
  int count;
  int variables;
  Slices<Pack> states;  ///< at the first relaxed variable
  SourceIntegral integral;
};

/// Applies the sinks −S of `Size` variables at one point; sink(l, k) is that of variable k at time node l.
template <int M, int Size, class Sink>
PANTA_INLINE void subtract_sinks(const Update& update, int point, Sink sink) {
  const Slices<Pack> q{update.states.values + point * update.variables, update.states.stride};
  const auto subtract = [&](Pack* values, const Pack* row) {
    unroll<Size>([&](int k) {
      values[k] = subtract_combination<M>(values[k], row, [&](int l) { return sink(l, k); });
    });
  };
  PANTA_UNROLL for (int t = 0; t < M; ++t) subtract(q[t], update.integration + t * M);
  const SourceIntegral& integral = update.integral;
  if (integral.values == nullptr) return;
  const bool is_mean = integral.weights != nullptr;
  std::array<Pack, M> weights;
  unroll<M>([&](int l) { weights[l] = (is_mean ? integral.weights[point] : 1.) * update.weights[l]; });
  subtract(integral.values + (is_mean ? 0 : point * update.variables), weights.data());
}

/// Guesses Z and A at the new nodes from the last iteration's sinks, and sets k to det A.
template <int Old, int M, int C>
PANTA_INLINE void guess_strain(const Update& update, Slices<Pack> a, StrainMemory<C>* memory) {
  unroll<Deviator<C>::size>([&](int k) {
    if constexpr (Old == M && M > 1) return;
    std::array<Pack, Old> old;
    unroll<Old>([&](int l) { old[l] = memory[l].z.entries[k]; });
    PANTA_UNROLL for (int t = 0; t < M; ++t) {
      memory[t].z.entries[k] =
          Old == 1 ? Pack(0.) : combine<Old>(update.interpolation + t * Old, [&](int l) { return old[l]; });
    }
  });
  std::array<Tensor<Pack, C>, M> guess;
  unroll<Tensor<Pack, C>::size>([&](int k) {
    PANTA_UNROLL for (int t = 0; t < M; ++t) {
      const auto sink = [&](int l) { return memory[l].sink.entries[k]; };
      guess[t].entries[k] =
          Old == 1 ? a[t][k]
                   : subtract_combination<Old>(a[t][k], update.integrated_interpolation + t * Old, sink);
    }
    PANTA_UNROLL for (int t = 0; t < M; ++t) memory[t].sink.entries[k] = guess[t].entries[k];
  });
  PANTA_UNROLL for (int t = 0; t < M; ++t) memory[t].k = determinant(guess[t]);
}

/// A quasi-Newton update of Z. To first order in the strain δ(devG) = −2 a² W δZ with a² = trG/3, so
///   (I + diag(2 k a²) W) δZ = k devG − Z
/// is one small system for all components. It converges at the rate of the strain times min(1, Δt/τ1).
template <int M, int C>
PANTA_INLINE void improve_strain(const Update& update, StrainMemory<C>* memory) {
  constexpr int z_size = Deviator<C>::size;
  std::array<Pack, M> slope;
  std::array<std::array<Pack, M>, z_size> residual;
  PANTA_UNROLL for (int t = 0; t < M; ++t) {
    const auto& [z, a, k] = memory[t];
    Tensor<Pack, C> metric = symmetric_product(a, a), strain = deviator(metric);
    slope[t] = 2. * k * mean_diagonal(metric);
    PANTA_UNROLL for (int e = 0; e < z_size; ++e) residual[e][t] =
        k * Deviator<C>::entry_of(strain, e) - z.entries[e];
  }
  TimeSystem<M> system(slope, update.integration);
  unroll<z_size>([&](int e) {
    residual[e] = system.solve(residual[e]);
    PANTA_UNROLL for (int t = 0; t < M; ++t) memory[t].z.entries[e] += residual[e][t];
  });
}

/// One loop for all parts would be a chain of dependent operations too long for the processor to overlap.
template <int Old, int M, int C>
PANTA_KERNEL void relax_strain(const Update& given, double stiffness, const Pack* rates, Pack* all_memory,
                               int most_nodes) {
  Update update = given;
  const auto for_each_point = [&](auto body) {
    auto* memory = reinterpret_cast<StrainMemory<C>*>(all_memory);
    for (int point = 0; point < update.count; ++point, memory += most_nodes) body(point, memory);
  };
  for_each_point([&](int point, StrainMemory<C>* memory) {
    guess_strain<Old, M>(update, {update.states.values + point * update.variables, update.states.stride},
                         memory);
  });
  for_each_point([&](int point, StrainMemory<C>* memory) {
    PANTA_UNROLL for (int t = 0; t < M; ++t) memory[t].k = stiffness * strain_rate_factor(memory[t].k);
    for (int t = 0; rates != nullptr && t < M; ++t) memory[t].k *= rates[point * M + t];
  });
  for_each_point([&](int /*point*/, StrainMemory<C>* memory) { improve_strain<M>(update, memory); });
  for_each_point([&](int point, StrainMemory<C>* memory) {
    std::array<Tensor<Pack, C>, M> sinks;
    PANTA_UNROLL for (int t = 0; t < M; ++t) {
      sinks[t] = memory[t].sink * memory[t].z.tensor();
      if (update.integral.values == nullptr) sinks[t].store(memory[t].sink.entries.data());
    }
    subtract_sinks<M, Tensor<Pack, C>::size>(update, point,
                                             [&](int l, int k) { return sinks[l].entries[k]; });
    if constexpr (M == 1) memory[1] = memory[0];
  });
}

/// The source of J is linear: S = −y with (I + diag(c) W) y = c b, where c is Δt times the decay rate.
template <int Old, int M, int C>
PANTA_KERNEL void relax_heat(const Update& given, double dt, Slices<const Pack> rates) {
  Update update = given;
  for (int point = 0; point < update.count; ++point) {
    std::array<Pack, M> c;
    PANTA_UNROLL for (int t = 0; t < M; ++t) {
      c[t] = dt * combine<Old>(update.interpolation + t * Old, [&](int l) { return rates[l][point]; });
    }
    TimeSystem<M> system(c, update.integration);
    std::array<std::array<Pack, M>, C> sinks;
    unroll<C>([&](int k) {
      PANTA_UNROLL for (int t = 0; t < M; ++t) sinks[k][t] =
          c[t] * update.states[t][point * update.variables + k];
      sinks[k] = system.solve(sinks[k]);
    });
    subtract_sinks<M, C>(update, point, [&](int l, int k) { return sinks[k][l]; });
  }
}

}  // namespace

TimeStage::TimeStage(std::span<const double> w, std::span<const double> to_new,
                     std::span<const double> quadrature)
    : old_nodes(static_cast<int>(to_new.size() / quadrature.size())),
      nodes(static_cast<int>(quadrature.size())),
      integration(w.begin(), w.end()),
      interpolation(to_new.begin(), to_new.end()),
      weights(quadrature.begin(), quadrature.end()) {
  for (int k = 0; k < nodes * old_nodes; ++k) {
    double sum = 0;
    for (int l = 0; l < nodes; ++l)
      sum += w[k / old_nodes * nodes + l] * to_new[l * old_nodes + k % old_nodes];
    integrated_interpolation.emplace_back(sum);
  }
}

int ImplicitRelaxation::memory_per_point(int nodes) const {
  const std::size_t bytes = physics_.variables().planar ? sizeof(StrainMemory<2>) : sizeof(StrainMemory<3>);
  return physics_.material().relaxes_strain() ? nodes * static_cast<int>(bytes / sizeof(Pack)) : 0;
}

/// Each node takes the τ1 of a step of backward Euler up to its time, which is exact in a steady flow.
const Pack* ImplicitRelaxation::find_rates(const TimeStage& stage, double dt, int count,
                                           Slices<Pack> states) const {
  rates_.resize(std::max<std::size_t>(rates_.size(), count * stage.nodes));
  for (int t = 0; t < stage.nodes; ++t) {
    double share = 0;
    for (int l = 0; l < stage.nodes; ++l) share += lane(stage.integration[t * stage.nodes + l], 0);
    for (int point = 0; point < count; ++point)
      rates_[point * stage.nodes + t] =
          relaxation_rate(physics_, states[t] + point * physics_.variables().count(), share * dt);
  }
  return rates_.data();
}

void ImplicitRelaxation::update(const TimeStage& stage, double dt, int count, Slices<Pack> states,
                                Slices<const Pack> decay_rates, Pack* memory, int most_nodes,
                                SourceIntegral integral) const {
  const Material& material = physics_.material();
  const VariableSet& variables = physics_.variables();
  const Pack* rates = has_varying_relaxation(material) ? find_rates(stage, dt, count, states) : nullptr;
  const auto from = [&](int first) {
    return Update{stage.integration.data(),
                  stage.interpolation.data(),
                  stage.integrated_interpolation.data(),
                  stage.weights.data(),
                  count,
                  variables.count(),
                  {states.values + first, states.stride},
                  {integral.values != nullptr ? integral.values + first : nullptr, integral.weights}};
  };
  dispatch<2, 2 * max_time_nodes>(stage.old_nodes + stage.nodes, [&](auto sum) {
    constexpr int old = sum() / 2, nodes = sum() - old;
    if (material.relaxes_strain()) {
      auto kernel = variables.planar ? relax_strain<old, nodes, 2> : relax_strain<old, nodes, 3>;
      kernel(from(variables.distortion()), 3 * dt / (rates != nullptr ? 1 : material.strain_relaxation_time),
             rates, memory, most_nodes);
    }
    if (material.relaxes_heat()) {
      auto kernel = variables.planar ? relax_heat<old, nodes, 2> : relax_heat<old, nodes, 3>;
      kernel(from(variables.impulse()), dt, decay_rates);
    }
  });
}

}  // namespace panta::model
