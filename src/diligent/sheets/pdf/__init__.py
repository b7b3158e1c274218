"""Finds the tables in a PDF, which itself has only characters and lines at positions.

`pages` asks PDFium what is drawn, `ruled_lines` joins what one ruled box holds, and `cells` joins
the rest. `side_by_side` parts tables that share a page, `header` puts cells under their headers,
and `sheet_builder` joins the pages. Positions are floats, but no value is made from them.
"""
