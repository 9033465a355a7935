"""The open document as the panes share it: edits and undo, reading, images, and saving."""
