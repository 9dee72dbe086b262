#include "panta/cartesian/surface/remap.hpp"

#include <optional>

#include "panta/cartesian/limiter/subcell_scheme.hpp"
#include "panta/cartesian/surface/polynomial_bend.hpp"
#include "panta/cartesian/surface/surface_plane.hpp"
#include "panta/model/deformation.hpp"
#include "panta/solver/cut_volume.hpp"

namespace panta::cartesian {

Remap::Remap(const Scheme& scheme, BandNodes& nodes)
    : scheme_(scheme),
      nodes_(nodes),
      width_(2 * scheme.dimension * scheme.variables),
      results_(1, scheme.variables) {}

Remap::Outflow Remap::find_outflow(int batch) const {
  const BandNode& node = nodes_[batch];
  const int sides = 2 * scheme_.dimension;
  nodes_.expect(node.displacements);
  Pack room(1.);
  for (int d = 0; d < scheme_.dimension; ++d) room += node.displacements[d][1] - node.displacements[d][0];
  const Pack per_room = 1. / room, content = node.fraction * node.volume;
  const Pack fraction = select(node.fraction == Pack(1.), Pack(1.), min(Pack(1.), content * per_room));
  Outflow out{};
  for (int d = 0; d < scheme_.dimension; ++d)
    out.shift[d] = 0.5 * per_room * (node.displacements[d][0] + node.displacements[d][1]);
  std::optional<SurfacePlane> plane;
  if (any(fraction > Pack(0.) && fraction < Pack(1.))) plane.emplace(fraction, node.gradient);

  BySide& shares = out.shares;
  for (int side = 0; side < sides; ++side) {
    out.thicknesses[side] = outward(side % 2) * node.displacements[side / 2][side % 2] * per_room;
    const Pack thickness = max(out.thicknesses[side], Pack(0.));
    shares[side] = plane ? plane->share_in_slab(side, thickness, out.shift) : fraction;
    out.volumes[side] = thickness * room;
  }
  out.slope_scale = model::limit_outflows(room, content, shares.data(), sides, out.volumes.data());
  for (int side = 0; side < sides; ++side) {
    if (nodes_.mesh.is_plain(batch, side)) continue;
    const BandMesh::Side& links = nodes_.mesh.side(batch, side);
    const Pack given = nodes_.line(batch, side / 2, node.fraction).beyond(side % 2);
    const Pack entering =
        min(out.thicknesses[side], Pack(0.)) * room * select(links.is_given, given, shares[side]);
    out.volumes[side] += select(links.is_boundary(), entering, Pack(0.));
  }
  return out;
}

/// Beside a neighbour that says little, the slope leans on the other side. That of a carried scalar does not,
/// since nothing would then keep a front of damage within its bounds.
PANTA_KERNEL void Remap::find_slopes(int batch, const Pack& scale, Slopes& half_slopes) const {
  const BandNode& node = nodes_[batch];
  for (int d = 0; d < scheme_.dimension; ++d) {
    const Neighbours around = nodes_.neighbours(batch, d);
    const Pack trust_below = model::trust_across(node.stencils[d].apertures[0], node.fraction);
    const Pack trust_above = model::trust_across(node.stencils[d].apertures[1], node.fraction);
    for (int k = 0; k < scheme_.variables; ++k) {
      const Line w = around.line(node.state[k], closure::state_of(scheme_.setup.body), k);
      const Pack below = trust_below * (w.own - w.below), above = trust_above * (w.above - w.own);
      half_slopes[d][k] =
          scale * (k >= scheme_.set.scalar() ? limited_half_slope(below, above)
                                             : limited_half_slope(below + (1. - trust_below) * above,
                                                                  above + (1. - trust_above) * below));
    }
  }
}

/// What leaves a polynomial must follow its trace, or the outflow would feed its highest mode. So there the
/// slope is that toward the subcell behind, and not limited.
void Remap::follow_polynomial(int batch, int side, const Outflow& out, const BandState& half_slopes,
                              Pack* state) const {
  const int end = side % 2;
  const Neighbours around = nodes_.neighbours(batch, side / 2);
  const auto line_of = [&](int k) {
    return around.line(nodes_[batch].state[k], closure::state_of(scheme_.setup.body), k);
  };
  constexpr double largest_step = 0.1;  // in the density; beyond it a slope could make that negative
  const Line density = line_of(model::VariableSet::density());
  const Pack smoothness =
      max(Pack(0.), 1. - abs(density.own - density.beyond(1 - end)) / (largest_step * density.own));
  const SkirtFace& face = *nodes_.skirt_face(batch, side);
  const Pack way = select(face.is_polynomial, smoothness * (1. - out.thicknesses[side]), Pack(0.));
  for (int k = 0; k < scheme_.variables; ++k) {
    const Line w = line_of(k);
    state[k] += way * (0.5 * (w.own - w.beyond(1 - end)) - outward(end) * half_slopes[k]);
    if (PolynomialBend::matters(scheme_))
      state[k] += way * PolynomialBend::in_slab(face, k, out.thicknesses[side]);
  }
}

void Remap::keep_heat(const BandNode& node, Slopes& half_slopes) const {
  const solver::HeatReserve reserve(scheme_, node.state.data());
  for (int d = 0; d < scheme_.dimension; ++d) {
    const Pack factor = reserve.factor_for(half_slopes[d].data());
    for (int k = 0; any(factor < Pack(1.)) && k < scheme_.variables; ++k) half_slopes[d][k] *= factor;
  }
}

/// Of the primitive state that the slopes give a face. Those of ρ and p are limited each by itself, and where
/// heat is a small part of the pressure their error can exceed it.
PANTA_INLINE Mask Remap::is_out_of_range(const BandNode& node, const Pack* state) const {
  constexpr int density = model::VariableSet::density();
  const Mask is_overdrawn = model::is_overdrawn(state[density], node.state[density]);
  if (!scheme_.set.has_heat || scheme_.is_gas) return is_overdrawn;
  model::Response response;
  scheme_.physics->respond(state, response);
  return is_overdrawn || response.temperature < Pack(0.);
}

void Remap::carry(int batch, const Outflow& out) {
  const BandNode& node = nodes_[batch];
  const model::VariableSet& set = scheme_.set;
  const int n = scheme_.variables;
  nodes_.expect(node.state, n);
  Slopes half_slopes;
  find_slopes(batch, out.slope_scale, half_slopes);
  keep_heat(node, half_slopes);
  BandState centre;
  for (int k = 0; k < n; ++k) {
    centre[k] = node.state[k];
    for (int d = 0; d < scheme_.dimension; ++d) centre[k] -= out.shift[d] * half_slopes[d][k];
  }
  for (int side = 0; side < 2 * scheme_.dimension; ++side) {
    const int d = side / 2;
    SkirtFace* face = nodes_.skirt_face(batch, side);
    if (face == nullptr && batch >= nodes_.mesh.first_of_skirt()) continue;
    Pack* flux = &outflows_[place_of(batch)] + side * n;
    const Mask flows = out.volumes[side] != Pack(0.);
    const bool is_still = face == nullptr && !any(flows);
    if (std::exchange(is_still_[nodes_.places[batch]][side], is_still) != is_still && is_still)
      std::fill_n(flux, n, Pack(0.));
    if (is_still) continue;
    prefetch(flux + records_ahead * width_, n);
    const Pack way = outward(side % 2) * (1. - out.thicknesses[side]) + out.shift[d];
    for (int k = 0; k < n; ++k) flux[k] = centre[k] + way * half_slopes[d][k];
    if (const Mask flat = is_out_of_range(node, flux); any(flat))
      copy_where(flat, node.state.data(), n, flux);
    if (face != nullptr) {
      if (any(face->is_polynomial)) follow_polynomial(batch, side, out, half_slopes[d], flux);
      for (int k = set.distortion(); k < set.impulse(); ++k) face->distortion[k] += flux[k];
      copy_packs(flux, n, face->carried.data());
    }
    if (const Mask enters = out.volumes[side] < Pack(0.); any(enters)) {
      // The given state, or the node's own.
      for (int k = 0; k < n; ++k)
        flux[k] = select(enters, nodes_.beyond(batch, side, node.state[k]), flux[k]);
    }
    if (any(flows)) scheme_.physics->to_conserved(flux, 1, flux);
    model::scale_distortion(set, flux[model::VariableSet::mass()], flux);
    const Pack depth = nodes_.mesh.per_area(batch, side, out.volumes[side]);
    for (int k = 0; k < n; ++k) flux[k] = select(flows, depth * flux[k], Pack(0.));
  }
}

bool Remap::faces_band(int batch) const {
  for (int side = 0; side < 2 * scheme_.dimension; ++side) {
    if (nodes_.skirt_face(batch, side) != nullptr) return true;
  }
  return false;
}

void Remap::run(FunctionRef<Outflow(int)> outflow_of) {
  const int n = scheme_.variables;
  const std::size_t size = std::size_t(nodes_.records()) * width_;
  if (size > outflows_.capacity()) outflows_.reserve(2 * nodes_.places.size() * width_);
  outflows_.resize(std::max(outflows_.size(), size));
  is_still_.resize(outflows_.size() / width_);
  std::fill_n(is_still_.begin(), nodes_.mesh.first_own(), std::array<bool, 6>{});  // the ghosts
  nodes_.share([&](BandNode& node, int /*d*/) { return BandMesh::Parts{std::span(node.state).first(n)}; });
  const auto stage = [&](int batch) {
    if (batch < nodes_.mesh.first_of_skirt() || faces_band(batch)) carry(batch, outflow_of(batch));
  };
  const auto results = [&](int d) {
    return BandMesh::Parts{std::span(&outflows_[place_of(0)] + 2 * d * n, 2 * n)};
  };
  nodes_.mesh.share(width_, nodes_.places, results, nodes_.border_first(stage));
  results_.grow(nodes_.mesh.first_of_skirt() * lane_count);
  for (int batch = nodes_.mesh.first_own(); batch < nodes_.mesh.first_of_skirt(); ++batch)
    find_result(batch, results_.batch(batch));
}

PANTA_KERNEL void Remap::find_net_outflow(int batch, int side, Pack* outflow) const {
  const int n = scheme_.variables;
  const auto outflow_of = [&](int other, int its_side) {
    const int record = nodes_.places[other];
    return &outflows_[is_still_[record][its_side] ? 0 : std::ptrdiff_t{record} * width_ + its_side * n];
  };
  const Pack* own = outflow_of(batch, side);
  prefetch(own + records_ahead * width_, n);
  const BandMesh::Side& links = nodes_.mesh.side(batch, side);
  const LaneGather facing(links.links, [&](int other) { return outflow_of(other, side ^ 1); });
  const Mask on_boundary = links.is_boundary();
  for (int k = 0; k < n; ++k) outflow[k] = own[k] - select(on_boundary, Pack(0.), facing.at(k));
}

void Remap::find_result(int batch, Pack* state) const {
  const BandNode& node = nodes_[batch];
  const int n = scheme_.variables;
  const Mask has_material = node.fraction > Pack(0.);
  if (any(has_material)) scheme_.physics->to_conserved(node.state.data(), 1, state);
  model::scale_distortion(scheme_.set, state[model::VariableSet::mass()], state);
  for (int k = 0; k < n; ++k)
    state[k] = select(has_material, node.fraction * node.volume * state[k], Pack(0.));
  for (int d = 0; d < scheme_.dimension; ++d) {
    std::array<BandState, 2> outflows;
    unroll<2>([&](int end) { find_net_outflow(batch, 2 * d + end, outflows[end].data()); });
    for (int k = 0; k < n; ++k)
      state[k] -= nodes_.mesh.times_area(batch, 2 * d, outflows[0][k]) +
                  nodes_.mesh.times_area(batch, 2 * d + 1, outflows[1][k]);
  }
  model::scale_distortion(scheme_.set, 1. / (state[model::VariableSet::mass()] + model::tiny), state);
}

}  // namespace panta::cartesian
