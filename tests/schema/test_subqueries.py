"""MariaDB 10.11 can crash when it reruns a subquery that uses a column of an outer view."""

import re

from pybid.db.resources import migration_files


def outer_view_columns(statement, views):
    """The columns of a view that a statement uses inside a subquery below that view."""
    scopes, found = [], []  # for each open bracket, whether it is a query
    text = re.sub(r"--.*|'[^']*'", "", statement)
    tokens = re.findall(r"\(\s*SELECT|[()]|\w+ AS \w+|\w+\.\w+", text)
    bound, uses, path = {}, [], [0]
    for place, token in enumerate(tokens, 1):
        if token.startswith("("):
            scopes.append(token != "(")
            path += [place] * scopes[-1]
        elif token == ")":
            path = path[: -1 if scopes.pop() else None]
        elif " AS " in token:
            table, alias = token.split(" AS ")
            bound[path[-1], alias] = table
        else:
            uses.append((token, path[:]))
    for column, path in uses:
        owners = [
            (query, bound[key]) for query in path if (key := (query, column.split(".")[0])) in bound
        ]
        if owners and owners[-1][1] in views and owners[-1][0] != path[-1]:
            found.append(column)
    return found


def test_no_guard_or_view_has_the_shape_that_crashes_mariadb():
    texts = {name: path.read_text() for name, path in migration_files("mysql").items()}
    views = set(re.findall(r"VIEW (\w+) AS", "".join(texts.values())))
    statements = [
        statement for name in texts if name > "0019" for statement in texts[name].split(";\n")
    ]
    assert [column for each in statements for column in outer_view_columns(each, views)] == []
    crashing = (
        "SELECT 1 FROM area_rounds AS q WHERE EXISTS (SELECT 1 FROM areas WHERE id = q.area_id)"
    )
    assert outer_view_columns(crashing, views) == ["q.area_id"]
