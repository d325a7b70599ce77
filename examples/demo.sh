#!/bin/sh
# A bid year from spreadsheet to leave calendar, on SQLite. It starts afresh in build/demo each time.
set -eu
rm -rf build/demo
mkdir -p build/demo
export PYBID_DB=build/demo/bids.db PYBID_ACTOR=rep

show() {
    printf '\n$ pybid'
    for word; do
        case $word in
            *' '*) printf " '%s'" "$word" ;;
            *) printf ' %s' "$word" ;;
        esac
    done
    echo
    pybid "$@"
}

refused() {
    if show "$@"; then exit 1; fi
}

show migrate
show year create 2027
show import 2027 examples/roster.csv
show status 2027
show bootstrap 2027
show canonicalize 2027 --yes
show order 2027
show windows 2027 --first-day 2026-10-05 --timezone America/New_York --per-day 2
show override area 2027 AB SOUTH --reason 'Transfer agreed with the union'
show log 2027 --user AB
show export 2027 build/demo/notice.html
show rules 2027 examples/air-traffic.toml
show wishes 2027 examples/wishes.csv
show start 2027 --yes
show round open 2027
show bid 2027 GH 2027-07-05..2027-07-11
show bid 2027 MO 2027-07-07..2027-07-13
refused bid 2027 TW 2027-07-05..2027-07-11
show bid 2027 TW 2027-07-14..2027-07-20
show pass 2027 NA
show status 2027
show award 2027 --skip-absent
show round close 2027
show round open 2027 --area NORTH
show bid 2027 GH 2027-12-20..2027-12-26
show bid 2027 MO 2027-11-22..2027-11-28
show award 2027 --skip-absent
show round close 2027
show log 2027 --user SI
show verify 2027
show leave list 2027 --area NORTH
show leave calendar 2027 --area NORTH
show export 2027 build/demo/leave.html --leave
printf '\nOpen these in a browser:\n'
printf '  file://%s/build/demo/%s\n' "$PWD" notice.html "$PWD" leave.html
