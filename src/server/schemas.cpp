// The shapes of the API's bodies. scripts/test holds every response that any test gets to them.
#include "server/routes.hpp"

namespace troth::server {

namespace {

std::vector<Schema> requests() {
  return {
      {"QuoteOptions",
       "effort?:quick,prove objective?:date,cost,service method?:string time_limit?:numeral seed?:integer"},
      {"Terms",
       "max_early?:integer max_late?:integer|null early_cost?:number late_cost?:number backlog_cost?:number|null "
       "unmet_cost?:number partial?:scalar priority?:integer use_safety_stock?:scalar"},
      {"OrderLine",
       "order?:string site?:string item:string quantity:numeral due?:scalar group?:string customer?:string "
       "unit?:string "
       "line?:scalar Terms"},
      {"QuoteRequest", "OrderLine QuoteOptions"},
      {"OrderRequest",
       "order:string site?:string item:string quantity:numeral due?:scalar group?:string customer?:string unit?:string "
       "line?:scalar Terms hold_minutes?:integer "
       "QuoteOptions"},
      {"QuoteBatch", "orders:[]OrderLine QuoteOptions"},
      {"OrderBatch", "orders:[]OrderLine batch?:boolean hold_minutes?:integer QuoteOptions"},
      {"Amendment",
       "site?:string item?:string quantity?:numeral due?:scalar customer?:string unit?:string Terms QuoteOptions "
       "dry_run?:boolean"},
      {"Shipment", "quantity?:numeral shipment?:string at?:scalar dry_run?:boolean"},
      {"Void", "shipment:string dry_run?:boolean"},
      {"Release", "reference?:string"},
      {"SeenMove", "id:string quantity:numeral"},
      {"ReleaseMany", "moves?:[]SeenMove"},
      {"ArchiveRequest", "through:integer"},
      {"ClockChange", "to?:string minute?:integer by?:scalar follow?:string confirm?:boolean"},
      {"OfferRequest", "orders?:[]string dry_run?:boolean time_limit?:numeral"},
      {"RowEdits", "remove?:[]object add?:[]object"},
      {"TableEdits",
       "settings?:RowEdits sites?:RowEdits calendars?:RowEdits items?:RowEdits units?:RowEdits stock?:RowEdits "
       "receipts?:RowEdits production?:RowEdits bom?:RowEdits resources?:RowEdits routings?:RowEdits lanes?:RowEdits "
       "limits?:RowEdits"},
      {"AdoptRequest", "dry_run?:boolean"},
      {"JobRequest",
       "scope?:demand,orders objective?:cost,date method?:string time_limit?:numeral seed?:integer parameters?:object "
       "settings?:object"},
  };
}

std::vector<Schema> responses() {
  const std::string state = "held,promised,shipped,cancelled,expired,refused";
  const std::string outcome = "on_time,split,late,refused";
  return {
      {"Finding",
       "severity:error,warning file:string|null row:integer|null column:string|null message:string mend:string "
       "set_aside?:boolean"},
      {"Problem", "type:string title:string status:integer detail:string problems:[]Finding"},
      {"Line", "period:integer date?:string quantity:number"},
      {"Reason",
       "kind:string message:string site?:string to?:string item?:string period?:integer date?:string "
       "last_period?:integer last_date?:string resource?:string minute?:integer lot?:number enough?:number"},
      {"RecipeOrMode", "recipe?:string mode?:string"},
      {"SupplyStep",
       "activity:stock,receipt,make,ship site:string to:string item:string quantity:number start_minute:integer "
       "finish_minute:integer period:integer date?:string RecipeOrMode"},
      {"Answer", "order:string outcome:" + outcome +
                     ",error proven:boolean lines:[]Line added_cost?:number available_by_due?:number reasons?:[]Reason "
                     "supply?:[]SupplyStep state?:" +
                     state + " expires_minute?:integer expires?:string error?:string problems?:[]Finding"},
      {"Answers", "answers:[]Answer batch?:BatchSummary"},
      {"BatchSummary", "proven:boolean priorities:[]BatchPriority"},
      {"BatchPriority",
       "priority:integer ordered:number accepted:number late:number in_turn:BatchService gain:BatchService "
       "bound:BatchService proven:boolean"},
      {"BatchService", "accepted:number late:number"},
      {"Order", "order:string state:" + state + " expires_minute?:integer expires?:string outcome:" + outcome +
                    " site:string item:string quantity:number due:integer due_date?:string promised:integer|null "
                    "promised_date?:string|null first_promised:integer|null first_promised_date?:string|null "
                    "lines:[]Line shipped:number unplanned:number stranded:number past_max_late:boolean "
                    "group:string|null part_of:string|null customer:string|null reasons:[]Reason Terms"},
      {"Orders", "total:integer next_offset:integer|null orders:[]Order"},
      {"OrderEvent", "sequence:integer time:string kind:string note:string order:Order"},
      {"History", "events:[]OrderEvent"},
      {"Available", "period:integer date?:string available:number|null proven:boolean"},
      {"Availability", "periods:[]Available"},
      {"Cost",
       "total:number production:number transport:number setup:number containers:number fixed:number holding:number "
       "earliness:number lateness:number"},
      {"Move",
       "activity:make,ship site:string to:string item:string start_minute:integer quantity:number RecipeOrMode"},
      {"SafetyShortfall", "site:string item:string quantity:number rebuilt:object|null at_end:number"},
      {"SafetyShortfalls", "safety_stock_short:[]SafetyShortfall"},
      {"Delivery", "order:string Line"},
      {"Plan",
       "status:optimal,feasible,infeasible,unknown bound:number|null cost:Cost moves:[]Move deliveries:[]Delivery "
       "reasons?:[]string safety_stock_short?:[]SafetyShortfall"},
      {"Clock", "minute:integer period:integer date?:string now?:string follow:string|null doubt?:string"},
      {"Book",
       "throwaway:boolean store:memory,sqlite,postgresql new_book:string|null format:integer sequence:integer "
       "access:read,write "
       "periods:integer period_minutes:integer start:string|null lead_times:string quantities:whole,fractional "
       "clock:Clock has_safety_stock:boolean orders:{}integer"},
      {"Redating",
       "change:slipped,earlier,added,changed,withdrawn periods_moved:integer|null before:[]Line reasons:[]string "
       "order:Order"},
      {"CostChange", "before:Cost after:Cost"},
      {"Task", "stage:reading,checking,planning,offers,saving done:integer total:integer"},
      {"Update",
       "applied:boolean kept:integer start:string|null changes:[]Redating offers?:[]Redating offers_complete?:boolean "
       "cost:CostChange "
       "removed_rows:{}integer SafetyShortfalls problems:[]Finding"},
      {"Shipped", "Order changes:[]Redating"},
      {"Served", "order:string quantity:number gone:boolean"},
      {"WorkItem",
       "id:string reference:string|null status:planned,frozen,released,started,blocked firm:boolean released:boolean "
       "listed:boolean "
       "activity:make,ship "
       "work:make,buy,ship site:string to:string item:string quantity:number start_minute:integer "
       "finish_minute:integer start?:string finish?:string start_date?:string finish_date?:string resources:[]string "
       "orders:[]Served RecipeOrMode"},
      {"Released", "released:integer"},
      {"WorkList", "total:integer next_offset:integer|null moves:[]WorkItem"},
      {"Change", "sequence:integer time:string kind:string change:string reason:string before:[]Line order:Order"},
      {"Changes", "next:integer more:boolean changes:[]Change"},
      {"Archive", "through:integer archived:integer kept:integer"},
      {"Violation", "rule:string message:string"},
      {"Audit", "passed:boolean decisions:integer orders:integer cost:Cost violations:[]Violation"},
      {"Progress", "seconds:number iteration:integer best:number|null mean:number|null bound:number|null"},
      {"Job",
       "job:string state:running,finished,cancelled,failed scope:demand,orders method:string seconds:number "
       "progress?:[]Progress next?:integer status?:optimal,feasible,infeasible,unknown bound?:number|null cost?:Cost "
       "reasons?:[]string error?:string"},
      {"Jobs", "jobs:[]Job"},
      {"Replan",
       "applied:boolean saved:number before:Cost after:Cost bound:number|null gap:number|null moves_added:integer "
       "moves_changed:integer moves_dropped:integer stale_parts:integer reasons:[]string"},
      {"Health", "status:ok"},
  };
}

/// What the page draws.
std::vector<Schema> views() {
  return {
      {"Bar", "start_minute:integer finish_minute:integer quantity:number item:string|null"},
      {"MoveRow", "activity:make,ship site:string to:string bars:[]Bar"},
      {"LaneFill", "from:string to:string mode?:string containers:integer size:number room:number"},
      {"OpenSite", "site:string kind:string fixed_cost:number open:boolean"},
      {"Picture",
       "periods:integer period_minutes:integer start:string|null status:optimal,feasible,infeasible,unknown "
       "bound:number|null cost:Cost row_count:integer rows:[]MoveRow containers:[]LaneFill sites:[]OpenSite"},
      {"Name", "name:string kind:string"},
      {"Names", "total:integer names:[]Name"},
      {"Site", "site:string kind:string makes:integer"},
      {"Lane", "from:string to:string mode?:string lead_minutes:integer"},
      {"Network", "sites:[]Site lanes:[]Lane"},
      {"Allowance", "limit:number|null used:number"},
      {"Limit", "id:integer activity:make,ship,store site:string to:string|null item:string|null periods:[]Allowance"},
      {"Limits", "total:integer limits:[]Limit"},
      {"ShiftLoad",
       "period:integer date?:string opens_minute:integer closes_minute:integer minutes:number used:number"},
      {"Resource", "site:string resource:string count:number shifts:[]ShiftLoad"},
      {"Resources", "total:integer resources:[]Resource"},
      {"LimitShare", "load:number order:Order"},
      {"LimitOrders", "total:integer orders:[]LimitShare"},
      {"StockLevel", "period:integer date?:string arriving:number leaving:number stock:number free:number"},
      {"Stock", "safety_stock:number periods:[]StockLevel"},
      {"StockRow", "site:string item:string safety_stock:number stock:[]number"},
      {"StockRows", "total:integer first_period:integer rows:[]StockRow"},
      {"OverdueReceipt", "status:left_out,put_off,unconfirmed due_minute:integer|null row:{}string"},
      {"Attention", "late:integer slipped:integer overdue:integer overdue_receipts:integer receipts:[]OverdueReceipt"},
      {"RecordedShipment", "shipment:string quantity:number minute:integer void:boolean"},
      {"Shipments", "shipments:[]RecordedShipment"},
      {"Shift", "opens_minute:integer closes_minute:integer"},
      {"Workplace", "resources:[]string shifts:[]Shift"},
      {"ColumnSchema", "column:string required:boolean numeric:boolean stored:boolean meaning:string"},
      {"TableSchema", "table:string columns:[]ColumnSchema"},
      {"TableSchemas", "tables:[]TableSchema"},
      {"TableRows", "total:integer filled:[]string rows:[]{}string"},
      {"MappedColumn", "title:string column:string|null is_period:boolean examples:[]string"},
      {"MappedSheet",
       "file:string sheet:string source:string table:string|null guessed:boolean rows:integer columns:[]MappedColumn"},
      {"Mapping", "sheets:[]MappedSheet settings:{}string"},
      {"NewBook", "made:boolean sites:integer items:integer orders:integer problems:[]Finding"},
      {"Method", "method:string summary:string"},
      {"Methods", "has_demand:boolean methods:[]Method"},
  };
}

}  // namespace

const std::vector<Schema>& schemas() {
  static const std::vector<Schema> all = [] {
    std::vector<Schema> list;
    for (const auto part : {requests, responses, views}) {
      for (Schema& schema : part()) list.push_back(std::move(schema));
    }
    return list;
  }();
  return all;
}

}  // namespace troth::server
