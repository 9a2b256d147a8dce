"""What virtual work and the force method share."""
