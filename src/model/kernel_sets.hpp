#pragma once

#include "panta/model/physics.hpp"

namespace panta::model {

std::unique_ptr<const Physics> make_planar_physics(const Material& material, VariableSet variables);
std::unique_ptr<const Physics> make_spatial_physics(const Material& material, VariableSet variables);
/// Adds the scalars of `variables` to kernels that were compiled without them.
std::unique_ptr<const Physics> with_carried_scalars(std::unique_ptr<const Physics> kernels,
                                                    VariableSet variables);

}  // namespace panta::model
