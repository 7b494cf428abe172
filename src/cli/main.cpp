#include <fcntl.h>
#include <unistd.h>

#include <cstdio>

#include "cli/common.hpp"
#include "model/names.hpp"

namespace {

/// The next file or socket would take the number of a standard stream that is closed, and get all that is printed.
/// What stands in is open the wrong way round, so that using the stream still fails.
void fill_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0) ::open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

}  // namespace

int main(int argc, char** argv) {
  using namespace troth::cli;
  fill_closed_streams();
  try {
    // clang-format off
    return dispatch(with_reference({
        validate_command(),
        quote_command(),
        atp_command(),
        replay_command(),
        check_command(),
        plan_command(),
        compare_command(),
        init_command(),
        promise_command(),
        confirm_command(),
        amend_command(),
        ship_command(),
        cancel_command(),
        orders_command(),
        history_command(),
        changes_command(),
        moves_command(),
        release_command(),
        export_command(),
        clock_command(),
        update_command(),
        improve_command(),
        replan_command(),
        audit_command(),
        backup_command(),
        archive_command(),
        serve_command(),
        generate_command(),
        template_command(),
        experiments_command(),
    }), argc, argv);
    // clang-format on
  } catch (const troth::NoPlanError& error) {
    report_findings(error.findings());
    return kNoPlan;
  } catch (const troth::InputError& error) {
    report_findings(error.findings());
    return kBadInput;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", troth::printable(error.what()).c_str());
    return kFailed;
  }
}
