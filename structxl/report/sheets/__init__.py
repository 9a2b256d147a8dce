"""What each sheet of a report says."""
