// A level in a checkpoint. Rows follow the curve, so they depend on neither ranks nor vector width.
#pragma once

#include "panta/cartesian/level.hpp"

namespace panta::cartesian {

void save_level(const Level& level, io::CheckpointWriter& checkpoint);
void load_level(Level& level, const io::CheckpointReader& checkpoint, const parallel::Communicator& ranks);

}  // namespace panta::cartesian
