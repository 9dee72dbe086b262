#include "panta/voronoi/motion/alignment.hpp"

#include "panta/initial/initial_data.hpp"
#include "panta/voronoi/motion/quality.hpp"
#include "panta/voronoi/motion/sweep.hpp"

namespace panta::voronoi {

namespace {

constexpr double least_jump = 1e-2;

class Aligner {
 public:
  Aligner(const Bodies& bodies, Mesh& mesh) : mesh_(mesh), sweep_(mesh, false), influence_(mesh.size(), 1) {
    for (const Body& body : bodies) bodies_.emplace_back(body.scheme.setup);
  }

  /// Returns whether to go on.
  bool improve(bool is_first) {
    draw_polygons(mesh_, polygons_);
    std::vector<double> influence(mesh_.owned());
    std::vector<Vec2> moves(mesh_.owned());
    std::int64_t at_jumps = 0;
    for (int slot = 0; slot < mesh_.owned(); ++slot) {
      const Cell& cell = mesh_.cells[slot];
      const std::optional<Pull> pull = influence_[slot] > 0.5 ? pull_on(slot) : std::nullopt;
      for (const int other : cell.neighbours()) {
        if (other >= 0 && !is_first) influence[slot] = max(influence[slot], influence_[other] - 0.2);
      }
      Vec2 move = 0.5 * influence[slot] * way_to_centre(cell, polygons_, slot);
      if (pull) {
        // A poor cell gives up on the jump.
        const double confidence = 0.8 * (1 - Ramp{0.42, 0.33}(polygons_[slot].radius));
        move += confidence * (pull->way - dot(move, pull->normal) * pull->normal);
        influence[slot] = 1;
        ++at_jumps;
      }
      moves[slot] = along_sides(cell, min(1., 0.12 / (length(move) + 1e-9)) * move);
    }
    if (mesh_.ranks.sum(at_jumps) == 0) return false;
    mesh_.share(moves);
    if (mesh_.ranks.sum(std::int64_t{sweep_.build(polygons_, moves, 1) ? 1 : 0}) > 0) return false;
    mesh_.cells.swap(sweep_.moved);
    mesh_.rebuild_halo();
    influence_ = influence;
    mesh_.share(influence_);
    return true;
  }

 private:
  using Sample = initial::InitialData::Sample;

  /// Toward where the jumps would halve a cell's spokes.
  struct Pull {
    Vec2 way;
    Vec2 normal;
  };

  /// The share of a spoke at which the data jump.
  std::optional<double> find_jump(const initial::InitialData& data, const Vec2& generator, Sample low,
                                  const Vec2& spoke) const {
    const auto sample_at = [&](double share) {
      return data.try_at(mesh_.box.position(generator, share * spoke));
    };
    const auto jumps = [&](const std::optional<Sample>& high) {
      return high && data.has_jump(std::array{low, *high}, least_jump);
    };
    if (!jumps(sample_at(1))) return std::nullopt;
    double share = 0, step = 1;
    for (int halving = 0; halving < 7; ++halving) {
      const std::optional<Sample> middle = sample_at(share + (step /= 2));
      if (!middle || jumps(middle)) continue;
      low = *middle;
      share += step;
    }
    return share + step / 2;
  }

  /// Each body has its own jumps. The nearest counts.
  std::optional<Pull> pull_on(int slot) const {
    const Cell& cell = mesh_.cells[slot];
    std::array<double, most_neighbours> shares;
    shares.fill(1);
    for (const initial::InitialData& data : bodies_) {
      const std::optional<Sample> own = data.try_at(mesh_.box.position(cell.generator, {}));
      if (!own || data.has_jump({&*own, 1})) return std::nullopt;  // a fraction that varies has no edge
      for (int k = 0; k < cell.valence; ++k) {
        if (cell.ring[k] >= 0)
          shares[k] =
              min(shares[k], find_jump(data, cell.generator, *own, polygons_[slot].spokes[k]).value_or(1));
      }
    }
    Pull sum{};
    int count = 0;
    for (int k = 0; k < cell.valence; ++k) {
      if (shares[k] == 1) continue;
      const Vec2 spoke = polygons_[slot].spokes[k];
      sum = {sum.way + (shares[k] - 0.5) * spoke, sum.normal + spoke};
      ++count;
    }
    if (count == 0) return std::nullopt;
    const Vec2 normal = (1 / (length(sum.normal) + 1e-3)) * sum.normal;
    return Pull{dot(sum.way, normal) / count * normal, normal};
  }

  Mesh& mesh_;
  std::deque<initial::InitialData> bodies_;
  Sweep sweep_;
  std::vector<Polygon> polygons_;
  std::vector<double> influence_;  ///< 1 at a jump, falling to 0 five cells away
};

}  // namespace

void align_with_jumps(const Bodies& bodies, Mesh& mesh) {
  constexpr int passes = 24;
  Aligner aligner(bodies, mesh);
  for (int pass = 0; pass < passes && aligner.improve(pass == 0);) ++pass;
}

}  // namespace panta::voronoi
