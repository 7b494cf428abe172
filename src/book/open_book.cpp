#include "book/open_book.hpp"

#include <utility>

#include "book/state/audit.hpp"
#include "book/storage/archive.hpp"
#include "book/storage/format.hpp"
#include "promise/adopt.hpp"

namespace troth::book {
namespace {

/// Playing more would hold up a quote, which had better take a copy that has played them already.
constexpr std::size_t kManyMoves = 300;

/// What decoding throws does not name the book.
template <class Decode>
void decoding(const Store& store, Decode decode) {
  try {
    decode();
  } catch (const StorageError& error) {
    throw_damaged(store.name(), error.what());
  }
}

}  // namespace

OpenBook::OpenBook(std::unique_ptr<Store> store, OpenBookOptions options)
    : store_(std::move(store)), options_(std::move(options)), copies_(1 + options_.readers) {
  load();
  try {
    const bool writes = options_.access == Book::Access::write;
    if (options_.readers > 0) lend(1)->engine();
    if (writes) threads_.emplace_back([this] { run_writer(); });
    if (writes || options_.readers > 0) threads_.emplace_back([this] { run_housekeeper(); });
    if (options_.readers > 0 && store_->is_shared()) threads_.emplace_back([this] { run_follower(); });
  } catch (...) {
    stop();
    throw;
  }
}

OpenBook::~OpenBook() { stop(); }

void OpenBook::load() {
  const bool is_small = store_->is_small();
  if (is_small) store_->verify();
  if (const std::optional<Entry> snapshot = store_->snapshot()) {
    require_whole(*store_, *snapshot, "snapshot");
    decoding(*store_, [&] { image_ = decode_image(snapshot->text); });
    snapshot_bytes_ = snapshot->text.size();
  }
  const Sequence head = store_->head();
  if (head < std::max<Sequence>(1, image_.sequence)) throw_damaged(store_->name(), "its log has been cut short");
  if (is_small) read_log(*store_, base_of(*store_), image_.sequence, [](const Entry&) {});
  fetch(head);
  head_ = image_.sequence;
  store_->trust();
}

void OpenBook::refresh() { fetch(store_->head()); }

void OpenBook::try_refresh() {
  try {
    if (const std::optional<Sequence> head = store_->head_in_a_hurry()) fetch(*head);
  } catch (const StorageError&) {  // the follower reports it
  }
}

void OpenBook::fetch(Sequence head) {
  const std::lock_guard fetching(fetch_mutex_);
  std::unique_lock log(log_mutex_);
  const Sequence first = image_.sequence + 1;
  SupplyPtr supply = image_.supply;
  log.unlock();
  try {
    play(first, head, std::move(supply));
  } catch (const UnavailableError&) {
    throw;
  } catch (const StorageError&) {
    const Sequence base = base_of(*store_);  // the decisions that it missed may have been archived
    if (base <= first) throw;
    play(base, std::max(base, head), nullptr);
  }
}

void OpenBook::play(Sequence first, Sequence last, SupplyPtr supply) {
  read_log(*store_, first, last, [&](const Entry& entry) {
    decoding(*store_, [&] {
      const auto event = std::make_shared<Event>(decode_event(entry.text, supply));
      if (event->supply) supply = event->supply;
      publish(event, entry.text.size());
    });
  });
}

void OpenBook::publish(const EventPtr& event, std::size_t bytes) {
  const std::lock_guard log(log_mutex_);
  if (event->sequence <= image_.sequence) return;  // both the writer and the follower may bring it
  image_.fold(*event);
  const bool is_base = event->base == event->sequence;
  if (is_base) snapshot_bytes_ = bytes;  // it is as quick to open from as a snapshot
  // New tables take as long to read as if they were stored whole.
  bytes_since_snapshot_ =
      is_base ? 0 : bytes_since_snapshot_ + std::max(bytes, event->supply ? event->supply->text.size() : 0);
  const std::lock_guard copies(copies_mutex_);
  head_ = event->sequence;
  if (event->supply || (event->kind == "replan" && event->moves.size() > kManyMoves)) last_large_ = head_;
  if (is_base) base_ = head_;
  is_base ? recent_.clear() : recent_.push_back(event);
  Sequence oldest = head_;
  for (const Copy& copy : copies_) oldest = copy.sequence == 0 ? oldest : std::min(oldest, copy.sequence);
  while (!recent_.empty() && recent_.front()->sequence <= oldest) recent_.pop_front();
}

Image OpenBook::image() {
  const std::lock_guard log(log_mutex_);
  if (std::exchange(netted_at_, image_.sequence) != image_.sequence) promise::net_moves(image_.moves);
  return image_;
}

FeedEnd OpenBook::feed_end() {
  const std::lock_guard log(log_mutex_);
  return {image_.supply, image_.sequence, image_.archived, image_.base};
}

ChangePage OpenBook::changes(std::optional<Sequence> after, std::size_t limit, double seconds) {
  constexpr std::chrono::milliseconds kPause{50};
  for (const Deadline deadline(seconds);; std::this_thread::sleep_for(kPause)) {
    refresh();
    ChangePage page = read_changes(*store_, feed_end(), after, limit);
    if (!page.changes.empty() || deadline.passed()) return page;
    after = page.next;
  }
}

void OpenBook::require_writable() const {
  if (options_.access != Book::Access::write)
    throw ConflictError("the book is open only for reading", "Open it for writing.");
}

ArchiveReport OpenBook::archive(const std::string& address) {
  require_writable();
  return compact(back_up(*store_, address));
}

ArchiveReport OpenBook::compact(Sequence through) {
  require_writable();
  const Lease writer = lend(0);  // so that this process decides nothing meanwhile
  const Sequence head = store_->lock();
  try {
    fetch(head);
    Compacted result = compacted(*store_, image(), through, options_.wall_time());
    task::settle();
    store_->compact(through, result.entries);
    const auto is_order = [](const RecordPtr& record) { return !record->is_internal; };
    const std::size_t kept = std::count_if(result.base.records.begin(), result.base.records.end(), is_order);
    publish(std::make_shared<Event>(std::move(result.base)), result.entries.back().text.size());
    return {through, result.archived, kept};
  } catch (...) {
    store_->unlock();
    throw;
  }
}

OpenBook::Copy* OpenBook::choose(Pace pace) {
  // The copies meant for this pace; failing those, any that is up to date; failing that, any at all. A search keeps to
  // its own.
  const std::size_t own = 1 + static_cast<std::size_t>(pace);
  const bool keeps_to_own = pace == Pace::searching && copies_.size() > own;
  const std::size_t any = keeps_to_own ? own : std::min<std::size_t>(1, copies_.size() - 1);
  for (const auto& [first, must_be_fresh] : {std::pair(own, true), {keeps_to_own ? own : 0, true}, {any, false}}) {
    bool is_any = false;
    for (std::size_t n = first; n < copies_.size(); ++n) {
      Copy& copy = copies_[first == 0 ? copies_.size() - 1 - n : n];
      if (must_be_fresh && !copy.is_ready(last_large_)) continue;
      if (!copy.is_lent) return &copy;
      is_any = true;
    }
    if (is_any) break;
  }
  return nullptr;
}

OpenBook::Lease OpenBook::read(Pace pace) {
  std::unique_lock lock(copies_mutex_);
  Copy* copy = nullptr;
  returned_.wait(lock, [&] { return task::is_cancelled() || (copy = choose(pace)) != nullptr; });
  task::check();
  copy->is_lent = true;
  lock.unlock();
  return {*this, *copy};
}

void OpenBook::read_if_free(const std::function<void(State&)>& work) {
  std::unique_lock lock(copies_mutex_);
  Copy* copy = choose(Pace::quick);
  if (copy == nullptr || !copy->is_ready(last_large_)) return;
  copy->is_lent = true;
  lock.unlock();
  work(*Lease(*this, *copy));
}

OpenBook::Lease OpenBook::lend(std::size_t copy) {
  std::unique_lock lock(copies_mutex_);
  returned_.wait(lock, [&] { return task::is_cancelled() || !copies_[copy].is_lent; });
  task::check();
  copies_[copy].is_lent = true;
  lock.unlock();
  return {*this, copies_[copy]};
}

void OpenBook::catch_up(Copy& copy) {
  std::unique_lock lock(copies_mutex_);
  while (!copy.state || copy.state->sequence() < base_) {
    copy.sequence = head_;  // so that what comes while it is built is kept for it
    lock.unlock();
    copy.state = std::make_unique<State>(image());
    lock.lock();
  }
  const std::vector<EventPtr> missed(recent_.end() - std::max<Sequence>(0, head_ - copy.state->sequence()),
                                     recent_.end());
  lock.unlock();
  for (const EventPtr& event : missed) copy.state->apply(*event);
  copy.state->see_wall_time(options_.wall_time());
}

void OpenBook::give_back(Copy& copy) {
  {
    const std::lock_guard lock(copies_mutex_);
    copy.sequence = copy.state ? copy.state->sequence() : 0;
    copy.has_engine = copy.state && copy.state->has_engine();
    copy.is_lent = false;
  }
  returned_.notify_all();
}

OpenBook::Lease::Lease(OpenBook& open_book, Copy& copy) : open_book_(open_book), copy_(copy) {
  try {
    open_book.catch_up(copy);
  } catch (...) {
    copy.state.reset();
    open_book.give_back(copy);
    throw;
  }
}

OpenBook::Lease::~Lease() { open_book_.give_back(copy_); }

}  // namespace troth::book
