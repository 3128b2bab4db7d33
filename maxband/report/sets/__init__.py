"""What the PDF and the workbook of a set of plans show."""
