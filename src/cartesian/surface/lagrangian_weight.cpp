// What the Lagrangian step adds so that a liquid can bear its weight at rest.
#include "panta/cartesian/surface/hydrostatics.hpp"
#include "panta/cartesian/surface/lagrangian_step.hpp"

namespace panta::cartesian {

void LagrangianStep::find_weight(int batch) {
  const BandNode& node = nodes_[batch];
  Work& work = work_[batch];
  const double g = scheme_.source.acceleration()[vertical_], down = g > 0 ? 1 : -1;
  const Line t =
      work_.line(batch, vertical_, work.along[vertical_].traction[vertical_], closure::smooth_scalar);
  const Pack cosine =
      down * node.gradient[vertical_] / (sqrt(dot(node.gradient, node.gradient)) + model::tiny);
  const Pack weight = (std::abs(g) * lattice_.spacing[vertical_]) * work.impedances.density;
  const Pack borne = down * node.stencils[vertical_].slope(t) / weight;
  work.borne = weight * model::hydrostatic_share(borne, Pack(1.), cosine);
  work.weight = scheme_.is_gas ? Pack(0.) : weight * model::hydrostatic_share(borne, node.fraction, cosine);
  if (const ContactLoads* loads = nodes_.loads(batch)) {  // it knows of no support but the liquid's own
    constexpr double supported = 0.01;
    work.weight *=
        1. - model::ramp(loads->along[vertical_].area[g > 0 ? 1 : 0] * work.per_fraction, 0, supported);
  }
}

void LagrangianStep::balance_weight(int batch) {
  const int d = vertical_;
  const BandMesh::Side &lower = nodes_.mesh.side(batch, 2 * d), &upper = nodes_.mesh.side(batch, 2 * d + 1);
  const auto is_outer = [](const BandMesh::Side& side) {
    return side.is_open || side.is_given || side.ends_skirt;
  };
  const HydrostaticCorrection correction = hydrostatic_correction(
      nodes_[batch].stencils[d], nodes_.line(batch, d, nodes_[batch].fraction),
      work_.line(batch, d, work_[batch].weight), scheme_.source.acceleration()[d] > 0 ? 1 : -1,
      {lower.is_mirror, upper.is_mirror}, {is_outer(lower), is_outer(upper)});
  Along& along = work_[batch].along[d];
  unroll<2>([&](int end) { along.forces[d][end] += correction.forces[end]; });
  along.force_residual[d] += correction.residual;
}

/// The impulse of the layer by which a liquid's level rises in half the step. Where forces do not turn with
/// their faces, a wave would grow without it.
Pack LagrangianStep::weight_of_rise(int batch) const {
  const BandNode& node = nodes_[batch];
  const Work& work = work_[batch];
  const int top = scheme_.source.acceleration()[vertical_] > 0 ? 0 : 1;
  const Pack surface = max(Pack(0.), node.fraction - node.stencils[vertical_].apertures[top]);
  return -0.5 * square(ratios_[vertical_]) * surface * work.weight * work.velocity[vertical_];
}

}  // namespace panta::cartesian
