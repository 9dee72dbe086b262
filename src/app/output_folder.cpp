#include "panta/app/output_folder.hpp"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/file.h>
#include <unistd.h>

#include "panta/io/csv.hpp"

namespace panta::app {
namespace {

namespace fs = std::filesystem;

constexpr const char* checkpoint_mark = "checkpointed";
constexpr const char* unused_suffix = ".unused";
constexpr const char* place_mark = "place ";

bool is_there(const fs::path& path) { return access(path.c_str(), F_OK) == 0; }

std::vector<fs::path> files_in(const fs::path& folder) {
  std::error_code code;
  const fs::directory_iterator entries(folder, code);
  if (code && code.value() != ENOENT && code.value() != ENOTDIR)
    throw io::file_error("list", folder, code.value());
  return {begin(entries), end(entries)};
}

struct NumberedFile {
  std::int64_t number = 0;
  fs::path path;
};

/// A file's name as <name>_<number><rest>, at its last underscore. The number is −1 if it has no such form.
struct NumberedName {
  explicit NumberedName(const fs::path& path) : name(path.filename()) {
    const std::size_t underscore = name.rfind('_');
    if (underscore == std::string::npos || name[underscore + 1] == '-') return;
    rest = std::from_chars(&name[underscore + 1], name.data() + name.size(), number).ptr;
    name.erase(underscore);
  }

  std::string name;
  std::int64_t number = -1;
  std::string rest;
};

/// The files named <name>_<digits><suffix> for any of the names, the highest number first.
std::vector<NumberedFile> numbered_files(const fs::path& folder, const std::set<std::string>& names,
                                         const std::string& suffix) {
  std::vector<NumberedFile> files;
  for (const fs::path& path : files_in(folder)) {
    const NumberedName parts(path);
    if (parts.number >= 0 && parts.rest == suffix && names.contains(parts.name))
      files.push_back({parts.number, path});
  }
  std::ranges::sort(files, std::greater(), &NumberedFile::number);
  return files;
}

std::vector<NumberedFile> checkpoint_files(const fs::path& folder, const std::string& suffix = "") {
  return numbered_files(folder / "checkpoints", {"checkpoint"}, ".h5" + suffix);
}

/// Its line in the record.
std::string entry_of(const config::InputFile& file) {
  return "input " + fs::path(file.copy).filename().string();
}

/// Its line in the record, up to the place.
std::string place_prefix(const Sampler& sampler) {
  return place_mark + sampler.kind + " " + sampler.name + "@";
}

std::string recorded_place(const std::set<std::string>& record, const Sampler& sampler) {
  const std::string prefix = place_prefix(sampler);
  const auto entry = record.lower_bound(prefix);
  const bool is_known =
      entry != record.end() && entry->starts_with(prefix) && entry->find('/') == std::string::npos;
  return is_known ? entry->substr(prefix.size()) : "unknown";
}

}  // namespace

std::vector<Sampler> samplers_of(const config::Output& output, const std::vector<Tracer>& tracers) {
  std::vector<Sampler> samplers;
  samplers.reserve(output.probes.size() + tracers.size() + output.lines.size());
  for (const config::Probe& probe : output.probes)
    samplers.push_back({"probe", probe.name, text_of(probe.position)});
  std::size_t first = 0;
  for (const config::Tracers& given : output.tracers) {
    const std::int64_t step = tracers[std::exchange(first, first + given.points.size())].first_step;
    samplers.push_back(
        {"tracer", given.name, place_of(given) + (step > 0 ? fmt::format("_from_step_{}", step) : "")});
  }
  for (const config::Line& line : output.lines)
    samplers.push_back({"line", line.name, text_of(line.from) + "_to_" + text_of(line.to)});
  return samplers;
}

fs::path OutputFolder::line(const std::string& name, std::int64_t index) const {
  return path_ / "lines" / fmt::format("{}_{:04}.csv", name, index);
}

fs::path OutputFolder::surface(const std::string& name, std::int64_t index, const char* ending) const {
  return path_ / "surfaces" / fmt::format("{}_{:04}{}", name, index, ending);
}

fs::path OutputFolder::fragments(std::int64_t index) const {
  return path_ / "fragments" / fmt::format("fragments_{:04}.csv", index);
}

fs::path OutputFolder::snapshot(std::int64_t index) const {
  return path_ / "snapshots" / fmt::format("snapshot_{:04}.hdf", index);
}

fs::path OutputFolder::checkpoint(std::int64_t step) const {
  return path_ / "checkpoints" / fmt::format("checkpoint_{:08}.h5", step);
}

bool OutputFolder::exists() const { return is_there(path_); }

bool OutputFolder::has_results() const {
  return std::ranges::any_of(std::array{record_file(), summary(), history(), series()}, is_there) ||
         ever_had_checkpoint();
}

bool OutputFolder::ever_had_checkpoint() const {
  return read_record().contains(checkpoint_mark) || !checkpoints().empty();
}

std::vector<fs::path> OutputFolder::checkpoints() const {
  std::vector<fs::path> paths;
  for (const NumberedFile& file : checkpoint_files(path_)) paths.push_back(file.path);
  return paths;
}

bool OutputFolder::lock() {
  io::create_folder(path_);
  lock_.emplace(path_ / ".lock", O_RDWR | O_CREAT);
  // Ranks outlive a killed mpirun by a moment, so a job that follows at once may have to wait for them.
  constexpr int attempts = 40;
  constexpr int microseconds_between = 50'000;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    if (flock(lock_->number(), LOCK_EX | LOCK_NB) == 0) return true;
    if (errno != EWOULDBLOCK) return false;
    usleep(microseconds_between);
  }
  throw input_error("the output folder " + path_.string() + " is in use by another run");
}

