"""Transcripts and other tables, as people lay them out.

Sheets become tables (`layout`, `columns`), and the rows that count (`selection`) become attempts
at courses (`courses`) and contests (`contests`).
"""
