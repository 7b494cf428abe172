// Requests that the server refuses: access, HTTP, JSON and jobs.
import type { Catalogue } from "../pattern";

export const server: Catalogue = {
  status: {
    "Bad Request": "잘못된 요청",
    Unauthorized: "인증 필요",
    Forbidden: "권한 없음",
    "Not Found": "찾을 수 없음",
    "Method Not Allowed": "허용되지 않는 메서드",
    "Request Timeout": "요청 시간 초과",
    Conflict: "현재 상태와 충돌",
    "Content Too Large": "요청이 너무 큼",
    "Unprocessable Content": "처리할 수 없는 내용",
    "Too Many Requests": "요청이 너무 많음",
    "Request Header Fields Too Large": "요청 헤더가 너무 큼",
    "Internal Server Error": "서버 내부 오류",
    "Service Unavailable": "서비스를 쓸 수 없음",
  },
  whole: {
    // Access.
    "this server is not known as {quoted}": "{quoted} 주소는 이 서버의 이름으로 등록되어 있지 않습니다",
    "If that is its name, start it with --allow-host.":
      "서버 이름이 맞다면 --allow-host 옵션을 붙여 서버를 시작하세요.",
    "the request comes from a page of another origin": "출처가 다른 페이지에서 온 요청입니다",
    "Call the API from your own server.": "API는 자체 서버에서 호출하세요.",
    "the bearer token is missing or unknown": "토큰이 없거나 등록되지 않은 토큰입니다",
    "Send the header Authorization: Bearer TOKEN.": "Authorization: Bearer TOKEN 헤더를 보내세요.",
    "this token may only read": "읽기 전용 토큰입니다",
    "Use a read-write token.": "쓰기 권한이 있는 토큰을 쓰세요.",

    // HTTP.
    "the server has its {n} connections already": "서버의 연결 수가 한도인 {n}개에 도달했습니다",
    "the request took too long to arrive": "요청이 도착하는 데 너무 오래 걸렸습니다",
    "the headers are over {n} bytes": "헤더가 {n}바이트를 넘습니다",
    "Send fewer.": "헤더를 줄이세요.",
    "this is not HTTP: {foreign}": "HTTP 요청이 아닙니다: {foreign}",
    "Send HTTP/1.1, without TLS.": "TLS 없이 HTTP/1.1로 보내세요.",
    "the body is over {n} bytes": "보낸 내용이 {n}바이트를 넘습니다",
    "Send it in parts.": "나누어 보내세요.",
    "the address has a % without two hexadecimal digits": "주소의 % 뒤에 16진수 두 자리가 없습니다",
    "Write a percent sign as %25.": "퍼센트 기호는 %25로 쓰세요.",
    "unknown parameter {quoted}": "알 수 없는 매개변수입니다: {quoted}",
    "/openapi.json lists them.": "목록은 /openapi.json에 있습니다.",
    "the parameter {quoted} is given twice": "{quoted} 매개변수가 두 번 있습니다",
    "Give it once.": "한 번만 지정하세요.",
    "the parameter is missing": "매개변수가 없습니다",
    "Add it to the query.": "쿼리에 추가하세요.",
    "this route takes only {words}": "이 경로는 {words} 메서드만 받습니다",
    "/openapi.json lists the routes.": "경로 목록은 /openapi.json에 있습니다.",
    "there is no such route": "그런 경로가 없습니다",

    // JSON.
    "the JSON has the key {quoted} twice in one object": "JSON 객체 하나에 {quoted} 키가 두 번 있습니다",
    "Keep one.": "하나만 남기세요.",
    "this is not JSON: it goes wrong at byte {n}": "JSON 형식이 아닙니다. {n}번째 바이트에서 어긋납니다",
    "Send JSON, in UTF-8.": "UTF-8로 된 JSON을 보내세요.",
    "the JSON has more than {n} values": "JSON의 값이 {n}개를 넘습니다",
    "the JSON nests more than {n} deep": "JSON의 중첩이 {n}단계를 넘습니다",
    "Flatten it.": "중첩을 줄이세요.",
    "it is not a single value": "단일 값이 아닙니다",
    "Give a text or a number.": "텍스트나 숫자를 입력하세요.",
    "the body is not a JSON object": "요청 본문이 JSON 객체가 아닙니다",
    "Send one; /openapi.json gives its members.": "JSON 객체를 보내세요. 항목은 /openapi.json에 있습니다.",
    "unknown member {quoted}": "알 수 없는 항목입니다: {quoted}",
    "Remove it; /openapi.json lists the members.": "삭제하세요. 항목 목록은 /openapi.json에 있습니다.",
    "{word} must be an object": "{word} 값은 객체여야 합니다",
    "Give each value under its name.": "값마다 이름을 붙여 보내세요.",

    // Orders, lists, the clock and backups.
    "an order must be a JSON object": "주문은 JSON 객체여야 합니다",
    "Give site, item, quantity and due as its members.": "site, item, quantity, due 항목을 넣으세요.",
    "orders must be a list": "orders 값은 목록이어야 합니다",
    'Send {"orders": [...]}.': '{"orders": [...]} 형태로 보내세요.',
    "orders must be a list of ids": "orders 값은 주문 번호의 목록이어야 합니다",
    "Leave it out to accept every offer.": "모든 제안을 수락하려면 이 값을 빼세요.",
    "moves must be a list of ids with quantities": "moves 값은 작업 ID와 수량의 목록이어야 합니다",
    "Leave it out to release all that match.": "조건에 맞는 작업을 모두 지시하려면 이 값을 빼세요.",
    "a batch holds at most {n} lines": "한 번에 {n}줄까지 일괄 처리할 수 있습니다",
    "a page holds at most {n} orders": "한 페이지에는 주문이 {n}건까지 들어갑니다",
    "Use offset.": "offset 매개변수를 쓰세요.",
    "a page holds at most {n}": "한 페이지에는 {n}건까지 들어갑니다",
    "Ask for the next page after it.": "나머지는 다음 페이지로 요청하세요.",
    "shipment is missing": "출하 번호(shipment)가 없습니다",
    "Give the reference with which it was recorded.": "등록할 때 쓴 출하 번호를 입력하세요.",
    "there is no limit {quoted}": "{quoted} 한도가 없습니다",
    "/v1/limits lists them.": "목록은 /v1/limits에 있습니다.",
    "the clock takes one change": "시각은 한 번에 한 가지 방법으로만 바꿀 수 있습니다",
    "Give to, minute, by, follow or confirm.": "to, minute, by, follow, confirm 중 하나를 지정하세요.",
    "can't make a folder for the backup": "백업용 폴더를 만들 수 없습니다",
    "can't read the backup back": "만든 백업을 읽을 수 없습니다",
    "through is missing": "through 값이 없습니다",
    "Keep the file from GET /v1/backup, and give its Troth-Sequence header.":
      "GET /v1/backup으로 받은 파일을 보관하고, 그 Troth-Sequence 헤더 값을 입력하세요.",

    // Planning jobs.
    "the book's orders can be planned only under its own settings":
      "장부의 주문은 장부의 설정으로만 계획할 수 있습니다",
    "Use the scope demand.": "계획 대상을 수요 표(demand)로 하세요.",
    "the book's orders have their dates already": "장부의 주문은 이미 납기가 정해져 있습니다",
    "Use the scope demand, or leave the objective out.":
      "계획 대상을 수요 표(demand)로 하거나 목표(objective)를 빼세요.",
    "the job is still running, or has failed": "계획이 아직 실행 중이거나 실패했습니다",
    "Watch it until it ends.": "끝날 때까지 기다리세요.",
    "the job has planned the table demand, and not the book's promises":
      "확약한 주문이 아니라 수요 표를 대상으로 한 계획입니다",
    "Start one with the scope orders.": "계획 대상을 확약한 주문(orders)으로 하여 새로 실행하세요.",
    "the job has found no plan": "이 실행에서는 계획을 찾지 못했습니다",
    "Start one with the method auto, or with more time.": "auto 해법을 쓰거나 제한 시간을 늘려 새로 실행하세요.",
    "the job's plan no longer fits the book": "이 계획은 이제 장부와 맞지 않습니다",
    "Start a new job.": "계획을 새로 실행하세요.",
    "{n} jobs are running already": "이미 계획 {n}건이 실행 중입니다",
    "Wait for one, or cancel it.": "하나가 끝나기를 기다리거나 중지하세요.",
    "this server has no job {quoted}": "이 서버에 {quoted} 실행 기록이 없습니다",
    "It keeps its last {n}.": "최근 {n}건만 보관합니다.",

    // Uploads, and making a book.
    "the body is not a whole multipart form": "요청 본문이 온전한 multipart 양식이 아닙니다",
    "Send the files as multipart/form-data, as curl -F does.":
      "curl -F처럼 파일을 multipart/form-data 형식으로 보내세요.",
    "a form holds at most {n} files and settings": "파일과 설정은 한 번에 {n}개까지 보낼 수 있습니다",
    "this server has a book already": "이 서버에는 이미 장부가 있습니다",
    "Send new tables as an update, or serve another file.":
      "새 데이터로 장부를 갱신하거나, 다른 파일로 서버를 시작하세요.",
    "this server has no book yet": "이 서버에는 아직 장부가 없습니다",
    "Make one on its web page, or with POST /v1/book.": "웹 페이지에서 또는 POST /v1/book으로 장부를 만드세요.",
    "there is no table {quoted}": "{quoted} 표가 없습니다",
    "/v1/tables lists them.": "목록은 /v1/tables에 있습니다.",

    // Long requests, and the server's health.
    "the request was cancelled, and has changed nothing": "요청을 취소했습니다. 바뀐 것은 없습니다",
    "the task {quoted} is running already": "{quoted} 요청은 이미 처리 중입니다",
    "Give each request its own id.": "요청마다 다른 ID를 쓰세요.",
    "no such task is running": "처리 중인 해당 요청이 없습니다",
    "It has ended, or has not yet begun.": "이미 끝났거나 아직 시작하지 않았습니다.",
    "the book's database can't be used; the server's log says why":
      "장부의 데이터베이스를 쓸 수 없습니다. 원인은 서버 로그에 있습니다",
  },
};
