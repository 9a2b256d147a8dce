"""The exact solution: stiffness method, diagrams and influence lines."""
