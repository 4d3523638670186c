"""Paragraphs, tables and trees as plain data, and how they look as text, HTML and Markdown."""
