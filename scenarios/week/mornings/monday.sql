-- What happens on Monday. The lines follow the plan, but north leaves out its 40th van, and south swaps two.
insert into launches select "order", launch, scenario from sequence
where demand = '2026-03-02' and not (scenario = 'north' and position = 40);
update launches set time = iif(time = '2026-03-02 07:00:00', '2026-03-02 07:03:45', '2026-03-02 07:00:00')
where line = 'south' and time in ('2026-03-02 07:00:00', '2026-03-02 07:03:45');

-- A van of Tuesday is cancelled, and 60 orders come in for next week.
delete from orders where "order" = (select "order" from sequence where scenario = 'south' and demand = '2026-03-03' and position = 10);
insert into orders select '0043' || substr("order", 5), product, colour, sunroof, towbar, '2026-03-05', '2026-03-11', ''
from orders where product like '%-D' order by "order" limit 60;
