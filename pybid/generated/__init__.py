"""Written by `make generate` from migrations/ and sql/. Do not edit."""
