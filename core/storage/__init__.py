"""How anything reaches the disk: `atomic` for whole files, `database` for SQLite."""
