"""What the methods that rest on virtual work or compatibility share."""
