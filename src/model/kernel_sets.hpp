#pragma once

#include "panta/model/physics.hpp"

namespace panta::model {

std::unique_ptr<const Physics> make_planar_physics(const Material& material, VariableSet variables);
std::unique_ptr<const Physics> make_spatial_physics(const Material& material, VariableSet variables);

}  // namespace panta::model
