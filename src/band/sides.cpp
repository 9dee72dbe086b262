#include "panta/band/sides.hpp"

#include "panta/band/constants.hpp"

namespace panta::band {

namespace {

class Sides {
 public:
  Sides(const solver::SchemeBase& scheme, solver::BoundaryValues& values, const Materials& materials,
        Graph& graph, double time, double dt, FindOccupant find_occupant)
      : scheme_(scheme),
        values_(values),
        materials_(materials),
        graph_(graph),
        time_(time),
        dt_(dt),
        find_occupant_(find_occupant) {}

  /// The faces are those of one side, one for each lane.
  void describe(int side, std::span<Outer* const> faces) {
    const config::Boundary& boundary = scheme_.setup.boundaries[side];
    const double middle = time_ + dt_ / 2;
    const bool is_implicit = scheme_.setup.time.has_implicit_acoustics;
    if (boundary.is_outlet() && is_implicit) return take_pressure(side, faces);
    if (boundary.flow && !is_implicit) return take_flow(side, faces, middle);
    if (boundary.type == model::BoundaryType::state) return take_state(side, faces, middle);
    for (Outer* outer : faces) {
      const auto read = [&](auto reader, double when) {
        PackVector vector{};
        (values_.*reader)(side, vector_of(position_of(*outer)), when, vector, 0);
        return vector_in(vector, 0);
      };
      if (boundary.type == model::BoundaryType::traction)
        outer->traction = outer->normal[side / 2] * read(&solver::BoundaryValues::read_load, middle);
      if (boundary.temperature) outer->temperature = read(&solver::BoundaryValues::read_load, middle)[0];
      outer->law =
          boundary.rigid.value_or(model::Contact{boundary.type == model::BoundaryType::no_slip, 0, true});
      if (boundary.type != model::BoundaryType::no_slip) continue;
      outer->old_velocity = read(&solver::BoundaryValues::read_wall_velocity, time_);
      outer->velocity = read(&solver::BoundaryValues::read_wall_velocity, middle);
    }
  }

 private:
  /// At half time.
  Quad position_of(const Outer& outer) const {
    const config::Domain& domain = scheme_.setup.domain;
    const int side = outer.side();
    Quad position = graph_.volumes[outer.volume].centre +
                    graph_.links_of(outer.volume)[outer.link].open.centroid +
                    dt_ / 2 * graph_.velocity_of(outer);
    position[side / 2] = (side % 2 == 0 ? domain.lower : domain.upper)[side / 2];
    return position;
  }

  void store(std::span<Outer* const> faces, const PackState& state) const {
    PackState material;
    const Pack fraction = take_material(scheme_, state.data(), material.data());
    for (int l = 0; l < std::ssize(faces); ++l) {
      faces[l]->fraction = lane(fraction, l);
      read_lane(material.data(), l, {faces[l]->material.numbers(), std::size_t(scheme_.variables)});
    }
  }

  /// Where a surface may cross the face, the mean of the material at some points of it.
  void take_state(int side, std::span<Outer* const> faces, double time) {
    const bool may_be_cut = (scheme_.setup.has_void || scheme_.setup.material_count() > 1) &&
                            scheme_.setup.side_has(side, &config::Formula::uses_position);
    const int across = graph_.dimension - 1,
              along = !may_be_cut   ? 1
                      : across == 2 ? 4
                                    : 8,
              points = power(along, across);
    const int alpha = scheme_.set.alpha();
    PackState sum{}, state;
    for (int point = 0; point < points; ++point) {
      for (int l = 0; l < lane_count; ++l) {
        const Outer& outer = *faces[std::min<int>(l, std::ssize(faces) - 1)];
        const Link& link = graph_.links_of(outer.volume)[outer.link];
        Quad position = position_of(outer);
        for (int k = 0; k < across; ++k) {
          const int d = (side / 2 + 1 + k) % graph_.dimension;
          const double offset = (2 * (point / power(along, k) % along) + 1.) / along - 1;
          const double reach = across == 1 ? link.whole / 2 : graph_.volumes[outer.volume].reach[d];
          position[d] += offset * reach * link.open.measure / link.whole;
        }
        if (l < std::ssize(faces)) {
          values_.read_state(side, vector_of(position), time, state.data(), l);
        } else {
          copy_lane(state.data(), l - 1, scheme_.variables, state.data(), l);
        }
      }
      for (int k = 0; k < scheme_.variables; ++k) sum[k] += k == alpha ? state[k] : state[alpha] * state[k];
    }
    for (int k = 0; k < scheme_.variables; ++k)
      state[k] = sum[k] / (k == alpha ? Pack(1. * points) : sum[alpha]);
    scheme_.physics->to_conserved(state.data(), 1, state.data());
    store(faces, state);
  }

