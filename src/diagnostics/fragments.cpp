#include "panta/diagnostics/fragments.hpp"

#include <map>
#include <numeric>

#include "panta/core/vectors.hpp"
#include "panta/diagnostics/cell_moments.hpp"
#include "panta/diagnostics/gather.hpp"

namespace panta::diagnostics {
namespace {

/// A piece is labelled by the least number that a snapshot gives to one of its cells.
using Label = std::int64_t;
constexpr Label unlabelled = std::numeric_limits<Label>::max();

/// The corners of this rank's cells, which other ranks may have too.
class Corners {
 public:
  Corners(const config::Case& setup, const parallel::Communicator& ranks) : setup_(setup), ranks_(ranks) {}

  int size() const { return static_cast<int>(numbers_.size()); }
  int add(const Vec3& point) { return numbers_.try_emplace(key_of(point), size()).first->second; }

  /// Gives each corner the least label that any rank has for it. Collective.
  void take_least(std::vector<Label>& labels) const {
    constexpr std::size_t words = 4;
    parallel::Mail questions;
    for (const auto& [key, number] : numbers_) {
      std::vector<std::int64_t>& letter = questions[owner_of(key)];
      letter.insert(letter.end(), {key[0], key[1], key[2], labels[number]});
    }
    const parallel::Mail received = parallel::deliver(ranks_, questions);
    std::map<Key, Label> least;
    const auto for_each_question = [&](auto visit) {
      for (const auto& [rank, letter] : received) {
        for (std::size_t at = 0; at < letter.size(); at += words)
          visit(rank,
                least.try_emplace({letter[at], letter[at + 1], letter[at + 2]}, unlabelled).first->second,
                letter[at + 3]);
      }
    };
    parallel::Mail replies;
    for_each_question([](int /*rank*/, Label& known, Label label) { known = std::min(known, label); });
    for_each_question([&](int rank, Label& known, Label /*label*/) { replies[rank].push_back(known); });
    const parallel::Mail answers = parallel::deliver(ranks_, replies);
    std::map<int, std::size_t> read;
    for (const auto& [key, number] : numbers_)
      labels[number] = answers.at(owner_of(key))[read[owner_of(key)]++];
  }

 private:
  using Key = std::array<std::int64_t, 3>;

  /// Far finer than any mesh, and far coarser than round-off. The shift keeps lattices off the places where
  /// it turns.
  Key key_of(const Vec3& point) const {
    constexpr std::int64_t steps = 1 << 30;
    constexpr double shift = 0.381966;
    Key key{};
    for (int d = 0; d < setup_.domain.dimension; ++d) {
      const double share =
          (point[d] - setup_.domain.lower[d]) / (setup_.domain.upper[d] - setup_.domain.lower[d]);
      key[d] = static_cast<std::int64_t>(std::floor(share * steps + shift));
      if (setup_.boundaries[2 * d].type == config::Boundary::Type::periodic)
        key[d] = (key[d] + steps) % steps;
    }
    return key;
  }

  /// Blocks of 1/256 of the domain's width stay together, and are dealt out to the ranks.
  int owner_of(const Key& key) const {
    constexpr int block_bits = 22;
    const auto block = [&](int d) { return std::abs(key[d] >> block_bits); };
    return static_cast<int>((block(0) + 257 * (block(1) + 257 * block(2))) % ranks_.size());
  }

