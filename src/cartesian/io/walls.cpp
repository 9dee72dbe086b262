#include "panta/cartesian/io/walls.hpp"

#include "panta/solver/initial_data.hpp"

namespace panta::cartesian {

namespace {

class WallFitter {
 public:
  WallFitter(Level& level, StoredFraction stored)
      : body_(level.bodies().front()),
        scheme_(body_.scheme()),
        lattice_(body_.grid().geometry().refined(scheme_.subcells)),
        boxes_(level.obstacles()->shapes(), body_.grid(), scheme_.subcells),
        data_(scheme_.setup),
        stored_(stored),
        polynomial_(scheme_.state_width()),
        subcells_(scheme_.subcell_width()) {
    boxes_.move_to(level.obstacles()->now());
  }

  void fit(int slot) {
    Solution& solution = body_.solution();
    const bool was_cut = stored_ == StoredFraction::of_subcell && solution.cover(slot).has_void() &&
                         solution.cover(slot).has_material();
    if (boxes_.of_cell(slot).empty() && !was_cut) return;
    Slots cells;
    cells.fill(slot);
    if (solution.is_troubled(slot)) {
      solution.subcells.gather(cells, subcells_.data());
    } else {
      solution.state.gather(cells, polynomial_.data());
      body_.maps().project(Rings(body_.grid(), cells), polynomial_.data(), subcells_.data());
    }
    bool has_changed = false;
    for_each_index({}, uniform_index(scheme_.dimension, scheme_.subcells - 1), [&](const Index& point) {
      const int subcell = flatten(point, scheme_.subcells);
      const Vec3 centre =
          lattice_.position(child_of(body_.grid().index(slot), point, scheme_.subcells), {0.5, 0.5, 0.5});
      has_changed =
          fit(boxes_.at(slot, subcell), centre, &subcells_[subcell * scheme_.variables]) || has_changed;
    });
    if (!has_changed) return;
    if (!scheme_.is_dg) put_cell(body_.grid(), slot, subcells_.data(), 0, solution.state);
    if (!scheme_.is_dg && !solution.is_troubled(slot)) return;
    solution.methods[slot] = Method::second_order;
    solution.subcells.put(slot, subcells_.data(), 0);
  }

 private:
  using State = std::array<Pack, model::max_variables>;

  /// Returns its share of the open part, which may be so thin that only some points of it lie in the
  /// material.
  double sample(const geometry::OpenBox& box, const Vec3& centre, Pack* material) const {
    for (int side = -1; side < 2 * scheme_.dimension; ++side) {
      const geometry::Moments& part = side < 0 ? box.volume : box.faces[side];
      const Vec3& x = part.centroid;
      const auto found = data_.try_at({centre[0] + x[0], centre[1] + x[1], centre[2] + x[2]});
      if (part.measure == 0 || !found || found->state.alpha <= model::FreeSurface::negligible) continue;
      State state;
      for (int l = 0; l < lane_count; ++l) scheme_.physics->set_primitive(found->state, state.data(), l);
      scheme_.physics->to_conserved(state.data(), 1, state.data());
      return lane(solver::take_material(scheme_, state.data(), material), 0);
    }
    return 0;
  }

  bool fit(const geometry::OpenBox& box, const Vec3& centre, Pack* state) const {
    State material;
    const double fraction = lane(solver::take_material(scheme_, state, material.data()), 0);
    const double room = band::open_share(scheme_.symmetry(), centre, lattice_.spacing, box.volume);
    double share = fraction;
    if (stored_ == StoredFraction::of_open_part) {
      const bool was_missed = fraction == 0 && room > 0 && (room < 1 || !scheme_.setup.has_void);
      if (was_missed || box.is_divided) share = sample(box, centre, material.data());
    } else if (fraction > 0 && room > 0) {
      const bool is_full = !(scheme_.setup.has_void || scheme_.setup.material.can_fail()) ||
                           (room < 1 && fraction > room - band::widest_pore);
      share = is_full ? 1 : fraction / room;
    }
    const double wanted = share * room;
    if (wanted == fraction && !box.is_divided) return false;
    for (int k = 0; k < scheme_.variables; ++k) {
      const bool is_density = k < scheme_.set.distortion() || k >= scheme_.set.impulse();
      state[k] = wanted <= model::FreeSurface::negligible ? scheme_.void_state[k]
                                                          : (is_density ? wanted : 1) * material[k];
    }
    return true;
  }

