#include "panta/cartesian/ader/predictor.hpp"

namespace panta::cartesian {

namespace {

/// A cell is weak if a step changes it by less than this share. What the series leaves out is then below the
/// square of that, times that of the wave's phase in a step.
constexpr double weak_change = 1e-5;
constexpr int least_degree_of_series = 3;

}  // namespace

Predictor::Predictor(const Scheme& scheme, const Geometry& geometry)
    : scheme_(scheme),
      cell_(scheme, geometry),
      stages_(picard_stages(scheme.nodes - 1, cell_.has_relaxation())),
      evolved_(geometry.symmetry.is_curved() ? scheme.polynomial_width() : 0),
      weak_evolved_(scheme.polynomial_width()),
      weak_traces_(2 * scheme.dimension * scheme.trace_width()) {
  if (const int degree = scheme.nodes - 1; degree >= least_degree_of_series && !cell_.has_relaxation())
    series_ = series_stages(degree);
}

/// Up to the change at t = 0, with which every first stage starts.
void Predictor::begin(const Pack* polynomial, const SpaceTimeSlab& slab) {
  cell_.begin(polynomial, slab);
  if (!stages_.empty()) cell_.evaluate(0, 0);
}

/// The relaxation's integral is that of the last iteration. Evaluated again, it would multiply the
/// iteration's error by Δt/τ.
void Predictor::iterate(std::span<const PicardStage> stages, model::SourceIntegral relaxed) {
  int known = 1;
  for (const PicardStage& stage : stages) {
    for (int t = known; t < std::ssize(stage.times); ++t) cell_.evaluate(t, stage.times[t]);
    cell_.integrate(stage, &stage == &stages.back() ? relaxed : model::SourceIntegral{});
    known = stage.kept;
  }
  if (scheme_.setup.material.strain_scalar >= 0 && !stages.empty()) cell_.yield();
}

void Predictor::sum_series(const Pack* polynomial, const Mask& lanes, Pack* evolved, Pack* traces) {
  cell_.take_midpoint(lanes);
  iterate(series_, {});
  cell_.finish(polynomial, evolved, traces);
}

/// A batch of weak cells and others takes both ways, so that no cell's result depends on its batch.
void Predictor::run(const Pack* polynomial, const SpaceTimeSlab& slab, Pack* evolved, Pack* traces) {
  begin(polynomial, slab);
  const Mask is_weak = cell_.changes_little(Mask(!series_.empty()) && !slab.is_forced, weak_change);
  if (all(is_weak)) return sum_series(polynomial, is_weak, evolved, traces);
  if (cell_.has_relaxation()) copy_packs(polynomial, scheme_.polynomial_width(), evolved);
  iterate(stages_, {evolved});
  cell_.finish(cell_.has_relaxation() ? evolved : polynomial, evolved, traces);
  if (!any(is_weak)) return;
  begin(polynomial, slab);
  sum_series(polynomial, is_weak, weak_evolved_.data(), weak_traces_.data());
  copy_where(is_weak, weak_evolved_.data(), scheme_.polynomial_width(), evolved);
  copy_where(is_weak, weak_traces_.data(), static_cast<int>(weak_traces_.size()), traces);
}

void Predictor::find_mean_change(const Pack* polynomial, const SpaceTimeSlab& slab, Pack* change,
                                 Pack* traces) {
  if (slab.rings.is_curved()) {
    run(polynomial, slab, evolved_.data(), traces);
    for (std::size_t i = 0; i < evolved_.size(); ++i) evolved_[i] -= polynomial[i];
    return slab.rings.at_nodes(scheme_.nodes, scheme_.dimension)
        .find_mean(evolved_.data(), scheme_.variables, change);
  }
  std::fill_n(change, scheme_.variables, Pack(0.));
  begin(polynomial, slab);
  iterate(stages_, {change, scheme_.cell_rule.weights.data()});
  cell_.finish_mean(change, traces);
}

}  // namespace panta::cartesian
