"""Reading and writing recordings (lesson 09)."""
