"""From detected lines to read ones, without junk, in their language, and with unread ink listed."""
