"""El-Dabi, Ramsis and Kamel's method, which recognises before it cuts."""