  const config::Case& setup_;
  const parallel::Communicator& ranks_;
  std::map<Key, int> numbers_;
};

struct FilledCell {
  Label number;
  std::vector<int> corners;
  bool is_thin;
  std::array<double, 8> amounts;  ///< volume, mass, its moments, and momentum
  Label label = unlabelled;
};

/// Labels the chosen cells by the pieces that they form among themselves. Returns the labels of the corners.
std::vector<Label> connect(std::span<FilledCell> cells, FunctionRef<bool(const FilledCell&)> is_chosen,
                           const Corners& corners, const parallel::Communicator& ranks) {
  std::vector<int> parents(corners.size());  // a union-find forest
  std::iota(parents.begin(), parents.end(), 0);
  const auto root_of = [&](int corner) {
    while (parents[corner] != corner) corner = parents[corner] = parents[parents[corner]];
    return corner;
  };
  std::vector<Label> labels(corners.size(), unlabelled);
  for (const FilledCell& cell : cells) {
    if (!is_chosen(cell)) continue;
    for (const int corner : cell.corners) {
      parents[root_of(corner)] = root_of(cell.corners.front());
      labels[corner] = std::min(labels[corner], cell.number);
    }
  }
  for (std::vector<Label> before; ranks.max(labels != before ? 1. : 0.) > 0;) {
    for (int k = 0; k < corners.size(); ++k) labels[root_of(k)] = std::min(labels[root_of(k)], labels[k]);
    for (int k = 0; k < corners.size(); ++k) labels[k] = labels[root_of(k)];
    before = labels;
    if (ranks.size() > 1) corners.take_least(labels);
  }
  for (FilledCell& cell : cells) {
    if (is_chosen(cell)) cell.label = labels[cell.corners.front()];
  }
  return labels;
}

/// The parts of a DG cell lie beside the subcells of a troubled one, and share few corners with those. So
/// they also take the corners of the subcells that they would have.
void add_corners_of_subcells(const config::Case& setup, const io::Piece& grid, std::int64_t cell,
                             Corners& corners, std::vector<int>& numbers) {
  constexpr double round_off = 1e-6;
  const int parts = setup.scheme.degree + 1;
  const Vec3 lower = corner_of(grid, grid.offsets[cell]),
             widths = 2 * (moments_of(grid, cell, {}).centroid - lower);
  std::vector<Vec3> points{setup.domain.lower};
  for (int d = 0; d < setup.domain.dimension; ++d) {
    const double spacing = widths[d] * parts / (2 * parts - 1),
                 from = (lower[d] - setup.domain.lower[d]) / spacing;
    for (const Vec3& point : std::exchange(points, {})) {
      for (int k = static_cast<int>(std::ceil(from - round_off)); k < from + widths[d] / spacing + round_off;
           ++k)
        points.emplace_back(point)[d] += k * spacing;
    }
  }
  for (const Vec3& point : points) numbers.push_back(corners.add(point));
}

std::vector<FilledCell> list_cells(const config::Case& setup, std::span<const io::Piece> grids,
                                   std::span<const io::Piece> fields, const parallel::Communicator& ranks,
                                   Corners& corners) {
  std::vector<FilledCell> cells;
  Label earlier = 0;
  for (std::size_t level = 0; level < grids.size(); ++level) {
    const io::Piece& grid = grids[level];
    const std::vector<double>&fractions = fields[level].fields[0].values,
          &densities = fields[level].fields[1].values, &velocities = fields[level].fields[2].values;
    const Label first = earlier + ranks.sum_before(std::ssize(fractions));
    earlier += ranks.sum(std::ssize(fractions));
    for (std::int64_t i = 0; i < std::ssize(fractions); ++i) {
      if (fractions[i] == 0) continue;
      const auto [size, x] = moments_of(grid, i, setup.domain.symmetry);
      const double volume = fractions[i] * size, mass = densities[i] * volume, *v = &velocities[3 * i];
      cells.push_back(
          {first + i,
           {},
           fractions[i] < 0.5,
           {volume, mass, mass * x[0], mass * x[1], mass * x[2], mass * v[0], mass * v[1], mass * v[2]}});
      for (std::int64_t k = grid.offsets[i]; k < grid.offsets[i + 1]; ++k)
        cells.back().corners.push_back(corners.add(corner_of(grid, k)));
      if (setup.scheme.method == config::Scheme::Method::dg && grid.shape != io::CellShape::polygon &&
          grid.labels.front().values[i] == 0)
        add_corners_of_subcells(setup, grid, i, corners, cells.back().corners);
    }
  }
  return cells;
}

/// Of each piece, on the root.
std::vector<Fragment> sum_pieces(int body, std::span<const FilledCell> cells,
                                 const parallel::Communicator& ranks) {
  using Amounts = std::array<parallel::ExactSum, std::tuple_size_v<decltype(FilledCell::amounts)>>;
  struct Share {
    Label label;
    Amounts sums;
  };
  std::map<Label, Amounts> pieces;
  for (const FilledCell& cell : cells) {
    Amounts& sums = pieces[cell.label];
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k].add(cell.amounts[k]);
  }
  std::vector<Share> shares;
  for (const auto& [label, sums] : std::exchange(pieces, {})) shares.push_back({label, sums});
  for (const Share& share : gather_on_root(ranks, shares)) {
    for (std::size_t k = 0; k < share.sums.size(); ++k) pieces[share.label][k].add(share.sums[k]);
  }
  std::vector<Fragment> fragments;
  for (const auto& [label, sums] : pieces) {
    Fragment& fragment = fragments.emplace_back(Fragment{body, sums[1].value(), {}, {}, sums[0].value()});
    for (int d = 0; d < 3; ++d) {
      fragment.centroid[d] = sums[2 + d].value() / fragment.mass;
      fragment.velocity[d] = sums[5 + d].value() / fragment.mass;
    }
  }
  std::ranges::stable_sort(fragments, std::greater(), &Fragment::mass);
  return fragments;
}

}  // namespace

std::vector<Fragment> find_fragments(const config::Case& setup, const solver::Solver& solver,
                                     const parallel::Communicator& ranks) {
  const std::vector<io::Piece> grids = solver.snapshot({});
  std::vector<Fragment> fragments;
  for (int body = 0; body < setup.material_count(); ++body) {
    const std::array fields{model::FieldGroup{"fraction", model::field_count + body, 1},
                            model::field::density, model::field::velocity};
    Corners corners(setup, ranks);
    std::vector<FilledCell> cells =
        list_cells(setup, grids, solver.snapshot_of(body, fields), ranks, corners);
    const std::vector<Label> labels = connect(
        cells, [](const FilledCell& cell) { return !cell.is_thin; }, corners, ranks);
    for (FilledCell& cell : cells) {
      for (const int corner : cell.corners) cell.label = std::min(cell.label, labels[corner]);
    }
    connect(
        cells, [](const FilledCell& cell) { return cell.label == unlabelled; }, corners, ranks);
    std::ranges::copy(sum_pieces(body, cells, ranks), std::back_inserter(fragments));
  }
  return fragments;
}

}  // namespace panta::diagnostics
