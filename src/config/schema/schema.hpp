// The one declaration of the case file, and the check of a file against it.
#pragma once

#include "panta/model/material.hpp"
#include "schema/data_files.hpp"
#include "schema/key.hpp"
#include "text/node.hpp"

namespace panta::config {

const Key& case_schema();
/// Of an entry that names a file.
Key file_key(const char* kind);
Key checksum_key();
Key material_keys();
Key materials_keys();
Key exact_keys();
Key output_keys();
Key checkpoint_keys();
/// The fields that every case has, as options.
std::vector<Key> field_columns();

/// It has one of the two functions, but for a mixture, which is made of materials.
struct EosEntry {
  Key option;
  model::EquationOfState (*make)(const Node& eos, const model::Reference& reference) = nullptr;
  std::shared_ptr<const model::GeneralLaw> (*make_general)(const Node& eos,
                                                           model::Reference& reference) = nullptr;
};
const std::vector<EosEntry>& equations_of_state();
Key eos_keys();

/// The case in the schema's order and spelling, with defaults filled in and every scalar evaluated.
Node validate(Node root, const DataFolder& folder, Words& warnings);

}  // namespace panta::config
