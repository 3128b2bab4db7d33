"""Joins signals and controllers into arteries, and checks what shows only in the whole."""
