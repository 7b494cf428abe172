// Planning, as jobs to watch and cancel.
#include "book/views/replan_output.hpp"
#include "io/plans/plan_json.hpp"
#include "plan/methods.hpp"
#include "report/plan_picture.hpp"
#include "server/service.hpp"

namespace troth::server {
namespace {

constexpr double kMostJobSeconds = 24 * 3600;

/// With the points of progress from `first_point` on, if that is given.
void write_job(io::JsonWriter& json, const Job& job, std::optional<std::size_t> first_point) {
  const Job::Status status = job.status();
  json.begin_object().key("job").text(job.id()).key("state");
  json.text(std::array{"running", "finished", "cancelled", "failed"}[static_cast<int>(status.stage)]);
  json.key("scope").text(job.brief().plans_orders ? "orders" : "demand").key("method").text(job.brief().options.method);
  json.key("seconds").number(status.seconds);
  if (first_point) {
    json.key("next").integer(static_cast<std::int64_t>(status.progress.size())).key("progress");
    report::write_progress(json, std::span(status.progress).subspan(std::min(*first_point, status.progress.size())));
  }
  if (status.stage == Job::Stage::failed) json.key("error").text(status.error);
  if (status.result) {
    const Plan& plan = status.result->plan;
    json.key("status").text(io::name_of(plan.status)).key("bound");
    plan.bound ? json.number(*plan.bound) : json.null();
    if (plan.status == PlanStatus::optimal || plan.status == PlanStatus::feasible)
      io::write_cost(json.key("cost"), plan.cost);
    json.key("reasons").begin_array();
    for (const std::string& reason : plan.reasons) json.text(reason);
    json.end_array();
  }
  json.end_object();
}

Response job_reply(const Job& job, std::size_t first_point = 0, int status = 200) {
  io::JsonWriter json;
  write_job(json, job, first_point);
  return reply(json, status);
}

std::vector<std::pair<std::string, std::string>> pairs_in(const book::JsonValue& body, const std::string& name) {
  const book::JsonValue& object = body[name];
  if (object.kind != book::JsonValue::Kind::object && object.kind != book::JsonValue::Kind::null)
    throw InputError(name + " must be an object", "Give each value under its name.");
  std::vector<std::pair<std::string, std::string>> pairs;
  pairs.reserve(object.elements.size());
  for (const book::JsonValue& member : object.elements) pairs.emplace_back(member.key, Call::text_of(member));
  return pairs;
}

Response start(Call& call) {
  call.require_members({"scope", "objective", "method", "time_limit", "seed", "parameters", "settings"});
  book::OpenBook& open_book = call.book->open_book;
  book::Image image = open_book.image();
  image.clock.now = open_book.read(book::OpenBook::Pace::quick)->now();
  const io::Tables& tables = image.supply->tables;
  const bool has_demand = tables.contains("demand") && tables.at("demand").rows() > 0;
  const auto scope = call.option("scope", [](std::string_view text) {
    return io::parse_choice(text, {"demand", "orders"});
  });
  const QuoteOptions shared = quote_options(call);
  Job::Brief brief{scope ? *scope == 1 : !has_demand};
  const plan::Method& method = plan::method_named(shared.method);
  brief.options.method = method.name;
  brief.options.seed = shared.seed;
  const auto objective = [](std::string_view text) { return io::parse_choice(text, {"cost", "date"}); };
  brief.options.objective = PlanObjective(call.option("objective", objective).value_or(0));
  brief.options.time_limit =
      std::min(call.option("time_limit", io::parse_money).value_or(brief.options.time_limit), kMostJobSeconds);
  brief.options.parameters = pairs_in(call.json, "parameters");
  plan::with_defaults(method, brief.options);  // an unknown parameter is refused now, not later
  for (auto& [name, value] : pairs_in(call.json, "settings")) brief.load.settings[name] = std::move(value);
  if (brief.plans_orders && !brief.load.settings.empty())
    throw InputError("the book's orders can be planned only under its own settings", "Use the scope demand.");
  if (brief.plans_orders && brief.options.objective == PlanObjective::date)
    throw InputError("the book's orders have their dates already", "Use the scope demand, or leave the objective out.");
  task::settle();
  const std::shared_ptr<Job> job = call.book->jobs.start(std::move(brief), std::move(image));
  Response response = job_reply(*job, 0, 202);
  response.headers = {{"Location", "/v1/jobs/" + job->id()}};
  return response;
}

Response list_jobs(Call& call) {
  io::JsonWriter json;
  json.begin_object().key("jobs").begin_array();
  for (const std::shared_ptr<Job>& job : call.book->jobs.all()) write_job(json, *job, std::nullopt);
  return reply(json.end_array().end_object());
}

Response watch(Call& call) {
  const auto from =
      call.parameter("from", [](std::string_view text) { return io::parse_integer(text, 0, 1'000'000'000); });
  return job_reply(*call.book->jobs.find(call.id), from.value_or(0));
}

Response cancel(Call& call) {
  const std::shared_ptr<Job> job = call.book->jobs.find(call.id);
  job->cancel();
  return job_reply(*job);
}

std::shared_ptr<const Job::Result> result_of(const Call& call) {
  const Job::Status status = call.book->jobs.find(call.id)->status();
  if (!status.result) throw ConflictError("the job is still running, or has failed", "Watch it until it ends.");
  return status.result;
}

Response result(Call& call) {
  const auto made = result_of(call);
  io::JsonWriter json;
  io::write_plan_members(json.begin_object(), *made->chain, made->plan);
  return reply(json.end_object());
}

Response picture(Call& call) {
  const auto made = result_of(call);
  io::JsonWriter json;
  report::write_picture(json, *made->chain, made->plan);
  return reply(json);
}

Response adopt(Call& call) {
  call.require_members({"dry_run"});
  const bool dry_run = call.is_dry_run();
  if (!call.book->jobs.find(call.id)->brief().plans_orders) {
    throw ConflictError("the job has planned the table demand, and not the book's promises",
                        "Start one with the scope orders.");
  }
  const auto made = result_of(call);
  if (made->plan.status != PlanStatus::optimal && made->plan.status != PlanStatus::feasible)
    throw ConflictError("the job has found no plan", "Start one with the method auto, or with more time.");
  const ReplanReport report = book::adopt_and_report(call.book->open_book, made->proposal.value(), dry_run);
  if (report.stale_parts > 0 && report.saved() <= 0)
    throw ConflictError("the job's plan no longer fits the book", report.reasons.front() + " Start a new job.");
  io::JsonWriter json;
  book::write_replan(json, report);
  return reply(json);
}

}  // namespace

std::vector<Route> job_routes() {
  const std::pair<const int, std::string> unknown{404, "This server has no such job."};
  // clang-format off
  return {
      {"POST", "/v1/jobs", "startJob", "Plan the demand table, or the book's orders, at least cost", Right::write,
       Runs::apart, start, "JobRequest?", "Job",
       {{202, "It has started. It changes nothing until it is adopted."}, {429, "Too many jobs are running."}}},
      {"GET", "/v1/jobs", "listJobs", "This server's recent jobs", Right::read, Runs::at_once, list_jobs, "", "Jobs",
       {{200, "The earliest first."}}},
      {"GET", "/v1/jobs/{id}", "getJob", "A job's progress and result", Right::read, Runs::at_once, watch, "", "Job",
       {{200, "The job."}, unknown}, {{"from", "the first point of progress to give: the last reply's next", "integer"}}},
      {"DELETE", "/v1/jobs/{id}", "cancelJob", "Stop a job, which keeps its best plan so far", Right::write,
       Runs::at_once, cancel, "", "Job", {{200, "The job, which ends soon after."}, unknown}},
      {"GET", "/v1/jobs/{id}/plan", "getJobPlan", "The plan that a job has made", Right::read, Runs::apart, result, "",
       "Plan", {{200, "The plan."}, unknown, {409, "It is still running, or has failed."}}},
      {"GET", "/v1/jobs/{id}/picture", "getJobPicture", "That plan, reduced to what its charts need", Right::read,
       Runs::apart, picture, "", "Picture",
       {{200, "Its 40 largest rows of moves, its containers by lane, and its sites."}, unknown,
        {409, "It is still running, or has failed."}}},
      {"POST", "/v1/jobs/{id}/adopt", "adoptJobPlan", "Make that plan the book's, as far as it still fits and is cheaper",
       Right::write, Runs::apart, adopt, "AdoptRequest?", "Replan",
       {{200, "What it has saved, which may be nothing."}, unknown,
        {409, "It has no plan for the book's orders, or no part of that plan is a gain and still fits."}},
       {{"dry_run", "only show what would happen", "boolean"}}},
  };
  // clang-format on
}

}  // namespace troth::server
