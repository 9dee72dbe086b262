#include "panta/cartesian/cut/band_graph.hpp"

namespace panta::cartesian {

using band::none;

BandGraph::BandGraph(const Scheme& scheme, const Grid& grid, const SubcellMaps& maps,
                     const geometry::Obstacles& shapes)
    : scheme_(scheme),
      grid_(grid),
      maps_(maps),
      box_(grid.geometry().refined(scheme.subcells)),
      may_stay_(!scheme.setup.may_have_void() && !shapes.any_moves()),
      before_(shapes, grid, scheme.subcells),
      after_(shapes, grid, scheme.subcells),
      firsts_(grid.slots()),
      projected_(scheme.is_dg ? grid.leaves() : 0, scheme.subcell_width()),
      polynomial_(scheme.state_width()) {
  box_.describe(grid.geometry().refined(scheme.subcells), graph_);
  const int parts = scheme.subcells;
  for_each_index({}, uniform_index(scheme.dimension, parts - 1),
                 [&](const Index& point) { points_.push_back(point); });
  for (int side = 0; side < grid.sides(); ++side) {
    const int d = side / 2;
    for (Index next : points_) {
      const bool leaves = next[d] == side % 2 * (parts - 1);
      next[d] = (next[d] + (side % 2 == 0 ? parts - 1 : 1)) % parts;
      if (leaves) on_sides_[side].push_back(static_cast<int>(moves_[side].size()));
      moves_[side].push_back(
          {flatten(next, parts), leaves ? static_cast<int>(on_sides_[side].size()) - 1 : -1});
    }
  }
}

double BandGraph::fraction_of(const Solution& solution, int slot, int subcell) const {
  double alpha = 0;
  if (!scheme_.is_dg) {
    alpha = solution.state.at(slot, scheme_.set.alpha());
  } else if (solution.is_troubled(slot)) {
    const LaneRef values = solution.subcells.ref(slot);
    alpha = lane(values.packs[subcell * scheme_.variables + scheme_.set.alpha()], values.lane);
  } else {
    alpha = solution.cover(slot).has_material() ? 1 : 0;
  }
  return band::rounded_fraction(alpha);
}

bool BandGraph::is_unchanged(const Solution& solution, std::span<const int> cells) const {
  if (!is_built_ || !std::ranges::equal(cells, cells_)) return false;
  for (int i = 0; i < graph_.own; ++i) {
    if (fraction_of(solution, places_[i].slot, places_[i].subcell) != graph_.volumes[i].fraction)
      return false;
  }
  return true;
}

void BandGraph::add(int slot, int subcell, double fraction) {
  numbers_[firsts_[slot] - 1 + subcell] = graph_.size();
  places_.push_back({slot, subcell});
  band::Volume& volume = graph_.volumes.emplace_back(box_.volume);
  volume.centre = box_.centre_of(child_of(grid_.index(slot), points_[subcell], scheme_.subcells));
  volume.fraction = fraction;
  volume.key = slot * std::ssize(points_) + subcell;
}

/// Of another rank's cell only the cover tells.
bool BandGraph::may_fill(const Solution& solution, int slot, int subcell) const {
  for (int side = 0; side < grid_.sides(); ++side) {
    const Move move = moves_[side][subcell];
    const int other = move.on_side < 0 ? slot : grid_.neighbour(slot, side);
    if (other == Grid::boundary) {
      if (scheme_.boundary_type(side) == model::BoundaryType::state) return true;
    } else if (has(other) && other < grid_.leaves()) {
      if (const int volume = volume_of(other, move.subcell); volume != none && volume < graph_.filled)
        return true;
    } else if (solution.cover(other).has_material(side ^ 1)) {
      return true;
    }
  }
  return false;
}

void BandGraph::number_volumes(const Solution& solution) {
  const int subcells = static_cast<int>(points_.size());
  graph_.volumes.clear();
  places_.clear();
  numbers_.assign(cells_.size() * subcells, none);
  for (const int slot : cells()) {
    for (int i = 0; i < subcells; ++i) {
      if (const double fraction = fraction_of(solution, slot, i); fraction > 0) add(slot, i, fraction);
    }
  }
  graph_.filled = graph_.size();
  for (const int slot : cells()) {
    for (int i = 0; i < subcells; ++i) {
      if (volume_of(slot, i) == none && may_fill(solution, slot, i)) add(slot, i, 0);
    }
  }
  graph_.own = graph_.size();
  for (const int slot : std::span(cells_).subspan(own_cells_)) {
    for (int side = 0; side < grid_.sides(); ++side) {
      if (const int other = grid_.neighbour(slot, side); !has(other) || other >= grid_.leaves()) continue;
      for (const int i : on_side(side)) {
        if (volume_of(slot, i) == none) add(slot, i, 0);
      }
    }
  }
}

void BandGraph::link(const Solution& solution, int volume, int side) {
  const auto [slot, subcell] = places_[volume];
  const Move move = moves_[side][subcell];
  const int other = move.on_side < 0 ? slot : grid_.neighbour(slot, side);
  band::Link& link = graph_.links[graph_.first_link(volume) + side] = box_.links[side];
  if (has(other)) {
    link.other = volume_of(other, move.subcell);
    return;
  }
  if (other != Grid::boundary && !solution.cover(other).has_material(side ^ 1)) return;
  if (other != Grid::boundary && grid_.kind(other) != Grid::Kind::leaf &&
      !scheme_.setup.time.has_implicit_acoustics)
    throw std::logic_error("a surface has outrun the refinement around it");
  link.outer = static_cast<int>(graph_.outers.size());
  const model::BoundaryType type =
      other == Grid::boundary ? scheme_.boundary_type(side) : model::BoundaryType::state;
  graph_.outers.push_back({.kind = band::Outer::kind_of(type),
                           .volume = volume,
                           .link = side,
                           .is_seam = other != Grid::boundary,
                           .normal = link.normal});
}

void BandGraph::cut(int i) {
  const auto [slot, subcell] = places_[i];
  band::Volume& volume = graph_.volumes[i];
  OpenBoxes& before = is_at_rest_ ? after_ : before_;
  for (const bool is_after : {false, true}) {
    OpenBoxes& boxes = is_after ? after_ : before;
    const auto beside = [&, slot = slot, subcell = subcell](int side) {
      const Move move = moves_[side][subcell];
      const int cell = move.on_side < 0 ? slot : grid_.neighbour(slot, side);
      return cell >= 0 ? &boxes.at(cell, move.subcell) : nullptr;
    };
    cut_box(boxes, boxes.at(slot, subcell), beside, is_after, volume, &graph_.links[graph_.first_link(i)]);
  }
  const double share = volume.open.measure / volume.size;
  if (volume.fraction == 0 || share == 0 || share == 1 || !scheme_.setup.may_have_void()) return;
  if (!graph_.symmetry.is_curved() && volume.fraction >= share) return;
  if (shapes_used_ == shapes_.size()) shapes_.emplace_back();
  before.find_shape(slot, points_[subcell], shapes_[shapes_used_]);
  volume.cell = &shapes_[shapes_used_++];
}

OpenBoxes& BandGraph::boxes_at(geometry::Poses poses) {
  if (!after_.has(poses)) std::swap(before_, after_);
  after_.move_to(poses);
  return after_;
}

void BandGraph::exchange(double* records, int width, parallel::Meanwhile meanwhile) {
  const auto transfer = [&](int face, auto values, auto copy) {
    for (const int subcell : on_side(face % grid_.sides())) {
      const int volume = volume_of(face / grid_.sides(), subcell);
      copy(volume == none ? nullptr : records + std::ptrdiff_t{volume} * width, values.first(width));
      values = values.subspan(width);
    }
  };
  halo_.start(width * scheme_.on_face(scheme_.subcells), [&](int face, std::span<double> values) {
    transfer(face, values, [&](const double* record, std::span<double> row) {
      if (record == nullptr) std::ranges::fill(row, 0.);
      if (record != nullptr) std::copy_n(record, width, row.begin());
    });
  });
  meanwhile();
  halo_.finish([&](int face, std::span<const double> values) {
    transfer(face, values,
             [](double* record, std::span<const double> row) { std::ranges::copy(row, record); });
  });
}

bool BandGraph::update(const Solution& solution, std::span<const int> cells, geometry::Poses before,
                       geometry::Poses after, const parallel::Communicator& ranks) {
  if (may_stay_ && ranks.max(is_unchanged(solution, cells) ? 0. : 1.) == 0) return false;
  is_built_ = true;
  for (const int slot : cells_) firsts_[slot] = 0;
  cells_.assign(cells.begin(), cells.end());
  own_cells_ = std::ranges::lower_bound(cells_, grid_.leaves()) - cells_.begin();
  for (std::size_t k = 0; k < cells_.size(); ++k)
    firsts_[cells_[k]] = static_cast<int>(1 + k * points_.size());
  number_volumes(solution);

  graph_.links.resize(graph_.first_link(graph_.size()));
  graph_.outers.clear();
  for (int i = 0; i < graph_.own; ++i) {
    for (int side = 0; side < grid_.sides(); ++side) link(solution, i, side);
  }
  boxes_at(after);
  is_at_rest_ = std::ranges::equal(before, after);
  if (!is_at_rest_) before_.move_to(before);
  shapes_used_ = 0;
  for (int i = 0; !before.empty() && i < graph_.own; ++i) cut(i);

  graph_.exchange = {};
  if (graph_.own == graph_.size()) return true;
  halo_.choose_from(grid_.face_halo(),
                    [&](int face) { return has(face / grid_.sides()) && has(grid_.beyond(face)); });
  graph_.exchange = std::bind_front(&BandGraph::exchange, this);
  return true;
}

void BandGraph::load_materials(const Solution& solution, band::Materials& materials) {
  projected_.clear();
  chosen_.clear();
  for (const int slot : cells()) {
    if (scheme_.is_dg && !solution.is_troubled(slot) && solution.cover(slot).has_material())
      chosen_.push_back(slot);
  }
  for_each_selection(chosen_, [&](const Selection& some) {
    solution.state.gather(some.items, polynomial_.data());
    maps_.project(Rings(grid_, some.items), polynomial_.data(), projected_.add_batch(some));
  });
  materials.resize(graph_.filled);
  band::for_each_batch(graph_.filled, [&](const band::Batch& batch) {
    band::PackState state;
    LaneGather([&](int l) -> LaneRef {
      const auto [slot, subcell] = places_[batch[l]];
      if (!scheme_.is_dg) return solution.state.ref(slot);
      const LaneRef cell = solution.is_troubled(slot) ? solution.subcells.ref(slot) : projected_.ref(slot);
      return {cell.packs + subcell * scheme_.variables, cell.lane};
    }).copy(0, scheme_.variables, state.data());
    band::take_material(scheme_, state.data(), materials[batch]);
  });
}

}  // namespace panta::cartesian
