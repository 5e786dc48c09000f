"""Works out what a run was asked for, and what each table of the warehouse was made from."""
