"""The planning page: its server, and in assets/ what runs in the browser."""
