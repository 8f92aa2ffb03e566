"""CSV files, spreadsheets and Word tables."""
