// Reading and writing files: formats, encodings, sheets, headers, and rows that are passed over.
import type { Catalogue } from "../pattern";

export const files: Catalogue = {
  whole: {
    // Files and formats.
    "a cell has a NUL character inside it": "셀 안에 NUL 문자가 있습니다",
    'Check that the file is text, and save it again as "CSV UTF-8".':
      '텍스트 파일인지 확인하고 "CSV UTF-8" 형식으로 다시 저장하세요.',
    "a quoted cell is not closed, or has text after its closing quote":
      "셀의 따옴표가 닫히지 않았거나, 닫는 따옴표 뒤에 글자가 있습니다",
    "Put the whole cell in quotes, and double each quote inside it.":
      "셀 전체를 따옴표로 감싸고, 그 안의 따옴표는 두 번씩 쓰세요.",
    "it can't be read: {cause}": "읽을 수 없습니다: {cause}",
    "it can't be written: {cause}": "쓸 수 없습니다: {cause}",
    "can't write {path}: {cause}": "{path}에 쓸 수 없습니다: {cause}",
    "Check the name and the permissions.": "이름과 접근 권한을 확인하세요.",
    "Check the permissions.": "접근 권한을 확인하세요.",
    "Name a file.": "파일을 지정하세요.",
    "Name a file in a folder that exists and that you may write to.":
      "쓰기 권한이 있는 기존 폴더 안의 파일을 지정하세요.",
    "it is {format}": "{format}이어서 읽을 수 없습니다",
    "Open it in a spreadsheet program, and save it as .xlsx, .ods or CSV.":
      "스프레드시트 프로그램에서 열어 .xlsx, .ods 또는 CSV로 저장하세요.",
    "Unpack it, or save the tables as .xlsx, .ods or CSV.": "압축을 풀거나, 표를 .xlsx, .ods 또는 CSV로 저장하세요.",
    "Unpack it with gunzip.": "gunzip으로 압축을 푸세요.",
    "Export the table as .xlsx, .ods or CSV.": "표를 .xlsx, .ods 또는 CSV로 내보내세요.",
    "its cells are out of order": "셀 순서가 어긋나 있습니다",
    "Save it again.": "다시 저장하세요.",
    "it has more than {n} {measure}, the most that Troth reads":
      "Troth가 읽을 수 있는 {measure}의 한도({n})를 넘습니다",
    "Check that it is the right file, and leave out what the plan does not need.":
      "맞는 파일인지 확인하고, 계획에 필요 없는 내용은 빼세요.",
    "the record has this member twice": "레코드에 이 항목이 두 번 있습니다",
    "the text has a NUL inside it": "텍스트 안에 NUL 문자가 있습니다",
    "Remove it.": "삭제하세요.",
    "it is not JSON: {foreign}": "JSON 형식이 아닙니다: {foreign}",
    "it is not JSON: it has a NUL character": "JSON 형식이 아닙니다. NUL 문자가 들어 있습니다",
    'Write a list of records, like [{"site": "Lyon", "quantity": 5}].':
      '[{"site": "Lyon", "quantity": 5}]처럼 레코드 목록으로 쓰세요.',
    "the workbook is damaged, or has a password: {damage}": "통합 문서가 손상되었거나 암호가 걸려 있습니다: {damage}",
    "Open it in a spreadsheet program, and save it again without a password.":
      "스프레드시트 프로그램에서 열어 암호 없이 다시 저장하세요.",
    "it is not an Excel 97-2003 workbook that can be read: it is damaged, or has a password":
      "읽을 수 있는 Excel 97-2003 통합 문서가 아닙니다. 손상되었거나 암호가 걸려 있습니다",
    "Open it in a spreadsheet program, and save it as .xlsx without a password.":
      "스프레드시트 프로그램에서 열어 암호 없이 .xlsx로 저장하세요.",
    "can't write a workbook: {foreign}": "통합 문서를 만들 수 없습니다: {foreign}",
    "can't write a workbook's sheet {name}": "통합 문서의 {name} 시트를 만들 수 없습니다",
    "{name} has {n} rows, and a sheet holds {n2}": "{name} 표는 {n}행인데 시트 하나에는 {n2}행까지만 들어갑니다",
    "Write a folder of CSV files instead.": "대신 폴더에 CSV 파일로 저장하세요.",
    "a text is longer than the 32,767 characters that a cell holds":
      "셀 하나에 들어가는 32,767자보다 긴 텍스트가 있습니다",
    "Write CSV instead.": "대신 CSV로 저장하세요.",
    "can't write a whole workbook in the temporary folder {path}":
      "임시 폴더({path})에 통합 문서를 끝까지 쓸 수 없습니다",
    "Make room there, or name another in TMPDIR.": "그 폴더의 공간을 확보하거나 TMPDIR에 다른 폴더를 지정하세요.",

    // Encodings.
    "the text is not UTF-8, and is read as {encoding}, which gives {quoted}":
      "UTF-8이 아니어서 {encoding} 인코딩으로 읽었습니다. 읽은 예: {quoted}",
    "If that is wrong, name the code page in the setting encoding.":
      "글자가 깨졌다면 encoding 설정에 코드 페이지를 지정하세요.",
    "the file is UTF-8, but this row has a letter in another encoding":
      "파일은 UTF-8인데 이 행에 다른 인코딩의 글자가 있습니다",
    'Type the row\'s accented letters again, and save the file as "CSV UTF-8".':
      '이 행의 깨진 글자를 다시 입력하고 "CSV UTF-8" 형식으로 저장하세요.',
    "the text is not UTF-8, and its encoding can't be told from it": "UTF-8이 아니며 인코딩을 알아낼 수 없습니다",
    "the text is not in the encoding {word}": "{word} 인코딩의 텍스트가 아닙니다",
    'Save the file as "CSV UTF-8", or name its code page in the setting encoding (cp1252, cp949, cp1251, gbk, ...).':
      '"CSV UTF-8" 형식으로 저장하거나 encoding 설정에 코드 페이지(cp1252, cp949, cp1251, gbk 등)를 지정하세요.',
    "{quoted} is not an encoding": "{quoted} 값은 인코딩 이름이 아닙니다",
    "Write one like cp1252, cp949, cp1251, gbk or cp932.": "cp1252, cp949, cp1251, gbk, cp932처럼 입력하세요.",

    // Finding the tables.
    "no sheet or list in it holds the {word}": "{word} 표가 든 시트나 목록이 없습니다",
    "Name one {word}, or set table.{word2} to its name.":
      "해당 시트에 {word} 이름을 붙이거나, table.{word2} 설정에 그 이름을 지정하세요.",
    "both {quoted} and {quoted2} could hold the {word}":
      "{quoted}, {quoted2} 중 어느 쪽이 {word} 표인지 알 수 없습니다",
    "Name one of them {word}, or set table.{word2} to its name.":
      "둘 중 하나에 {word} 이름을 붙이거나, table.{word2} 설정에 그 이름을 지정하세요.",
    "no table is found in it": "표를 찾지 못했습니다",
    "Name each file or sheet for its table: settings, stock, lanes, ... troth template writes a workbook to start from.":
      "파일이나 시트마다 settings, stock, lanes 같은 표 이름을 붙이세요. troth template 명령으로 기본 양식을 만들 수 있습니다.",
    "the file is empty": "파일이 비어 있습니다",
    "Export it again, or remove it.": "다시 내보내거나 파일을 빼세요.",
    "Start it with site,item,quantity,due.": "첫 줄을 site,item,quantity,due로 시작하세요.",
    "{file} holds the table {word} too": "{file}에도 {word} 표가 있습니다",
    "Remove one of them, or set table.{word} to its name.":
      "하나를 빼거나, table.{word} 설정에 읽을 쪽의 이름을 지정하세요.",
    "it is not read, as {path} is": "{path} 파일을 읽으므로 이 파일은 읽지 않습니다",
    "To read it instead, set table.{word} to its name.":
      "이 파일을 대신 읽으려면 table.{word} 설정에 그 이름을 지정하세요.",
    "the sheet is hidden, but is read": "숨겨진 시트이지만 읽습니다",
    "Rename it to leave it out.": "제외하려면 시트 이름을 바꾸세요.",
    "it has no file or sheet {quoted}": "{quoted} 파일이나 시트가 없습니다",
    "Correct the setting table.{word}.": "table.{word} 설정을 고치세요.",
    "it is not read, but its name is like the table {word}": "이름이 {word} 표와 비슷하지만 읽지 않습니다",
    "To read it, name it {word}, or set table.{word2} to its name.":
      "읽으려면 {word} 이름을 붙이거나, table.{word2} 설정에 지금 이름을 지정하세요.",
    "there is no such folder or file": "그런 폴더나 파일이 없습니다",
    "Name a folder of tables, or a workbook.": "표가 든 폴더나 통합 문서를 지정하세요.",

    // Headers.
    "what stands above the header in row {n} is skipped as a title":
      "{n}행 머리글 위의 내용은 제목으로 보고 건너뜁니다",
    "If it is data, move it below the header.": "데이터라면 머리글 아래로 옮기세요.",
    "the header has this column twice": "머리글에 이 열이 두 번 있습니다",
    "Remove or rename one of them.": "하나를 삭제하거나 이름을 바꾸세요.",
    "this column is read as {word}": "이 열을 {word} 열로 읽습니다",
    "If that is wrong, set {word} to the right title, or to none.":
      "잘못되었다면 {word} 설정에 올바른 열 제목이나 none을 지정하세요.",
    "the table has both a column for each period and the column {word}": "표에 기간별 열과 {word} 열이 함께 있습니다",
    "Remove one or the other, or set {word} to none.": "한쪽을 삭제하거나 {word} 설정을 none으로 지정하세요.",
    "Troth can't count in {quoted}": "{quoted} 단위로는 계산할 수 없습니다",
    "Give the values in periods, seconds, minutes, hours, days or weeks, and say so in the title.":
      "값을 기간, 초, 분, 시간, 일, 주 단위로 입력하고 열 제목에 단위를 적으세요.",
    "Troth does not convert from {quoted}": "{quoted} 단위는 환산하지 않습니다",
    "Give plain values ({meaning}), and take the unit off the title.":
      "환산이 필요 없는 값을 입력하고 열 제목에서 단위를 빼세요. 열의 내용: {meaning}.",
    "this row is read as the columns' units": "이 행은 각 열의 단위로 읽습니다",
    "If it is data, fill in its names.": "데이터라면 이름 칸을 채우세요.",
    "this column is missing": "이 열이 없습니다",
    "this column is missing, as no title is {quoted}": "제목이 {quoted}인 열이 없어 이 열을 찾지 못했습니다",
    "Add it to the header ({meaning}), or set {word} to its title.":
      "머리글에 추가하거나 {word} 설정에 해당 열 제목을 지정하세요. 열의 내용: {meaning}.",
    "Add it: {meaning}.": "열을 추가하세요. 열의 내용: {meaning}.",
    "this column is unknown, and is not read": "알 수 없는 열이어서 읽지 않습니다",
    "The columns are: {words}.": "쓸 수 있는 열: {words}.",
    "the header has this period twice": "머리글에 이 기간이 두 번 있습니다",
    "Remove one of the columns, or add them up.": "한 열을 삭제하거나 두 열을 합산하세요.",
    "this column has no title, and is not read": "제목이 없는 열이어서 읽지 않습니다",
    "Give it one if it is data.": "데이터라면 제목을 붙이세요.",
    "this column is not read, but may {suspicion}": "이 열은 읽지 않지만, {suspicion} 수 있습니다",
    "this column is not read, but may {suspicion}; {quoted} is read without it":
      "이 열은 읽지 않지만, {suspicion} 수 있습니다. {quoted} 열은 이를 반영하지 않고 읽습니다",
    "If it matters, name it in a setting column.TABLE.COLUMN, or export only what counts.":
      "필요한 열이면 column.TABLE.COLUMN 설정에 지정하거나, 반영할 데이터만 내보내세요.",
    "this column is not read: {titles}": "읽지 않는 열: {titles}",
    "these columns are not read: {titles}": "읽지 않는 열: {titles}",
    "The setting column.TABLE.COLUMN maps a title.": "column.TABLE.COLUMN 설정으로 열 제목을 연결할 수 있습니다.",

    // Rows.
    "the row has more commas than the others, so one may have cut a number like 1,200 in two":
      "다른 행보다 쉼표가 많습니다. 1,200 같은 숫자가 둘로 나뉘었을 수 있습니다",
    "Check the row, and write numbers without a comma.": "행을 확인하고 숫자는 쉼표 없이 쓰세요.",
    "the row has {n} cells, but the header has {n2}": "이 행은 셀이 {n}개인데 머리글은 {n2}개입니다",
    "Put quotes around a cell that holds the separator, or give the last column a title.":
      "구분 기호가 든 셀은 따옴표로 감싸거나, 마지막 열에 제목을 붙이세요.",
    "blank cells are filled from the row above": "빈 셀을 윗행의 값으로 채웠습니다",
    "Fill them in if that is wrong.": "잘못되었다면 직접 채우세요.",
    "no row has an item, as after an export that failed": "품목이 적힌 행이 없습니다. 내보내기가 실패했을 수 있습니다",
    "Export it again, with the items' codes.": "품목 코드를 포함하여 다시 내보내세요.",
    "the status {quoted} is not known, so such rows are left out": "{quoted} 상태를 알 수 없어 해당 행은 제외합니다",
    "the status {quoted} is not known, so such rows count as open":
      "{quoted} 상태를 알 수 없어 해당 행은 미결로 봅니다",
    "Write available or blocked, or set column.{word}.status to none.":
      "available 또는 blocked로 쓰거나, column.{word}.status 설정을 none으로 지정하세요.",
    "Write open, closed or cancelled, or set column.{word}.status to none.":
      "open, closed, cancelled 중 하나로 쓰거나, column.{word}.status 설정을 none으로 지정하세요.",
    "{n} row is skipped: {skips}": "{n}개 행을 건너뜁니다: {skips}",
    "{n} rows are skipped: {skips}": "{n}개 행을 건너뜁니다: {skips}",
    "Correct any that should count.": "반영해야 할 행이 있으면 고치세요.",
  },
  format: {
    "a binary workbook (.xlsb)": "바이너리 통합 문서(.xlsb) 파일",
    "a zip archive, not a workbook": "통합 문서가 아닌 zip 압축 파일",
    "a sheet of Excel 4 or older": "Excel 4 이하 버전의 파일",
    compressed: "압축된 파일",
    "a PDF": "PDF 파일",
    "a web page or XML": "웹 페이지 또는 XML 파일",
  },
  measure: {
    bytes: "바이트 수",
    "bytes of text": "텍스트 바이트 수",
    "bytes when unpacked": "압축 해제 후 바이트 수",
    "levels of nesting": "중첩 단계 수",
    rows: "행 수",
    columns: "열 수",
    cells: "셀 수",
    sheets: "시트 수",
    lists: "목록 수",
    styles: "서식 수",
    parts: "내부 파일 수",
  },
  damage: {
    "it declares a document type": "문서 형식 선언(DOCTYPE)이 들어 있습니다",
    "a tag has no end": "끝나지 않은 태그가 있습니다",
    "it is cut short": "파일이 중간에 잘렸습니다",
    "its list of parts can't be read": "내부 파일 목록을 읽을 수 없습니다",
    "the part {path} is missing": "내부 파일이 없습니다({path})",
    "it can't be unpacked": "압축을 풀 수 없습니다",
    "a checksum is wrong": "체크섬이 맞지 않습니다",
    "the sheet {name} is missing": "{name} 시트가 없습니다",
    "a text is missing": "빠진 텍스트가 있습니다",
    "{foreign}": "{foreign}",
  },
  encoding: {
    "Korean (cp949)": "한국어(cp949)",
    "Western European (cp1252)": "서유럽어(cp1252)",
  },
  suspicion: {
    "say that stock has expired": "재고의 유효 기간 만료를 나타낼",
    "leave out what is blocked, or what is reserved for these same orders":
      "보류 재고나 바로 이 주문들에 예약된 수량을 뺀 값일",
    "say which rows count": "어느 행을 반영할지 나타낼",
    "say how much still counts": "남은 수량을 나타낼",
    "give the quantity's unit": "수량의 단위를 나타낼",
    "lower the yield": "수율을 낮추는 값일",
    "say how much time the resource gives": "설비·인력의 가용 시간을 나타낼",
    "say how many units the time is for": "작업 시간의 기준 수량을 나타낼",
    "say when the row counts": "행의 유효 기간을 나타낼",
  },
  titles: {
    "{title}": "{title}",
    "{title}, {titles}": "{title}, {titles}",
    "{title} and {n} more": "{title} 외 {n}개",
  },
  title: {
    "{quoted}": "{quoted}",
    "{quoted} ({word} is {quoted2})": "{quoted}({word} 열은 {quoted2})",
    "{quoted} (did you mean {word}?)": "{quoted}(혹시 {word}?)",
  },
  skips: {
    "{skip} ({rows})": "{skip}({rows})",
    "{skip} ({rows}); {skips}": "{skip}({rows}), {skips}",
  },
  skip: {
    "repeated header": "반복된 머리글",
    "ruled line": "구분선",
    comment: "주석",
    footnote: "각주",
    total: "합계",
    cancelled: "취소",
    closed: "마감",
    draft: "초안",
    return: "반품",
    service: "서비스",
    section: "구분·메모",
    blocked: "보류",
    "in inspection": "검사 중",
    expired: "기한 만료",
    "unknown status": "알 수 없는 상태",
    zero: "수량 0",
    "not confirmed": "미확정",
    "the part that is blocked or in inspection": "보류 또는 검사 중인 수량",
  },
};
