"""Each module hands a renderer the parts of a `Drawing` that its formats need. `format_table.py` lists them."""
