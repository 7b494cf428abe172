#include <cstdio>

#include "cli/common.hpp"
#include "model/names.hpp"

int main(int argc, char** argv) {
  using namespace troth::cli;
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
