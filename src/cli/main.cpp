#include <cstdio>

#include "cli/common.hpp"
#include "model/names.hpp"

int main(int argc, char** argv) {
  using namespace troth::cli;
  try {
    return dispatch(
        {
            validate_command(),
            quote_command(),
            atp_command(),
            replay_command(),
            check_command(),
            plan_command(),
            compare_command(),
            generate_command(),
            experiments_command(),
        },
        argc, argv);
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
