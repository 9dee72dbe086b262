// Which cells, and which of their subcells, take part in the step at a sharp surface.
//
// The band is the cells that Coverage puts at the surface. Around it lies the skirt: subcells of the bulk,
// which go through the same stages, so that the band's edge sees their values, but keep no result. Of the
// band's void only what borders on material takes part.
#pragma once

#include "panta/cartesian/surface/coverage.hpp"

namespace panta::cartesian {

class BandCells {
 public:
  /// In subcells: the reach of a gradient.
  static constexpr int skirt_depth = 2;

  /// What a subcell is to the step: nothing if 0, or else a bit for each body in it, and these.
  using Role = std::uint16_t;
  static constexpr Role any_body = (1 << model::max_bodies) - 1;
  static constexpr Role beside_material = any_body + 1;  ///< void, or a ghost
  static constexpr Role in_skirt = beside_material << 1;
  static constexpr Role away_from_band = in_skirt << 1;  ///< in the skirt, and only read by the rest of it

  /// What must be known of each body.
  struct BodyView {
    const Scheme* scheme;
    const Coverage* coverage;
    const Solution* solution;
    std::span<const int> band;  ///< with the ghosts
  };
  /// A step to the next subcell, which may lie in the next cell.
  struct Move {
    int subcell;
    bool leaves_cell;
  };

  BandCells(const Scheme& scheme, const Grid& grid);

  /// Returns whether any cell or role has changed. Collective.
  bool update(std::span<const BodyView> bodies);

  /// Those of the band and the skirt, ascending, and so with the ghosts last.
  std::span<const int> slots() const { return now_.slots; }
  /// Those of the subcells of each of slots().
  std::span<const Role> roles() const { return now_.roles; }
  int subcells() const { return static_cast<int>(points_.size()); }
  /// Where in roles() the subcells of one of slots() begin.
  int first_of(int slot) const { return firsts_[slot]; }

  bool has(int slot) const { return slot >= 0 && marks_[slot] != 0; }
  bool is_in_band(int slot) const { return slot >= 0 && (marks_[slot] & in_band) != 0; }
  /// Whether a subcell lies in the band or the skirt, even if it has no role.
  bool has(int slot, int subcell) const { return (marks_[slot] & near_sides_[subcell]) != 0; }

  const Index& point(int subcell) const { return points_[subcell]; }
  Move move(int subcell, int side) const { return moves_[side][subcell]; }
  /// The subcells on one side of a cell, with x running fastest.
  std::span<const int> on_side(int side) const { return on_sides_[side]; }

 private:
  /// A mark is this, or for the skirt a bit for each side toward the band.
  static constexpr int in_band = 1 << 6;
  struct Lists {
    std::vector<int> slots;
    std::vector<std::uint8_t> marks;
    std::vector<Role> roles;
    bool operator==(const Lists&) const = default;
  };

  void mark_cells(std::span<const BodyView> bodies);
  void list_cells();
  void find_bodies(int slot, std::span<const BodyView> bodies, Role* roles) const;
  void find_skirt(int slot, Role* roles) const;
  void find_ghosts(int slot, Role* roles) const;
  void find_void_beside_material(int slot, std::span<const BodyView> bodies, Role* roles) const;

  const Scheme& scheme_;
  const Grid& grid_;
  std::vector<Index> points_;
  std::vector<std::uint8_t> near_sides_;  ///< of each subcell: the marks with which it belongs
  std::array<std::vector<Move>, 6> moves_;
  std::array<std::vector<int>, 6> on_sides_;
  std::vector<int> given_sides_;
  ZeroedVector<std::uint8_t> marks_;
  ZeroedVector<int> firsts_;
  Lists now_, before_;
};

}  // namespace panta::cartesian
