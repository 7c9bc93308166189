// A case's viscosity, as one of OpenFOAM's transport models.
#pragma once

#include "solution/model.hpp"

namespace fsi_analytic {

/// Returns the entries of transportProperties. A formula is known by its values, however it is
/// spelt: Carreau's law becomes BirdCarreau, and any other a table.
std::string foam_transport_model(const Model& model);

}  // namespace fsi_analytic