void OutputFolder::prepare(const config::Case& setup) {
  const config::Output& output = setup.output;
  std::set<std::string> record = read_record();
  for (const config::Probe& entry : output.probes) record.insert("probe " + entry.name);
  for (const config::Tracers& entry : output.tracers) record.insert("tracer " + entry.name);
  for (const config::Line& entry : output.lines) record.insert("line " + entry.name);
  for (const int body : output.surfaces) record.insert("surface " + setup.bodies[body].name);
  if (output.fragments) record.insert("list fragments");
  write_record(record);
  io::create_folder(path_ / "checkpoints");
  if (output.snapshots) io::create_folder(path_ / "snapshots");
  if (!output.probes.empty()) io::create_folder(path_ / "probes");
  if (!output.tracers.empty()) io::create_folder(path_ / "tracers");
  if (!output.lines.empty()) io::create_folder(path_ / "lines");
  if (!output.surfaces.empty()) io::create_folder(path_ / "surfaces");
  if (output.fragments) io::create_folder(path_ / "fragments");
}

bool OutputFolder::lacks_places() const {
  return recorded(place_mark).empty() && !(point_logs().empty() && recorded("line ").empty());
}

void OutputFolder::note_places(const std::vector<Sampler>& samplers) {
  std::set<std::string> record = read_record();
  for (const Sampler& sampler : samplers) {
    record.erase(place_prefix(sampler) + recorded_place(record, sampler));
    record.insert(place_prefix(sampler) + sampler.place);
  }
  write_record(record);
}

