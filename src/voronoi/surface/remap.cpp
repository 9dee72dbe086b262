#include "panta/voronoi/surface/remap.hpp"

#include "panta/model/deformation.hpp"
#include "panta/solver/cut_volume.hpp"
#include "panta/voronoi/limiter/muscl.hpp"

namespace panta::voronoi {

Remap::Remap(const Scheme& scheme, const BandMesh& mesh, BandState& band, const Apertures& apertures)
    : amounts(scheme.variables),
      scheme_(scheme),
      mesh_(mesh),
      band_(band),
      apertures_(apertures),
      states_(scheme.variables),
      outflows_(mesh.most_faces() * scheme.variables) {}

PANTA_KERNEL Remap::Outflow Remap::find_outflow(const Volumes& volumes) const {
  const SurfaceLine line = apertures_.lines[volumes.nodes.items];
  const FaceMotion* motions = band_.motions.data() + volumes.first_link;
  const int faces = static_cast<int>(volumes.links.size());
  Outflow out;
  ByFace shares;
  Pack room = volumes.new_area;
  for (int f = 0; f < faces; ++f) {
    const Link& link = volumes.links[f];
    room += motions[f].outflow;
    out.areas[f] = max(motions[f].outflow, Pack(0.));
    const Pack thickness = out.areas[f] / (link.length + model::tiny);
    const Vector<Pack> shift =
        motions[f].shift + (thickness - dot(motions[f].shift, link.normal)) * link.normal;
    out.centres[f] = link.to_face - Pack(0.5) * shift;
    shares[f] = line.share_in(out.centres[f], {-link.area.y, link.area.x}, shift);
  }
  const Pack content = volumes.fraction * volumes.volume * volumes.area;
  out.slope_scale = model::limit_outflows(room, content, shares.data(), faces, out.areas.data());
  for (int f = 0; f < faces; ++f) {
    const Link& link = volumes.links[f];
    if (link.is_plain) continue;
    const Pack entering = min(motions[f].outflow, Pack(0.)) * select(link.is_given, link.fraction, shares[f]);
    out.areas[f] += select(link.is_given || link.is_open, entering, Pack(0.));
  }
  return out;
}

PANTA_KERNEL void Remap::find_slopes(const Volumes& volumes, const Pack& scale, Slopes& slopes) const {
  const int n = scheme_.variables;
  std::array<Variation, model::max_variables> variations;
  std::fill_n(variations.begin(), n, Variation{});
  std::array<Vector<Pack>, most_neighbours> faces;
  for (int f = 0; const Link& link : volumes.links) {
    State other;
    gather(states_, {link.nodes, lane_count}, other.data());
    const Pack trust = model::trust_across(link.aperture, volumes.fraction);
    faces[f++] = trust * link.to_face;  // a body has its extremes at the surface
    for (int k = 0; k < n; ++k) {
      const Pack difference = other[k] - volumes.state[k];
      variations[k] = {variations[k].sum + difference * link.lever,
                       min(variations[k].lowest, trust * difference),
                       max(variations[k].highest, trust * difference)};
    }
  }
  for (int k = 0; k < n; ++k)
    slopes[k] = scale * limited(volumes.inverse * variations[k].sum, variations[k],
                                std::span(faces).first(volumes.links.size()));
}

void Remap::keep_heat(const Volumes& volumes, Slopes& slopes) const {
  State changes;
  for (int k = 0; k <= scheme_.set.pressure(); ++k) changes[k] = 0.5 * volumes.width * length(slopes[k]);
  const Pack factor = solver::HeatReserve(scheme_, volumes.state.data()).factor_for(changes.data());
  for (int k = 0; k < scheme_.variables; ++k) slopes[k] = factor * slopes[k];
}

/// From a primitive state.
void Remap::to_amounts(const Pack& area, Pack* state) const {
  scheme_.physics->to_conserved(state, 1, state);
  model::scale_distortion(scheme_.set, state[mass], state);
  for (int k = 0; k < scheme_.variables; ++k) state[k] = select(area != Pack(0.), area * state[k], Pack(0.));
}

void Remap::carry(const Volumes& volumes) {
  const int n = scheme_.variables;
  const Outflow out = find_outflow(volumes);
  Slopes slopes;
  find_slopes(volumes, out.slope_scale, slopes);
  keep_heat(volumes, slopes);
  State state;
  for (int f = 0; f < std::ssize(volumes.links); ++f) {
    for (int k = 0; k < n; ++k) state[k] = volumes.state[k] + dot(slopes[k], out.centres[f]);
    if (const Mask flat = model::is_overdrawn(state[density], volumes.state[density]); any(flat))
      copy_where(flat, volumes.state.data(), n, state.data());
    if (const Mask enters = out.areas[f] < Pack(0.); any(enters)) {
      State outer;  // the given state, or the node's own
      gather(states_, {volumes.links[f].nodes, lane_count}, outer.data());
      copy_where(enters, outer.data(), n, state.data());
    }
    to_amounts(out.areas[f], state.data());
    scatter(state.data(), n, per_lane([&](int l) { return outflows_[volumes.nodes[l]] + f * n; }));
  }
  state = volumes.state;
  to_amounts(volumes.fraction * volumes.volume * volumes.area, state.data());
  scatter(state.data(), volumes.nodes, amounts);
}

void Remap::add_net_outflow(int node, int face, double sign, double* sum) const {
  const int n = scheme_.variables;
  const BandMesh::Face& link = mesh_.faces(node)[face];
  const double* own = outflows_[node] + face * n;
  const double* other =
      link.beyond == BandMesh::Beyond::node ? outflows_[link.node] + link.back * n : outflows_[0];
  for (int k = 0; k < n; ++k) sum[k] += sign * (own[k] - other[k]);
}

void Remap::run() {
  for (Rows* rows : {&states_, &outflows_, &amounts}) rows->assign_zeros(mesh_.size());
  for (const Volumes& volumes : band_.batches) scatter(volumes.state.data(), volumes.nodes, states_);
  mesh_.share(states_);
  mesh_.share(outflows_, band_.border_first([&](Volumes& volumes, int /*batch*/) { carry(volumes); }));
  for (int node = 1; node < mesh_.own_end(); ++node) {
    for (int face = 0; face < mesh_.nodes[node].face_count; ++face)
      add_net_outflow(node, face, -1, amounts[node]);
  }
}

}  // namespace panta::voronoi
