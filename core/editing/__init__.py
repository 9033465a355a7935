"""What proofreading does to a page. Each function returns a new value and leaves the old one."""
