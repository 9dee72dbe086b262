// A solid that is about to touch itself, and the parts into which it is then divided.
#pragma once

#include "panta/band/self_contact.hpp"
#include "panta/voronoi/cut/band.hpp"

namespace panta::voronoi {

class DividedBody {
 public:
  /// The band must have its profiles. Collective.
  DividedBody(const Body& body, const Mesh& mesh, Band& band);

  bool is_too_large() const { return is_too_large_; }
  bool has_parts() const { return !parts_.empty(); }
  /// Makes void what belongs to another part, in a body that has the state of the whole.
  void keep(initial::Part part, Body& body) const;

 private:
  /// A cell outside the band, or a volume of the band.
  struct Node {
    std::int64_t key;
    Vec2 centre;
    double fraction;
  };
  struct Way {
    std::array<std::int64_t, 2> keys;
    double aperture;
  };

  /// The index is −1 for a cell outside the band.
  std::int64_t key_of(int slot, int index) const;
  int node_of(std::int64_t key) const;
  int node_at(const Vec3& position) const;
  void add_bulk(const Body& body, const BandGraph& graph);
  void add_band(const BandGraph& graph, const band::StepData& data);
  band::Nodes find_nodes() const;

  const Scheme& scheme_;
  const Mesh& mesh_;
  std::vector<Node> nodes_;  ///< by key
  std::vector<Way> ways_;
  std::vector<initial::Part> parts_;
  bool is_too_large_ = false;
};

}  // namespace panta::voronoi
