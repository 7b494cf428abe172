// Small companies whose answers can be worked out by hand.
import { inProject } from "./support.js";

export const EXAMPLE = inProject("examples/cycle-works");
export const SHOP = `</script><img src=x onerror=alert(1)>`;
export const ITEM = `<b>=1+1 & "A"</b>`;

export const rows = (...lines) => lines.map((line) => line.split(","));
export const csv = (name, ...lines) => ({ name, mimeType: "text/csv", buffer: Buffer.from(`${lines.join("\n")}\n`) });

/** Ten in stock, ten more in period 4, and twelve promised for period 5. */
export const DEPOT = {
  settings: rows("setting,value", "periods,8"),
  sites: rows("site,kind", "Depot,dc", `${SHOP},customer`),
  stock: rows("site,item,on_hand,holding_cost", `Depot,${ITEM},10,1`),
  receipts: rows("site,item,period,quantity", `Depot,${ITEM},4,10`),
  lanes: rows("from,to,lead_time", `Depot,${SHOP},6h`),
  limits: rows("activity,site,limit", "ship,Depot,12"),
  demand: rows("order,site,item,quantity,due", `<i>/1?,${SHOP},${ITEM},12,5`),
};

/** It saws eight planks a weekday, from Monday 1 March, and keeps five as safety stock. */
export const MILL = {
  settings: rows("setting,value", "periods,14", "start,2027-03-01"),
  calendars: rows("calendar,day,hours", "day,Mon-Fri,08:00-16:00"),
  sites: rows("site,kind,calendar", "Mill,plant,day", "Yard,customer,"),
  lanes: rows("from,to,lead_time", "Mill,Yard,2h"),
  resources: rows("site,resource", "Mill,Saw"),
  routings: rows("site,item,recipe,resource,time", "Mill,Plank,sawn,Saw,1h"),
  production: rows("site,item,recipe,lead_time", "Mill,Plank,sawn,8h"),
  stock: rows("site,item,on_hand,safety_stock", "Mill,Plank,5,5"),
};
