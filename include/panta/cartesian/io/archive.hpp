// The tree in a checkpoint. Rows follow each level's curve, so they depend on neither ranks nor vector width.
#pragma once

#include "panta/cartesian/amr/tree.hpp"

namespace panta::cartesian {

void save_tree(const Tree& tree, io::CheckpointWriter& checkpoint);
/// Into an empty tree.
void load_tree(Tree& tree, const io::CheckpointReader& checkpoint, double time);

}  // namespace panta::cartesian
