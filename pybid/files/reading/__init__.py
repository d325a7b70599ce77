"""From the bytes of a file to checked values. Nothing here touches a database.

`reader.read_file` takes every kind of file through the same steps:

1. `sources` opens any format as `sheets` of text.
2. `header_row` finds a sheet's header, and a `layout.Layout` gives each field its column.
3. `tables` keeps the rows of people, and sets aside the `notes` and the `misshapen`.
4. `selection` chooses the sheets that make one list.

`roster/` has the layout of a roster, and `leave/` those of balances and wishes, each beside the
code that reads its cells.
"""
