#include "panta/loads/sources.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace panta::loads {

namespace {

constexpr int heat_component = 3;

/// On a Voronoi mesh, that of a square of the mean area.
Vec3 cell_spacing(const config::Case& setup, int level) {
  const config::Mesh& mesh = setup.mesh;
  Vec3 spacing{};
  for (int d = 0; d < setup.domain.dimension; ++d) {
    spacing[d] = mesh.type == config::Mesh::Type::voronoi
                     ? std::sqrt(setup.domain.volume() / mesh.lattice[0] / mesh.lattice[1])
                     : (setup.domain.upper[d] - setup.domain.lower[d]) / mesh.cells[d] /
                           power(mesh.refinement.factor, level);
  }
  return spacing;
}

/// On a Voronoi mesh, that of a polynomial's degrees of freedom.
Vec3 subcell_spacing(const config::Case& setup, int level) {
  const int degree = setup.scheme.method == config::Scheme::Method::dg ? setup.scheme.degree : 0;
  const double parts = setup.mesh.type == config::Mesh::Type::voronoi
                           ? std::sqrt((degree + 1) * (degree + 2) / 2.)
                           : 2 * degree + 1;
  Vec3 spacing = cell_spacing(setup, level);
  for (double& length : spacing) length /= parts;
  return spacing;
}

}  // namespace

Sources::Sources(const config::Case& setup, const model::Physics& physics)
    : setup_(setup), set_(physics.variables()), layers_(setup, physics, subcell_spacing(setup, 0)) {
  const int finest = setup.mesh.refinement.levels;
  for (int index = 0; index < std::ssize(setup.sources); ++index) {
    const config::Source& source = setup.sources[index];
    if (source.at) {
      points.emplace_back(setup, source, subcell_spacing(setup, finest), cell_spacing(setup, finest));
      point_indices_.push_back(index);
      continue;
    }
    for (int component = 0; component <= heat_component; ++component) {
      const config::Formula& formula = component == heat_component ? source.heat : source.force[component];
      if (!formula.is_zero()) terms_.push_back({index, component, formula.on_packs()});
    }
  }
}

/// Both cells of a face on a periodic side must see the same source.
void Sources::wrap(model::Position& position) const {
  for (int d = 0; d < setup_.domain.dimension; ++d) {
    if (setup_.boundaries[2 * d].type != config::Boundary::Type::periodic) continue;
    const Pack lower(setup_.domain.lower[d]), upper(setup_.domain.upper[d]), x = position[d];
    position[d] = select(x < lower, x + (upper - lower), select(x > upper, x - (upper - lower), x));
  }
}

/// A formula need only be valid within the domain, but a scheme may look a little beyond.
Pack Sources::evaluate(const Term& term, const model::Place& place) {
  std::array arguments{place.position[0], place.position[1], place.position[2], Pack(place.time)};
  Pack value = term.formula(arguments);
  if (all(isfinite(value))) return value;
  for (int d = 0; d < 3; ++d)
    arguments[d] = min(max(arguments[d], Pack(setup_.domain.lower[d])), Pack(setup_.domain.upper[d]));
  value = select(isfinite(value), value, term.formula(arguments));
  note_bad_value(term.source, place, value);
  return value;
}

void Sources::note_bad_value(int source, const model::Place& place, const Pack& value) {
  for (int l = 0; !error_ && l < lane_count; ++l) {
    if (std::isfinite(lane(value, l))) continue;
    const Vec3 x = setup_.sources[source].at.value_or(
        Vec3{lane(place.position[0], l), lane(place.position[1], l), lane(place.position[2], l)});
    error_ = input_error(
        fmt::format("{}: a formula is not finite at [{:.6g}], t = {:.6g}", setup_.sources[source].origin,
                    fmt::join(std::span(x).first(setup_.domain.dimension), ", "), place.time));
  }
}

Mask Sources::reach(const model::Position& centre, const Vec3& half_widths) const {
  Mask lanes = Mask(!terms_.empty()) || layers_.reach(centre, half_widths);
  for (const PointSource& point : points) lanes = lanes || point.reaches(centre, half_widths);
  return lanes;
}

void Sources::add(model::Place place, double dt, const Pack* state, Pack* change) {
  wrap(place.position);
  if (layers_.exist()) layers_.add(place.position, dt, state, change);
  if (setup_.sources.empty()) return;
  std::array<Pack, 3> force{};
  Pack heat(0.);
  for (const Term& term : terms_)
    (term.component == heat_component ? heat : force[term.component]) += evaluate(term, place);
  for (std::size_t k = 0; k < points.size(); ++k) {
    points[k].add(place, force, heat);
    if (const Pack sum = heat + force[0] + force[1] + force[2]; !all(isfinite(sum)))
      note_bad_value(point_indices_[k], place, sum);
  }
  const Pack share = set_.has_alpha ? dt * state[set_.alpha()] : Pack(dt);
  Pack work(0.);
  for (int i = 0; i < set_.components(); ++i) {
    change[model::VariableSet::momentum(i)] += share * force[i];
    work += force[i] * state[model::VariableSet::momentum(i)];
  }
  change[set_.energy()] += share * (work / state[model::VariableSet::mass()] + heat);
}

void Sources::report_bad_formula() {
  if (const auto error = std::exchange(error_, std::nullopt)) throw Error(*error);
}

}  // namespace panta::loads
