// The book that the target "api" starts from. It has every table, and orders that are held, late and partly shipped.
#pragma once

#include <string_view>

namespace troth::fuzz {

inline constexpr std::string_view kFactory = R"(--- POST /v1/book
--- settings.csv
setting,value
start,2027-03-01
periods,14
--- calendars.csv
calendar,day,hours
works,Mon-Fri,06:00-14:00 14:00-22:00
works,2027-03-09..2027-03-10,closed
truck,"Mon,Wed,Fri",16:00
--- sites.csv
site,kind,calendar,frozen
Mill,supplier,,
Works,plant,works,4h
Shop,customer,,
--- units.csv
item,unit,factor
Bike,dozen,12
--- stock.csv
site,item,on_hand,safety_stock,holding_cost,lot,expires
Works,Bike,12,2,1,a,
Works,Frame,30,,0.1,b,2027-03-12
--- receipts.csv
id,site,item,period,quantity
PO1,Works,Frame,2027-03-04T10:30,20
PO2,Works,Frame,2027-02-25,5
--- production.csv
site,item,recipe,lead_time,unit_cost,setup_cost,yield,min_lot,lot_multiple,valid_to
Mill,Frame,buy,2d,5,,,20,10,
Works,Bike,usual,4h,10,30,,,,
Works,Bike,rush,1h,25,,90%,2,,2027-03-11
--- bom.csv
item,component,quantity,per,recipe
Bike,Frame,1,,
Bike,Frame,3,2,rush
--- resources.csv
site,resource,count,calendar
Works,Crew,2,
--- routings.csv
site,item,recipe,resource,time,setup_time
Works,Bike,usual,Crew,40m,30m
Works,Bike,rush,Crew,30m,
--- lanes.csv
from,to,mode,calendar,lead_time,unit_cost,container_size,container_cost
Mill,Works,,,1d,1,40,20
Works,Shop,road,truck,1d,1,,
Works,Shop,air,,3h,9,,
--- limits.csv
activity,site,limit
make,Works,35
--- released.csv
id,activity,site,item,recipe,start,quantity
WO1,make,Works,Bike,usual,2027-03-03,6
--- demand.csv
order,site,item,quantity,due,max_late,priority
S1,Shop,Bike,20,2027-03-04,9,1
S2,Shop,Bike,60,2027-03-03,9,2
--- POST /v1/orders
{"order": "H1", "site": "Shop", "item": "Bike", "quantity": 4, "due": 9, "max_late": 4, "group": "G", "hold_minutes": 3000}
--- POST /v1/orders/S1/ship
{"quantity": 2, "shipment": "DN1"}
)";

}  // namespace troth::fuzz
