#include "panta/voronoi/cut/seam.hpp"

#include "panta/band/sides.hpp"

namespace panta::voronoi {

int Seam::bulk_of(const band::Outer& outer) const {
  return mesh_.cells[band_.place_of(outer.volume).slot].ring[band_.strip_of(outer).edge];
}

/// That of the cell, or of its subcell on the face.
const double* Seam::mean_beyond(const band::Outer& outer) const {
  const int bulk = bulk_of(outer), edge = mesh_.cells[bulk].place_of(band_.place_of(outer.volume).slot);
  if (!solution_.lives_on_subcells(bulk)) return solution_.state[bulk];
  return solution_.subcells(bulk,
                            band_.layout().on_edge(edge, scheme_.parts - 1 - band_.strip_of(outer).part));
}

/// The mean over the moving face and the step.
void Seam::predict(const double* prediction, band::Outer& outer) const {
  const int n = scheme_.variables, bulk = bulk_of(outer);
  const int edge = mesh_.cells[bulk].place_of(band_.place_of(outer.volume).slot);
  const int part = scheme_.parts - 1 - band_.strip_of(outer).part;
  const Polygon &before = reconstruction_.polygons[bulk], &after = sweep_.new_polygons[bulk];
  const int new_edge = sweep_.change(bulk).new_place(edge);
  outer.material = {};
  double* state = outer.material.numbers();
  for (int node = 0; node < std::ssize(scheme_.time_rule.nodes); ++node) {
    const double tau = scheme_.time_rule.nodes[node];
    const Vec2 start = between(before.start(edge), after.start(new_edge), tau);
    const Vec2 end = between(before.vertices[edge], after.vertices[new_edge], tau);
    std::array<double, most_modes> means{}, shapes;
    for (std::size_t p = 0; p < scheme_.edge_rule.nodes.size(); ++p) {
      monomials(scheme_.degree, between(start, end, (part + scheme_.edge_rule.nodes[p]) / scheme_.parts),
                shapes.data());
      for (int mode = 0; mode < scheme_.modes; ++mode)
        means[mode] += scheme_.edge_rule.weights[p] * shapes[mode];
    }
    for (int mode = 0; mode < scheme_.modes; ++mode, prediction += 3 * n) {
      for (int k = 0; k < n; ++k) state[k] += scheme_.time_rule.weights[node] * means[mode] * prediction[k];
    }
  }
}

void Seam::take_states(std::span<const Method> methods, const Rows& predictions) {
  const int n = scheme_.variables;
  std::vector<band::Outer>& outers = band_.graph().outers;
  seams_.clear();
  for (int o = 0; o < std::ssize(outers); ++o) {
    if (!outers[o].is_seam) continue;
    seams_.push_back(o);
    if (const int bulk = bulk_of(outers[o]); methods[bulk] == Method::high_order) {
      predict(predictions[bulk], outers[o]);
    } else {
      std::copy_n(mean_beyond(outers[o]), n, outers[o].material.numbers());
    }
  }
  for_each_batch(seams_, [&](const Batch& batch) {
    State state, mean;
    gather(per_lane([&](int l) -> const double* { return outers[batch[l]].material.numbers(); }), n,
           state.data());
    gather(per_lane([&](int l) { return mean_beyond(outers[batch[l]]); }), n, mean.data());
    state[scheme_.set.alpha()] = mean[scheme_.set.alpha()] = Pack(1.);
    const Mask is_troubled =
        lanes_where([&](int l) { return solution_.lives_on_subcells(bulk_of(outers[batch[l]])); });
    band::lean_on_mean(scheme_, is_troubled, scheme_.physics->admissible(state.data(), 1), mean.data(),
                       state.data());
    scatter(state.data(), n, per_lane([&](int l) { return outers[batch[l]].material.numbers(); }));
  });
}

Seam::Flux Seam::flux_through(const band::Outer& outer, double dt) const {
  const model::VariableSet& set = scheme_.set;
  const band::Graph& graph = band_.graph();
  const double scale = -1 / square(mesh_.box.unit);
  Flux flux{};
  for (int k = 0; k < scheme_.variables; ++k) flux[k] = scale * outer.outflow.numbers()[k];
  for (int k = set.distortion(); k < set.impulse(); ++k) flux[k] = outer.carried.numbers()[k];
  band::Quad area = outer.normal;
  if (graph.moves()) area += graph.link_motions[graph.first_link(outer.volume) + outer.link].turn;
  for (int d = 0; set.has_heat && d < 2; ++d)
    flux[set.impulse(d)] += scale * dt * outer.area * area[d] * outer.star_temperature;
  for (int i = 0; i < set.components(); ++i) flux[scheme_.variables + i] = outer.star_velocity[i];
  return flux;
}

void Seam::find_fluxes(double dt, double ambient, std::span<parallel::ExactSum> supplied) {
  const band::Graph& graph = band_.graph();
  fluxes_.resize(graph.links.size());
  for (const int o : seams_) {
    const band::Outer& outer = graph.outers[o];
    const int link = graph.first_link(outer.volume) + outer.link;
    Flux& flux = fluxes_[link] = flux_through(outer, dt);
    if (ambient == 0 || !graph.moves()) continue;
    // The band takes the ambient pressure on the faces of the start, but the bulk's turn with the mesh.
    const band::Quad impulse =
        dt * ambient * outer.area / square(mesh_.box.unit) * graph.link_motions[link].turn;
    const auto give = [&](int k, double amount) { flux[k] -= amount, supplied[k].add(amount); };
    give(momentum, impulse[0]);
    give(momentum + 1, impulse[1]);
    give(scheme_.set.energy(), band::inner(impulse, outer.star_velocity));
  }
  graph.share(fluxes_);
}

const double* Seam::flux(int slot, int edge, int part) const {
  const int other = mesh_.cells[slot].ring[edge];
  return fluxes_[band_.link_on(other, {mesh_.cells[other].place_of(slot), scheme_.parts - 1 - part})].data();
}

}  // namespace panta::voronoi
