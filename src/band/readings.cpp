// What the outputs read off the band: its loads, the pieces of its surfaces, and its gradients.
#include "panta/diagnostics/readings.hpp"

#include "panta/band/band.hpp"
#include "panta/band/implicit_step.hpp"
#include "panta/solver/surface_loads.hpp"

namespace panta::band {

namespace {

Quad centroid_of(const StepData& data, int volume) {
  return data.graph.volumes[volume].centre + data.geometry.contents[volume].centroid;
}

/// Those of a volume's linear function, times `scale`.
void write_gradients(const Body& body, int volume, double scale, diagnostics::Gradients& gradients, int l) {
  const Graph& graph = body.data.graph;
  const auto variables = diagnostics::Gradients::variables_in(body.data.scheme.set);
  const double step = graph.volumes[volume].width;
  for (int d = 0; d < graph.dimension; ++d) {
    State change = body.profiles.material_at(volume, step / 2 * axis(d));
    change -= body.profiles.material_at(volume, -step / 2 * axis(d));
    for (int k = 0; k < diagnostics::Gradients::size; ++k)
      lane(gradients.along[d][k], l) = variables[k] < 0 ? 0 : scale / step * change.numbers()[variables[k]];
  }
}

/// `area` points out of the material, and `offset` leads from its centroid.
void visit_piece(const Body& body, int volume, int obstacle, const Quad& area, const Quad& offset,
                 FunctionRef<void(const diagnostics::SurfacePiece&)> visit) {
  constexpr double round_off = 1e-9;  // of the area of a face
  const StepData& data = body.data;
  const solver::SchemeBase& scheme = data.scheme;
  const double size = length(area);
  if (size <= round_off * data.geometry.contents[volume].whole / data.graph.volumes[volume].width) return;
  const Quad position = centroid_of(data, volume) + offset;
  const State material = body.profiles.material_at(volume, offset);
  PackState state;
  for (int k = 0; k < scheme.variables; ++k) state[k] = Pack(material.numbers()[k]);
  diagnostics::Gradients gradients{.radius = Pack(position[data.graph.dimension - 1])};
  const bool needs_gradients = scheme.setup.output.needs_gradients();
  for (int l = 0; needs_gradients && l < lane_count; ++l) write_gradients(body, volume, 1, gradients, l);
  diagnostics::Fields fields;
  diagnostics::fields_within(scheme, state.data(), needs_gradients ? &gradients : nullptr, fields);
  visit({data.material(), obstacle == none ? -1 : scheme.setup.material_count() + obstacle,
         vector_of(position), vector_of(area / size), scheme.symmetry().full_angle() * size, fields});
}

}  // namespace

double Band::closing_rate() const {
  if (std::ranges::none_of(data_, [](const StepData* data) { return data->scheme.is_solid(); })) return 0;
  double rate = 0;
  for (const StepData* data : data_) {
    for (const Slit& slit : slit_finder_.find(*data)) rate = max(rate, slit.rate);
  }
  return ranks_.max(rate);
}

void Body::read_gradients(int volume, Quad position, diagnostics::Gradients& gradients, int l) const {
  if (const std::optional<int> holder = holder_of(volume, position))
    write_gradients(*this, *holder, data.volume(*holder) / data.geometry.contents[*holder].whole, gradients,
                    l);
}

void Band::visit_surfaces(FunctionRef<void(const diagnostics::SurfacePiece&)> visit) const {
  for (const Body& body : bodies_) {
    const Graph& graph = body.data.graph;
    for (const Closure& closure : body.data.geometry.closures) {
      const int i = closure.volume;
      if (body.data.geometry.has_void())
        visit_piece(body, i, none, closure.surface[0], closure.surface_point, visit);
      if (closure.wall == none) continue;
      const Outer& wall = graph.outers[closure.wall];
      visit_piece(body, i, graph.volumes[i].obstacle, wall.area * wall.normal, wall.offset, visit);
    }
  }
}

void Interfaces::for_each_wall_force(FunctionRef<void(int, const Quad&, const Quad&)> visit) const {
  for (std::size_t k = 0; k < states_.size(); ++k) {
    const Gap& gap = pieces_.gaps[k];
    if (gap.wall == none) continue;
    int obstacle = none;
    for (const Surface& surface : pieces_.surfaces_of(gap))
      obstacle = std::max(obstacle, surface.member.volume().obstacle);
    visit(obstacle,
          (partition_.bodies().front()->gauge_pressure() - states_[k].pressure) *
              pieces_.pieces[gap.wall].area[0],
          pieces_.surfaces[gap.first_surface].member.volume().centre);
  }
}

// Each body exerts a force E on the gap, and so does what else bounds that. With weights w in proportion to
// |E|, which add up to 1, the forces E_a w_b − E_b w_a of a on b add up to the −E_b that b feels.
void Interfaces::for_each_contact_force(FunctionRef<void(int, int, const Quad&)> visit) const {
  const model::Symmetry& symmetry = partition_.bodies().front()->graph.symmetry;
  std::vector<Quad> exerted;
  for (std::size_t k = 0; k < states_.size(); ++k) {
    const Gap& gap = pieces_.gaps[k];
    exerted.clear();
    Quad outside{};
    double sizes = tiny;
    for (int s = gap.first_surface; s < gap.end_surface; ++s) {
      Quad force = of_surfaces_[s].drag;
      for (int p = pieces_.surfaces[s].first; p < pieces_.surfaces[s].end; ++p)
        force += of_pieces_[p].force + states_[k].pressure * pieces_.pieces[p].area[0];
      for (int d = 0; d < 3; ++d)
        force[d] = symmetry.is_across_axis(d) ? 0 : force[d];  // the hoops bear those
      exerted.push_back(force);
      outside -= force;
      sizes += length(force);
    }
    sizes += length(outside);
    const std::span surfaces = pieces_.surfaces_of(gap);
    for (std::size_t b = 0; b < surfaces.size(); ++b) {
      for (std::size_t a = 0; a < surfaces.size(); ++a) {
        const int first = surfaces[a].member.data->material(), second = surfaces[b].member.data->material();
        if (first < second)
          visit(first, second, (exerted[a] * length(exerted[b]) - exerted[b] * length(exerted[a])) / sizes);
      }
    }
  }
}

void Band::add_impulses(geometry::Poses poses, std::vector<Vec3>& impulses) const {
  const config::Case& setup = data_.front()->scheme.setup;
  const solver::LoadList list(setup);
  std::vector<parallel::ExactSum> sums(3 * list.size);
  if (sums.empty()) return;
  const auto add = [&](int entry, const Quad& load) {
    for (int k = 0; k < 3; ++k) sums[3 * entry + k].add(load[k]);
  };
  const auto add_on_wall = [&](int obstacle, const Quad& force, const Quad& position) {
    const Vec3 arm = geometry::from_centre(setup, setup.bodies[setup.material_count() + obstacle],
                                           poses[obstacle], vector_of(position));
    add(solver::LoadList::force(obstacle), force);
    add(list.torque(obstacle), cross(quad_of(arm), force));
  };
  if (implicit_step_) implicit_step_->for_each_wall_force(add_on_wall);
  for (const Body& body : bodies_) {
    const StepData& data = body.data;
    for (int c = 0; !implicit_step_ && c < std::ssize(data.geometry.closures); ++c) {
      const Closure& closure = data.geometry.closures[c];
      if (closure.wall == none) continue;
      const Outer& wall = data.graph.outers[closure.wall];
      add_on_wall(data.graph.volumes[closure.volume].obstacle,
                  body.lagrangian_step.force_on_wall(c) - data.gauge_pressure() * wall.area * wall.normal,
                  centroid_of(data, closure.volume) + wall.offset);
    }
  }
  if (has_interfaces() && !implicit_step_) {
    const auto& pairs = setup.output.pairs;  // sorted
    interfaces_.for_each_wall_force(add_on_wall);
    interfaces_.for_each_contact_force([&](int a, int b, const Quad& force) {
      if (const auto pair = std::lower_bound(pairs.begin(), pairs.end(), std::array{a, b});
          pair != pairs.end() && *pair == std::array{a, b})
        add(list.pair(static_cast<int>(pair - pairs.begin())), force);
    });
  }
  ranks_.sum(sums);
  impulses.resize(list.size);
  for (std::size_t k = 0; k < sums.size(); ++k)
    impulses[k / 3][k % 3] += data_.front()->dt * setup.domain.symmetry.full_angle() * sums[k].value();
}

}  // namespace panta::band
