"""What the imports from Synchro and from a map share: streets' names, and the writing of a scenario."""
