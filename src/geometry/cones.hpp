// The open part of a box, as simplices.
//
// The open part of an edge, a face or a sub-box is the cone from a point of its wall over the open parts of
// its sides. Each set of joined corners has its own cone.
#pragma once

#include "net.hpp"

namespace panta::geometry {

/// Of what belongs to the kept nodes in a face, or for −1 in the box. The measure is a share. Positions are
/// lengths from the box's centre. Fills an empty list with the simplices, if one is given.
Moments open_part(const Survey& survey, Nodes kept, int face, const Vec3& widths,
                  std::vector<Simplex>* simplices = nullptr);

}  // namespace panta::geometry
