// Planning and re-planning: the methods, why one does not fit, and why there is no plan.
import type { Catalogue } from "../pattern";

export const planning: Catalogue = {
  summary: {
    "picks by the problem's shape": "문제 구조에 맞춰 자동 선택",
    "the whole model as one LP or MIP": "전체 모형을 하나의 LP 또는 MIP로 풀이",
    "making and shipping in whole units, without components or fixed charges (Kim 2010)":
      "부품과 고정비가 없는 정수 단위 생산·운송(Kim 2010)",
    "choosing the sites to open for one period (Lim, Jung, Kim and Park 2003)":
      "단일 기간의 운영 거점 선정(Lim, Jung, Kim, Park 2003)",
    "lots with set-up costs that share containers on one lane (Lee and Han)":
      "한 운송 구간에서 컨테이너를 함께 쓰고 생산 준비비가 있는 로트 결정(Lee, Han)",
    "one item on a tree of sites with a limited supplier (Kwon, Baek and Kim 2005)":
      "공급 능력이 제한된 트리형 공급망의 단일 품목 배분(Kwon, Baek, Kim 2005)",
    "one item on a tree of sites with a limited supplier, never looking ahead (the start of tabu)":
      "공급 능력이 제한된 트리형 공급망에서 이후 기간을 보지 않는 단일 품목 배분(tabu의 초기해)",
  },
  // What the methods' parameters mean.
  meaning: {
    "chromosomes in a generation": "한 세대의 염색체 수",
    "generations to breed": "진화시킬 세대 수",
    "the chance of crossover for parents of no more than mean fitness": "적합도가 평균 이하인 부모의 교차 확률",
    "the chance of mutation for each of their genes": "그 유전자 하나하나의 돌연변이 확률",
    "passes that a repair may spend on lowering cost; 0 only restores feasibility":
      "해를 보정할 때 비용 절감에 쓰는 반복 횟수. 0이면 실행 가능성만 복구",
    "the chance of crossover": "교차 확률",
    "the chance of mutation for each gene": "유전자별 돌연변이 확률",
    "sites that a repair tries to close after rerouting; 0 only restores feasibility":
      "해를 보정할 때 경로 변경 후 닫아 볼 거점 수. 0이면 실행 가능성만 복구",
    "which of the paper's adjustments to make, or none": "논문의 조정 단계 중 적용할 것, 또는 none",
    "moves to make": "탐색 이동 횟수",
    "recent moves whose reverse is barred": "되돌리기를 금지할 최근 이동 수",
    "the most moves to work out in full in an iteration": "한 반복에서 끝까지 평가할 최대 이동 수",
  },
  whole: {
    // Choosing a method.
    "unknown method {quoted}": "알 수 없는 해법입니다: {quoted}",
    "the method {word} has no parameter {quoted}": "{word} 해법에는 {quoted} 매개변수가 없습니다",
    "Leave it out, or choose the method that it belongs to.": "이 값을 빼거나, 이 값을 쓰는 해법을 선택하세요.",
    "Use one of {words}.": "다음 중 하나를 쓰세요: {words}.",
    "{quoted} is not allowed": "{quoted} 값은 쓸 수 없습니다",
    "Give a number from {n} to {n2}.": "{n}~{n2} 범위의 숫자를 입력하세요.",
    "Give a whole number from {n} to {n2}.": "{n}~{n2} 범위의 정수를 입력하세요.",
    "Give some of 1,2,3, or none.": "1,2,3 중에서 고르거나 none을 입력하세요.",
    "the time limit is negative or not a number": "제한 시간이 음수이거나 숫자가 아닙니다",
    "Give it in seconds.": "초 단위로 입력하세요.",
    "{n} chromosomes of {n2} genes need too much memory":
      "유전자 {n2}개짜리 염색체 {n}개에는 메모리가 너무 많이 듭니다",
    "Give --population {n} or less, or use --method auto.":
      "--population 값을 {n} 이하로 하거나 --method auto를 쓰세요.",
    "{word} can't plan these tables: {misfit}": "{word} 해법으로는 이 데이터를 계획할 수 없습니다: {misfit}",
    "It is for {summary}.": "이 해법의 용도는 {summary}입니다.",
    "Use --method auto or exact, which take any tables.": "어떤 데이터든 풀 수 있는 --method auto 또는 exact를 쓰세요.",
    "Use --method {methods}; or auto or exact, which take any tables.":
      "--method {methods} 해법을 쓰거나, 어떤 데이터든 풀 수 있는 auto 또는 exact를 쓰세요.",
    "genetic can't quote on these tables: {misfit}":
      "genetic 해법으로는 이 데이터의 납기를 회신할 수 없습니다: {misfit}",
    "the method {word} makes plans, but can't quote": "{word} 해법은 계획만 세우며 납기 회신은 할 수 없습니다",
    "Use --method auto, exact or genetic.": "--method auto, exact 또는 genetic을 쓰세요.",
    "{quoted} is not for quotes by {word}": "{quoted} 옵션은 {word} 해법의 납기 회신에 쓸 수 없습니다",
    "Leave it out, or use --method genetic.": "이 옵션을 빼거나 --method genetic을 쓰세요.",
    "the method {word} plans by cost alone": "{word} 해법은 비용만을 기준으로 계획합니다",
    "this method gives no available-to-promise": "이 해법으로는 확약 가능 수량을 구할 수 없습니다",
    "this method answers no batch": "이 해법으로는 주문을 일괄 처리할 수 없습니다",
    "Use the method auto or exact.": "auto 또는 exact 해법을 쓰세요.",
    "a batch has its own objective: units accepted, and then lateness":
      "일괄 처리의 목표는 접수 수량, 그다음 납기 지연으로 정해져 있습니다",
    "Leave the objective out.": "목표(objective)를 빼세요.",

    // How a search has ended.
    "Its dates are proven the best; its cost is not.": "납기는 최적임이 증명되었지만 비용은 증명되지 않았습니다.",
    "Its dates are the best that were found, and are not proven.":
      "납기는 지금까지 찾은 최선이며 최적임이 증명되지는 않았습니다.",
    "Under proportional lead times, safety stock is not rebuilt.":
      "proportional 리드타임 규칙에서는 안전재고를 보충하지 않습니다.",
    "The bound is that of the demand alone, without rebuilding safety stock.":
      "하한은 안전재고 보충을 빼고 수요만으로 구한 값입니다.",
    "There are too many minutes at which moves could start, so only some were tried.":
      "작업을 시작할 수 있는 시점이 너무 많아 일부만 검토했습니다.",
    "The solver failed on this model.": "솔버가 이 모형을 풀지 못했습니다.",
    "Numbers of very different sizes in the tables can cause that.":
      "데이터에 크기가 매우 다른 숫자가 섞여 있으면 그럴 수 있습니다.",
    "The quantities or costs are too large, or too far apart in size, for the solver to prove this.":
      "수량이나 비용이 너무 크거나 크기 차이가 심해 솔버가 증명할 수 없습니다.",
    "Larger units, such as tonnes for grams, may help.": "그램 대신 톤처럼 더 큰 단위를 쓰면 나아질 수 있습니다.",
    "can't start the solver": "솔버를 시작할 수 없습니다",
    "can't start the solver: {cause}": "솔버를 시작할 수 없습니다: {cause}",
    "A bound of {n} was dropped, as a plan that passes the checker costs less.":
      "검증을 통과한 계획의 비용이 더 낮아 하한 {n}을 폐기했습니다.",
    "No optimum is claimed after that.": "따라서 최적해라고 보장하지 않습니다.",
    "The search was stopped before it had found a plan.": "계획을 찾기 전에 탐색을 중지했습니다.",
    "No plan was found in {n} s.": "{n}초 안에 계획을 찾지 못했습니다.",
    "Raise the time limit.": "제한 시간을 늘리세요.",
    "The method {word} found no plan, and no proof that there is none.":
      "{word} 해법은 계획을 찾지 못했고, 계획이 없다는 것도 증명하지 못했습니다.",
    "Time ran out.": "제한 시간이 지났습니다.",
    "Time ran out while the model was being built.": "모형을 만드는 중에 제한 시간이 지났습니다.",
    "The network is too large.": "공급망이 너무 큽니다.",
    "The model would have more than {n} million moves.": "모형의 작업 수가 {n}백만 개를 넘게 됩니다.",
    "Use coarser lead times, or fewer periods or items.":
      "리드타임 단위를 더 크게 하거나 기간 또는 품목 수를 줄이세요.",

    // Why there is no plan.
    "no plan for the demand table was found, nor a proof that there is none; try troth plan":
      "수요 표의 계획을 찾지 못했고, 계획이 없다는 것도 증명하지 못했습니다. troth plan 명령을 실행해 보세요",
    "Stock and receipts break a store limit, or stay with a customer.":
      "재고와 입고 예정이 보관 한도를 넘거나 고객 거점에 남습니다.",
    "demand {order}: {n} of {n2} {item} for {site} stay unmet by {date}":
      "수요 {order}: {site}에 납품할 {item} {n2}개 중 {n}개가 {date}까지 미납으로 남습니다",
    "demand {order}: {n} of {n2} {item} for {site} can't be delivered by {date}":
      "수요 {order}: {site}에 납품할 {item} {n2}개 중 {n}개를 {date}까지 납품할 수 없습니다",
    "Demand must be met inside its window: add supply, or give the row a backlog_cost and a blank max_late.":
      "수요는 납품 허용 기간 안에 채워야 합니다. 공급을 늘리거나, 그 행에 backlog_cost 값을 넣고 max_late 값을 비우세요.",
    "The search was cut short, so a plan may exist; troth plan looks further.":
      "탐색이 중간에 끝나 계획이 있을 수도 있습니다. troth plan 명령은 더 깊이 탐색합니다.",
    "Demand {need} can't be met: {unreachable}.": "수요 {need} 건을 채울 수 없습니다. {unreachable}.",
    "At least {n} of the demand can't be delivered; for one, {shortfalls}.":
      "수요 중 최소 {n}개는 납품할 수 없습니다. 예: {shortfalls}.",
    "It is held back by {resource} at {site}, which is full in {runs}.":
      "{runs}에 {site}의 {resource}에 여유가 없는 것이 제약입니다.",
    "It is held back by {limit}, in {runs}.": "{runs}에 {limit}가 제약입니다.",
    "It is held back by {limit} ({n}), in {runs}.": "{runs}에 {limit}({n})가 제약입니다.",
    "These stocks and receipts are used up: {stocks}.": "모두 소진되는 재고와 입고 예정: {stocks}.",
    "The demand that competes for them: {needs}.": "이를 두고 경합하는 수요: {needs}.",
    "The supply can't be divided into the units that the demand needs.":
      "공급을 수요에 필요한 단위로 나눌 수 없습니다.",
    "With the demand, these can't all hold: {clashes}.":
      "수요를 채우면서 다음 조건을 모두 지킬 수는 없습니다: {clashes}.",
    "Stock and receipts have nowhere to go: at best, {message}.":
      "재고와 입고 예정 물량을 둘 곳이 없습니다. 최선의 경우에도 {message}.",
    "So it is with {n} more periods or sites.": "그 밖의 기간이나 거점 {n}건도 마찬가지입니다.",
    "So it is with {n} more rows of demand.": "그 밖의 수요 {n}건도 마찬가지입니다.",
    "No plan meets the demand.": "수요를 채우는 계획이 없습니다.",
    "A higher time limit may show what clashes.": "제한 시간을 늘리면 어떤 조건이 충돌하는지 알 수도 있습니다.",
    "{item} runs short in {date}, and a lot takes {duration} to arrive.":
      "{date}에 {item} 재고가 부족해지는데, 로트가 도착하려면 {duration}이 걸립니다.",

    // Re-planning a book.
    "The book has changed since the search began, so its bound no longer holds.":
      "탐색을 시작한 뒤 장부가 바뀌어 하한은 더 이상 유효하지 않습니다.",
    "The search's bound was dropped, as the book's plan costs less.":
      "장부에 있는 계획의 비용이 더 낮아 탐색에서 구한 하한을 폐기했습니다.",
    "One part of the new plan does not fit the book: {obstacle}.":
      "새 계획 중 한 부분이 장부와 맞지 않습니다: {obstacle}.",
    "{n} parts of the new plan do not fit the book.": "새 계획 중 {n}개 부분이 장부와 맞지 않습니다.",
    "For one, {obstacle}.": "예를 들어 {obstacle}.",
    "A gain of {n} is too small to change the work list for.": "절감액 {n}은 작업 목록을 바꾸기에는 너무 작습니다.",
    "The horizon has ended, so no move can change.": "계획 기간이 끝나 바꿀 수 있는 작업이 없습니다.",
    "Update the book.": "장부를 갱신하세요.",
    "Reading and writing this book leave no time to search.":
      "이 장부를 읽고 쓰는 데만 시간이 다 들어 탐색할 시간이 없습니다.",
    "Give it more than {n} s.": "제한 시간을 {n}초보다 길게 주세요.",
  },
  methods: {
    "{word}": "{word}",
    "{word} or {methods}": "{word} 또는 {methods}",
  },
  misfit: {
    "quantities is fractional": "quantities 설정이 fractional입니다",
    "order {order} has partial = no and may be late": "{order} 주문이 partial = no이면서 지연을 허용합니다",
    "order {order} has partial = no and may stay unmet": "{order} 주문이 partial = no이면서 미납을 허용합니다",
    "the goods add up to more than it can count": "물량 합계가 계산 범위를 넘습니다",
    "demand adds up to more than it can count": "수요 합계가 계산 범위를 넘습니다",
    "a chromosome would have more than {n} genes": "염색체의 유전자가 {n}개를 넘게 됩니다",
    "there are {n} periods, not one": "기간이 하나가 아니라 {n}개입니다",
    "there are {n} lanes, not one": "운송 구간이 하나가 아니라 {n}개입니다",
    "there are {n} items, not one": "품목이 하나가 아니라 {n}개입니다",
    "{n} sites make the item, not one": "품목을 생산하는 거점이 한 곳이 아니라 {n}곳입니다",
    "lanes lead from {site} back to it": "{site}에서 출발해 되돌아오는 운송 경로가 있습니다",
    "goods pass more than {n} stages": "물량이 거치는 단계가 {n}개를 넘습니다",
    "{site} is a customer, so it can't hold a lot": "{site} 거점은 고객이어서 로트를 보관할 수 없습니다",
    "it knows nothing of {limit}": "{limit}를 반영하지 못합니다",
    "{operation} is not at the start of the lane": "{operation}이 운송 구간의 출발지에서 이루어지지 않습니다",
    "{site} has stock, which only {site2} may have": "재고는 {site2}에만 둘 수 있는데 {site}에 재고가 있습니다",
    "order {order} is not at the end of the lane": "{order} 주문의 거점이 운송 구간의 도착지가 아닙니다",
    "order {order} may be late, and the method has no backlog":
      "{order} 주문은 지연을 허용하는데 이 해법은 미납 이월을 다루지 않습니다",
    "{item} can't be both made and shipped": "{item} 품목은 생산과 운송 중 할 수 없는 것이 있습니다",
    "{item} and {item2} have different lead times": "{item}, {item2} 두 품목의 리드타임이 다릅니다",
    "{operation} has {feature}": "{operation}에 {feature}이 있습니다",
    "{site} has a calendar": "{site}에 달력이 있습니다",
    "{item} has several recipes at {site}": "{site}의 {item} 레시피가 여러 개입니다",
    "{item} has safety stock at {site}": "{site}에 {item} 안전재고가 있습니다",
    "{item} has a bill of materials": "{item} 품목에 자재 명세서가 있습니다",
    "{site} has a fixed cost": "{site}에 고정비가 있습니다",
    "max_open_{name} is set": "max_open_{name} 설정이 있습니다",
    "the clock has moved on from minute 0": "장부의 시각이 시작 시점을 지났습니다",
    "{operation} takes {duration}, which is not a whole number of periods (lead_times=round_up makes it one)":
      "{operation}의 리드타임 {duration}이 기간 단위로 나누어떨어지지 않습니다(lead_times=round_up 설정으로 맞출 수 있음)",
    "in its plan {message}": "이 해법의 계획에서는 {message}",
    "{site} is supplied in two ways, so it is not a tree": "{site}의 공급 경로가 둘이어서 트리 구조가 아닙니다",
    "no lane leads from the supplier to {site}": "공급업체에서 {site}까지 가는 운송 구간이 없습니다",
    "{limit} is not a limit on supply": "{limit}는 공급 능력의 한도가 아닙니다",
    "order {order} can't wait in backlog, which takes a backlog_cost, no max_late and partial = yes":
      "{order} 주문은 미납 이월이 안 됩니다. 이월하려면 backlog_cost 값이 있고, max_late 값이 없고, partial = yes여야 합니다",
  },
  feature: {
    "a lead time": "리드타임",
    "a routing": "공정",
    "a minimum lot": "최소 로트",
    "a lot multiple": "로트 배수",
    "a yield": "수율",
    "a calendar": "달력",
    "validity dates": "유효 기간",
    "several modes": "여러 운송 수단",
    "a set-up cost": "생산 준비비",
    containers: "컨테이너",
  },
  need: {
    "{order} ({n} {item} at {site} by {date})": "{order}({date}까지 {site}에 {item} {n}개)",
  },
  needs: {
    "{need}": "{need}",
    "{need}, {needs}": "{need}, {needs}",
    "{need} and {n} more": "{need} 외 {n}건",
  },
  shortfall: {
    "{n} of {need}": "{need} 중 {n}개",
  },
  shortfalls: {
    "{shortfall}": "{shortfall}",
    "{shortfall}, {shortfalls}": "{shortfall}, {shortfalls}",
    "{shortfall} and {n} more": "{shortfall} 외 {n}건",
  },
  stock: {
    "{n} {item} at {site}": "{site}의 {item} {n}개",
  },
  stocks: {
    "{stock}": "{stock}",
    "{stock}, {stocks}": "{stock}, {stocks}",
    "{stock} and {n} more": "{stock} 외 {n}건",
  },
  runs: {
    "{dates}": "{dates}",
    "{dates}, {runs}": "{dates}, {runs}",
    "{dates} and {n} more": "{dates} 외 {n}개 구간",
  },
  clash: {
    "{limit}": "{limit}",
    "max_open_{name} = {n}": "max_open_{name} = {n}",
    "partial = no for {orders}": "{orders} 주문의 partial = no",
    "the limits": "한도",
    "the lot rules, and the whole units and set-ups that fit in a shift":
      "로트 규칙, 한 근무조에 들어가는 정수 수량과 생산 준비",
  },
  clashes: {
    "{clash}": "{clash}",
    "{clash}, {clashes}": "{clash}, {clashes}",
    "{clash} and {n} more": "{clash} 외 {n}건",
  },
  orders: {
    "{order}": "{order}",
    "{order} and {n} more": "{order} 외 {n}건",
  },
  unreachable: {
    "the site is closed then": "그때는 거점이 휴무입니다",
    "no stock, production or lane leads there": "그곳으로 이어지는 재고, 생산, 운송 구간이 없습니다",
    "lead times bring nothing there inside the horizon": "리드타임 때문에 계획 기간 안에 도착할 수 없습니다",
    "lead times bring nothing there before {date}": "리드타임 때문에 빨라야 {date}에 도착합니다",
  },
  obstacle: {
    "the move of {item} at {site} on {date} {moveObstacle}": "{date} {site}의 {item} 작업이 {moveObstacle}",
    "order {order} {orderObstacle}": "{order} 주문이 {orderObstacle}",
    "{limit} has no room on {date}": "{date}에 {limit}에 여유가 없습니다",
    "{resource} at {site} has no room on {date}": "{date}에 {site}의 {resource}에 여유가 없습니다",
    "{item} at {site} would be left over": "{site}에 {item} 물량이 남게 됩니다",
    "{item} at {site} would run short": "{site}의 {item} 재고가 부족해집니다",
    "more sites would be open than max_open allows": "운영 거점 수가 max_open 설정을 넘게 됩니다",
  },
  moveObstacle: {
    "can't be made with the present tables": "현재 데이터로는 불가능합니다",
    "has been released": "이미 지시되었습니다",
    "would start in the past": "지난 시각에 시작하게 됩니다",
    "is frozen": "동결 구간에 있습니다",
    "has been changed meanwhile": "그사이에 바뀌었습니다",
    "would break its lot rule": "로트 규칙을 어기게 됩니다",
  },
  orderObstacle: {
    "is no longer open": "이미 종결되었습니다",
    "has been promised other dates": "다른 납기로 확약되었습니다",
    "has a delivery that would leave in the past": "지난 시각에 출하되어야 합니다",
    "has had its deliveries changed meanwhile": "그사이에 다른 납품 일정으로 바뀌었습니다",
    "would get more than it is promised": "확약한 수량보다 많이 받게 됩니다",
    "would be late": "지연됩니다",
  },
};
