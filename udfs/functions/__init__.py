"""The worksheet functions, a module for each topic. Every module here is found by `catalogue`."""
