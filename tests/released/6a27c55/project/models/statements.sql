-- Replace this with a query on your own data. templates/statements.csv lists the columns.
select * from read_csv('example/statements.csv', types = {'firm_id': 'varchar'})
