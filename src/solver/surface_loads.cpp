#include "panta/solver/surface_loads.hpp"

#include <fmt/format.h>

namespace panta::solver {

void SurfaceLoads::take(std::span<const Vec3> impulses, double dt) {
  for (std::size_t k = 0; k < impulses.size(); ++k) {
    for (int i = 0; i < 3; ++i) loads_[k][i] = impulses[k][i] / dt;
  }
}

void SurfaceLoads::enter_in(Totals& totals) const {
  for (int obstacle = 0; obstacle < list_.obstacles; ++obstacle) {
    BodyTotals& body = totals.bodies[setup_.material_count() + obstacle];
    body.force = loads_[LoadList::force(obstacle)];
    body.torque = loads_[list_.torque(obstacle)];
  }
  totals.contact_forces.assign(loads_.begin() + list_.pair(0), loads_.end());
}

std::string SurfaceLoads::table_of(int entry) const {
  if (entry >= list_.pair(0)) {
    const auto [first, second] = setup_.output.pairs[entry - list_.pair(0)];
    return fmt::format("body_{}/tree/force_of_{}", second, first);
  }
  return fmt::format("body_{}/tree/{}", setup_.material_count() + entry % list_.obstacles,
                     entry < list_.obstacles ? "force" : "torque");
}

void SurfaceLoads::save(const parallel::Communicator& ranks, io::CheckpointWriter& checkpoint) const {
  for (int entry = 0; entry < list_.size; ++entry)
    checkpoint.write_rows<double>(table_of(entry), std::span(loads_[entry]).first(ranks.is_root() ? 3 : 0),
                                  3);
}

void SurfaceLoads::load(const io::CheckpointReader& checkpoint) {
  for (int entry = 0; entry < list_.size; ++entry) {
    if (checkpoint.has(table_of(entry)))
      std::ranges::copy(checkpoint.read_rows<double>(table_of(entry), 0, 1, 3), loads_[entry].begin());
  }
}

}  // namespace panta::solver
