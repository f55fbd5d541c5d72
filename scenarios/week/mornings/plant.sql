-- A synthetic plant's database, before its first morning. Run it in this folder: sqlite3 plant.db < plant.sql

.import --csv ../bank.csv orders
.import --csv ../supply.csv deliveries
create table launches ("order" text, time text, line text);

-- The stock is what has arrived by the last launch, less the modules of the electric vans that are launched.
create view now as select coalesce(max(time), '') as time from launches;
create view supply as
select 'battery module' as part,
  (select sum(quantity) from deliveries where time <= (select time from now))
  - (select coalesce(sum(iif(product like '%-S-E', 6, 8)), 0) from launches join orders using ("order") where product like '%-E') as quantity,
  null as time
union all
select part, quantity, time from deliveries where time > (select time from now);
