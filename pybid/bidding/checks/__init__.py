"""Judging a whole year: what stands before its next step, and whether it matches its record.

These read every other room, and write nothing.
"""
