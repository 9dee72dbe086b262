// With a sharp free surface: which cells are void, and which lie so near the surface that only the band's
// scheme can advance them. The high-order scheme then never meets any α but 1.
#pragma once

#include "panta/cartesian/state/solution.hpp"

namespace panta::cartesian {

class Coverage {
 public:
  Coverage(const Scheme& scheme, const Grid& grid);

  /// Classifies this rank's cells from the summaries, ghosts included.
  void update(const Solution& solution);
  /// Puts these leaves of the bulk at the surface.
  void join(std::span<const int> leaves);
  Cover cover(int slot) const { return covers_[slot]; }
  /// Void that nothing can enter within a step.
  bool is_void(int slot) const { return !zones_.empty() && zones_[slot] == Zone::empty; }
  bool is_surface(int slot) const { return !zones_.empty() && zones_[slot] == Zone::surface; }
  bool is_bulk(int slot) const { return zones_.empty() || zones_[slot] == Zone::bulk; }
  /// Whether it would be bulk but for an open side, or for implicit acoustics. That is no reason to refine
  /// it.
  bool could_be_bulk(int slot) const { return !could_be_bulk_.empty() && could_be_bulk_[slot] != 0; }
  /// Of a batch of leaves.
  bool has_bulk(int batch) const { return zones_.empty() || (zones_in(batch) & bit(Zone::bulk)) != 0; }
  bool is_all_bulk(int batch) const { return zones_.empty() || zones_in(batch) == bit(Zone::bulk); }
  bool has_void(int batch) const { return !zones_.empty() && (zones_in(batch) & bit(Zone::empty)) != 0; }
  bool is_all_void(int batch) const { return !zones_.empty() && zones_in(batch) == bit(Zone::empty); }
  /// The leaves for which is_surface holds.
  const std::vector<int>& surface_leaves() const { return surface_leaves_; }

 private:
  enum class Zone : std::uint8_t { bulk = 1, surface = 2, empty = 4 };
  static std::uint8_t bit(Zone zone) { return static_cast<std::uint8_t>(zone); }
  /// A cell that void has spread to, and the sides on which the cell that it came from has it.
  struct Spread {
    int slot, bits;
  };

  int zones_in(int batch) const {
    int bits = 0;
    const int first = batch * lane_count;
    if (first + lane_count <= grid_.leaves()) {
      unroll<lane_count>([&](int l) { bits |= bit(zones_[first + l]); });
    } else {
      for (int slot = first; slot < grid_.leaves(); ++slot) bits |= bit(zones_[slot]);
    }
    return bits;
  }
  bool meets_other(int slot) const;
  bool is_fed_by_boundary(int slot, bool is_full) const;
  bool lies_on(std::span<const int> sides, int slot) const;
  bool is_clear_of_other_levels(int slot) const;
  void list_leaves();
  Zone first_zone(int slot) const;
  void renew_first_zones(const Solution& solution);
  void mark_around_void();
  void take_further_cells();

  const Scheme& scheme_;
  const Grid& grid_;
  std::vector<Cover> covers_;
  std::vector<Pack> cover_bits_;  ///< the same, by batch
  std::vector<Zone> zones_;
  std::vector<Zone> first_zones_;            ///< as a cell and those across its faces alone would have them
  std::vector<std::array<bool, 2>> is_fed_;  ///< is_fed_by_boundary, if a cell is empty and if it is full
  std::vector<std::uint8_t> could_be_bulk_;
  std::vector<int> surface_leaves_, changed_, taken_by_band_;
  std::vector<Spread> spread_;
  std::vector<std::uint16_t> reached_;  ///< the bits of the last of them, by slot
  std::vector<int> state_sides_, rigid_sides_;
};

}  // namespace panta::cartesian
