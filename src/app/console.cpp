#include "panta/app/console.hpp"

#include <array>
#include <cstdio>
#include <cstdlib>
#include <fstream>

#include <unistd.h>

namespace panta::app {
namespace {

std::string output_of(int process) {
  std::array<char, 256> target{};
  const std::string link = "/proc/" + std::to_string(process) + "/fd/1";
  return readlink(link.c_str(), target.data(), target.size() - 1) > 0 ? target.data() : "";
}

int parent_of(int process) {
  std::ifstream status("/proc/" + std::to_string(process) + "/status");
  int parent = 0;
  for (std::string word; parent == 0 && status >> word;) {
    if (word == "PPid:") status >> parent;
  }
  return parent;
}

/// Open MPI gives each rank a terminal of its own, even in a batch job. What counts is where mpirun writes:
/// it is the nearest ancestor with another output.
bool launcher_writes_to_terminal() {
  const std::string own = output_of(getpid());
  for (int process = getppid(); process > 0; process = parent_of(process)) {
    const std::string output = output_of(process);
    if (output != own) return output.starts_with("/dev/pts/") || output.starts_with("/dev/tty");
  }
  return false;
}

bool writes_to_terminal() {
  const char* kind = std::getenv("TERM");
  if (isatty(STDOUT_FILENO) == 0 || kind == nullptr || std::string(kind) == "dumb") return false;
  return std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr || launcher_writes_to_terminal();
}

/// A log that cannot be written is no reason to lose the run, so failures are ignored.
void print(std::FILE* stream, const std::string& text) {
  std::fputs(text.c_str(), stream);
  std::fflush(stream);
}

}  // namespace

Console::Console(bool is_root) : is_root_(is_root), is_terminal_(is_root && writes_to_terminal()) {}

Console::~Console() { erase_status(); }

void Console::say(const std::string& line) {
  erase_status();
  if (is_root_) print(stdout, line.ends_with('\n') ? line : line + '\n');
}

void Console::warn(const std::string& line) {
  erase_status();
  if (is_root_) print(stderr, "panta: warning: " + line + '\n');
}

void Console::show_status(const std::string& line) {
  if (!is_terminal_) {
    say(line);
    return;
  }
  // Wrapping is switched off meanwhile, since only the last part of a wrapped line could be replaced.
  print(stdout, "\r\033[?7l" + line + "\033[K\033[?7h");
  shows_status_ = true;
}

void Console::erase_status() {
  if (shows_status_) print(stdout, "\r\033[K");
  shows_status_ = false;
}

}  // namespace panta::app
