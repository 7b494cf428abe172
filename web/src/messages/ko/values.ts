// Cells that can't be read: numbers, dates, lengths of time, days and shifts.
import type { Catalogue } from "../pattern";

export const values: Catalogue = {
  whole: {
    // Any cell.
    "the cell is blank": "셀이 비어 있습니다",
    "Fill it in: {meaning}.": "값을 입력하세요. 열의 내용: {meaning}.",
    "the formula has no saved value": "수식에 저장된 계산 결과가 없습니다",
    "Open the workbook, calculate it, and save it.": "통합 문서를 열어 계산한 뒤 저장하세요.",
    "it is a list or an object": "값이 목록이나 객체입니다",
    "Give one value.": "값을 하나만 입력하세요.",
    "the cell holds the error {quoted}": "셀에 {quoted} 오류가 있습니다",
    "Mend the formula, or type the value.": "수식을 고치거나 값을 직접 입력하세요.",
    "{quoted} is not one of the choices": "{quoted} 값은 선택할 수 없습니다",
    "Write one of: {words}.": "다음 중 하나를 입력하세요: {words}.",
    "{quoted} looks like a long code that a spreadsheet has rounded":
      "{quoted} 값은 스프레드시트가 긴 코드를 반올림한 것으로 보입니다",
    "Export the file again, with the column as text.": "이 열을 텍스트 형식으로 하여 다시 내보내세요.",
    "{word} is not UTF-8 text": "{word} 값이 UTF-8 텍스트가 아닙니다",
    "Write it in UTF-8.": "UTF-8로 입력하세요.",
    "Correct it.": "값을 고치세요.",

    // Numbers.
    "{quoted} is too large or too small to count": "{quoted} 값은 너무 크거나 작아서 계산할 수 없습니다",
    "Use a larger or smaller unit.": "더 크거나 작은 단위를 쓰세요.",
    "{quoted} is not a number": "{quoted} 값은 숫자가 아닙니다",
    "Write it like 1200 or 1200.5, without units.": "1200이나 1200.5처럼 단위 없이 입력하세요.",
    "{quoted} is negative": "{quoted} 값은 음수입니다",
    "it is negative": "음수입니다",
    "it is negative or not a number": "음수이거나 숫자가 아닙니다",
    "Give 0 or more.": "0 이상을 입력하세요.",
    "it is 0": "값이 0입니다",
    "it is too large": "값이 너무 큽니다",
    "{quoted} is too large": "{quoted} 값은 너무 큽니다",
    "The most is {n}.": "최댓값은 {n}입니다.",
    "{quoted} has more than six decimals": "{quoted} 값은 소수 여섯째 자리를 넘습니다",
    "Round it, or use a smaller unit.": "반올림하거나 더 작은 단위를 쓰세요.",
    "more than six decimals are rounded, supply down and needs up":
      "소수 여섯째 자리를 넘는 부분은 공급량은 버림, 소요량은 올림 처리합니다",
    "Use a smaller unit to keep them.": "그대로 반영하려면 더 작은 단위를 쓰세요.",
    "{quoted} is not a whole number from {n} to {n2}": "{quoted} 값은 {n}~{n2} 범위의 정수가 아닙니다",
    "{quoted} is not a share from 0.1% to 100%": "{quoted} 값은 0.1%~100% 범위의 비율이 아닙니다",
    "Give the share of good units like 0.8 or 80%, or leave it blank for all of them.":
      "양품 비율을 0.8이나 80%처럼 입력하세요. 전량 양품이면 비워 두세요.",
    "the column has amounts in both {name} and {name2}": "한 열에 {name} 금액과 {name2} 금액이 섞여 있습니다",
    "Give every cost in one currency.": "모든 비용을 한 가지 통화로 입력하세요.",
    "{quoted} is read as {n}": "{quoted} 값을 {n}으로 읽습니다",
    "If the comma marks decimals, set decimal_mark to comma.":
      "쉼표가 소수점이라면 decimal_mark 설정을 comma로 지정하세요.",
    "{quoted} may be {n} or {n2}": "{quoted} 값이 {n}인지 {n2}인지 알 수 없습니다",
    "Set decimal_mark to point or comma.": "decimal_mark 설정을 point 또는 comma로 지정하세요.",
    "The file's other numbers disagree with the setting decimal_mark; decimal_mark.TABLE sets it for one table.":
      "파일의 다른 숫자들이 decimal_mark 설정과 맞지 않습니다. 표마다 따로 정하려면 decimal_mark.TABLE 설정을 쓰세요.",

    // Dates and periods.
    "{quoted} is not a date under date_order = {word}": "{quoted} 값은 date_order = {word} 기준으로 날짜가 아닙니다",
    "some dates here have the day first and some the month, so {quoted} is in doubt":
      "일이 앞에 오는 날짜와 월이 앞에 오는 날짜가 섞여 있어 {quoted} 값을 판단할 수 없습니다",
    "no date here shows whether {quoted} has the day, the month or the year first":
      "{quoted} 값의 연, 월, 일 순서를 판단할 만한 날짜가 없습니다",
    "Set date_order to dmy, mdy or ymd, or write dates like 2027-03-05.":
      "date_order 설정을 dmy, mdy, ymd 중 하나로 지정하거나, 날짜를 2027-03-05처럼 입력하세요.",
    "time zones are not read, so the date and time count as they are written":
      "시간대는 읽지 않으므로 날짜와 시각을 적힌 그대로 반영합니다",
    "Write them in the plan's own time.": "계획의 현지 시각으로 입력하세요.",
    "this date is text while others are date cells, whose day and month may have been swapped":
      "이 날짜는 텍스트인데 다른 날짜는 날짜 형식 셀입니다. 그 셀들은 월과 일이 뒤바뀌었을 수 있습니다",
    "Check the column's date cells.": "이 열의 날짜 형식 셀을 확인하세요.",
    "{quoted} has a time zone": "{quoted} 값에 시간대가 있습니다",
    "Write the local date and time without one.": "시간대 없이 현지 날짜와 시각을 입력하세요.",
    "{quoted} is a different date day first and month first":
      "{quoted} 값은 일과 월 중 어느 쪽이 앞이냐에 따라 날짜가 달라집니다",
    "Write it like 2027-03-05, or set date_order to dmy, mdy or ymd.":
      "2027-03-05처럼 입력하거나, date_order 설정을 dmy, mdy, ymd 중 하나로 지정하세요.",
    "{quoted} does not name one period for certain": "{quoted} 값으로는 기간을 하나로 정할 수 없습니다",
    "Write the period's number, or a date.": "기간 번호나 날짜를 입력하세요.",
    "{quoted} is not a period or a date": "{quoted} 값은 기간도 날짜도 아닙니다",
    "Write a number, or a date like 2027-03-05.": "숫자 또는 2027-03-05 같은 날짜를 입력하세요.",
    "{quoted} is a week, but the periods are not weeks from a Monday":
      "{quoted} 값은 주차인데, 기간이 월요일에 시작하는 주 단위가 아닙니다",
    "Write a date, or set period to week and start to a Monday.":
      "날짜를 입력하거나, period 설정을 week로 하고 start 설정을 월요일로 지정하세요.",
    "{quoted} has a time of day": "{quoted} 값에 시각이 들어 있습니다",
    "{quoted} is not a date": "{quoted} 값은 날짜가 아닙니다",
    "Write it as year-month-day, like 2027-03-05.": "2027-03-05처럼 연-월-일로 입력하세요.",
    "{quoted} is a date, but the setting start is missing": "{quoted} 값은 날짜인데 start 설정이 없습니다",
    "Set start to the date on which period 1 begins, or write a period number.":
      "start 설정에 1기가 시작하는 날짜를 지정하거나, 기간 번호를 입력하세요.",
    "{quoted} is not a whole number of periods": "{quoted} 값은 기간 단위로 나누어떨어지지 않습니다",
    "Round it to whole periods.": "기간 수가 정수가 되게 맞추세요.",
    "{quoted} is outside the horizon, {horizon}": "{quoted} 값은 계획 기간({horizon})을 벗어납니다",
    "Correct it, or change the settings start and periods.": "값을 고치거나 start, periods 설정을 바꾸세요.",

    // Lengths of time.
    "{quoted} is not a length of time": "{quoted} 값은 소요 시간으로 읽을 수 없습니다",
    "Write periods (1.4), or use a unit up to weeks: 90m, 10h, 1.5 days, 4d 3h, 2w.":
      "기간 수(1.4)로 쓰거나, 90m, 10h, 1.5 days, 4d 3h, 2w처럼 주 이하의 단위를 붙이세요.",
    "{quoted} has no unit": "{quoted} 값에 단위가 없습니다",
    'Write it like 12s, 3.5m or 2h, or put the unit in the column\'s title, like "time (min)".':
      '12s, 3.5m, 2h처럼 입력하거나, "time (min)"처럼 열 제목에 단위를 적으세요.',
    "{quoted} may be hours and minutes, or minutes and seconds": "{quoted} 값이 시:분인지 분:초인지 알 수 없습니다",
    "Write it like 1h 30m, 1m 30s or 1:30:00.": "1h 30m, 1m 30s, 1:30:00처럼 입력하세요.",
    "{quoted} is too long": "{quoted} 값은 너무 깁니다",
    "Check its unit.": "단위를 확인하세요.",

    // Days and shifts.
    "{quoted} ends before it begins": "{quoted} 값은 끝이 시작보다 앞섭니다",
    "Put the earlier date first.": "이른 날짜를 앞에 쓰세요.",
    "{quoted} has both weekdays and dates, or a date with the wrong weekday":
      "{quoted} 값에 요일과 날짜가 섞여 있거나, 날짜와 요일이 맞지 않습니다",
    "Give the weekdays and the dates rows of their own.": "요일과 날짜를 서로 다른 행에 입력하세요.",
    "{quoted} is not a weekday, a date, or a range of either": "{quoted} 값은 요일, 날짜 또는 그 범위가 아닙니다",
    "Write it like Mon, Mon-Fri, 2027-12-24 or 2027-12-24..2027-12-31.":
      "Mon, Mon-Fri, 2027-12-24, 2027-12-24..2027-12-31처럼 입력하세요.",
    "{quoted} is not a list of shifts": "{quoted} 값은 근무 시간으로 읽을 수 없습니다",
    "Write them like 08:00-17:00 or 06:00-14:00 14:00-22:00, a time like 16:00, or closed.":
      "08:00-17:00이나 06:00-14:00 14:00-22:00 같은 시간대, 16:00 같은 시각, 또는 closed를 입력하세요.",
    "{quoted} may be a time of day or a number of hours": "{quoted} 값이 시각인지 근무 시간 수인지 알 수 없습니다",
    "Write a shift like 08:00-16:00, or an instant like 16:00.":
      "근무조는 08:00-16:00처럼, 시각은 16:00처럼 입력하세요.",
    "{quoted} may end in the afternoon or on the next morning":
      "{quoted} 값이 오후에 끝나는지 다음 날 오전에 끝나는지 알 수 없습니다",
    "Write {clock}-{clock2}, or {clock3}-{clock4}.": "{clock}-{clock2} 또는 {clock3}-{clock4} 형태로 입력하세요.",
    "{quoted} is a date, which a spreadsheet may have made of hours like 8-17":
      "{quoted} 값은 날짜입니다. 스프레드시트가 8-17 같은 근무 시간을 날짜로 바꿨을 수 있습니다",
    "Write the hours like 08:00-17:00.": "근무 시간을 08:00-17:00처럼 입력하세요.",
    "{quoted} may have minutes or a fraction of an hour":
      "{quoted} 값의 뒷자리가 분인지 시간의 소수 부분인지 알 수 없습니다",
    "Write the time like 08:30.": "시각을 08:30처럼 입력하세요.",
  },
};