  Body& body_;
  const Scheme& scheme_;
  Geometry lattice_;
  OpenBoxes boxes_;
  solver::InitialData data_;
  StoredFraction stored_;
  std::vector<Pack> polynomial_, subcells_;
};

bool has_obstacles(const Level& level) {
  return level.obstacles() != nullptr && level.obstacles()->shapes().count() > 0;
}

}  // namespace

void fit_to_obstacles(Level& level, std::span<const int> slots, StoredFraction stored) {
  if (!has_obstacles(level)) return;
  WallFitter fitter(level, stored);
  for (const int slot : slots) fitter.fit(slot);
}

// Toward a face that it does not touch, an obstacle reaches as far beyond its centroid as from the other
// face.
void widen_by_obstacles(const Level& level, std::span<solver::Extent> extents) {
  if (!has_obstacles(level)) return;
  const Body& body = level.bodies().front();
  const int parts = body.scheme().subcells, dimension = body.scheme().dimension;
  const Geometry lattice = level.grid().geometry().refined(parts);
  OpenBoxes boxes(level.obstacles()->shapes(), level.grid(), parts);
  boxes.move_to(level.obstacles()->now());
  for (int slot = 0; slot < level.grid().leaves(); ++slot) {
    if (!body.solution().cover(slot).has_void() || boxes.of_cell(slot).empty()) continue;
    for_each_index({}, uniform_index(dimension, parts - 1), [&](const Index& point) {
      const geometry::OpenBox& box = boxes.at(slot, flatten(point, parts));
      const Vec3 centre = lattice.position(child_of(level.grid().index(slot), point, parts), {0.5, 0.5, 0.5});
      for (int d = 0; box.obstacle >= 0 && d < dimension; ++d) {
        const double half = lattice.spacing[d] / 2, open = box.volume.measure;
        const double middle = -open * box.volume.centroid[d] / (1 - open);
        solver::Extent& extent = extents[box.obstacle];
        extent.lower[d] =
            std::min(extent.lower[d],
                     centre[d] + (box.faces[2 * d].measure < 1 ? -half : max(-half, 2 * middle - half)));
        extent.upper[d] =
            std::max(extent.upper[d],
                     centre[d] + (box.faces[2 * d + 1].measure < 1 ? half : min(half, 2 * middle + half)));
      }
    });
  }
}

ObstacleFields::ObstacleFields(const Level& level, int parts) : body_(level.bodies().front()) {
  if (!has_obstacles(level)) return;
  boxes_.emplace(level.obstacles()->shapes(), level.grid(), parts);
  boxes_->move_to(level.obstacles()->now());
}

void ObstacleFields::add(const Slots& cells, FunctionRef<int(int)> box_of, solver::Fields& fields) {
  if (!boxes_) return;
  const config::Case& setup = body_.scheme().setup;
  model::PerEntry<Pack> fractions{};
  for (int l = 0; l < lane_count; ++l) {
    if (!body_.solution().cover(cells[l]).has_void()) continue;
    const geometry::OpenBox& box = boxes_->at(cells[l], box_of(l));
    const double room = 1 - lane(fields[model::field_count], l);
    if (box.obstacle >= 0)
      lane(fractions[box.obstacle], l) =
          setup.has_void || setup.material.can_fail() ? std::min(1 - box.volume.measure, room) : room;
  }
  for (int body = setup.material_count(); body < std::ssize(setup.bodies); ++body)
    solver::add_obstacle(setup, body, fractions[body - setup.material_count()], fields);
}

}  // namespace panta::cartesian
