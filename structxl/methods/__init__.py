"""The hand methods. Each returns a `Working`."""
