"""From the bytes of a file to checked values. Nothing here touches a database.

`reader.read_file` opens any format, and finds the header, the rows and the notes. A `Layout` tells
it which columns to look for: `roster/` has that of a roster, and `leave/` those of balances and
wishes, each beside the code that reads its cells.
"""
