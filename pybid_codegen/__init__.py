"""The generator behind `make generate` and `pybid generate`: SQL in, typed Python out.

It stands beside pybid and imports nothing from it, so that it still works while the generated code
is stale, missing or broken.

`queries` and `migrations` read the SQL, and `schema` works out what the migrations leave. `sqlc`
and `rehearsal` check the queries against that, and `signatures` settles their types.
The rest write the code and the docs.
"""