// The record has the old places until all their files are aside, and the new ones before any comes back.
std::vector<Sampler> OutputFolder::move_to(const std::vector<Sampler>& samplers) {
  std::map<fs::path, std::vector<std::string>> files = endings();
  const auto stem = [&](const Sampler& sampler, const std::string& name) {
    return path_ / (sampler.kind + "s") / name;
  };
  const auto rename_all = [&](const fs::path& from, const fs::path& to) {
    for (const std::string& ending : files[from])
      io::rename_file(from.string() + ending, to.string() + ending);
  };
  std::set<std::string> record = read_record();
  std::vector<Sampler> left;
  for (const Sampler& sampler : samplers) {
    const Sampler old{sampler.kind, sampler.name, recorded_place(record, sampler)};
    if (old.place == sampler.place || files[stem(old, old.name)].empty()) continue;
    record.insert(old.kind + " " + old.name_with_place());
    left.push_back(old);
  }
  if (!left.empty()) write_record(record);
  for (const Sampler& old : left) rename_all(stem(old, old.name), stem(old, old.name_with_place()));
  note_places(samplers);
  for (const Sampler& now : samplers) rename_all(stem(now, now.name_with_place()), stem(now, now.name));
  return left;
}

void OutputFolder::refuse_foreign_inputs(const std::vector<config::InputFile>& files) const {
  const std::set<std::string> record = read_record();
  for (const config::InputFile& file : files) {
    const fs::path copy = path_ / file.copy;
    if (!is_there(copy) || record.contains(entry_of(file)) || io::read_file(copy) == io::read_file(file.path))
      continue;
    throw input_error(fmt::format(
        "{} is a file that Panta did not write, and would replace by a copy of {}; choose another --output",
        copy.string(), file.path));
  }
}

void OutputFolder::copy_inputs(const std::vector<config::InputFile>& files) {
  std::set<std::string> record = read_record();
  std::vector<std::string> contents;  // first, since one copy may be the source of another
  contents.reserve(files.size());
  for (const config::InputFile& file : files) contents.push_back(io::read_file(file.path));
  for (const std::string& name : recorded("input ")) {
    const fs::path copy = path_ / "inputs" / name;
    const auto needs_it = [&](const config::InputFile& file) {
      return path_ / file.copy == copy || (is_there(copy) && fs::equivalent(file.path, copy));
    };
    io::remove_file(io::partial_path(copy));
    if (std::ranges::any_of(files, needs_it)) continue;
    io::remove_file(copy);
    record.erase("input " + name);
  }
  for (const config::InputFile& file : files) {
    if (!is_there(path_ / file.copy)) record.insert(entry_of(file));
  }
  write_record(record);
  for (std::size_t i = 0; i < files.size(); ++i) {
    io::create_folder(path_ / "inputs");
    if (record.contains(entry_of(files[i]))) io::write_file(path_ / files[i].copy, contents[i]);
  }
  rmdir((path_ / "inputs").c_str());  // if empty
}

void OutputFolder::clear() {
  io::remove_file(summary());
  std::set<std::string> record = read_record();
  if (record.erase(checkpoint_mark) > 0) write_record(record);
  for (const char* suffix : {"", unused_suffix}) {
    for (const NumberedFile& file : checkpoint_files(path_, suffix)) io::remove_file(file.path);
  }
  remove_outputs_from(0);
  io::remove_file(history());
  for (const fs::path& file : point_logs()) io::remove_file(file);
  remove_partial_files();
  for (const char* name : {"snapshots", "probes", "tracers", "lines", "surfaces", "fragments"})
    rmdir((path_ / name).c_str());  // if empty
  std::erase_if(record, [](const std::string& entry) { return !entry.starts_with("input "); });
  write_record(record);
}

void OutputFolder::rewind(const RunState& state, std::int64_t first_unused_step) {
  io::remove_file(summary());
  for (const auto& [step, file] : checkpoint_files(path_)) {
    if (step < first_unused_step) break;
    io::rename_file(file, file.string() + unused_suffix);
  }
  remove_outputs_from(std::ssize(state.output_times));
  for (const fs::path& file : point_logs()) {
    if (is_there(file) && !io::truncate_log(file, state.time)) io::remove_file(file);
  }
  remove_partial_files();
}

