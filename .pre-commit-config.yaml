# The quick checks of `make lint`, from the environment that it makes in .venv.
repos:
  - repo: local
    hooks:
      - id: ruff
        name: ruff
        entry: .venv/bin/ruff check --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --check --force-exclude
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy
        language: system
        types: [python]
        pass_filenames: false
      - id: imports
        name: import direction
        entry: .venv/bin/lint-imports
        language: system
        types: [python]
        pass_filenames: false
      - id: generated
        name: generated code is current
        entry: .venv/bin/python -m pybid_codegen --check
        language: system
        files: ^(migrations|sql|pybid_codegen|pybid/generated|docs/schema)/
        pass_filenames: false
