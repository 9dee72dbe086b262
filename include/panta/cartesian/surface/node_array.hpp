// Values at the nodes of the band's mesh, and at their neighbours.
#pragma once

#include "panta/cartesian/surface/band_mesh.hpp"
#include "panta/core/large_vector.hpp"

namespace panta::cartesian {

/// How a quantity goes on where the mesh ends.
struct Closure {
  using Parity = BandMesh::Parity;
  Parity parity;
  bool is_extrapolated;  ///< beyond the skirt; else it is copied
  int body = 0;          ///< whose state it is
};

namespace closure {
constexpr Closure scalar{Closure::Parity::even, false}, normal_part{Closure::Parity::odd, false};
constexpr Closure smooth_scalar{Closure::Parity::even, true}, smooth_normal_part{Closure::Parity::odd, true};
constexpr Closure velocity{Closure::Parity::of_velocity, true}, traction{Closure::Parity::of_traction, true};
/// A residual is like its traction, but small as a slope is.
constexpr Closure velocity_slope{Closure::Parity::of_traction, false}, traction_residual = velocity_slope;
constexpr Closure traction_slope{Closure::Parity::of_velocity, false}, velocity_residual = traction_slope;
constexpr Closure state_of(int body) { return {Closure::Parity::of_state, true, body}; }
}  // namespace closure

/// The records of a batch's neighbours along a direction.
class Neighbours {
 public:
  /// packs_of(b) gives the record of batch b.
  template <class PacksOf>
  PANTA_INLINE Neighbours(const BandMesh& mesh, int batch, int direction, PacksOf packs_of)
      : below_(mesh.side(batch, 2 * direction).links, packs_of),
        above_(mesh.side(batch, 2 * direction + 1).links, packs_of),
        mesh_(mesh),
        sides_(&mesh.side(batch, 2 * direction)),
        record_(packs_of(batch)),
        direction_(direction),
        is_plain_(sides_[0].is_plain && sides_[1].is_plain) {}

  bool is_plain() const { return is_plain_; }
  /// `own` is a pack in the batch's record, and that component of its quantity.
  PANTA_INLINE Line line(const Pack& own, Closure rule = closure::scalar, int component = 0) const {
    const std::ptrdiff_t offset = &own - record_;
    Line found{below_.at(offset), own, above_.at(offset)};
    if (is_plain_) return found;
    const auto in_mirror = [&](int end) {
      const double sign = mesh_.sign_in_mirror(rule.body, 2 * direction_ + end, rule.parity, component);
      return select(sides_[end].is_mirror, rule.parity == Closure::Parity::even ? own : sign * own,
                    found.beyond(end));
    };
    const Pack below = in_mirror(0), above = in_mirror(1);
    if (!rule.is_extrapolated) return {below, own, above};
    return {select(sides_[0].ends_skirt, own + (own - above), below), own,
            select(sides_[1].ends_skirt, own + (own - below), above)};
  }

 private:
  LaneGather below_, above_;
  const BandMesh& mesh_;
  const BandMesh::Side* sides_;
  const Pack* record_;
  int direction_;
  bool is_plain_;
};

/// Beyond the batches that hold most neighbours of a node.
constexpr int records_ahead = 8;

PANTA_INLINE void prefetch(const Pack* packs, int count) {
  constexpr int in_cache_line = std::max<int>(64 / sizeof(Pack), 1);
  for (int i = 0; i < count; i += in_cache_line) __builtin_prefetch(packs + i, 0, 2);
}

/// A record of packs for each batch of a mesh. Batches may share record 0, which is the void's, and reads 0.
template <class Record>
class NodeArray {
 public:
  static constexpr int stride = sizeof(Record) / sizeof(Pack);

  NodeArray(const BandMesh& mesh, const std::vector<int>& places) : mesh_(mesh), places_(places) {}

  /// Room for all batches is reserved, but takes no memory until it is used.
  void fit(std::size_t records) {
    if (records > records_.capacity()) records_.reserve(2 * places_.size());
    if (records > records_.size()) records_.resize(records);
  }
  Record& operator[](int batch) { return records_[places_[batch]]; }
  const Record& operator[](int batch) const { return records_[places_[batch]]; }

  PANTA_INLINE Neighbours neighbours(int batch, int direction) const {
    return {mesh_, batch, direction, [&](int other) { return packs_of(other); }};
  }
  /// For a single quantity.
  PANTA_INLINE Line line(int batch, int direction, const Pack& own, Closure rule = closure::scalar) const {
    return neighbours(batch, direction).line(own, rule);
  }
  /// A part of the batch's record, as the nodes have it that are linked on a side.
  template <class Part>
  PANTA_INLINE Part beyond(int batch, int side, const Part& own) const {
    const LaneGather others(mesh_.side(batch, side).links, [&](int other) { return packs_of(other); });
    const std::ptrdiff_t offset = reinterpret_cast<const Pack*>(&own) - packs_of(batch);
    std::array<Pack, sizeof(Part) / sizeof(Pack)> packs;
    for (std::size_t k = 0; k < packs.size(); ++k) packs[k] = others.at(offset + k);
    return std::bit_cast<Part>(packs);
  }
  /// Asks the memory for `count` packs from a part of a record on, as a record some way ahead has them. A
  /// stage reads too little of each record for the processor to foresee it, and a band in 3D exceeds its own
  /// cache.
  template <class Part>
  PANTA_INLINE static void expect(const Part& own, int count = sizeof(Part) / sizeof(Pack)) {
    prefetch(reinterpret_cast<const Pack*>(&own) + records_ahead * stride, count);
  }
  /// `parts(record, d)` gives a BandMesh::Parts. Collective.
  template <class PartsOf>
  void share(PartsOf parts, const parallel::Meanwhile& meanwhile = parallel::idle) {
    mesh_.share(
        stride, places_, [&](int direction) { return parts(records_[0], direction); }, meanwhile);
  }

 private:
  PANTA_INLINE const Pack* packs_of(int batch) const {
    return reinterpret_cast<const Pack*>(&(*this)[batch]);
  }

  const BandMesh& mesh_;
  const std::vector<int>& places_;
  LargeVector<Record> records_;
};

/// For BandMesh::Parts.
template <class... Members>
BandMesh::Parts parts_of(Members&... members) {
  return {std::span(reinterpret_cast<Pack*>(&members), sizeof(Members) / sizeof(Pack))...};
}

}  // namespace panta::cartesian
