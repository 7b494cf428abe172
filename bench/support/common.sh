#!/usr/bin/env bash
# The set-up that the scripts in bench/ share. They source it; it builds build/troth and gives them a scratch folder.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
troth=$root/build/troth
work=$(mktemp -d)
server=
trap '[[ -z $server ]] || kill "$server"; wait; rm -rf "$work"' EXIT
"$root/scripts/install-packages" build test service bench
"$root/scripts/build" build troth_cli -DTROTH_TESTS=ON

# program NAME ARGUMENTS... builds bench/NAME.cpp and runs it.
program() {
  "$root/scripts/build" build "bench-$1"
  "$root/build/bench-$1" "${@:2}"
}

since() { awk -v from="$1" -v to="$EPOCHREALTIME" 'BEGIN { printf "%.3f", to - from }'; }
ratio() { awk -v a="$1" -v b="$2" 'BEGIN { printf "%.2f", a / b }'; }

# generated NAME FAMILY SIZES... prints the folder that it has written.
generated() { "$troth" generate "$2" "$work/$1" "${@:3}" >/dev/null && echo "$work/$1"; }

# The large chain that several benchmarks use unless they are given a case. TROTH_BENCH_ORDERS changes its size.
large_orders=${TROTH_BENCH_ORDERS:-200000}
large_chain() {
  generated large-chain promising "items=$((large_orders / 64 + 1))" customers=30 periods=100 "orders=$large_orders"
}

# make_book BOOK FOLDER promises the folder's orders.csv, one order at a time.
make_book() {
  "$troth" init "$1" "$2" >/dev/null 2>&1
  "$troth" promise "$1" --orders "$2/orders.csv" >/dev/null
}

# serve BOOK FLAGS... starts a server on a free port of loopback, and sets `url`.
serve() {
  local started
  exec 3< <(exec "$troth" serve "$@" --port 0 --json 2>"$work/log")
  server=$!
  read -r started <&3
  url=$(jq -r .url <<<"$started")
}

stop() {
  kill "$server"
  wait "$server"
  server=
}

# load CLIENTS SECONDS PATH [FOLDER] runs wrk, and prints the requests a second, the median and the 99th percentile.
# With a folder, it posts that folder's orders.
load() {
  wrk -t1 "-c$1" "-d$2s" --latency --timeout 30s ${4:+-s "$root/bench/support/orders.lua"} "$url$3" \
    ${4:+-- "$4/orders.csv"} >"$work/wrk"
  if grep -E 'Non-2xx|Socket errors' "$work/wrk" >&2; then return 1; fi
  awk '/ 50%/ { median = $2 } / 99%/ { tail = $2 } /^Requests/ { print int($2), median, tail }' "$work/wrk"
}
