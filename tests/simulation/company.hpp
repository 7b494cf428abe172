// A seeded company that works beside a book. Its shop does what the work list says with physical goods, its sales desk
// takes and changes orders, and its ERP sends extracts. After each step it checks what docs/erp.md says stays true.
#pragma once

#include <set>

#include "book/replan/proposal.hpp"
#include "book/updates/extract.hpp"
#include "model/random.hpp"
#include "simulation/floor.hpp"
#include "support/program.hpp"

namespace troth::testing {

class Company {
 public:
  /// The book is made at `address`.
  Company(std::uint64_t seed, std::string address, MasterData data);

  /// Any step that a company may take, accidents included.
  void take_any_step();
  /// A day of orders, work and the night's extract, with nothing going wrong.
  void pass_quiet_day();
  void audit();

  /// How often each kind of step was taken, and each kind of change told.
  const std::map<std::string, int>& counts() const { return counts_; }
  /// The steps so far, for a failure's message.
  const std::string& diary() const { return diary_; }

 private:
  /// How this company works.
  struct Habits {
    bool has_ids = false;            // on receipts
    bool has_times = false;          // likewise
    bool ships_on_dispatch = false;  // a delivery note is posted as the truck leaves, not as it arrives
    bool lists_released = false;
    bool lists_demand = false;
    bool is_rolling = false;
    int frozen_hours = 0;
  };
  /// Goods that have left, though the book has not been told.
  struct Unposted {
    std::string order;
    std::int64_t quantity = 0;
    int at = 0;
    bool is_counted = false;
  };
  struct Work {
    Task task;
    WorkItem item;
  };

  /// All that one operation starts in one minute, which is set up once.
  struct Lot {
    Task task;
    bool has_planned = false;
    bool has_released = false;
  };
  /// With days in place of periods.
  using Shortfalls = std::map<Shelf, SafetyShortfall>;

  // The steps, in company.cpp.
  void step(const std::string& name, bool may_slip, const std::function<void()>& work);
  void take_order();
  void change_order();
  void ship_early();
  void post_by_mistake();
  void void_mistakes();
  void post_late();
  void release();
  void release_own_order();
  void unrelease();
  void disturb();
  void replan();
  void archive();
  void open();
  void post(const std::string& order, std::int64_t quantity, std::optional<int> at = {});

  // The shop, in shop.cpp.
  void work_until(int minute, bool is_careful);
  void start(const Work& work);
  void deliver(bool is_careful);
  int next_closing() const;

  // Those of a factory, in factory_changes.cpp.
  void change_factory();
  void send_master_data(const std::vector<std::string>& names);
  void set_hours(const std::string& calendar, int day, const Spans& hours);
  void declare_holiday();
  void change_weekly_hours();
  void add_recipe();
  void change_lot();
  void end_way();
  void change_safety_stock();

  // The ERP, in extracts.cpp.
  CsvTables extract(bool has_odd_rows);
  std::string stock_table(Stocks stock, bool has_odd_rows);
  std::string receipts_table(const std::vector<Consignment>& goods) const;
  std::string limits_table() const;
  std::string released_table() const;
  std::string demand_table();
  UpdateReport send(const CsvTables& tables, const UpdateOptions& options);
  void count();
  void send_failed_export();

  // The checks, in checks.cpp.
  void read_feed(bool may_slip);
  void check_goods(const std::vector<Work>& list);
  static std::vector<Lot> lots_of(const std::vector<Work>& list);
  void check_capacity(const std::vector<Work>& list);
  void check_lots(const std::vector<Work>& list);
  void check_safety_stock(const Floor& floor, int day);
  void check_safety_stock_is_kept(const Shortfalls& before);
  void check_fixed_work(const std::vector<Work>& before, const std::vector<Work>& after, bool may_be_cut);
  void note_listed(const std::vector<Redating>& changes);

  std::vector<Work> work_list();
  Shortfalls shortfalls();
  /// A line for each.
  static std::string tasks_text(const std::vector<Work>& list);
  std::vector<book::RecordPtr> open_orders();
  /// Null where none fits.
  book::RecordPtr any_open_order(const std::function<bool(const book::Record&)>& fits);
  int origin() { return book_->feed_end().supply->origin(); }
  int today() const { return now_ / kDay + 1; }
  int capacity(const std::string& site, int day) const;
  bool is_factory() const { return !data_.calendars.empty(); }
  void say(const std::string& text);

  Random random_;
  Random replan_random_;
  std::optional<book::Proposal> proposal_;  // found, but not yet adopted
  Habits habits_;
  std::string address_;
  Scratch archives_;
  std::unique_ptr<book::OpenBook> book_;
  MasterData data_;
  Floor floor_{&data_};
  Stocks counted_;  // at the last count
  int now_ = 0;
  int serial_ = 0;
  std::set<int> days_down_;               // at Works
  std::map<std::string, Task> released_;  // by the ERP's reference, until they start
  std::vector<Unposted> unposted_;
  std::vector<std::pair<std::string, std::string>> mistakes_;  // an order, and a shipment that never left
  bool has_news_ = false;                                      // since the last count, the floor has left the plan
  bool has_sent_tables_ = false;                               // in this step

  std::vector<Work> list_;  // what had not started after the last step
  Shortfalls shortfalls_;   // likewise
  std::int64_t feed_read_ = 0;
  std::map<std::string, std::vector<Line>> told_;  // each order's promise, as the change feed has it
  std::set<std::string> listed_;                   // as slipped, by this step's calls
  std::map<std::string, int> counts_;
  std::string diary_;
};

/// In whole units.
inline std::int64_t units(Quantity quantity) { return quantity.millionths() / Quantity::kScale; }
book::Given given_from(const CsvTables& tables);

}  // namespace troth::testing
