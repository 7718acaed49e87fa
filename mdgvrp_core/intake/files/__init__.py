"""Folders, zips and workbooks to plain files, and their bytes to text."""
