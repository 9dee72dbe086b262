#include "panta/cartesian/io/walls.hpp"

#include <numeric>

#include "panta/core/vectors.hpp"
#include "panta/initial/initial_data.hpp"

namespace panta::cartesian {

namespace {

/// One body's subcells in one cell.
class Subcells {
 public:
  explicit Subcells(Body& body)
      : body_(body),
        scheme_(body.scheme()),
        data_(scheme_.setup),
        polynomial_(scheme_.state_width()),
        subcells_(scheme_.subcell_width()) {}

  void load(int slot) {
    const Solution& solution = body_.solution();
    Slots cells;
    cells.fill(slot);
    has_changed_ = false;
    if (solution.is_troubled(slot)) return solution.subcells.gather(cells, subcells_.data());
    solution.state.gather(cells, polynomial_.data());
    body_.maps().project(Rings(body_.grid(), cells), polynomial_.data(), subcells_.data());
  }

  /// Returns its fraction.
  double choose(int subcell) {
    state_ = &subcells_[subcell * scheme_.variables];
    return lane(band::take_material(scheme_, state_, material_.data()), 0);
  }

  /// Takes the initial material at a point, and returns its fraction.
  double sample(const Vec3& position) {
    const auto found = data_.try_at(position);
    if (!found || found->state.alpha <= model::FreeSurface::negligible) return 0;
    State state;
    for (int l = 0; l < lane_count; ++l) scheme_.physics->set_primitive(found->state, state.data(), l);
    scheme_.physics->to_conserved(state.data(), 1, state.data());
    return lane(band::take_material(scheme_, state.data(), material_.data()), 0);
  }

  void set_fraction(double fraction) {
    has_changed_ = true;
    for (int k = 0; k < scheme_.variables; ++k) {
      const bool is_density = k < scheme_.set.distortion() || k >= scheme_.set.impulse();
      state_[k] = fraction <= model::FreeSurface::negligible ? scheme_.void_state[k]
                                                             : (is_density ? fraction : 1) * material_[k];
    }
  }

  void store(int slot) {
    Solution& solution = body_.solution();
    if (!has_changed_) return;
    if (!scheme_.is_dg) put_cell(body_.grid(), slot, subcells_.data(), 0, solution.state);
    if (!scheme_.is_dg && !solution.is_troubled(slot)) return;
    solution.methods[slot] = Method::second_order;
    solution.subcells.put(slot, subcells_.data(), 0);
  }

 private:
  using State = std::array<Pack, model::max_variables>;

  Body& body_;
  const Scheme& scheme_;
  initial::InitialData data_;
  std::vector<Pack> polynomial_, subcells_;
  Pack* state_ = nullptr;
  State material_{};
  bool has_changed_ = false;
};

class WallFitter {
 public:
  WallFitter(Level& level, StoredFraction stored)
      : level_(level),
        scheme_(level.bodies().front().scheme()),
        lattice_(level.grid().geometry().refined(scheme_.subcells)),
        boxes_(level.obstacles()->shapes(), level.grid(), scheme_.subcells),
        stored_(stored),
        bodies_(level.bodies().begin(), level.bodies().end()) {
    boxes_.move_to(level.obstacles()->now());
  }

  void fit(int slot) {
    const auto was_cut = [&](const Body& body) {
      const Cover cover = body.solution().cover(slot);
      return stored_ == StoredFraction::of_subcell && cover.has_void() && cover.has_material();
    };
    if (boxes_.of_cell(slot).empty() && std::ranges::none_of(level_.bodies(), was_cut)) return;
    for (Subcells& body : bodies_) body.load(slot);
    for_each_index({}, uniform_index(scheme_.dimension, scheme_.subcells - 1), [&](const Index& point) {
      const int subcell = flatten(point, scheme_.subcells);
      fractions_.clear();
      for (Subcells& body : bodies_) fractions_.push_back(body.choose(subcell));
      fit(boxes_.at(slot, subcell),
          lattice_.position(child_of(level_.grid().index(slot), point, scheme_.subcells), {0.5, 0.5, 0.5}));
    });
    for (Subcells& body : bodies_) body.store(slot);
  }

 private:
  /// The open part may be so thin that only some points of it lie in material. None lies on a face, where a
  /// region may just end.
  void sample(const geometry::OpenBox& box, const Vec3& centre) {
    constexpr double inset = 0.05;
    std::ranges::fill(shares_, 0.);
    for (int side = -1; side < 2 * scheme_.dimension && std::ranges::max(shares_) == 0; ++side) {
      const geometry::Moments& part = side < 0 ? box.volume : box.faces[side];
      const Vec3 x = between(part.centroid, box.volume.centroid, inset);
      for (std::size_t k = 0; part.measure > 0 && k < bodies_.size(); ++k)
        shares_[k] = bodies_[k].sample({centre[0] + x[0], centre[1] + x[1], centre[2] + x[2]});
    }
  }

  void fit(const geometry::OpenBox& box, const Vec3& centre) {
    const config::Case& setup = scheme_.setup;
    const double total = std::accumulate(fractions_.begin(), fractions_.end(), 0.);
    const double room = band::open_share(scheme_.symmetry(), centre, lattice_.spacing, box.volume);
    shares_ = fractions_;
    if (stored_ == StoredFraction::of_open_part) {
      const bool was_missed = total == 0 && room > 0 && (room < 1 || !setup.has_void);
      if (was_missed || box.is_divided) sample(box, centre);
    } else if (total > 0 && room > 0) {
      const bool is_full = !setup.may_have_void() ||
                           total > room + (room < 1 ? -band::widest_pore : model::FreeSurface::negligible);
      for (double& share : shares_) share /= is_full ? total : room;
    }
    for (std::size_t k = 0; k < bodies_.size(); ++k) {
      if (shares_[k] * room != fractions_[k] || box.is_divided) bodies_[k].set_fraction(shares_[k] * room);
    }
  }

  const Level& level_;
  const Scheme& scheme_;
  Geometry lattice_;
  OpenBoxes boxes_;
  StoredFraction stored_;
  std::deque<Subcells> bodies_;
  std::vector<double> fractions_, shares_;  ///< by body: of the subcell, and of its open part
};

bool has_obstacles(const Level& level) {
  return level.obstacles() != nullptr && level.obstacles()->shapes().count() > 0;
}

}  // namespace

void fit_to_obstacles(Level& level, std::span<const int> slots, StoredFraction stored) {
  if (!has_obstacles(level) && stored == StoredFraction::of_open_part) return;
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

void ObstacleFields::add(const Slots& cells, FunctionRef<int(int)> box_of, diagnostics::Fields& fields) {
  if (!boxes_) return;
  const config::Case& setup = body_.scheme().setup;
  std::array<Pack, model::max_obstacles> fractions{};
  for (int l = 0; l < lane_count; ++l) {
    if (!body_.solution().cover(cells[l]).has_void()) continue;
    const geometry::OpenBox& box = boxes_->at(cells[l], box_of(l));
    double room = 1;
    for (int body = 0; body < setup.material_count(); ++body)
      room -= lane(fields[model::field_count + body], l);
    if (box.obstacle >= 0)
      lane(fractions[box.obstacle], l) =
          setup.may_have_void() ? std::clamp(room, 0., 1 - box.volume.measure) : room;
  }
  for (int body = setup.material_count(); body < std::ssize(setup.bodies); ++body)
    diagnostics::add_obstacle(setup, body, fractions[body - setup.material_count()], fields);
}

}  // namespace panta::cartesian