  /// An outlet that lets no sound out is a loaded side.
  void take_pressure(int side, std::span<Outer* const> faces) {
    for (Outer* outer : faces) {
      model::GivenFlow<Pack> flow;
      values_.read_flow(side, vector_of(position_of(*outer)), time_, flow, 0);
      outer->kind = Outer::Kind::traction;
      outer->traction = lane(flow.pressure, 0) * outer->normal;
    }
  }

  void take_flow(int side, std::span<Outer* const> faces, double time) {
    model::GivenFlow<Pack> flow;
    PackState material, state;
    take_material(scheme_, scheme_.void_state.data(), material.data());
    Pack share(0.);
    solver::Occupant occupant{Pack(scheme_.setup.ambient_pressure)};
    for (int l = 0; l < lane_count; ++l) {
      const Outer& outer = *faces[std::min<int>(l, std::ssize(faces) - 1)];
      values_.read_flow(side, vector_of(position_of(outer)), time, flow, l);
      find_occupant_(outer.volume, occupant, l);
      if (outer.volume >= graph_.filled) continue;
      const Volume& volume = graph_.volumes[outer.volume];
      materials_.read(outer.volume, material.data(), l);
      lane(share, l) = (scheme_.setup.has_void || scheme_.setup.material_count() > 1)
                           ? min(1., volume.fraction * volume.size / (volume.open.measure + tiny))
                           : 1;
    }
    values_.flow_beyond(side, flow, share, material.data(), occupant, state.data());
    store(faces, state);
  }

  const solver::SchemeBase& scheme_;
  solver::BoundaryValues& values_;
  const Materials& materials_;
  Graph& graph_;
  double time_, dt_;
  FindOccupant find_occupant_;
};

}  // namespace

void lean_on_mean(const solver::SchemeBase& scheme, const Mask& is_troubled, const Mask& is_sound,
                  const Pack* mean, Pack* state) {
  constexpr int mass = model::VariableSet::mass();
  const Pack distance = abs(state[mass] - mean[mass]) / mean[mass];
  const Pack share = select(is_troubled, model::ramp(distance, shock_jumps[0], shock_jumps[1]), Pack(0.));
  for (int k = 0; k < scheme.variables; ++k)
    state[k] = select(is_sound, state[k] + share * (mean[k] - state[k]), mean[k]);
}

void describe_sides(const solver::SchemeBase& scheme, solver::BoundaryValues& values,
                    const Materials& materials, double time, double dt, FindOccupant find_occupant,
                    Graph& graph) {
  Sides sides(scheme, values, materials, graph, time, dt, find_occupant);
  std::array<PerLane<Outer*>, 6> waiting{};
  std::array<std::size_t, 6> counts{};
  const auto describe = [&](int side) {
    sides.describe(side, std::span(waiting[side]).first(std::exchange(counts[side], 0)));
  };
  for (Outer& outer : graph.outers) {
    if (outer.is_seam || outer.link == none) continue;
    const int side = outer.side();
    waiting[side][counts[side]++] = &outer;
    if (counts[side] == lane_count) describe(side);
  }
  for (int side = 0; side < 2 * graph.dimension; ++side) {
    if (counts[side] > 0) describe(side);
  }
}

}  // namespace panta::band