void OutputFolder::note_checkpoint(std::optional<int> keep) {
  std::set<std::string> record = read_record();
  if (record.insert(checkpoint_mark).second) write_record(record);
  if (most_checkpoints_) ++*most_checkpoints_;
  // A listing at each of many checkpoints that are all kept would cost more than writing them.
  if (!keep || (most_checkpoints_ && std::cmp_less_equal(*most_checkpoints_, *keep))) return;
  const std::vector<fs::path> files = checkpoints();
  for (std::size_t i = *keep; i < files.size(); ++i) io::remove_file(files[i]);
  most_checkpoints_ = std::min<std::size_t>(files.size(), *keep);
}

std::set<std::string> OutputFolder::read_record() const {
  std::set<std::string> record;
  const std::string text = is_there(record_file()) ? io::read_file(record_file()) : "";
  for (std::size_t first = 0, end = 0; (end = text.find('\n', first)) != std::string::npos; first = end + 1) {
    record.insert(text.substr(first, end - first));
  }
  return record;
}

void OutputFolder::write_record(const std::set<std::string>& record) const {
  std::string text;
  for (const std::string& entry : record) text.append(entry).append("\n");
  io::write_file(record_file(), text);
}

std::set<std::string> OutputFolder::recorded(const std::string& kind) const {
  std::set<std::string> names;
  for (const std::string& entry : read_record()) {
    // No name from a case has a slash, and a damaged record must not lead out of the folder.
    if (entry.starts_with(kind) && entry.find('/') == std::string::npos)
      names.insert(entry.substr(kind.size()));
  }
  return names;
}

std::vector<fs::path> OutputFolder::point_logs() const {
  std::vector<fs::path> files;
  for (const std::string& name : recorded("probe ")) files.push_back(probe(name));
  for (const std::string& name : recorded("tracer ")) files.push_back(tracer(name));
  return files;
}

std::map<fs::path, std::vector<std::string>> OutputFolder::endings() const {
  std::map<fs::path, std::vector<std::string>> found;
  for (const fs::path& file : point_logs()) {
    if (is_there(file)) found[file.parent_path() / file.stem()].emplace_back(".csv");
  }
  for (const NumberedFile& file : numbered_files(path_ / "lines", recorded("line "), ".csv")) {
    const std::string name = NumberedName(file.path).name;
    found[path_ / "lines" / name].push_back(file.path.filename().string().substr(name.size()));
  }
  return found;
}

void OutputFolder::for_each_kind_of_output(
    FunctionRef<void(const char*, const std::set<std::string>&, const std::string&)> visit) const {
  visit("snapshots", {"snapshot"}, ".hdf");
  visit("lines", recorded("line "), ".csv");
  for (const char* ending : {".csv", ".hdf"}) visit("surfaces", recorded("surface "), ending);
  visit("fragments", recorded("list "), ".csv");
}

void OutputFolder::remove_outputs_from(std::int64_t first_index) const {
  io::remove_file(series());
  for_each_kind_of_output(
      [&](const char* folder, const std::set<std::string>& names, const std::string& ending) {
        for (const NumberedFile& file : numbered_files(path_ / folder, names, ending)) {
          if (file.number >= first_index) io::remove_file(file.path);
        }
      });
}

/// What a killed run was writing.
void OutputFolder::remove_partial_files() const {
  // MPI-IO names its lock files after the file, and adds to the end.
  const auto remove = [&](const char* folder, const std::set<std::string>& names, const std::string& suffix) {
    for (const fs::path& file : files_in(path_ / folder)) {
      const NumberedName parts(file);
      if (parts.number >= 0 && names.contains(parts.name) &&
          parts.rest.starts_with(io::partial_path(suffix).string()))
        io::remove_file(file);
    }
  };
  remove("checkpoints", {"checkpoint"}, ".h5");
  for_each_kind_of_output(remove);
  for (const fs::path& file : point_logs()) io::remove_file(io::partial_path(file));
  for (const fs::path& file : {summary(), history(), series()}) io::remove_file(io::partial_path(file));
}

}  // namespace panta::app
