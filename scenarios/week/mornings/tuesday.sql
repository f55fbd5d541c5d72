-- What happens on Tuesday. North breaks down at 09:00, and falls 24 vans behind by the time that it runs again at 11:00.
insert into launches select "order", launch, scenario from sequence
where demand = '2026-03-03' and (scenario = 'south' or launch < '2026-03-03 09:00');
insert into launches select van."order", slot.launch, 'north' from sequence van join sequence slot
on slot.scenario = van.scenario and slot.demand = van.demand and slot.position = van.position + 24
where van.scenario = 'north' and van.demand = '2026-03-03' and van.launch >= '2026-03-03 09:00';
