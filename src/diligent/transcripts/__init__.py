"""Transcripts and other tables, as people lay them out.

`transcript.read_transcript` finds the tables and columns in a file's grids. `selection.select` then
makes entries of the rows, by the student's rules. Each returns what it has to say as findings.
"""
