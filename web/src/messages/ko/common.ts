// What many messages are made of: dates, lengths of time, rows, limits and operations.
import type { Catalogue } from "../pattern";

export const common: Catalogue = {
  // Anything that the page may be given.
  text: {
    "{message}": "{message}",
    "{sentences}": "{sentences}",
    "{detail}": "{detail}",
    "{meaning}": "{meaning}",
    "{summary}": "{summary}",
    "{place}": "{place}",
    "{status}": "{status}",
  },
  sentences: {
    "{sentence}": "{sentence}",
    "{sentence} {sentences}": "{sentence} {sentences}",
  },
  // A finding on one line, as in a problem's detail.
  detail: {
    "{finding}": "{finding}",
    "{finding} ({n} more in problems)": "{finding} (그 밖의 문제 {n}건)",
  },
  finding: {
    "{message}.": "{message}.",
    "{message}. {sentences}": "{message}. {sentences}",
    "{spot}: {message}.": "{spot}: {message}.",
    "{spot}: {message}. {sentences}": "{spot}: {message}. {sentences}",
  },
  spot: {
    "{file}": "{file}",
    "row {n}": "{n}행",
    "row {n}, column {name}": "{n}행 {name} 열",
    "{file}, row {n}": "{file}, {n}행",
    "{file}, column {name}": "{file}, {name} 열",
    "{file}, row {n}, column {name}": "{file}, {n}행 {name} 열",
  },
  file: {
    "{place}": "{place}",
    "{path}": "{path}",
  },
  // A finding's file, where the server has put words into it.
  place: {
    "the book's {word}": "장부의 {word} 표",
    "{workbook}, sheet {name}": "{workbook}, {name} 시트",
    "{workbook}, list {name}": "{workbook}, {name} 목록",
    "the files": "올린 파일",
    "{word} (edited)": "{word} 표(수정한 행)",
    "standard input": "표준 입력",
  },
  whole: {
    "{message} ({rows})": "{message} ({rows})",
    "{message} (and so with {n} more)": "{message} (같은 경우 {n}건 더 있음)",
    "Did you mean {quoted}?": "혹시 {quoted}인가요?",
    "unknown {noun} {quoted}": "등록되지 않은 {noun}입니다: {quoted}",
    "Correct it, or add the {noun} to the tables.": "이름을 고치거나 표에 {noun}을 추가하세요.",
    "bad input": "입력이 올바르지 않습니다",
  },
  noun: {
    site: "거점",
    item: "품목",
    recipe: "레시피",
    mode: "운송 수단",
    calendar: "근무 달력",
  },
  rows: {
    "row {n}": "{n}행",
    "rows {numbers}": "{numbers}행",
    "rows {numbers} and {n} more": "{numbers}행 외 {n}개 행",
  },
  weekday: {
    Mon: "월",
    Tue: "화",
    Wed: "수",
    Thu: "목",
    Fri: "금",
    Sat: "토",
    Sun: "일",
    Monday: "월",
    Tuesday: "화",
    Wednesday: "수",
    Thursday: "목",
    Friday: "금",
    Saturday: "토",
    Sunday: "일",
  },
  // The page leaves the year out.
  day: {
    "{year}-{twoDigits}-{twoDigits2}": "{twoDigits}월 {twoDigits2}일",
  },
  twoDigits: Object.fromEntries(Array.from({ length: 31 }, (_, n) => [String(n + 1).padStart(2, "0"), String(n + 1)])),
  // A period or a moment.
  date: {
    "{weekday} {day}": "{day}({weekday})",
    "{weekday} {day} {clock}": "{day}({weekday}) {clock}",
    "day {n} {clock}": "{n}일차 {clock}",
    "period {n}": "{n}기",
    "minute {n}": "{n}분 시점",
    "{iso}T{clock}": "{iso} {clock}",
  },
  dates: {
    "{date}": "{date}",
    "{date} to {date2}": "{date}~{date2}",
    "periods {n} to {n2}": "{n}~{n2}기",
  },
  // The same with the years, which may be what is wrong with a date outside it.
  horizon: {
    "{fullDate}": "{fullDate}",
    "{fullDate} to {fullDate2}": "{fullDate}~{fullDate2}",
    "periods {n} to {n2}": "{n}~{n2}기",
  },
  fullDate: {
    "{weekday} {iso}": "{iso}({weekday})",
    "{weekday} {iso} {clock}": "{iso}({weekday}) {clock}",
    "period {n}": "{n}기",
  },
  duration: {
    "{durationPart}": "{durationPart}",
    "{durationPart} {duration}": "{durationPart} {duration}",
  },
  durationPart: {
    "{n}d": "{n}일",
    "{n}h": "{n}시간",
    "{n}m": "{n}분",
  },
  activity: {
    make: "생산",
    ship: "운송",
    store: "보관",
  },
  limit: {
    "the {activity} limit at {site}": "{site}의 {activity} 한도",
    "the {activity} limit at {site} for {item}": "{site}의 {item} {activity} 한도",
    "the ship limit from {site}": "{site}발 운송 한도",
    "the ship limit from {site} for {item}": "{site}발 {item} 운송 한도",
    "the ship limit from {site} to {site2}": "{site} → {site2} 구간의 운송 한도",
    "the ship limit from {site} to {site2} for {item}": "{site} → {site2} 구간의 {item} 운송 한도",
  },
  operation: {
    "the lane from {site} to {site2}": "{site} → {site2} 운송 구간",
    "the {mode} lane from {site} to {site2}": "{site} → {site2}({mode}) 운송 구간",
    "buying {item} at {site}": "{site}의 {item} 구매",
    "buying {item} at {site} from {recipe}": "{site}의 {item} 구매(공급처 {recipe})",
    "making {item} at {site}": "{site}의 {item} 생산",
    "making {item} at {site} by recipe {recipe}": "{site}의 {item}(레시피 {recipe}) 생산",
  },
};
